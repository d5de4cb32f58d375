from django.forms import BaseForm

from rostering.services.errors import Detail, Refusal


def show_refusal(form: BaseForm, refusal: Refusal) -> None:
    """Puts each cause at its field, or else above the form."""
    for detail in refusal.details or [Detail(refusal.message)]:
        name = detail.field_name if detail.field_name in form.fields else None
        if name is None or name not in form.errors:
            form.add_error(name, detail.message)
