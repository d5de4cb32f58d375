"""What it takes to word a stored rule."""

from datetime import date

from django.utils.translation import gettext as _

from rostering import models
from rostering.engine import ward as engine
from rostering.engine.importance import level_of
from rostering.engine.problem import Problem
from rostering.engine.rules.base import Rule

from .facts import fact


def names_in(ward: models.Ward | int) -> Problem:
    """Just enough of a problem to turn codes into names, those of the retired too."""
    shifts = tuple(fact(engine.ShiftType, row) for row in models.ShiftType.objects.filter(ward=ward))
    people = tuple(engine.Person(row.code, row.name, "") for row in models.Person.working_in(ward))
    skills = tuple(engine.Skill(row.code, row.name) for row in models.Skill.objects.filter(ward=ward))
    return Problem("", date.min, date.min, shifts, people, (), skills)


def importance(rule: Rule) -> str:
    if rule.idle:
        return _("Idle")
    if rule.must:
        return _("Must")
    level = level_of(rule.weight)
    return f"{_(level.name) if level else _('Weight')} · {rule.weight}"
