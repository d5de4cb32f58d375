from dataclasses import replace
from datetime import date, timedelta

import pytest

from rostering.engine.ward import Absence, Assignment, Person
from rostering.formats.errors import FileError
from rostering.formats.sheets.reading import Options
from rostering.formats.sheets.rosters import read_roster_sheet
from rostering.formats.sheets.vocabulary import ABSENT, IGNORE, Vocabulary

from .samples import WARD, WORDS, csv, march, ods, xls, xlsx

PERIOD = (WARD.start, WARD.end)


def days(first, count):
    return [first + timedelta(step) for step in range(count)]


def numbers(first, count):
    return [day.day for day in days(first, count)]


def weekdays(first, count, names):
    return [names[day.weekday()] for day in days(first, count)]


def read(data, words=WORDS, **options):
    return read_roster_sheet(data, words, Options(**options))


def worked(person, first, codes):
    return [
        Assignment(person, day, c) for day, c in zip(days(first, len(codes)), codes, strict=True) if c != "-"
    ]


def week(*rows):
    return csv([["Name", *days(march(1), 7)], *rows], ";")


@pytest.mark.parametrize("save", [xlsx, xls, ods, lambda rows: csv(rows, encoding="cp949")])
def test_a_korean_sheet_with_days_of_the_month_before(save):
    first, codes = date(2027, 2, 26), "NN-" + "DDEEN--" * 4 + "DEN"
    rows = [
        ["2027년 3월 근무표"],
        ["※ 근무 변경은 수간호사에게"],
        ["No", "직급", "성명", *numbers(first, 34), "D", "E", "N", "OFF", "비고"],
        ["", "", "", *weekdays(first, 34, "월화수목금토일")],
        [1, "RN", "김하나", *(code.replace("-", "OFF") for code in codes), 9, 9, 5, 8, "야간 전담"],
        ["", "", "D", *([3, 4, 4, 3, 2, 3, 4] * 5)[:34]],
        ["", "", "합계", *[9] * 34],
        ["", "", "", "D", "07:00~15:00", "E", "14:00~22:00"],
        ["", "", "수간호사", "", "", "(서명)"],
    ]
    assert read(save(rows)).values() == worked("P3", first, codes)


def test_a_japanese_sheet_from_the_21st_to_the_20th():
    first = date(2026, 12, 21)
    rows = [
        ["令和9年1月度 勤務表"],
        ["氏名", *numbers(first, 31), "合計"],
        ["曜日", *weekdays(first, 31, "月火水木金土日")],
        ["山田花子", "Ｄ", "休", "有休", *[""] * 27, "N", "=COUNTA(B4:AF4)"],
    ]
    assert read(xlsx(rows, merge=["A1:AF1"])).values() == [
        Assignment("P5", first, "D"),
        Absence("P5", date(2026, 12, 23), date(2026, 12, 23)),
        Assignment("P5", date(2027, 1, 20), "N"),
    ]


def test_a_polish_sheet_with_hours_under_each_person():
    rows = [
        ["Grafik – marzec 2027"],
        ["Lp.", "Nazwisko i imię", *range(1, 32), "Norma", "Bilans"],
        ["", "", *weekdays(march(1), 31, ["pn", "wt", "śr", "cz", "pt", "so", "nd"])],
        [1, "Wiśniewska Małgorzata", "DN", *[""] * 30, "159:15", "-7,35"],
        ["", "", 24, *[""] * 30],
        ["Legenda:", "D", "dyżur dzienny"],
        ["Podpis", "........"],
    ]
    assert read(csv(rows, ";", "cp1250")).values() == [Assignment("P4", march(1), shift) for shift in "DN"]


@pytest.mark.parametrize(
    "word", ["leave", "LEAVE", "A/L", "a.l.", "Annual  leave", "Urlop", "UW", "연차", "年休"]
)
def test_leave_however_it_is_spelt(word):
    assert read(week(["P1", word])).values() == [Absence("P1", march(1), march(1))]


