"""`courseswarm advise COHORT`: what more seats, another section or fewer reserved would gain."""

import argparse
import json
import sys
from dataclasses import asdict
from pathlib import Path
from typing import Any

from courseswarm.api.advise import ADVISED_AIMS, SEATS, Advice, advice_lines, find_advice
from courseswarm.cli.aims import add_aim
from courseswarm.cli.cohort_arguments import add_cohort_arguments
from courseswarm.cli.layout import say_wrapped
from courseswarm.cli.plan_arguments import add_replanning_arguments, load_cohort_and_previous
from courseswarm.cli.progress import status_line
from courseswarm.cli.search_arguments import add_search_arguments, open_executor
from courseswarm.cli.terminal import say
from courseswarm.files import ensure_writable
from courseswarm.model.errors import InputError
from courseswarm.planning.search.options import Options
from courseswarm.planning.wording import count
from courseswarm.reading.locating import refuse_existing_cohort
from courseswarm.reports.summary import FORMAT


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_cohort_arguments(parser)
    add_aim(parser, ADVISED_AIMS, "that of your plan")
    add = parser.add_argument
    add("--seats", type=int, default=SEATS, metavar="N", help="to add; default: %(default)s")
    add("--json", action="store_true", help="print the advice as JSON")
    add("--out", type=Path, metavar="DIR", help="write the cohort with those seats added")
    add("--change", "--section", type=int, metavar="K", help="write it with change K instead")
    add_search_arguments(parser.add_argument_group("each of the searches that confirm a gain"))
    add_replanning_arguments(parser)


def run(args: argparse.Namespace) -> int:
    given = Options(aim=args.aim, seconds=args.seconds, seed=args.seed, threads=args.threads)
    options = given.settled()
    if args.change is not None and (args.out is None or args.change < 1):
        raise InputError("--change or --section goes with --out, and counts from 1.")
    cohort, previous = load_cohort_and_previous(args)
    say(*cohort.notes, file=sys.stderr)
    if args.out:
        refuse_existing_cohort(args.out)
        ensure_writable(args.out)
    with open_executor(args) as executor, status_line("Planning the cohort as it is") as show:

        def progress(ended: int) -> None:
            show(f"Trying changes: {count(ended, 'plan')} made")

        advice = find_advice(
            cohort, args.seats, options, executor, progress, previous, args.from_period
        )
    if args.json:
        print(json.dumps(_as_data(advice), indent=2))
    else:
        say_wrapped(*advice_lines(advice))
    if args.out:
        what = _write(advice, args.change, args.out)
        say(f"Wrote the cohort {what} to {args.out}.", file=sys.stderr if args.json else None)
    return 0


def _write(advice: Advice, number: int | None, folder: Path) -> str:
    if number is None:
        advice.cohort.write(folder)
        others = " (--change K takes a numbered change)" * bool(
            advice.sections or advice.alternatives
        )
        return "with the extra seats" if advice.gain else f"unchanged{others}"
    cohorts = [s.cohort for s in advice.sections] + [a.cohort for a in advice.alternatives]
    if number > len(cohorts):
        raise InputError(
            f"The advice has no section {number} or change {number}, so nothing was written."
        )
    cohorts[number - 1].write(folder)
    return f"with {'section' if number <= len(advice.sections) else 'change'} {number}"


def _as_data(advice: Advice) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "aim": advice.aim,
        "students": advice.students,
        "served": advice.served,
        "bound": advice.bound,
        "gain": advice.gain,
        "seats": [
            {"course": course.id, "seats": seats, "capacity": course.capacity}
            for course, seats in advice.seats
        ],
        "sections": [
            {"course": asdict(section.course), "copy_of": section.copy_of, "gain": section.gain}
            for section in advice.sections
        ],
        "pools": [{"pool": pool, "seats": seats} for pool, seats in advice.pools.items()],
        "alternatives": [
            {
                "description": alternative.description,
                "courses": list(map(asdict, alternative.courses)),
                "served": alternative.served,
                "goals_met": alternative.goals_met,
                "rank_sum": alternative.rank_sum,
            }
            for alternative in advice.alternatives
        ],
    }
