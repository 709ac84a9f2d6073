"""The whole `plan` command on cohorts of any size, and the search on one thread against two.

python bench/scale.py [--seconds S] COHORT [COHORT ...]
python bench/scale.py --threads [--iterations N] COHORT
"""

import argparse
from pathlib import Path

from race.command import plan

HEADER = "| cohort | students | served | bound | goals met | study minutes | search | whole | MB |"
ROW = (
    "| {name} | {students:,} | {served:,} | {bound:,} | {goals_met:,} | {study_minutes:,} "
    "| {seconds:.2f} s | {whole:.2f} s | {megabytes:.0f} |"
)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("cohorts", nargs="+", type=Path, metavar="COHORT")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--threads", action="store_true")
    parser.add_argument("--iterations", type=int, default=6)
    args = parser.parse_args()
    if not args.threads:
        print(HEADER, "| --- " * 9 + "|", sep="\n")
    for cohort in args.cohorts:
        if args.threads:
            one, two = (
                plan(cohort, "--iterations", args.iterations, "--threads", n) for n in (1, 2)
            )
            speedup = one["seconds"] / two["seconds"]
            print(
                f"{cohort.name}: {one['seconds']:.1f} s on one thread, "
                f"{two['seconds']:.1f} s on two, {speedup:.2f} times as fast; "
                f"{'the same plan' if one['rows'] == two['rows'] else 'DIFFERENT PLANS'}"
            )
        else:
            print(ROW.format(name=cohort.name, **plan(cohort, "--seconds", args.seconds)))


if __name__ == "__main__":
    main()
