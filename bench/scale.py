"""The whole `plan` command on cohorts of growing size, or the search on one thread against two.

    python bench/scale.py [--seconds S] COHORT [COHORT ...]
    python bench/scale.py --threads [--iterations N] [--repeats N] COHORT [COHORT ...]

The serial share is the one at which Amdahl's law gives the measured speed-up (Karp and Flatt), so
it includes what two cores lose by sharing memory. The control shows that loss: it is the speed-up
of two separate one-thread searches, side by side.
"""

import argparse
import sys
from concurrent.futures import ThreadPoolExecutor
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


def speed_ups(cohort: Path, iterations: int) -> tuple[float, float]:
    """Of two threads, and of the control."""

    def run(threads: int) -> dict:
        return plan(cohort, "--iterations", iterations, "--threads", threads)

    two, one = run(2), run(1)
    if one["rows"] != two["rows"]:
        sys.exit(f"{cohort} has another plan on two threads")
    with ThreadPoolExecutor(2) as pool:
        control = sum(one["seconds"] / beside["seconds"] for beside in pool.map(run, (1, 1)))
    return one["seconds"] / two["seconds"], control


def threads(cohorts: list[Path], iterations: int, repeats: int) -> None:
    rows = []
    for cohort in cohorts:
        ours, control = zip(*(speed_ups(cohort, iterations) for _ in range(repeats)), strict=True)
        spreads = (f"{median(r):.2f} ({min(r):.2f} to {max(r):.2f})" for r in (ours, control))
        serial = max(0, 2 / median(ours) - 1)
        estimates = (f"{1 / (serial + (1 - serial) / cores):.0f}" for cores in ESTIMATED_CORES)
        rows.append([cohort.name, *spreads, f"{serial:.0%}", *estimates])
    estimated = (f"{cores} cores, estimated" for cores in ESTIMATED_CORES)
    print_table(["cohort", "two threads", "control", "serial share", *estimated], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("cohorts", nargs="+", type=Path, metavar="COHORT")
    parser.add_argument("--seconds", type=float, default=inf)
    parser.add_argument("--threads", action="store_true")
    parser.add_argument("--iterations", type=int, default=3)
    parser.add_argument("--repeats", type=int, default=3)
    args = parser.parse_args()
    if args.threads:
        threads(args.cohorts, args.iterations, args.repeats)
    else:
        growth(args.cohorts, args.seconds)


if __name__ == "__main__":
    main()
