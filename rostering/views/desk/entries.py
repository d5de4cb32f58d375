"""Leave, training, sick calls and wishes, entered from the grid."""

from django.db import transaction
from django.http import HttpRequest

from rostering.models import Absence, Roster, Wish
from rostering.services.absences import remove_absence, save_absence
from rostering.services.wishes import remove_wish, set_wish

from .answers import change
from .forms import AbsenceForm, WishForm, valid


@change
def add_absence(request: HttpRequest, roster: Roster) -> None:
    values = dict(valid(AbsenceForm(roster, request.POST)).cleaned_data)
    reason, paid = values.pop("reason"), values.pop("paid")
    # Not `record_absence`: the page shows the gaps anyway, and a sick call cannot wait for them twice.
    absence = Absence.objects.filter(**values).first() or Absence(**values)
    absence.reason, absence.paid = reason, paid
    save_absence(absence)


@change
def drop_absence(request: HttpRequest, roster: Roster, key: int) -> None:
    for absence in Absence.objects.filter(pk=key, person__ward=roster.ward_id):
        remove_absence(absence)


@change
@transaction.atomic
def add_wish(request: HttpRequest, roster: Roster) -> None:
    form = valid(WishForm(roster, request.POST))
    values = {name: form.cleaned_data[name] for name in ("wanted", "shift", "weight", "must")}
    for when in form.dates():
        set_wish(form.cleaned_data["person"], when, **values)


@change
def drop_wish(request: HttpRequest, roster: Roster, key: int) -> None:
    for wish in Wish.objects.filter(pk=key, person__ward=roster.ward_id):
        remove_wish(wish)
