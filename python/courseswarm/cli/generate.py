"""`courseswarm generate DIR`: write a synthetic cohort."""

import argparse
from pathlib import Path

from courseswarm.api.generate import KINDS, generate
from courseswarm.cli.terminal import say
from courseswarm.reading.locating import refuse_existing_cohort


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", type=Path, metavar="DIR", help="a folder that holds no cohort yet")
    add("--kind", choices=KINDS, default="paper", help="of programme; default: %(default)s")
    add("--students", type=int, default=1000, metavar="N", help="default: %(default)s")
    add("--goals", type=int, default=3, metavar="N", help="for each student; default: %(default)s")
    add("--courses", type=int, metavar="N", help="default: as many as keep seats scarce")
    add("--prerequisites", action="store_true", help="let courses build on each other")
    add("--seed", type=int, default=1, metavar="N", help="default: %(default)s")


def run(args: argparse.Namespace) -> int:
    refuse_existing_cohort(args.folder)
    cohort = generate(
        students=args.students,
        goals=args.goals,
        courses=args.courses,
        prerequisites=args.prerequisites,
        seed=args.seed,
        kind=args.kind,
    )
    cohort.write(args.folder)
    sizes = f"{len(cohort.students):,} students and {len(cohort.courses):,} courses"
    say(f"Wrote {sizes} to {args.folder}.")
    return 0
