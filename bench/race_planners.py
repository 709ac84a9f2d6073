"""Races the default planner against HiGHS and CP-SAT, and against itself with parts switched off.

    python bench/race_planners.py COHORT [COHORT ...] [--out DIR]

Needs the extra "bench". Each finished run is kept in DIR/race.json, so the same command resumes.
"""

import argparse
import json
import os
import subprocess
import sys
import time
from pathlib import Path

RUNNERS = Path(__file__).parent / "race"
PEERS = {"HiGHS": "highs", "CP-SAT": "cpsat"}
OURS = "courseswarm"
ABLATION = {
    "greedy alone": ["local_search"],
    "local search alone": ["prices", "swarm"],
    "without prices": ["prices"],
    "without the swarm": ["swarm"],
    OURS: [],
}


def run(script: str, *arguments: object) -> dict:
    """Each contender has a process of its own, so that its peak memory is its own."""
    command = [sys.executable, str(RUNNERS / script), *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        trace = [json.loads(line) for line in process.stdout]
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {' '.join(command)}")
    return {"trace": trace, "megabytes": usage.ru_maxrss / 1024}


def contend(name: str, folder: Path, runs: dict, args: argparse.Namespace) -> dict:
    if name in ABLATION:
        return run("ours.py", folder, args.seconds, time.time(), *ABLATION[name])
    bound = runs[OURS]["trace"][-1][-1]
    return run("peers.py", folder, PEERS[name], args.peer_seconds, bound) | {
        "limit": args.peer_seconds
    }


def time_to(served: int, result: dict) -> float | None:
    return next((step[0] for step in result["trace"] if step[1] >= served), None)


def peer_cells(result: dict | None, best: int, ours: float | None) -> list[str]:
    if result is None:
        return ["", "", ""]
    theirs, memory = time_to(best, result), f"{result['megabytes']:.0f}"
    if theirs is not None:
        return [f"{theirs:.2f} s", f"{theirs / ours:.1f}" if ours else "lost", memory]
    reached = max((step[1] for step in result["trace"]), default=0)
    limit = result["limit"]
    return [f"{reached:,} after {limit:g} s", f"over {limit / ours:.0f}" if ours else "", memory]


def print_table(header: list[str], rows: list[list[str]]) -> None:
    for row in [header, ["---"] * len(header), *rows]:
        print("|", " | ".join(row), "|")
    print()


def print_tables(race: dict) -> None:
    rows = []
    for cohort, runs in race.items():
        best = max(step[1] for result in runs.values() for step in result["trace"])
        ours, (_, served, _, _, bound) = time_to(best, runs[OURS]), runs[OURS]["trace"][-1]
        row = [cohort, f"{served:,}", f"{bound:,}", f"{ours:.2f} s" if ours else "never"]
        row.append(f"{runs[OURS]['megabytes']:.0f}")
        rows.append(row + [cell for p in PEERS for cell in peer_cells(runs.get(p), best, ours)])
    peers = [title for peer in PEERS for title in (peer, "ratio", "MB")]
    print_table(["cohort", "served", "bound", OURS, "MB", *peers], rows)

    whole = {cohort: runs for cohort, runs in race.items() if ABLATION.keys() <= runs.keys()}
    rows = [
        [
            name,
            *("{1:,} / {2:,} / {3:,}".format(*runs[name]["trace"][-1]) for runs in whole.values()),
        ]
        for name in ABLATION
    ]
    if whole:
        print_table(["served / goals / minutes", *whole], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("cohorts", nargs="+", type=Path, metavar="COHORT")
    parser.add_argument("--out", type=Path, default=Path("out/race"))
    parser.add_argument("--seconds", type=float, default=10, help="our limit")
    parser.add_argument("--peer-seconds", type=float, default=120)
    parser.add_argument("--peers", nargs="*", choices=PEERS, default=list(PEERS))
    parser.add_argument("--no-ablation", action="store_true")
    args = parser.parse_args()

    args.out.mkdir(parents=True, exist_ok=True)
    store = args.out / "race.json"
    race = json.loads(store.read_text()) if store.exists() else {}
    for folder in args.cohorts:
        runs = race.setdefault(folder.resolve().name, {})
        for name in [OURS, *args.peers, *([] if args.no_ablation else ABLATION)]:
            if name not in runs:
                print(f"{folder}: {name}", file=sys.stderr)
                runs[name] = contend(name, folder, runs, args)
                store.with_suffix(".new").write_text(json.dumps(race))
                store.with_suffix(".new").replace(store)
    print_tables(race)
    # Imported last, because a child process starts out with its parent's peak memory.
    from race.plot import plot_quality

    plot_quality(race, [OURS, *PEERS], args.out / "race.png")


if __name__ == "__main__":
    main()
