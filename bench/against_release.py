"""This build against an earlier one, in paired runs of the whole `plan` command.

    python bench/against_release.py FOLDER COHORT [COHORT ...] [--seeds 5] [--seconds 10]

FOLDER holds the earlier build, as `pip install --target FOLDER WHEEL` leaves it. The two take turns
to go first. A ratio is this build's time over the earlier one's: the median of the pairs, and their
range. `--seconds inf` gives no limit, and the earlier build may have a limit of its own. Where both
run to the limit, only the figures tell them apart.
"""

import argparse
import os
import subprocess
import sys
from pathlib import Path
from statistics import median

from race.command import plan, time_limit
from race.figures import AIMS, listed, merit, print_table

Environment = dict[str, str]


def package_folder(env: Environment) -> Path:
    """Importing it also brings its files into the cache, so the first pair is like the rest."""
    code = "import courseswarm.cli.main; print(courseswarm.__path__[0])"
    return Path(subprocess.check_output([sys.executable, "-c", code], env=env, text=True).strip())


def run_pairs(cohort: Path, builds: dict[str, Environment], args: argparse.Namespace) -> list[dict]:
    limits = {"earlier": args.earlier_seconds or args.seconds, "this": args.seconds}
    pairs = []
    for seed in range(1, args.seeds + 1):
        flags = "--seed", seed, "--threads", args.threads, "--aim", args.aim
        order = list(builds)[:: 1 if seed % 2 else -1]
        pairs.append(
            {b: plan(cohort, *flags, *time_limit(limits[b]), env=builds[b]) for b in order}
        )
        for build in builds:
            run = pairs[-1][build]
            print(
                f"{cohort.name}, seed {seed}, {build}: {listed(run, figures_of(run, args.aim))}, "
                f"search {run['seconds']:.3f} s, whole {run['whole']:.2f} s, bound {run['bound']}",
                file=sys.stderr,
            )
    return pairs


def figures_of(run: dict, aim: str) -> list[str]:
    """An earlier release may lack some."""
    return [name for name in AIMS[aim] if name in run]


def summarise(pairs: list[dict], aim: str) -> list[str]:
    figures, cells = figures_of(pairs[0]["earlier"], aim), []

    def quality(run: dict) -> list[int]:
        return [merit(name, run[name]) for name in figures]

    for build in "earlier", "this":
        runs = sorted((pair[build] for pair in pairs), key=quality)
        cells.append(listed(runs[(len(runs) - 1) // 2], figures))
    better = sum(quality(pair["this"]) > quality(pair["earlier"]) for pair in pairs)
    worse = sum(quality(pair["this"]) < quality(pair["earlier"]) for pair in pairs)
    cells.append(f"{better} / {len(pairs) - better - worse} / {worse}")
    for clock in "seconds", "whole":
        # The summary rounds its seconds, so a very short search may show as none.
        times = [[max(pair[build][clock], 1e-3) for build in ("earlier", "this")] for pair in pairs]
        ratios = [this / earlier for earlier, this in times]
        cells.append(" / ".join(f"{median(some):.2f} s" for some in zip(*times, strict=True)))
        cells.append(f"{median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})")
    memory = (median(pair[build]["megabytes"] for pair in pairs) for build in ("earlier", "this"))
    return [*cells, " / ".join(f"{megabytes:,.0f}" for megabytes in memory)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("earlier", type=Path, metavar="FOLDER")
    parser.add_argument("cohorts", nargs="+", type=Path, metavar="COHORT")
    parser.add_argument("--seeds", type=int, default=5, help="how many pairs")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--earlier-seconds", type=float)
    parser.add_argument("--aim", choices=AIMS, default="served")
    parser.add_argument("--threads", type=int, default=0)
    args = parser.parse_args()

    folder = args.earlier.resolve()
    builds = {"earlier": os.environ | {"PYTHONPATH": str(folder)}, "this": dict(os.environ)}
    earlier, this = map(package_folder, builds.values())
    if earlier.parent != folder or earlier == this:
        sys.exit(
            f"The earlier build came from {earlier}, and this one from {this}. Give a folder that "
            "holds another courseswarm, and install this one without --editable."
        )
    rows = [[c.name, *summarise(run_pairs(c, builds, args), args.aim)] for c in args.cohorts]
    print("Figures are the median run's, in the order of the aim. Times are earlier / this.\n")
    times = ["search", "ratio", "whole command", "ratio", "MB"]
    print_table(["cohort", "earlier", "this", "better / same / worse", *times], rows)


if __name__ == "__main__":
    main()
