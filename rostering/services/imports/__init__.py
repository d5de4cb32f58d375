"""Spreadsheets into a ward: first what was understood and would change, then all of it or none."""
