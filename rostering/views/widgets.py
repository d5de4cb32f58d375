"""Inputs that the browser checks. Its pickers show nothing unless the value is in ISO form."""

from django import forms
from django.utils.translation import gettext_lazy as _


class WardCodeInput(forms.TextInput):
    """The browser checks it, since a refusal from the server would lose a file that was chosen."""

    RULE = _("Use only letters without accents, digits, - and _, such as intensive-care.")

    def __init__(self) -> None:
        super().__init__({"pattern": r"\s*[A-Za-z0-9_\-]*\s*", "title": self.RULE})


class DateInput(forms.DateInput):
    input_type = "date"

    def __init__(self, attrs: dict[str, str] | None = None) -> None:
        super().__init__(attrs, format="%Y-%m-%d")


class TimeInput(forms.TimeInput):
    input_type = "time"

    def __init__(self, attrs: dict[str, str] | None = None) -> None:
        super().__init__(attrs, format="%H:%M")
