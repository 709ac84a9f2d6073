"""Races the default planner against general solvers, and against itself with parts switched off.

    python bench/race_planners.py COHORT [COHORT ...] [--aim AIM] [--out DIR]
    python bench/race_planners.py COHORT --target served=416 goals_met=3410

For each figure of the aim, it gives the seconds until each first holds a plan as good as the
target up to that figure. The target is our final plan, unless one is given. "Search" is our search
alone. "Command" adds all that `courseswarm plan` spends outside it: starting, reading and writing.

Needs the extra "bench". Each finished run is kept in DIR/race.json, so the same command resumes.
"""

import argparse
import json
import os
import subprocess
import sys
from math import inf
from pathlib import Path

from race.command import plan
from race.figures import AIMS, Figures, listed, print_table, reaches, up_to

OURS, COMMAND = "courseswarm", "command"
# Each figure's time is that of the peer's best setting for it.
PEERS = {
    "HiGHS": ["HiGHS by student", "HiGHS", "HiGHS ipm", "HiGHS parallel"],
    "CP-SAT": ["CP-SAT"],
    "flow": ["flow"],
}
# These apply only where no seats are shared, or where each student wants one course.
SPECIAL = ["HiGHS by student", "flow"]
SETTINGS = [setting for settings in PEERS.values() for setting in settings]
ABLATION = {
    "greedy alone": ["local_search"],
    "local search alone": ["prices", "regrouping"],
    "without prices": ["prices"],
    "without regrouping": ["regrouping"],
    "without branching": ["branching"],
    OURS: [],
}


def run(module: str, folder: Path, *arguments: object) -> dict:
    """Each contender has a process of its own, so that its peak memory is its own."""
    command = [sys.executable, "-m", module, *map(str, (folder.resolve(), *arguments))]
    path = os.pathsep.join(filter(None, [str(Path(__file__).parent), os.getenv("PYTHONPATH")]))
    env = os.environ | {"PYTHONPATH": path}
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=env) as process:
        trace = [json.loads(line) for line in process.stdout]
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {' '.join(command)}")
    return {"trace": trace, "megabytes": usage.ru_maxrss / 1024}


def contend(name: str, folder: Path, runs: dict, args: argparse.Namespace) -> dict:
    if name in ABLATION:
        return run("race.ours", folder, args.aim, args.seconds, *ABLATION[name])
    if name == COMMAND:
        done = plan(folder, "--aim", args.aim, "--seconds", args.seconds)
        overhead = done["whole"] - done["seconds"]
        return {"overhead": overhead, "megabytes": done["megabytes"]}
    target = runs["target"]
    [settings] = (some for some in PEERS.values() if name in some)
    # A setting has lost once another has reached the whole target.
    limit = min([args.peer_seconds, *(time_to(target, runs[s]) for s in settings if s in runs)])
    return run("race.peers", folder, name, limit, json.dumps(target)) | {"limit": limit}


def final_figures(result: dict) -> Figures:
    return {name: value for name, value in result["trace"][-1].items() if name != "seconds"}


def aim_at(runs: dict, given: Figures) -> None:
    """Sets the target, and forgets the peers' runs to any other."""
    ours = final_figures(runs[OURS])
    names = list(ours)[: len(given)] if given else list(ours)
    if given and set(given) != set(names):
        sys.exit(f"--target needs the first one or more of: {', '.join(ours)}")
    target = {name: (given or ours)[name] for name in names}
    if runs.get("target") != target:
        for setting in SETTINGS:
            runs.pop(setting, None)
    runs["target"] = target


def time_to(target: Figures, result: dict) -> float:
    return next((step["seconds"] for step in result["trace"] if reaches(step, target)), inf)


def as_time(seconds: float) -> str:
    return "never" if seconds == inf else f"{seconds:.{3 if seconds < 1 else 2}f} s"


def as_ratio(ratio: float) -> str:
    return f"{ratio:.2g}" if ratio < 1 else f"{ratio:.1f}"


def peer_cells(results: dict[str, dict], target: Figures, ours: list[float]) -> list[str]:
    """Its time, and that over each of ours."""
    if not results:
        return ["", ""]
    best = min(results, key=lambda setting: time_to(target, results[setting]))
    theirs, limit = time_to(target, results[best]), results[best]["limit"]
    if theirs <= limit:
        ratios = ("lost" if own == inf else as_ratio(theirs / own) for own in ours)
        setting = best.partition(" ")[2]
        return [as_time(theirs) + f" ({setting})" * bool(setting), " / ".join(ratios)]
    if best == "flow":  # it does not aim at the later figures
        return ["", ""]
    ratios = ("" if own == inf else f"over {as_ratio(limit / own)}" for own in ours)
    return [f"over {limit:g} s", " / ".join(filter(None, ratios))]


