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
