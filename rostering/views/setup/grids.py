from typing import NamedTuple

from django import forms
from django.http import QueryDict


class Cell(NamedTuple):
    name: str
    label: str
    text: str
    wrong: bool


class GridForm(forms.Form):
    """Many small text cells, too many to be fields.

    It remembers what it showed, and only cells that differ from that count as edited. So a page that was
    open for a while does not undo what somebody else has saved since.
    """

    shown = forms.JSONField(widget=forms.HiddenInput, required=False)

    def __init__(self, data: QueryDict | None, texts: dict[str, str]) -> None:
        super().__init__(data, initial={"shown": texts})
        self.texts = texts
        self.wrong: set[str] = set()

    def text(self, name: str) -> str:
        return str(self.data.get(name, self.texts.get(name, ""))).strip()

    def cell(self, name: str, label: str) -> Cell:
        return Cell(name, label, self.text(name), name in self.wrong)

    def edited(self, name: str) -> bool:
        shown = self.cleaned_data.get("shown")
        before = shown if isinstance(shown, dict) else {}
        return name in self.data and self.text(name) != before.get(name, "")

    def refuse(self, name: str, message: str) -> None:
        self.wrong.add(name)
        if len(self.wrong) <= 10:
            self.add_error(None, message)