def results_of(peer: str, runs: dict) -> dict[str, dict]:
    ran = {setting: runs[setting] for setting in PEERS[peer] if setting in runs}
    return {name: result for name, result in ran.items() if result["trace"] or name not in SPECIAL}


def print_race(race: dict) -> None:
    peers = [peer for peer in PEERS if any(results_of(peer, runs) for runs in race.values())]
    rows, memory = [], []
    for cohort, runs in race.items():
        for name, value in runs["target"].items():
            target = up_to(name, runs["target"])
            search = time_to(target, runs[OURS])
            ours = [search, search + runs[COMMAND]["overhead"]]
            cells = [cell for p in peers for cell in peer_cells(results_of(p, runs), target, ours)]
            rows.append([cohort, name, f"{value:,}", *map(as_time, ours), *cells])
        peaks = [[runs[COMMAND]], *(results_of(peer, runs).values() for peer in peers)]
        least = (min((result["megabytes"] for result in some), default=0) for some in peaks)
        memory.append([cohort, *(f"{megabytes:.0f}" if megabytes else "" for megabytes in least)])
    titles = [title for peer in peers for title in (peer, "ratio to search / command")]
    print_table(["cohort", "figure", "target", "search", "command", *titles], rows)
    print_table(["peak MB", OURS, *peers], memory)


def print_ablation(race: dict) -> None:
    whole = {cohort: runs for cohort, runs in race.items() if ABLATION.keys() <= runs.keys()}
    names = {cohort: list(final_figures(runs[OURS])) for cohort, runs in whole.items()}
    rows = [
        [part, *(listed(runs[part]["trace"][-1], names[c]) for c, runs in whole.items())]
        for part in ABLATION
    ]
    if whole:
        print_table(["", *(f"{c}: {' / '.join(names[c])}" for c in whole)], rows)


def figure(text: str) -> tuple[str, float]:
    name, _, value = text.partition("=")
    return name, float(value) if "." in value else int(value)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("cohorts", nargs="+", type=Path, metavar="COHORT")
    parser.add_argument("--out", type=Path, default=Path("out/race"))
    parser.add_argument("--aim", choices=AIMS, default="served")
    parser.add_argument("--target", nargs="+", type=figure, default=[], metavar="FIGURE=VALUE")
    parser.add_argument("--seconds", type=float, default=10, help="our limit")
    parser.add_argument("--peer-seconds", type=float, default=120, help="for all figures together")
    parser.add_argument("--peers", nargs="*", choices=SETTINGS, default=SETTINGS)
    parser.add_argument("--no-ablation", action="store_true")
    args = parser.parse_args()
    if args.target and len(args.cohorts) > 1:
        parser.error("--target goes with one cohort")

    args.out.mkdir(parents=True, exist_ok=True)
    store = args.out / "race.json"
    race = json.loads(store.read_text()) if store.exists() else {}
    for folder in args.cohorts:
        title = folder.resolve().name + (f" ({args.aim})" if args.aim != "served" else "")
        runs = race.setdefault(title, {})
        for name in [COMMAND, OURS, *args.peers, *([] if args.no_ablation else ABLATION)]:
            if name not in runs:
                print(f"{folder}: {name}", file=sys.stderr)
                runs[name] = contend(name, folder, runs, args)
            if name == OURS:
                aim_at(runs, dict(args.target))
            if "target" in runs:
                store.with_suffix(".new").write_text(json.dumps(race))
                store.with_suffix(".new").replace(store)
    print_race(race)
    print_ablation(race)
    # Imported last, because a child process starts out with its parent's peak memory.
    from race.plot import plot_quality

    plot_quality({cohort: curves(runs) for cohort, runs in race.items()}, args.out / "race.png")


def curves(runs: dict) -> dict[str, list[tuple[float, float]]]:
    """The first figure over time, for the whole command and for each peer's best setting."""
    name, value = next(iter(runs["target"].items()))

    def curve(result: dict, delay: float = 0) -> list[tuple[float, float]]:
        steps = [(step["seconds"] + delay, step[name] / max(1, value)) for step in result["trace"]]
        if steps and steps[-1][1] < 1 and "limit" in result:
            steps.append((result["limit"], steps[-1][1]))
        return steps

    found = {OURS: curve(runs[OURS], runs[COMMAND]["overhead"])}
    for peer in PEERS:
        if results := results_of(peer, runs).values():
            found[peer] = curve(min(results, key=lambda result: time_to({name: value}, result)))
    return found


if __name__ == "__main__":
    main()
