"""Writes a seeded cohort in which the hard choice is which courses to run.

    python bench/minimum_cohort.py FOLDER [--students N] [--seed N]

Each student wants two of five ranked courses. There are seats for three and a half times that, and
a course runs only if it is three quarters full.
"""

import argparse
import random
from pathlib import Path

SEATS, MINIMUM, SEATS_PER_WISH = 40, 30, 3.5
TIMES = [f"{days} {hour}:00-{hour}:50" for days in ("Mon Wed", "Tue Thu") for hour in range(10, 14)]


def write(folder: Path, students: int, seed: int) -> None:
    rng = random.Random(seed)
    names = [f"C{n + 1}" for n in range(round(2 * students * SEATS_PER_WISH / SEATS))]
    popularity = [rng.lognormvariate(0, 0.5) for _ in names]
    courses = ["id,objectives,capacity,minimum,meets"]
    courses += [f"{name},{name},{SEATS},{MINIMUM},{rng.choice(TIMES)}" for name in names]
    rows = ["id,goals"]
    for number in range(students):
        wishes = list(dict.fromkeys(rng.choices(names, popularity, k=40)))[:5]
        rows.append(f"S{number + 1},2 of {' > '.join(wishes)}")
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "courses.csv").write_text("\n".join(courses) + "\n")
    (folder / "students.csv").write_text("\n".join(rows) + "\n")
    (folder / "settings.toml").write_text("start = 2027-03-01\nperiod_days = 7\nperiods = 1\n")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--students", type=int, default=800)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    write(args.folder, args.students, args.seed)
