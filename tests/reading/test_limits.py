import tracemalloc

import pytest

import courseswarm as cs
from courseswarm.reading import limits


def test_the_core(problems):
    goals = ";".join(map(str, range(257)))
    assert "257 goals" in problems(f"id,goals\nA,{goals}\n")[0]
    long = "periods = 1000\nperiod_days = 3"
    courses = "id,objectives,hours\n" + "".join(f"{n},a,1\n" for n in range(2001))
    assert "2,001,000 offerings" in problems(courses=courses, settings=long)[0]
    twice_daily = "daily 09:00-10:00; daily 11:00-12:00"
    courses = "id,objectives,meets\n" + "".join(f"{n},a,{twice_daily}\n" for n in range(2000))
    assert "12,000,000 meetings" in problems(courses=courses, settings=long)[0]


def test_students_and_their_windows(problems, monkeypatch):
    monkeypatch.setattr(limits, "WINDOWS", 50)
    assert "60 different free windows" in problems("id,goals,available\nA,a,daily\n")[0]
    students = "id,goals\n" + "\n".join(f"{n},a" for n in range(4))
    monkeypatch.setattr("courseswarm.reading.tables.layouts.STUDENTS.most_ids", 3)
    assert problems(students) == ["students.csv: has more than 3 students, the limit."]


def test_columns_and_ranges_of_dates(problems, monkeypatch):
    assert "more than 1,000 columns" in problems("id,goals" + ",x" * 999)[0]
    monkeypatch.setattr(limits, "DATES", 300)
    students = "id,goals,available\nA,a,2027-01-01 to 2027-12-31\n"
    assert "more than 300 dates" in problems(students)[0]


@pytest.mark.parametrize(
    "text",
    [
        "a" + ".a" * 2000 + " = 1",
        "[a" + ' . "a"' * 2000 + "]",
        "a" + ". a a" * 2000 + ": 1",
        "x = " + "[" * 200 + "]" * 200,
        "holidays = " + "{a = " * 200 + "1" + "}" * 200,
    ],
    ids=lambda text: text[:12],
)
def test_deep_settings(problems, text):
    (problem,) = problems(settings=text)
    assert problem.startswith("settings.toml: ")
    assert "more than 32" in problem


def test_a_list_that_holds_itself():
    endless = []
    endless.append(endless)
    for given in ({"students": [{"id": "A", "goals": endless}]}, {"holidays": endless}):
        with pytest.raises(cs.InputError, match="more than 32 deep"):
            cs.Cohort(**{"students": [cs.Student("A", [])], "courses": [], **given})


@pytest.mark.parametrize("end", ["\r", "\n", "\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_each_kind_of_line_end_counts_once(read, problems, monkeypatch, end, encoding):
    monkeypatch.setattr(limits, "ROWS", 10)
    students = f"id,goals{end}A,python"
    assert len(read((students + end * 9).encode(encoding)).students) == 1
    assert "more than 10 lines" in problems((students + end * 10).encode(encoding))[0]


@pytest.mark.parametrize("header", ["", "Note {}", "Goal {}", "Free [{}]", "Major"])
def test_columns_that_few_rows_reach_take_little_memory(folder, header):
    names = ",".join(header.format(n) for n in range(1, 501))
    rows = [f"{n},python" + ",x" * 500 * (n == 7) for n in range(4000)]
    path = folder(f"id,goals,{names}\n" + "\n".join(rows).replace(",x", ",python"))
    cs.read(path)  # so that imports are not counted
    tracemalloc.start()
    cohort = cs.read(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert {student.goals for student in cohort.students} == {("python",)}
    assert peak < 6_000_000  # a pointer for each cell would take 16 MB


def test_a_column_that_few_rows_reach_keeps_its_cells_in_their_rows(read):
    rows = [f"2027-01-04 09:00,{n},python" + f",{n}" * (n % 100 == 7) for n in range(1200)]
    rows.append("2027-01-05 09:00,0,python")
    cohort = read("Timestamp,id,goals,Credit limit\n" + "\n".join(rows))
    limited = {s.id: s.max_credits for s in cohort.students if s.max_credits}
    assert limited == {str(n): n for n in range(7, 1200, 100)}


@pytest.mark.parametrize("piece", ["choice [ ", "a: "])
def test_a_very_long_header_is_only_ignored(piece):
    """At this size, a search that starts afresh at each piece would take hours."""
    student = {"id": "A", "goals": "a", piece * 500_000 + "\nb": 1, "Other": 2}
    cohort = cs.Cohort([student], [cs.Course("X", ["a"], hours=1)])
    assert [column.field for column in cohort.columns[:4]] == ["id", "goals", None, None]
