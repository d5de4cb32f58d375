import pytest

from rostering.engine.ward import Demand
from rostering.formats.errors import FileError
from rostering.formats.sheets.demand import read_demand_sheet
from rostering.formats.sheets.vocabulary import Vocabulary

from .samples import WARD, WORDS, csv, march, xlsx

HEADER = "date,shift,skill,minimum,preferred,maximum\n"


def demand(data, words=WORDS):
    return set(read_demand_sheet(data.encode() if isinstance(data, str) else data, words).values())


def exactly(when, shift, count, skill=None):
    return Demand(when, shift, skill, count, count)


def test_a_messy_list_reads_like_a_clean_one():
    messy = (
        "Demand, March\n\n MIN. ;Notes;Skill;Shift;Weekday;Date\n2,0;x;registered nurse; d ;Mon;2027-03-01\n"
        ";;;;;\n1;;;NIGHT;Tue;2027-03-02\n3;;;;;Total\n\nSigned by Bea\n"
    )
    assert demand(messy) == {exactly(march(1), "D", 2, "RN"), exactly(march(2), "N", 1)}


def test_what_the_numbers_mean():
    assert demand(HEADER + "Monday,D,,1,2,\nTue,D,,1,,any\nWed,D,,1,2,3\nThu,D,,1,,\n") == {
        Demand(0, "D", None, 1, None, 2, 1, 1),
        Demand(1, "D", None, 1, None),
        Demand(2, "D", None, 1, 3, 2, 1, 1),
        exactly(3, "D", 1),
    }


@pytest.mark.parametrize("turn", [False, True])
@pytest.mark.parametrize("save", [csv, xlsx])
def test_a_grid_either_way_round(save, turn):
    rows = [["Date", "D", "Night (HN)", "Total"], [march(1), 2, 1, 3], [march(2), 0, "", 0]]
    rows = [["Demand of Linden"], [], *(zip(*rows, strict=True) if turn else rows)]
    assert demand(save(rows)) == {
        exactly(march(1), "D", 2),
        exactly(march(1), "N", 1, "HN"),
        exactly(march(2), "D", 0),
    }


def test_a_grid_with_skills_under_each_shift():
    rows = [["", "", "Day", "", "Night"], ["Date", "Day", "RN", "HN", "RN"], [march(1), "Mon", 3, 1, 2]]
    assert demand(csv(rows)) == {
        exactly(march(1), "D", 3, "RN"),
        exactly(march(1), "D", 1, "HN"),
        exactly(march(1), "N", 2, "RN"),
    }


def test_a_grid_with_its_dates_on_the_right_and_numbers_with_exponents():
    assert demand("N,D,date\n1E+00,2,2027-03-01") == {exactly(march(1), "N", 1), exactly(march(1), "D", 2)}
    with pytest.raises(FileError, match=r"cell B2"):
        demand("N,D,date\n1,x,2027-03-01")


def test_a_grid_with_a_skill_beside_each_date():
    assert demand("date,skill,D\n2027-03-01,RN,3\n2027-03-01,HN,1") == {
        exactly(march(1), "D", 3, "RN"),
        exactly(march(1), "D", 1, "HN"),
    }


def test_a_grid_of_weekdays():
    assert demand("Shift,M,T,W,T,F,S,S\nD,0,1,2,3,4,5,6") == {exactly(day, "D", day) for day in range(7)}


def test_a_grid_of_day_numbers_under_a_title():
    rows = [["March 2027"], ["", *range(1, 32)], ["N", *[2] * 31]]
    assert demand(csv(rows)) == {exactly(march(day), "N", 2) for day in range(1, 32)}


def test_an_unknown_code_is_mapped_once():
    data = HEADER + "2027-03-01,Nigt,,1\n2027-03-02,nigt,,1\n"
    [unknown] = read_demand_sheet(data.encode(), WORDS).unknowns
    assert (unknown.topic, unknown.text, unknown.near, unknown.times) == ("shift", "Nigt", ("N",), 2)
    assert len(demand(data, Vocabulary.of(WARD, {("shift", "Nigt"): "N"}))) == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            HEADER + "2027-03-01,Nigt,,1",
            r'Row 2 \(cell B2\): "Nigt" is not a shift .* did you mean "Night"\?',
        ),
        (HEADER + "2027-03-01,D,,2.5", 'whole number from 0 to 500, not "2.5"'),
        (HEADER + "2027-03-01,D,,-1", "whole number"),
        (HEADER + "2027-03-01,D", "the minimum is missing"),
        (HEADER + "2027-03-01,D,,3,,2", r"maximum \(2\) is below the minimum \(3\)"),
        (HEADER + "2027-03-01,D,,1\n2027-03-01,D,,2", "Row 3 .* row 2 says something else"),
        ("date,shift,minimum\n2027-03-01,D,2,5", "decimal comma"),
        ("date,shift,minimum,minimum\n2027-03-01,D,2,5", 'two columns are called "minimum"'),
        ("date,shift,qty\n2027-03-01,D,2\n2027-03-02,D,2", 'no column "minimum"'),
        ("date,D\n2027-03-01,1\n2027-03-02,1\n2027-03-33,1", 'Row 4 .*"2027-03-33"'),
        ("date,skill,minimum\n2027-03-01,RN,2\n2027-03-02,RN,2", 'no column "shift"'),
        ("date,D\n2027-03-01,1\nsoon,1\n2027-03-03,1", 'Row 3 .*"soon"'),
    ],
)
def test_refusals(text, message):
    with pytest.raises(FileError, match=message):
        demand(text)


def test_every_bad_row_is_reported_with_its_field():
    with pytest.raises(FileError) as refusal:
        demand(HEADER + "soon,D,,1\n2027-03-01,D,XX,1\n2027-03-01,D,,many")
    assert [(p.row, p.field) for p in refusal.value.problems] == [(2, "date"), (3, "skill"), (4, "minimum")]


@pytest.mark.parametrize("turn", [False, True])
@pytest.mark.parametrize("days", [("Mon", "Tue", "Wed"), (march(1), march(2), march(3))])
def test_a_grid_takes_the_figures_of_the_demand_page(days, turn):
    rows = [["", *days], ["Day", "2-3", "2-4", "2-5"], ["N", "1+", "1-2-3", 1]]
    first, second, third = (0, 1, 2) if days[0] == "Mon" else days
    assert demand(csv(zip(*rows, strict=True) if turn else rows)) == {
        Demand(first, "D", None, 2, 3),
        Demand(second, "D", None, 2, 4),
        Demand(third, "D", None, 2, 5),
        Demand(first, "N", None, 1, None),
        Demand(second, "N", None, 1, 3, 2, 1, 1),
        exactly(third, "N", 1),
    }


@pytest.mark.parametrize(
    ("cell", "words"), [("2/3", "whole number"), ("3-2", "whole number"), (march(2), "is a date")]
)
def test_what_is_no_range_is_refused_at_its_cell(cell, words):
    with pytest.raises(FileError, match=f"cell C2.*{words}"):
        demand(csv([["Shift", "Mon", "Tue"], ["N", 1, cell]]))
