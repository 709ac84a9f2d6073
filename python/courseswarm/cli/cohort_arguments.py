"""The arguments that name a cohort, shared by the commands that read one."""

import argparse
import sys
from collections.abc import Iterator
from itertools import chain

from courseswarm.api.cohort import Cohort, read
from courseswarm.cli.progress import status_line
from courseswarm.cli.terminal import say, warn
from courseswarm.model.bulk import until_exit
from courseswarm.model.plan import Plan
from courseswarm.model.requests import OR, THEN, Vocabulary
from courseswarm.reading.cells.text import listing, quote
from courseswarm.reading.locating import PARTS
from courseswarm.reading.tables.layouts import COHORT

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
    if used := list(_optional_rules(cohort)):
        say(f"Optional rules in use: {'; '.join(used)}.", file=sys.stderr)
    if cohort.settings.start_is_default:
        start = cohort.settings.start
        say(f'No "start" is set, so period 1 starts next Monday, {start}.', file=sys.stderr)
    return cohort


def _optional_rules(cohort: Cohort) -> Iterator[str]:
    """Those in the clean form, of which no note tells. A file may have them by chance."""
    optional = {field for table in COHORT for field in table.tentative if field not in table.names}
    columns = [c.header for c in cohort.columns if c.header == c.field and c.field in optional]
    if columns:
        yield f"the column{'s' * (len(columns) > 1)} {listing(columns, len(columns))}"
    settings = [name for name in ("terms", "holidays", "travel") if getattr(cohort.settings, name)]
    if settings:
        yield f"the setting{'s' * (len(settings) > 1)} {listing(settings)}"
    vocabulary = Vocabulary(cohort)
    goals = chain.from_iterable(student.goals for student in cohort.students)
    clauses = chain.from_iterable(course.requires for course in cohort.courses)
    for what, texts in (("goals", goals), ("prerequisites", clauses)):
        signed = (text for text in dict.fromkeys(texts) if OR in text or THEN in text)
        if example := next((t for t in signed if vocabulary.request(t).ranks[1:]), None):
            yield f"{what} with alternatives, such as {quote(example)}"
