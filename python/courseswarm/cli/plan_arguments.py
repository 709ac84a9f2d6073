"""The arguments that name an existing plan, shared by the commands that read one."""

import argparse

from courseswarm.api.check import assess
from courseswarm.cli.cohort_arguments import add_cohort_arguments, load_cohort
from courseswarm.cli.progress import status_line
from courseswarm.cli.terminal import warn
from courseswarm.model.bulk import until_exit
from courseswarm.model.plan import TAUGHT_NOTHING, Plan
from courseswarm.planning.outcome import Outcome
from courseswarm.planning.wording import count
from courseswarm.reading.plan import read_plan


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


@until_exit()
def load_plan(source: str) -> Plan:
    with status_line("Reading the plan"):
        return read_plan(source)


def load_outcome(args: argparse.Namespace) -> Outcome:
    plan = load_plan(args.plan)
    cohort = load_cohort(args, plan)
    with status_line("Checking the plan"):
        outcome = assess(cohort, plan, args.from_period)
    warn_of_early_results(plan, args.from_period)
    return outcome


def warn_of_early_results(plan: Plan, from_period: int) -> None:
    """A result counts only in a period that is over, and `--from-period` is easy to forget."""
    periods = [r.period for r in plan.enrolments if r.result in TAUGHT_NOTHING]
    if ahead := [period for period in periods if period >= from_period]:
        message = (
            f'ignored "failed" or "dropped" in {count(len(ahead), "row")}, as period {max(ahead)} '
            f"is not over. If it is, add --from-period {max(ahead) + 1}."
        )
        warn([message])
