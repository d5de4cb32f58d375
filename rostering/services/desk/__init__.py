"""What a head nurse does on the roster page."""
