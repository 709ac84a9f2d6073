"""`courseswarm check COHORT [PLAN]`: find problems in the files, or score a plan."""

import argparse
import json
from dataclasses import asdict
from pathlib import Path

from courseswarm.api.cohort import read
from courseswarm.cli.layout import say_wrapped
from courseswarm.cli.plan_arguments import add_plan_arguments, load_outcome
from courseswarm.cli.terminal import say, warn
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
    parts = {part: getattr(args, part) for part in ("students", "courses", "settings", "pins")}
    cohort = read(args.cohort, **parts)
    warn(cohort.warnings)
    students, courses, settings = len(cohort.students), len(cohort.courses), cohort.settings
    if args.json:
        sizes = {"students": students, "courses": courses, "pins": len(cohort.pins)}
        warnings = [asdict(warning) for warning in cohort.warnings]
        print(json.dumps({"format": FORMAT, **sizes, "warnings": warnings}, indent=2))
        return 0
    pins = f", {count(len(cohort.pins), 'pin')}" if cohort.pins else ""
    periods = f"{count(settings.periods, 'period')} of {count(settings.period_days, 'day')}"
    default = ' (next Monday, as no "start" is set)' * settings.start_is_default
    say(
        f"{count(students, 'student')}, {count(courses, 'course')}{pins}.",
        f"{periods} from {settings.start}{default}, in {settings.timezone}.",
        f"No errors and {count(len(cohort.warnings), 'warning')}.",
    )
    return 0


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
