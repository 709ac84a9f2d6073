"""`courseswarm plan COHORT`: decide who takes what, and write the plan and its report."""

import argparse
import sys
from dataclasses import fields
from pathlib import Path

from courseswarm.api.inputs import prepare
from courseswarm.api.result import file_of
from courseswarm.api.solve import search
from courseswarm.cli.aims import add_aim
from courseswarm.cli.cohort_arguments import add_cohort_arguments
from courseswarm.cli.layout import say_wrapped
from courseswarm.cli.phases import SEARCH, Stopwatch, phase_table
from courseswarm.cli.plan_arguments import (
    add_replanning_arguments,
    load_cohort_and_previous,
)
from courseswarm.cli.progress import status_line
from courseswarm.cli.search_arguments import add_search_arguments, open_executor
from courseswarm.cli.terminal import say
from courseswarm.model.bulk import until_exit
from courseswarm.model.interrupts import guard_next_plan
from courseswarm.planning.outcome import Outcome
from courseswarm.planning.search.found import Snapshot
from courseswarm.planning.search.options import AIMS, METHODS, Options
from courseswarm.reports.folder import ensure_room, write_folder
from courseswarm.reports.summary import summary_lines


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_cohort_arguments(parser)
    add = parser.add_argument
    add("--out", type=Path, default=Path("out"), metavar="DIR", help="default: %(default)s")
    add_aim(parser, AIMS, "what counts most")
    add("--certificate", action="store_true", help="also write the evidence that `verify` checks")
    add("--verbose", action="store_true", help="also show the time and the bounds by phase")

    searching = parser.add_argument_group("the search, which otherwise stops by itself")
    add_search_arguments(searching)
    add = searching.add_argument
    add("--iterations", type=int, metavar="N", help="stop after N; the plan is then repeatable")
    add("--evaluations", type=int, metavar="N", help="stop after scoring N plans")

    add_replanning_arguments(parser)

    add = parser.add_argument_group("the paper's methods, whose plans may break rules").add_argument
    add("--method", choices=METHODS, default="auto", help="default: %(default)s")
    add("--swarm-size", type=int, metavar="N", help="default: 200")
    add("--crossover-rate", type=float, metavar="R", help="default: 1")
    add("--mutation-rate", type=float, metavar="R", help="default: the method's own")
    add("--blind", action="store_true", help="let candidates ignore ability and availability")


def run(args: argparse.Namespace) -> int:
    options = Options(**{f.name: getattr(args, f.name) for f in fields(Options)}).settled()
    clock = Stopwatch()
    cohort, previous = load_cohort_and_previous(args)
    ensure_room(args.out, cohort)
    clock.end("reading")
    with open_executor(args) as executor, status_line("Preparing the search") as show:
        with until_exit():
            instance = prepare(cohort, previous, args.from_period)
        clock.end("building the instance")
        show("Planning")
        guard_next_plan()
        ran = search(instance, options, executor, lambda best: show(_describe(best, options)))
        clock.end(SEARCH)
        with until_exit():
            show("Checking the plan, and finding the reasons")
            outcome = Outcome(instance, ran.found.plan, ran, replanned=previous is not None)
            outcome.find_reasons()
            clock.end("figures and reasons")
            kept, notes = write_folder(outcome, args.out, file_of(args.previous))
            clock.end("outputs")
    if args.verbose:
        say(*phase_table(clock, outcome), "", file=sys.stderr)
    say_wrapped(*summary_lines(outcome), *notes)
    say(*(f"The earlier {name} is kept as {args.out / new}." for name, new in kept.items()))
    say(f"The plan is in {args.out / 'plan.csv'}. Open {args.out / 'report.html'} to see it.")
    return 0


def _describe(best: Snapshot, options: Options) -> str:
    if options.aim == "paper":
        state = f"satisfaction {best.overall:.2f}"
    else:
        bound = "" if best.bound is None else f" of at most {best.bound:,}"
        state = f"{best.served:,} served{bound}, {best.goals_met:,} goals met"
        state += f", rank sum {best.rank_sum:,}" * (best.rank_sum > best.goals_met)
        state += f", {best.finish:,} periods to finish" * options.counts("finish")
    return f"{state} (Ctrl-C keeps this)"
