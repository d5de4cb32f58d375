import pytest
from django.core.management import CommandError, call_command

CLEAN = "date,shift,skill,minimum\n2027-01-05,E,RN,2\n2027-01-05,N,,1\n2027-01-25,L,RN,1\n"


@pytest.fixture
def run(ward, tmp_path, capsys):
    def import_demands(content, *flags, code="CARD"):
        (file := tmp_path / "demand.csv").write_bytes(
            content.encode() if isinstance(content, str) else content
        )
        call_command("import_demands", file, "--ward", code, *flags)
        return capsys.readouterr().out

    return import_demands


def test_two_files_with_the_same_meaning_print_the_same(run, ward):
    messy = (
        "sep=;\r\nDemand\r\n\r\nMinimum;Shift;Date;Skill;Note\r\n"
        "1,0;late ;25/1/2027;nurse;é\r\n1;n;5/1/2027;;\r\n2;E;5/1/2027;RN;\r\n"
    )
    assert run(messy.encode("cp1252"), "--dry-run") == run(CLEAN, "--dry-run") == CLEAN
    assert ward.demands.count() == 21


def test_a_dry_run_prints_every_figure_and_reads_again(run):
    printed = run("date,shift,minimum,preferred\n2027-01-05,E,1,2\nmon,L,1,\n", "--dry-run")
    assert printed == "date,shift,skill,minimum,preferred,maximum\nMonday,L,,1,,\n2027-01-05,E,,1,2,any\n"
    assert run(printed, "--dry-run") == printed


def test_it_stores_and_is_safe_to_repeat(run):
    assert run(CLEAN) == "Demand of CARD: 3 new, 0 changed, 0 unchanged.\n"
    assert run(CLEAN) == "Demand of CARD: 0 new, 0 changed, 3 unchanged.\n"


def test_it_knows_the_words_that_were_mapped_in_the_browser(run, ward):
    ward.aliases.create(kind="shift", text="Vroeg", meaning="E")
    assert run(CLEAN.replace(",E,", ",vroeg,"), "--dry-run") == CLEAN


def test_each_refusal_names_the_flag_that_settles_it(run, ward):
    either_way = "date,shift,skill,minimum\n05/01/2027,E,HN,3\n"
    with pytest.raises(CommandError, match="--date-order"):
        run(either_way)
    with pytest.raises(CommandError, match=r"(?s)Tuesday 5 January.*2 short.*--allow-shortage"):
        run(either_way, "--date-order", "day-first")
    assert ward.demands.count() == 21
    assert "1 new" in run(either_way, "--date-order", "day-first", "--allow-shortage")


@pytest.mark.parametrize("minimum", ["", "about 2", "n/a", "#DIV/0!", "NaN", "2.5"])
def test_a_minimum_that_is_no_count_is_refused_at_its_cell(run, ward, minimum):
    with pytest.raises(CommandError, match=r"Row 2 \(cell D2\): the minimum"):
        run(CLEAN.replace("RN,2", f"RN,{minimum}"))
    assert ward.demands.count() == 21


def test_an_unknown_ward(run):
    with pytest.raises(CommandError, match='did you mean "CARD"'):
        run(CLEAN, code="card")
