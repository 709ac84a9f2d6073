"""`courseswarm verify COHORT OUT`: check a plan and the certificate of its bounds."""

import argparse
import json

from courseswarm.api.verify import verify
from courseswarm.cli.check import BROKEN_RULE
from courseswarm.cli.cohort_arguments import add_cohort_arguments, load_cohort
from courseswarm.cli.layout import say_wrapped
from courseswarm.cli.plan_arguments import load_plan
from courseswarm.cli.progress import status_line
from courseswarm.reports.summary import FORMAT


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_cohort_arguments(parser)
    add = parser.add_argument
    add("out", metavar="OUT", help="the folder that `plan --certificate` wrote")
    add("--threads", type=int, default=0, metavar="N", help="default: all")
    add("--json", action="store_true", help="print the findings as JSON")


def run(args: argparse.Namespace) -> int:
    cohort = load_cohort(args, load_plan(args.out))
    with status_line("Trying each student's schedules"):
        found = verify(cohort, args.out, threads=args.threads)
    if args.json:
        data = {"format": FORMAT, "verified": found.verified, "rejected": found.rejected}
        claims = [claim._asdict() for claim in found.claims]
        print(json.dumps(data | {"claims": claims, "problems": found.problems}, indent=2))
    else:
        say_wrapped(*found.summary().splitlines())
    return BROKEN_RULE if found.rejected else 0
