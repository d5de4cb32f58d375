"""The pages use the same colours as the files."""

from rostering.formats.colours import BY_KIND, contrast, shift_colours

__all__ = ["BY_KIND", "contrast", "shift_colours"]
