"""Tables that are too long for one sheet, with the limit lowered."""

from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import openpyxl
import pytest

import courseswarm as cs
from courseswarm.cli.main import main
from courseswarm.reading import limits
from courseswarm.reports import xlsx

DATA = Path(__file__).parents[1] / "data"
LONG = DATA / "written-1.0" / "long"  # each of the students v to z takes A and B
ROWS = [(student, course) for student in "vwxyz" for course in "AB"]


@pytest.fixture
def workbook(monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(xlsx, "MOST_ROWS", 5)
    assert main(["plan", str(LONG), "--out", str(tmp_path)]) == 0
    return tmp_path / "plan.xlsx"


def column(book, name, place=0):
    """Of each of a table's sheets, below its header."""
    sheets = (sheet for sheet in book if sheet.title.startswith(name))
    return ["".join(row[place] for row in list(sheet.values)[1:]) for sheet in sheets]


def pairs(plan):
    return sorted((row.student, row.course) for row in cs.check(cs.read(LONG), plan).plan)


def test_a_table_continues_on_further_sheets_between_students(workbook, capsys):
    book = openpyxl.load_workbook(workbook)
    assert book.sheetnames[1:-2] == [
        "Plan 1",
        "Plan 2",
        "Plan 3",
        "Unmet",
        "Rosters 1",
        "Rosters 2",
    ]
    assert column(book, "Plan") == ["vvww", "xxyy", "zz"]
    assert column(book, "Rosters") == ["AAAAA", "BBBBB"]
    assert column(book, "Rosters", 3) == ["vwxyz", "vwxyz"]
    note = "the 10 rows of Plan are too many for one sheet. They are on the sheets Plan 1 to Plan 3"
    assert note in " ".join(capsys.readouterr().out.split())
    assert any(note in (line or "") for line, _ in book["Summary"].values)


def test_a_roster_longer_than_a_sheet_is_whole(monkeypatch, tmp_path):
    monkeypatch.setattr(xlsx, "MOST_ROWS", 2)
    cs.solve(cs.read(LONG)).write(tmp_path)
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert column(book, "Rosters", 3) == ["vw", "xy", "z"] * 2


def test_every_sheet_of_the_plan_is_read_back(workbook):
    assert pairs(workbook) == ROWS


def test_a_workbook_reads_back_though_its_sheets_together_pass_the_limit(workbook, monkeypatch):
    with ZipFile(workbook) as archive:
        monkeypatch.setattr(limits, "FILE_BYTES", max(p.file_size for p in archive.infolist()))
    assert pairs(workbook) == ROWS


def test_a_small_file_that_unpacks_to_many_large_parts_is_refused(workbook, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 2**20)
    with ZipFile(workbook, "a", ZIP_DEFLATED) as archive:
        for number in range(10):
            archive.writestr(f"xl/worksheets/blank{number}.xml", " " * 2**20)
    with pytest.raises(cs.InputError, match="1 MiB and 200 times its own size"):
        pairs(workbook)


def test_the_sheets_of_a_plan_share_the_limit_on_rows(workbook, monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 12)
    with pytest.raises(cs.InputError, match="has more than 12 rows"):
        pairs(workbook)


def test_the_sheets_that_the_first_release_wrote_are_read():
    assert pairs(DATA / "written-1.0" / "long-plan.xlsx") == ROWS


def test_a_workbook_that_release_1_1_cut_short_is_refused():
    with pytest.raises(cs.InputError, match="holds only a part of the plan"):
        pairs(DATA / "written-1.1" / "long-plan.xlsx")


def test_a_mistake_is_named_by_its_own_sheet_and_row(workbook):
    book = openpyxl.load_workbook(workbook)
    book["Plan 3"]["B3"] = "soon"
    book.save(workbook)
    with pytest.raises(cs.InputError, match='sheet "Plan 3", row 3, column "period"'):
        pairs(workbook)


@pytest.mark.parametrize(
    ("deleted", "complaint"),
    [
        (["Plan 2"], 'no sheet "Plan 2"'),
        (["Plan 3"], 'no sheet "Plan 3"'),
        (["Plan 2", "Plan 3"], 'no sheet "Plan 2"'),
        (["Offerings", "Rosters 1", "Rosters 2"], "not clear which sheet"),
    ],
)
def test_sheets_that_may_not_be_one_whole_plan_are_refused(workbook, deleted, complaint):
    book = openpyxl.load_workbook(workbook)
    for name in deleted:
        del book[name]
    book.save(workbook)
    with pytest.raises(cs.InputError, match=complaint):
        pairs(workbook)