@pytest.mark.parametrize("text", ["DN", "dn", "D+N", "D / N", "Day, Night", "D N"])
def test_two_shifts_in_one_cell(text):
    assert read(week(["P1", text])).values() == [Assignment("P1", march(1), shift) for shift in "DN"]


def test_free_days_clock_times_and_skills():
    found = read(week(["P1", "OFF", "off", "-", "/", "", "7:00-15:00", "N (rn)"])).found
    assert found == [
        (Assignment("P1", march(6), "D"), 2, "G2"),
        (Assignment("P1", march(7), "N", "RN"), 2, "H2"),
    ]


def test_sentences_codes_and_names_are_mapped_once():
    data = week(["Bea Exampel", "swapped with Ann", "Ur", "Tag"], ["Agency", "D"])
    assert [(u.topic, u.text, u.problem.cell) for u in read(data).unknowns] == [
        ("person", "Bea Exampel", "A2"),
        ("person", "Agency", "A3"),
        ("shift", "swapped with Ann", "B2"),
        ("shift", "Ur", "C2"),
        ("shift", "Tag", "D2"),
    ]
    aliases = {
        ("person", "Bea Exampel"): "P2",
        ("person", "Agency"): IGNORE,
        ("shift", "swapped with Ann"): IGNORE,
        ("shift", "ur"): ABSENT + "sick",
        ("shift", "Tag"): "D",
    }
    expected = [Absence("P2", march(2), march(2), "sick"), Assignment("P2", march(3), "D")]
    assert read(data, Vocabulary.of(WARD, aliases)).values() == expected


def test_shifts_without_a_name_are_not_dropped():
    with pytest.raises(FileError, match=r"Row 3 .* the person is missing"):
        read(week(["P1", "D"], ["", "D", "D", "N"])).values()


def test_running_numbers_are_not_taken_for_codes():
    ward = replace(WARD, people=(Person("1", "Ann", "full"), Person("2", "Bea", "full")))
    data = csv([["", "", *days(march(1), 2)], [1, "Bea", "D"], [2, "Ann", "N"]])
    assert read(data, Vocabulary.of(ward)).values() == [
        Assignment("2", march(1), "D"),
        Assignment("1", march(1), "N"),
    ]


def test_without_a_month_it_asks_unless_the_period_tells():
    data = csv([["", *range(1, 32)], ["P1", "D"]])
    assert [question.option for question in read(data).questions] == ["month"]
    assert (
        read(data, month="2027-03").values()
        == read(data, period=PERIOD).values()
        == worked("P1", march(1), "D")
    )


def test_a_title_that_fits_two_periods_asks():
    data = csv([["August 2027"], ["", *numbers(date(2027, 7, 21), 31)], ["P1", "D"]])
    [question] = read(data).questions
    assert question.choices == (
        ("2027-08", "21 July 2027 to 20 August 2027"),
        ("2027-09", "21 August 2027 to 20 September 2027"),
    )


def test_the_title_wins_over_the_period():
    data = csv([["Roster 02/2027"], ["", *range(1, 32)], ["P1", "D"]])
    assert read(data, period=PERIOD).values() == worked("P1", date(2027, 2, 1), "D")


def test_weekdays_that_contradict_the_title_are_not_passed_over():
    rows = [["April 2027"], ["", *range(1, 31)], ["", *weekdays(march(1), 30, "MTWTFSS")], ["P1", "D"]]
    with pytest.raises(FileError, match="do not fit the month in the title"):
        read(csv(rows)).values()


@pytest.mark.parametrize("spell", ["%d/%m/%Y", "%m/%d/%y", "%d.%m.", "%a %d", "%d %b", "%m/%d"])
def test_day_after_day_settles_the_date_order(spell):
    data = csv([["March 2027"], ["Name", *(f"{day:{spell}}" for day in days(march(1), 7))], ["P1", "", "D"]])
    assert read(data).values() == worked("P1", march(2), "D")


