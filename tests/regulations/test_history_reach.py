"""The history that is loaded for a rule is all that it needs."""

import random
from dataclasses import replace
from datetime import timedelta

import pytest

from rostering.engine.evaluator import evaluate
from rostering.engine.problem import Regulation
from rostering.engine.rules import KINDS
from rostering.engine.ward import Assignment, Holiday
from rostering.services.problems import LEAST_HISTORY, problem_of
from rostering.services.wards import import_ward
from tests.engine.samples import random_rule
from tests.fixtures.wards import day, small_problem

KNOWN = 420
LONG = {"weeks": 20, "weeks_back": 20, "successive": 9}


def worked(rng, people, days):
    return tuple(
        Assignment(p.code, day(d), rng.choice("ELN")) for p in people for d in days if rng.random() < 0.65
    )


@pytest.fixture(scope="module")
def long_known():
    people = small_problem().people[3:]
    return small_problem(
        people=people,
        demand=(),
        history=worked(random.Random(1), people, range(-KNOWN, 0)),
        history_start=day(-KNOWN),
        holidays=tuple(Holiday(day(d), "Feast") for d in range(-KNOWN, 14, 11)),
    )


@pytest.mark.parametrize("kind", KINDS)
def test_older_history_changes_no_score(long_known, kind):
    rng = random.Random(kind)
    for stretched in (False, True):
        rule = random_rule(kind, rng, long_known)
        longer = {name: value for name, value in LONG.items() if stretched and hasattr(rule, name)}
        rule = rule.model_copy(update=longer | {"idle": False, "must": False, "weight": 1})
        whole = replace(long_known, regulations=(Regulation(rule),))
        cut = replace(
            whole, history_start=whole.start - timedelta(min(KNOWN, max(LEAST_HISTORY, rule.days_back())))
        )
        roster = worked(rng, whole.people, range(14))
        for seen, true in zip(
            evaluate(cut, roster).violations, evaluate(whole, roster).violations, strict=True
        ):
            # A run that began even earlier is found too long all the same, but its full length is unknown.
            older = kind == "own_rule" and "in a row" in true.message and true.dates[0] < cut.history_start
            assert seen.person == true.person and (seen.cost == true.cost or older), (rule, true.message)


def test_a_stored_ward_loads_as_far_back_as_its_balance_counts(db, long_known):
    rule = KINDS["balanced_nights"](weeks_back=26)
    ward = import_ward(replace(long_known, regulations=(Regulation(rule),)), "W")
    assert problem_of(ward.rosters.get(state="draft")).history_start == day(-26 * 7)
