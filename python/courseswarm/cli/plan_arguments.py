"""The arguments that name an existing plan, shared by the commands that read one."""

import argparse

from courseswarm.api.check import assess
from courseswarm.api.cohort import Cohort
from courseswarm.cli.cohort_arguments import add_cohort_arguments, load_cohort
from courseswarm.cli.progress import status_line
from courseswarm.cli.terminal import warn
from courseswarm.model.bulk import until_exit
from courseswarm.model.cohort import Settings
from courseswarm.model.plan import TAUGHT_NOTHING, Plan
from courseswarm.model.redating import redated
from courseswarm.planning.outcome import Outcome


def add_plan_arguments(parser: argparse.ArgumentParser, *, optional: bool = False) -> None:
    add_cohort_arguments(parser)
    parser.add_argument(
        "plan",
        nargs="?" if optional else None,
        metavar="PLAN",
        help="plan.csv, plan.xlsx, or the folder that holds plan.csv",
    )
    parser.add_argument(
        "--from-period",
        type=int,
        default=1,
        metavar="P",
        help="take the periods before P as history, on which no rule is checked",
    )


def add_replanning_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("re-planning").add_argument
    add("--previous", metavar="PLAN", help="an earlier plan, to change as little as possible")
    add("--from-period", type=int, default=1, metavar="P", help="keep its periods before P")


def load_cohort_and_previous(args: argparse.Namespace) -> tuple[Cohort, Plan | None]:
    previous = None if args.previous is None else load_plan(args.previous)
    cohort = load_cohort(args, previous)
    if previous:
        warn_of_early_results(previous, args.from_period, cohort.settings)
    return cohort, previous


@until_exit()
def load_plan(source: str) -> Plan:
    from courseswarm.reading.plan import read_plan  # a first plan does not need it

    with status_line("Reading the plan"):
        return read_plan(source)


def load_outcome(args: argparse.Namespace) -> Outcome:
    plan = load_plan(args.plan)
    cohort = load_cohort(args, plan)
    with status_line("Checking the plan"):
        outcome = assess(cohort, plan, args.from_period)
    warn_of_early_results(plan, args.from_period, cohort.settings)
    return outcome


def warn_of_early_results(plan: Plan, from_period: int, settings: Settings) -> None:
    """A result often means that its period is over, and `--from-period` is easy to forget."""
    results = tuple(row for row in plan.enrolments if row.result in TAUGHT_NOTHING)
    if results:
        rows = redated(plan, settings)[0].enrolments
        results = tuple(
            r for r in rows if r.result in TAUGHT_NOTHING and r.period < settings.periods
        )
    if (latest := max((row.period for row in results), default=0)) >= from_period:
        message = (
            f"the results in period {latest} count, but it is taken as still running. "
            f"If it is over, add --from-period {latest + 1}."
        )
        warn([message])
