from datetime import date

import pytest

from rostering.formats.errors import FileError
from rostering.formats.sheets.demand import read_demand_sheet
from rostering.formats.sheets.reading import Options

from .samples import WARD, WORDS, csv, march


def reading(*texts, **options):
    data = csv([["date", "shift", "minimum"], *([text, "D", 1] for text in texts)], ";")
    return read_demand_sheet(data, WORDS, Options(**options))


def dates(*texts, **options):
    return [row.when for row in reading(*texts, **options).values()]


@pytest.mark.parametrize(
    "text",
    [
        "2027-03-14",
        "2027/3/14",
        "2027. 3. 14.",
        "20270314",
        "14032027",
        "14/03/2027",
        "3/14/2027",
        "14.03.27",
        "14-Mar-27",
        "14 March 2027",
        "March 14th, 2027",
        "Sunday, 14 March 2027",
        "14 maart 2027",
        "14. März 2027",
        "14 marca 2027 r.",
        "2027년 3월 14일",
        "2027年3月14日(日)",
        "令和9年3月14日",
        "２０２７/３/１４",
        "2027-03-14T00:00:00Z",
        "3/14/2027 12:00:00 AM",
        "2027-03-14 00:00:00.000",
        "46460",
        "46460.0",
        "'2027-03-14",
    ],
)
def test_usual_spellings(text):
    assert dates(text) == [march(14)]


def test_one_date_settles_the_order_for_the_whole_file():
    assert dates("01/03/2027", "14/03/2027") == dates("03/01/2027", "03/14/2027") == [march(1), march(14)]


def test_where_both_orders_fit_it_asks():
    [question] = reading("03/03/2027", "01/03/2027").questions
    assert question.choices == (("day-first", "1 March 2027"), ("month-first", "3 January 2027"))
    with pytest.raises(FileError, match=r'"01/03/2027" in row 2 .* --date-order day-first\|month-first'):
        dates("01/03/2027")
    assert dates("01/03/2027", date_order="month-first") == [date(2027, 1, 3)]


def test_a_weekday_or_the_period_settles_the_order():
    assert dates("Mon 01/03/2027") == dates("01/03/2027", period=(WARD.start, WARD.end)) == [march(1)]


def test_short_years_may_come_first():
    assert dates("27.03.01", "27.03.14") == [march(1), march(14)]


def test_the_period_gives_a_missing_year():
    assert dates("14 Mar", period=(WARD.start, WARD.end)) == [march(14)]


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        (["2027-02-30"], 'Row 2 .* "2027-02-30" is not a date'),
        (["14/03/2027", "15/03/2027", "03/16/2027"], "Row 4 .* when read day-first"),
        (["14 Mar"], "has no year"),
        (["Mon 14 March 2027"], "it is a Sunday"),
        (["2027-03-13T23:00:00Z"], "is not a date"),
    ],
)
def test_refusals(texts, message):
    with pytest.raises(FileError, match=message):
        dates(*texts)
