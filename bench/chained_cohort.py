"""Small seeded cohorts whose 18 to 30 courses form long chains of prerequisites.

They stay within what an integer program states simply: nothing is self-paced or has a minimum, and
a course in parts runs through its whole term with equal credits on all rows.
"""

import random
from datetime import date, timedelta

from mixed_cohort import DAYS, HOURS, WINDOWS, Row, as_csv


def settings(terms: int) -> str:
    starts = (date(2027, 9, 6) + timedelta(weeks=3 * n) for n in range(terms))
    return 'timezone = "America/Chicago"\n' + "".join(
        f'[[terms]]\nname = "Block {n}"\nstart = {start}\nend = {start + timedelta(days=11)}\n'
        for n, start in enumerate(starts, 1)
    )


def catalogue(rng: random.Random, names: list[str], terms: int) -> list[Row]:
    timed, scarce, either = (rng.choice([0, 0.2, 0.6]) for _ in range(3))
    seasons = [""] * rng.choice([2, 8]) + [
        ";".join(map(str, range(first, terms + 1, 2))) for first in (1, 2)
    ]

    def clauses(earlier: list[str], counts: list[int]) -> str:
        sizes = [1 + (rng.random() < either) for _ in range(rng.choice(counts))]
        picked = (rng.sample(earlier, size) for size in sizes if size <= len(earlier))
        return ";".join(" or ".join(clause) for clause in picked)

    def times() -> Row:
        return {"meets": f"{rng.choice(DAYS)} {rng.choice(HOURS)}"}

    def sections() -> list[Row]:
        if rng.random() >= timed:
            return [{"hours": rng.choice(["", 2, 5])}]
        if rng.random() < 0.3:
            return [times() | {"part": part} for part in ("Lecture", "Lab", "Lab")]
        # One that meets in the first week can prepare for one in the second.
        return [times() | {"weeks": rng.choice(["", 1, 2])} for _ in range(rng.choice([1, 2]))]

    rows = []
    for n, name in enumerate(names):
        course = {
            "objectives": name,
            "credits": rng.choice([1, 2, 3, 3, 4, 4.5]),
            "periods": rng.choice(seasons),
            "requires": clauses(names[max(0, n - 12) : max(0, n - 2)], [1, 1, 2, 2, 3]),
            # A later neighbour may close a cycle.
            "corequisites": clauses(names[max(0, n - 2) : n] + names[n + 1 : n + 2], [0] * 4 + [1]),
        }
        for number, section in enumerate(sections(), 1):
            capacity = rng.choice([1, 1, 2]) if rng.random() < scarce else ""
            rows.append({"id": f"{name}-{number}", "capacity": capacity} | course | section)
    for n in rng.sample(range(5, len(names) - 1), rng.choice([0, 0, 2])):
        intensive = {"objectives": ";".join(names[n : n + 2]), "requires": names[n - 5]}
        rows.append({"id": f"Intensive-{n}", "credits": 6, "capacity": 1} | intensive)
    return rows


def student(rng: random.Random, number: int, names: list[str]) -> Row:
    electives = rng.sample(names[8:], 6)
    required = [name for name in names if name not in electives]
    forms = ["{} > {} > {}", "{} or {}", "2 of {} > {} or {} > {}", "3 of {} or {} or {} or {}"]
    choices = [rng.choice(forms).format(*rng.sample(electives, 4)) for _ in range(rng.randrange(3))]
    return {
        "id": f"S{number}",
        "goals": ";".join(required[-rng.choice([6, 30, 30]) :] + choices),
        "knows": ";".join(rng.sample(names[:10], rng.choice([0, 0, 2]))),
        "hours": rng.choice(["", "", "", 12]),
        "prefers": rng.choice(["", *WINDOWS]),
        "max_courses": rng.choice(["", "", 3, 4]),
        "max_credits": rng.choice(["", 9, 10.5, 12, 15]),
    }


def files(seed: int) -> dict[str, str]:
    rng = random.Random(seed)
    names = [f"Topic{n}" for n in range(1, rng.randint(18, 30) + 1)]
    terms = len(names) // 4 + rng.randint(0, 3)
    students = [student(rng, n, names) for n in range(1, rng.choice([1, 2, 3, 4]) + 1)]
    return {
        "settings.toml": settings(terms),
        "courses.csv": as_csv(catalogue(rng, names, terms)),
        "students.csv": as_csv(students),
    }
