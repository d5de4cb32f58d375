"""The words that a ward's sheets may use: its codes and names, and what others were said to mean."""

from dataclasses import replace
from typing import cast

from django.utils.translation import gettext as _

from rostering.engine.problem import Problem
from rostering.formats.sheets.vocabulary import IGNORE, Aliases, Topic, Vocabulary
from rostering.models import Alias, Person, Ward

from .. import facts
from ..errors import Refusal
from ..problems import load_problem

LONGEST_ALIAS = 500


def with_everybody(ward: Ward) -> Problem:
    """The ward with its retired people too, since an old sheet names them."""
    problem = load_problem(ward, ward.period_start, ward.period_end)
    rows = list(ward.people.filter(retired=True).select_related("agreement"))
    agreements = {row.agreement_id: row.agreement.code for row in rows}
    retired = facts.people_of(rows, list(ward.skills.filter(retired=False)), agreements)
    return replace(problem, people=tuple((problem.person | {p.code: p for p in retired}).values()))


def visitors_of(ward: Ward) -> dict[str, Person]:
    """Its float staff from other wards, by code."""
    return {row.code: row for row in Person.objects.filter(memberships__ward=ward).select_related("ward")}


def refuse_visitor(visitors: dict[str, Person], code: str, row: int) -> None:
    if person := visitors.get(code):
        message = _("Row %(row)d: %(name)s floats here from %(home)s, which keeps her details and her leave.")
        raise Refusal(message % {"row": row, "name": person, "home": person.ward})


def vocabulary_of(ward: Ward, problem: Problem, answers: Aliases, *, hiring: bool = False) -> Vocabulary:
    """While `hiring`, a name that was left out of an earlier sheet is a person after all."""
    own = Vocabulary.of(problem)
    remembered = {
        (cast(Topic, topic), text): meaning
        for topic, text, meaning in ward.aliases.values_list("kind", "text", "meaning")
        # The ward may have got a person or a shift of that name since.
        if own.find(cast(Topic, topic), text) is None
        and not (hiring and (topic, meaning) == ("person", IGNORE))
    }
    return Vocabulary.of(problem, {**remembered, **answers})


def remember(ward: Ward, answers: Aliases) -> None:
    Alias.objects.bulk_create(
        (
            Alias(ward=ward, kind=topic, text=text, meaning=meaning)
            for (topic, text), meaning in answers.items()
            if len(text) <= LONGEST_ALIAS
        ),
        update_conflicts=True,
        unique_fields=["ward", "kind", "text"],
        update_fields=["meaning"],
    )
