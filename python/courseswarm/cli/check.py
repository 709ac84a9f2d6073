"""`courseswarm check COHORT [PLAN]`: find problems in the files, or score a plan."""

import argparse
import json
from collections.abc import Iterator
from dataclasses import asdict
from itertools import groupby
from pathlib import Path

from courseswarm.cli.cohort_arguments import read_cohort
from courseswarm.cli.layout import say_wrapped
from courseswarm.cli.plan_arguments import add_plan_arguments, load_outcome
from courseswarm.cli.terminal import warn
from courseswarm.model.calendar import Calendar
from courseswarm.model.cohort import ColumnRead
from courseswarm.model.errors import InputError
from courseswarm.planning.violations import Violation
from courseswarm.planning.wording import count
from courseswarm.reports.summary import FORMAT, summary_lines

BROKEN_RULE = 1
_VIOLATIONS_SHOWN = 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_plan_arguments(parser, optional=True)
    parser.add_argument("--json", action="store_true", help="print the findings as JSON")


def run(args: argparse.Namespace) -> int:
    if args.plan is None and args.students and args.courses and _is_plan(args.cohort):
        args.cohort, args.plan = None, args.cohort
    return _check_files(args) if args.plan is None else _check_plan(args)


def _is_plan(word: str | None) -> bool:
    """Where the files are named, a lone word may be the plan or the rest of the cohort."""
    return word is not None and (not Path(word).is_dir() or Path(word, "plan.csv").exists())


def _check_files(args: argparse.Namespace) -> int:
    if args.from_period != 1:
        raise InputError("--from-period needs a plan. Name one after the cohort.")
    cohort = read_cohort(args)
    warn(cohort.warnings)
    students, courses, settings = len(cohort.students), len(cohort.courses), cohort.settings
    if args.json:
        sizes = {"students": students, "courses": courses, "pins": len(cohort.pins)}
        warnings = [asdict(warning) for warning in cohort.warnings]
        columns = [column._asdict() for column in cohort.columns]
        data = {"format": FORMAT, **sizes, "warnings": warnings, "columns": columns}
        print(json.dumps(data, indent=2))
        return 0
    pins = f", {count(len(cohort.pins), 'pin')}" if cohort.pins else ""
    default = ' (next Monday, as no "start" is set)' * settings.start_is_default
    say_wrapped(
        *_how_columns_were_read(cohort.columns),
        *cohort.notes,
        f"{count(students, 'student')}, {count(courses, 'course')}{pins}.",
        f"{Calendar(settings).describe()}{default}, in {settings.timezone}.",
        f"No errors and {count(len(cohort.warnings), 'warning')}.",
    )
    return 0


def _how_columns_were_read(columns: tuple[ColumnRead, ...]) -> Iterator[str]:
    for file, group in groupby(columns, lambda column: column.file):
        own = list(group)
        plain = [header for _, header, field in own if header == field]
        yield f"{file}: {', '.join(plain)}" if plain else f"{file}:"
        for _, header, field in own:
            if header != field:
                yield f'  "{header}" {f"as {field}" if field else "is ignored"}'


def _check_plan(args: argparse.Namespace) -> int:
    outcome = load_outcome(args)
    if args.json:
        violations = [violation._asdict() for violation in outcome.violations]
        data = {"format": FORMAT, **asdict(outcome.figures), "violations": violations}
        print(json.dumps(data, indent=2))
    else:
        say_wrapped(*summary_lines(outcome), *_where_broken(outcome.violations))
    return BROKEN_RULE if outcome.figures.broken else 0


def _where_broken(violations: tuple[Violation, ...]) -> list[str]:
    lines = [f"  {rule}: {detail}" for rule, _, detail in violations[:_VIOLATIONS_SHOWN]]
    if (hidden := len(violations) - _VIOLATIONS_SHOWN) > 0:
        lines.append(f"  and {hidden:,} more. --json lists them all.")
    return ["", "Broken rules", *lines] if lines else []
