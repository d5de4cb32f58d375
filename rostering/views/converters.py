"""Importing this lets a route say <text:name>."""

from django.urls import register_converter
from django.urls.converters import StringConverter


class Text(StringConverter):
    """Any code, with slashes too. PostgreSQL would fail on a null character."""

    regex = r"[^\x00]+"


register_converter(Text, "text")
