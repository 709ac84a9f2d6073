"""The arguments that name a cohort, shared by the commands that read one."""

import argparse
import sys

from courseswarm.api.cohort import Cohort, read
from courseswarm.cli.progress import status_line
from courseswarm.cli.terminal import say, warn
from courseswarm.model.bulk import until_exit
from courseswarm.model.plan import Plan
from courseswarm.reading.locating import PARTS

_WARNINGS_SHOWN = 10


def add_cohort_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "cohort",
        nargs="?",
        metavar="COHORT",
        help="a folder with students.csv and courses.csv, or one workbook with those sheets",
    )
    files = parser.add_argument_group("files that replace those of the cohort")
    files.add_argument("--students", metavar="FILE", help="who wants to learn what")
    files.add_argument("--courses", metavar="FILE", help="what is on offer")
    files.add_argument("--settings", metavar="FILE", help="the start, the periods and the zone")
    files.add_argument("--pins", metavar="FILE", help="who must, or must never, take a course")


@until_exit()
def read_cohort(args: argparse.Namespace) -> Cohort:
    with status_line("Reading the cohort"):
        return read(args.cohort, **{part: getattr(args, part) for part in PARTS})


def load_cohort(args: argparse.Namespace, plan: Plan | None = None) -> Cohort:
    """Read the cohort that the arguments name, and print its warnings to standard error."""
    cohort = read_cohort(args)
    if plan is not None:
        from courseswarm.reading.plan import anchored

        cohort = anchored(cohort, plan)
    warn(cohort.warnings[:_WARNINGS_SHOWN])
    if (hidden := len(cohort.warnings) - _WARNINGS_SHOWN) > 0:
        warn([f'and {hidden:,} more. "courseswarm check" lists them all.'])
    if cohort.settings.start_is_default:
        start = cohort.settings.start
        say(f'No "start" is set, so period 1 starts next Monday, {start}.', file=sys.stderr)
    return cohort
