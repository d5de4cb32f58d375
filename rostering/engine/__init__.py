"""Scores, explains and searches rosters. Knows nothing of Django or of files."""
