"""Small seeded cohorts with scarce seats, each of which uses every rule at once.

They stay within what an integer program states simply. No course teaches two objectives, nothing
self-paced is in a chain, and a course in parts runs through its whole term with equal credits on
all rows. What other courses require has no minimum and is nobody's choice.
"""

import csv
import io
import random

Row = dict[str, object]

STUDENTS = 25
SETTINGS = """\
timezone = "America/Chicago"
travel = 20
holidays = [2027-10-25, "2028-03-13 to 2028-03-15"]

[[terms]]
name = "Fall 2027"
start = 2027-10-18
end = 2027-11-12

[[terms]]
name = "Spring 2028"
start = 2028-03-01
end = 2028-03-24

[[terms]]
name = "Fall 2028"
start = 2028-10-16
end = 2028-11-10
"""
CORE = ["Algebra", "Logic", "Calculus", "Physics", "Safety", "Chemistry", "Project"]
ELECTIVES = ["Drama", "Ethics", "Music", "Pottery", "Robots", "Writing"]
DAYS = ["Mon Wed", "Tue Thu", "Mon", "Tue"]
HOURS = ["09:00-10:00", "10:00-11:00", "10:30-12:00", "14:00-15:30"]
SEASONS = ["Fall", "Spring", "1", "2", "1;2", "2;3", "Fall 2028"]
WINDOWS = ["Mon Tue Wed Thu 08:00-12:00", "Mon Tue Wed Thu 10:00-18:00", "Tue Thu 08:00-18:00"]


def catalogue(rng: random.Random) -> list[Row]:
    def course(objective: str, *sections: Row, **common: object) -> list[Row]:
        common = {"credits": rng.choice([2, 3, 3, 4.5]), "periods": rng.choice(SEASONS)} | common
        return [
            {
                "id": f"{objective}-{number}",
                "objectives": objective,
                "meets": f"{rng.choice(DAYS)} {rng.choice(HOURS)}",
                "capacity": rng.randint(2, 6),
                "site": rng.choice(["North", "North", "South", ""]),
            }
            | common
            | section
            for number, section in enumerate(sections or [{}], 1)
        ]

    lecture, lab = {"part": "Lecture", "capacity": rng.randint(4, 7)}, {"part": "Lab"}
    reserved = {"capacity": rng.randint(4, 6), "reserved": "Science=2;Honours=1"}
    pool = {"pool": "Hall", "pool_capacity": rng.randint(4, 7), "periods": rng.choice(SEASONS)}
    return [
        *course("Algebra", {"weeks": "1-2", "periods": "1"}, reserved),
        *course("Logic", {"weeks": rng.choice(["1;3", "1-2"])}, periods=rng.choice(["1", "1;2"])),
        *course("Calculus", {"weeks": "3-4"}, {"difficulty": 3}, requires="Algebra or Logic"),
        *course(
            "Physics",
            lecture,
            lecture,
            lab | {"parent": "Physics-1"},
            lab | {"parent": "Physics-1", "weeks": "2;4"},
            lab | {"parent": "Physics-2"},
            corequisites="Algebra or Calculus",
        ),
        *course("Safety", meets="", credits=0.5, hours=1, periods="", capacity=rng.randint(3, 5)),
        *course(
            "Chemistry",
            lecture | {"link": "A"},
            lab | {"link": "A"},
            lab | {"link": "A"},
            {"part": "Seminar", "link": "B", "only": "Honours"},
            corequisites="Safety",
        ),
        *course("Project", meets="", periods="2;3", requires="Calculus;Physics or Chemistry"),
        *course("Drama", {"minimum": 3, "capacity": 5}, {"minimum": 2}),
        *course("Ethics", pool),
        *course("Music", pool | {"only": "Arts;Honours"}, {"minimum": 2}),
        *course("Pottery", {"minimum": rng.randint(3, 5), "capacity": 6}),
        *course("Robots", reserved, requires="Logic or Physics"),
        *course("Writing", meets="", credits="", hours=rng.choice([3, 6]), capacity=2),
    ]


def student(rng: random.Random, number: int) -> Row:
    forms = ["{} > {} > {}", "{} > {}", "{} or {}", "2 of {} > {} or {} > {}"]
    choices = [
        rng.choice(forms).format(*rng.sample(ELECTIVES, 4)) for _ in range(rng.choice([1, 1, 2]))
    ]
    return {
        "id": f"S{number}",
        "goals": ";".join(rng.sample(CORE, rng.choice([1, 2, 2, 3])) + choices),
        "knows": ";".join(rng.sample(CORE[:5], rng.choice([0, 0, 1, 2]))),
        "ability": rng.choice([2, 5, 5, 5]),
        "hours": rng.choice(["", "", "", 20]),
        "available": rng.choice([""] * 9 + WINDOWS),
        "prefers": rng.choice(["", *WINDOWS]),
        "max_courses": rng.choice(["", "", 2, 3]),
        "max_credits": rng.choice(["", 6, 7.5, 9]),
        "groups": rng.choice(["", "Science", "Arts", "Science;Honours", "Arts;Honours"]),
    }


def as_csv(rows: list[Row]) -> str:
    text = io.StringIO()
    columns = list(dict.fromkeys(column for row in rows for column in row))
    writer = csv.DictWriter(text, columns, lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def files(seed: int) -> dict[str, str]:
    rng = random.Random(seed)
    return {
        "settings.toml": SETTINGS,
        "courses.csv": as_csv(catalogue(rng)),
        "students.csv": as_csv([student(rng, number) for number in range(1, STUDENTS + 1)]),
    }
