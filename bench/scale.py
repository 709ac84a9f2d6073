"""The whole `plan` command on cohorts of growing size, or the search on one thread against two.

    python bench/scale.py [--seconds S] COHORT [COHORT ...]
    python bench/scale.py --threads [--iterations N] [--pairs N] COHORT [COHORT ...]

The serial share is the one at which Amdahl's law gives the measured speed-up (Karp and Flatt), so
it includes what two cores lose by sharing memory.
"""

import argparse
import sys
from math import inf
from pathlib import Path
from statistics import median

from race.command import plan, time_limit
from race.figures import listed, print_table

FIGURES = ["served", "bound", "goals_met", "study_minutes"]
ESTIMATED_CORES = 16, 64


def growth(cohorts: list[Path], seconds: float) -> None:
    rows, last = [], None
    for cohort in cohorts:
        run = plan(cohort, *time_limit(seconds))
        rows.append([cohort.name, listed(run, FIGURES)])
        for name, unit in ("seconds", "s"), ("whole", "s"), ("megabytes", "MB"):
            times = f" ({run[name] / last[name]:.1f} times)" if last else ""
            rows[-1].append(f"{run[name]:,.1f} {unit}{times}")
        last = run
    print_table(["cohort", " / ".join(FIGURES), "search", "whole command", "memory"], rows)


def speed_ups(cohort: Path, iterations: int, pairs: int) -> list[float]:
    ratios = []
    for pair in range(pairs):
        order = (1, 2) if pair % 2 else (2, 1)
        runs = {n: plan(cohort, "--iterations", iterations, "--threads", n) for n in order}
        if runs[1]["rows"] != runs[2]["rows"]:
            sys.exit(f"{cohort} has another plan on two threads")
        ratios.append(runs[1]["seconds"] / runs[2]["seconds"])
    return ratios


def threads(cohorts: list[Path], iterations: int, pairs: int) -> None:
    rows = []
    for cohort in cohorts:
        ratios = speed_ups(cohort, iterations, pairs)
        serial = max(0, 2 / median(ratios) - 1)
        measured = f"{median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})"
        estimates = (f"{1 / (serial + (1 - serial) / cores):.0f}" for cores in ESTIMATED_CORES)
        rows.append([cohort.name, measured, f"{serial:.0%}", *estimates])
    estimated = (f"{cores} cores, estimated" for cores in ESTIMATED_CORES)
    print_table(["cohort", "two threads", "serial share", *estimated], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("cohorts", nargs="+", type=Path, metavar="COHORT")
    parser.add_argument("--seconds", type=float, default=inf)
    parser.add_argument("--threads", action="store_true")
    parser.add_argument("--iterations", type=int, default=4)
    parser.add_argument("--pairs", type=int, default=3)
    args = parser.parse_args()
    if args.threads:
        threads(args.cohorts, args.iterations, args.pairs)
    else:
        growth(args.cohorts, args.seconds)


if __name__ == "__main__":
    main()
