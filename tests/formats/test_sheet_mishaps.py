"""Whatever is typed into whichever cell, a reader answers with a reading or a sentence."""

import random

import pytest

from rostering.formats.errors import FileError
from rostering.formats.sheets.absences import read_absence_sheet
from rostering.formats.sheets.demand import read_demand_sheet
from rostering.formats.sheets.reading import Options
from rostering.formats.sheets.rosters import read_roster_sheet
from rostering.formats.sheets.staff import read_staff_sheet

from .samples import WARD, WORDS, csv, march

TABLES = [
    [
        ["date", "shift", "skill", "minimum", "maximum"],
        [march(1), "D", "RN", 1, 2],
        ["02/03/2027", "N", "", 1, ""],
    ],
    [["date", "D", "N"], [march(1), 1, 2], [march(2), 1, 2]],
    [["code", "name", "agreement", "share", "joins"], ["A", "Ada", "full", 80, march(1)]],
    [["person", "first", "last", "start time", "end time"], ["P1", march(1), march(2), "9:00", "12:00"]],
    [["person", "date", "shift"], ["P1", march(1), "D"]],
    [["March 2027", *[""] * 7], ["Name", 28, *range(1, 7)], ["", *"SMTWTFS"], ["P1", *"DDN-EE", "leave"]],
]
TEXTS = [
    *(
        "",
        "0",
        "31",
        "1e99",
        "²",
        "٣",
        "-",
        "(",
        "()",
        '"',
        "=",
        "#N/A",
        "Total",
        "Name",
        "date",
        "shift",
        "skill",
    ),
    *(
        "P1",
        "D",
        "Mon",
        "Feb",
        "29/2",
        "1/3",
        "0/0/0",
        "9999-12-31",
        "1900-01-01",
        "00000000",
        "13月",
        "24:00",
    ),
]
OPTIONS = [
    Options(),
    Options(period=(WARD.start, WARD.end)),
    Options(date_order="month-first", month="2027-02"),
    Options(month="soon", tab="None"),
]


@pytest.mark.parametrize("read", [read_absence_sheet, read_demand_sheet, read_roster_sheet, read_staff_sheet])
def test_no_cell_makes_a_reader_fail(read):
    dice = random.Random(1)
    outcomes = set()
    for _ in range(1500):
        rows = [list(row) for row in dice.choice(TABLES)]
        for _ in range(dice.randrange(5)):
            row = dice.choice(rows)
            row[dice.randrange(len(row))] = dice.choice(TEXTS)
        try:
            read(csv(rows), WORDS, dice.choice(OPTIONS)).values()
            outcomes.add("read")
        except FileError as error:
            assert error.message[-1] in ".?"
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}
