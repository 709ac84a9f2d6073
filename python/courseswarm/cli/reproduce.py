"""`courseswarm reproduce STUDY --out DIR`: run one of the paper's experiments."""

import argparse
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from datetime import timedelta
from typing import TYPE_CHECKING, Any

from courseswarm.cli.terminal import say, warn

if TYPE_CHECKING:
    from courseswarm.studies.runner import Progress

_QUICK: dict[str, dict[str, Any]] = {
    "cec2013": {"dim": 10, "runs": 5, "evaluations": 5_000},
    "curriculum": {"runs": 5, "goal_runs": 1, "evaluations": 10_000, "swarm_size": 30},
}
_NOT_FOR_THE_STUDY = ("run", "study", "quick", "scheduler")
_SECONDS_BETWEEN_LINES = 30  # of progress, where there is no terminal to draw a bar in


def add_arguments(parser: argparse.ArgumentParser) -> None:
    studies = parser.add_subparsers(dest="study", metavar="STUDY", required=True)

    def add_study(name: str, purpose: str, runs: int, evaluations: int, swarm: int) -> Any:
        study = studies.add_parser(
            name,
            help=purpose,
            description=f"{purpose}. The same command resumes a study that was stopped.",
            allow_abbrev=False,
            argument_default=argparse.SUPPRESS,  # the study's own defaults apply
        )
        add = study.add_argument
        add("--out", required=True, metavar="DIR", help="for runs.csv, report.md and the figures")
        add("--quick", action="store_true", default=False, help="a small study, within a minute")
        add("--report-only", action="store_true", help="run nothing; report the runs in DIR")
        add("--methods", type=_names, metavar="A,B", help="default: all")
        add("--runs", type=int, metavar="N", help=f"of each method; default: {runs}")
        add("--evaluations", type=int, metavar="N", help=f"in a run; default: {evaluations}")
        add("--swarm-size", type=int, metavar="N", help=f"default: {swarm}")
        add("--seed", type=int, metavar="N", help="default: 1")
        where = study.add_mutually_exclusive_group().add_argument
        where("--workers", type=int, metavar="N", help="processes here; default: one for each core")
        where("--scheduler", default=None, metavar="ADDRESS", help="run on a Dask cluster")
        return add

    add = add_study("cec2013", "Table 1: six methods on 28 functions", 31, 500_000, 100)
    add("--functions", type=_numbers, metavar="1-5,11", help="default: 1-28")
    add("--dim", type=int, metavar="N", help="default: 100")
    add("--data", metavar="DIR", help='the shifts and matrices; default: the extra "cec2013"')

    add = add_study("curriculum", "Table 2 and Figures 3 to 5", 11, 3_000_000, 200)
    add("cohort", nargs="?", metavar="COHORT", help="default: generated with the paper's settings")
    add("--goals", type=_numbers, metavar="2,4,6", help="Figure 5's other numbers of goals")
    add("--goal-runs", type=int, metavar="N", help="for each of those; 0 for none; default: 5")
    add("--blind", action="store_true", help="let genes ignore ability and availability")


def run(args: argparse.Namespace) -> int:
    from courseswarm import studies
    from courseswarm.cluster import connect, usable_cores

    given = {name: value for name, value in vars(args).items() if name not in _NOT_FOR_THE_STUDY}
    options = {"workers": usable_cores(), **(_QUICK[args.study] if args.quick else {}), **given}
    if "cohort" in options:
        from courseswarm.api.cohort import read

        options["cohort"] = read(options["cohort"])
        warn(options["cohort"].warnings[:10])
    with ExitStack() as stack:
        if args.scheduler is not None:
            options["executor"] = stack.enter_context(connect(args.scheduler))
        options["progress"] = stack.enter_context(_bar()) if sys.stderr.isatty() else _Lines()
        try:
            report = getattr(studies, f"reproduce_{args.study}")(**options)
        except KeyboardInterrupt:
            stack.close()
            say("The finished runs are kept. The same command goes on from them.", file=sys.stderr)
            raise
    for name, table in report.tables.items():
        if name.endswith("summary"):
            say(*str(table).splitlines(), "")
    say(f"All tables and figures: {report.path}")
    return 0


def _names(text: str) -> list[str]:
    return text.replace(",", " ").lower().split()


def _numbers(text: str) -> list[int]:
    numbers: list[int] = []
    for part in _names(text):
        first, dash, last = part.partition("-")
        ends = first, last if dash else first
        if not all(end.isdecimal() and len(end) < 5 for end in ends) or int(first) > int(ends[1]):
            raise argparse.ArgumentTypeError(f"{part!r} is not a number or a range such as 1-5")
        numbers += range(int(first), int(ends[1]) + 1)
    return numbers


class _Pace:
    """The time left, from all the runs since the start: they differ too much for a recent few."""

    def __init__(self) -> None:
        self._first: tuple[int, float] | None = None

    def describe(self, done: int, total: int) -> str:
        self._first = before, began = self._first or (done, time.monotonic())
        if done in (before, total):
            return f"{done:,} of {total:,} runs"
        left = (time.monotonic() - began) / (done - before) * (total - done)
        return f"{done:,} of {total:,} runs, about {timedelta(seconds=round(left))} left"


class _Lines:
    def __init__(self) -> None:
        self._pace, self._due = _Pace(), 0.0

    def __call__(self, done: int, total: int) -> None:
        line = self._pace.describe(done, total)
        if time.monotonic() >= self._due or done == total:
            self._due = time.monotonic() + _SECONDS_BETWEEN_LINES
            say(line, file=sys.stderr)


@contextmanager
def _bar() -> Iterator["Progress"]:
    from rich.console import Console
    from rich.progress import BarColumn, Progress

    pace = _Pace()
    console = Console(stderr=True)
    with Progress(BarColumn(), "{task.description}", console=console, transient=True) as bar:
        task = bar.add_task("", total=None)
        yield lambda done, total: bar.update(
            task, completed=done, total=total, description=pace.describe(done, total)
        )