def test_weeks_below_each_other():
    rows = [
        ["March 2027"],
        ["", *range(22, 29)],
        ["P1", "D"],
        [],
        ["", 29, 30, 31, 1, 2, 3, 4],
        ["P1", *"---N"],
    ]
    assert read(csv(rows)).values() == [
        Assignment("P1", march(22), "D"),
        Assignment("P1", date(2027, 4, 1), "N"),
    ]


def test_names_to_the_right_of_the_days():
    found = read(b"2027-03-01,2027-03-02,Name\n,D,P1").found
    assert found == [(Assignment("P1", march(2), "D"), 2, "B2")]


def test_several_tabs():
    def month(first, code):
        return [["Name", *days(first, 28)], ["P1", code]]

    tabs = {"Notes": [["hello"]], "Feb": month(date(2027, 2, 1), "N"), "Mar": month(march(1), "D")}
    data = xlsx(**tabs, Old=month(march(1), "E"), hide=["Old"])
    assert read(data).questions[0].choices == (("Feb", "Feb"), ("Mar", "Mar"))
    assert read(data, tab="mar").values() == read(data, period=PERIOD).values() == worked("P1", march(1), "D")


def test_a_mistyped_day_number_is_refused():
    data = csv([["March 2027"], ["", *range(1, 15), 5, *range(16, 32)], ["P1", *"D" * 31]])
    with pytest.raises(FileError, match="does not fit in with the days"):
        read(data).values()


MONTH = ["Name", *range(1, 32)]


@pytest.mark.parametrize(
    "title",
    [[2027, "年", 3, "月"], ["Year", 2027, "Month", 3], ["Mar-27"], ["From", march(1), "To", march(31)]],
)
def test_titles_in_several_cells_or_as_dates(title):
    assert read(csv([title, MONTH, ["P1", "D"]])).values() == worked("P1", march(1), "D")


def test_day_numbers_that_are_formatted_as_dates():
    data = xlsx([["March 2027"], ["Name", *days(date(1900, 1, 1), 31)], ["P1", "D"]])
    assert read(data).values() == worked("P1", march(1), "D")


def test_counts_notices_and_legends_are_left_out_and_said_to_be():
    rows = [
        ["March 2027"],
        [*MONTH, 8, 12],
        ["P1", "D", *[""] * 30, 1, 0],
        ["Day", 1, 2, 3, 4, 5, 4, 3, 2, 3],
        ["Team"] * 32,
        ["P2", "N"],
        ["AL", "Annual leave"],
    ]
    reading = read(csv(rows))
    assert reading.values() == worked("P1", march(1), "D") + worked("P2", march(1), "N")
    assert reading.notes[:3] == [
        f"Left out: {what}." for what in ('"Day" in cell A4', '"Team" in cell A5', '"AL" in cell A7')
    ]


def test_a_row_in_which_nothing_is_known_yet_is_still_a_person():
    unknowns = read(week(["Ute Muster", "Frühdienst", "Spätdienst", "Spätdienst"])).unknowns
    assert [unknown.text for unknown in unknowns] == ["Ute Muster", "Frühdienst", "Spätdienst"]


@pytest.mark.parametrize("header", [["Name", "", *range(2, 32)], ["Name", *range(1, 31), ""]])
def test_shifts_under_an_empty_heading_are_not_dropped(header):
    with pytest.raises(FileError, match="the day is missing"):
        read(csv([["March 2027"], header, ["P1", *"D" * 31]])).values()


def test_days_in_rows_and_people_in_columns():
    data = csv([["Date", "P1", "P2"], [march(1), "D", ""], [march(2), "", "N"]])
    assert read(data).values() == worked("P1", march(1), "D") + worked("P2", march(1), "-N")
