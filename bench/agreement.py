"""Holds the planner to an independent solver, on small seeded cohorts.

    python bench/agreement.py TOOLS [--kind mixed|chained] [--seeds N] [--only SEED ...]

A mixed cohort uses every rule at once, and a chained one has long chains of prerequisites. TOOLS is
a folder with exact_plan.py, which gives a cohort to HiGHS, and check_plan.py. An optimum counts
only if HiGHS proved each figure and check_plan.py accepts its plan. Optima are kept in
tests/data/optima, and only those that are missing there are solved for. The cohorts are written to
--out. Exits 1 if the planner differs from any optimum, or if a search cut short claims too much.
"""

import argparse
import hashlib
import json
import subprocess
import sys
from collections import Counter
from pathlib import Path

import chained_cohort
import courseswarm as cs
import mixed_cohort
from race.figures import AIMS, Figures, merit, print_table

KINDS = {"mixed": mixed_cohort.files, "chained": chained_cohort.files}
OPTIMA = Path(__file__).parents[1] / "tests" / "data" / "optima"


def write(kind: str, seed: int, folder: Path) -> str:
    """Returns a digest, which ties stored optima to the cohort that they are of."""
    files = KINDS[kind](seed)
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        (folder / name).write_text(text, "utf-8")
    return hashlib.sha256(repr(files).encode()).hexdigest()[:12]


def run_tool(script: Path, *arguments: object) -> list[dict]:
    command = [sys.executable, *map(str, (script, *arguments))]
    done = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False)
    if not done.stdout or done.returncode not in (0, script.name == "check_plan.py"):
        sys.exit(f"failed: {' '.join(command)}")
    return [json.loads(line) for line in done.stdout.splitlines()]


def exact_optimum(tools: Path, folder: Path, aim: str, seconds: float) -> Figures | str:
    """The figures in the aim's order, or why they cannot be trusted."""
    plan = folder / f"exact-{aim}.csv"
    options = "--aim", aim, "--stages", 99, "--seconds", seconds
    stages = run_tool(tools / "exact_plan.py", folder, plan, *options)
    [checked] = run_tool(tools / "check_plan.py", folder, plan)
    if checked["broken"]:
        return f"its plan breaks {', '.join(checked['broken'])}"
    optimum = {}
    for stage in stages:
        name, reached = next(iter(stage.items()))
        if stage["bound"] is None or stage["bound"] > reached + 0.99:  # figures are whole
            return f"{name} is not proved"
        if reached != merit(name, checked[name]):
            return f"the tools differ on {name}"
        optimum[name] = checked[name]
    return optimum


def faults(result: cs.Result, optimum: Figures) -> list[str]:
    """How a result contradicts the optimum, or falls short of it."""
    found = [f"broken: {rule}" for rule in result.broken]
    for name, best in optimum.items():
        ours, bound = getattr(result, name), result.bounds[name]
        # The optimum is at least as good in the earlier figures, so this bound must hold for it.
        if merit(name, bound) < merit(name, best):
            found.append(f"false bound: {name} {bound}, but {best} is possible")
        if merit(name, ours) != merit(name, best):
            kind = "short" if merit(name, ours) < merit(name, best) else "better than the optimum"
            found.append(f"{kind}: {name} {ours}, not {best}")
            if result.stopped == "optimal":
                found.append("false proof: it stopped as optimal")
            break
    return found


def false_claims(cohort: cs.Cohort, aim: str, optimum: Figures, threads: int) -> list[str]:
    """The faults of searches that are cut short, and so need not reach the optimum."""
    return [
        f"{fault}, after {seconds} s"
        for seconds in (0.002, 0.1)
        for fault in faults(cs.solve(cohort, aim=aim, seconds=seconds, threads=threads), optimum)
        if not fault.startswith("short")
    ]


def fill(store: Path, args: argparse.Namespace) -> dict[int, dict]:
    optima = json.loads(store.read_text()) if store.exists() else {}
    seeds = args.only or range(args.first, args.seeds or len(optima))
    for seed in seeds:
        folder = args.out / f"{args.kind}-{seed}"
        digest = write(args.kind, seed, folder)
        if optima.get(str(seed), {}).get("cohort") != digest:
            print(f"solving cohort {seed} exactly", file=sys.stderr)
            solved = {
                aim: exact_optimum(args.tools, folder, aim, args.peer_seconds) for aim in AIMS
            }
            optima[str(seed)] = {"cohort": digest, **solved}
            lines = ",\n".join(f'"{key}": {json.dumps(entry)}' for key, entry in optima.items())
            store.with_suffix(".new").write_text(f"{{\n{lines}\n}}\n")
            store.with_suffix(".new").replace(store)
    return {seed: optima[str(seed)] for seed in seeds}


def compare(optima: dict[int, dict], args: argparse.Namespace) -> bool:
    counts = {aim: Counter[str]() for aim in args.aims}
    for seed, entry in optima.items():
        cohort = cs.read(args.out / f"{args.kind}-{seed}")
        for aim, count in counts.items():
            if isinstance(entry[aim], str):
                print(f"cohort {seed}, {aim}: no optimum to compare with, as {entry[aim]}")
                continue
            result = cs.solve(cohort, aim=aim, seconds=args.seconds, threads=args.threads)
            found = faults(result, entry[aim])
            found += false_claims(cohort, aim, entry[aim], args.threads)
            for fault in found:
                print(f"cohort {seed}, {aim}: {fault} ({result.stopped})", flush=True)
            count["compared"] += 1
            count["agree"] += not found
            count["false claim"] += any(fault.startswith("false") for fault in found)
            count["all proved"] += result.stopped == "optimal"
            first = AIMS[aim][0]
            count["first proved"] += getattr(result, first) == result.bounds[first]
    columns = ["compared", "agree", "false claim", "first proved", "all proved"]
    rows = [[aim, *(str(count[column]) for column in columns)] for aim, count in counts.items()]
    print_table(["aim", *columns], rows)
    return all(0 < count["compared"] == count["agree"] for count in counts.values())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("tools", type=Path, metavar="TOOLS")
    parser.add_argument("--kind", choices=KINDS, default="mixed")
    parser.add_argument("--seeds", type=int, help="how many cohorts; by default, those solved")
    parser.add_argument("--only", nargs="+", type=int, metavar="SEED", help="just these cohorts")
    parser.add_argument("--first", type=int, default=0, metavar="SEED", help="to resume from")
    parser.add_argument("--out", type=Path, default=Path("out/agreement"))
    parser.add_argument("--aims", nargs="+", choices=AIMS, default=list(AIMS))
    parser.add_argument("--seconds", type=float, default=10, help="our limit")
    parser.add_argument("--threads", type=int, default=0, help="ours")
    parser.add_argument("--optima", type=Path, default=OPTIMA, metavar="DIR")
    parser.add_argument("--peer-seconds", type=float, default=300, help="for each figure")
    parser.add_argument("--optima-only", action="store_true", help="don't run the planner")
    args = parser.parse_args()

    optima = fill(args.optima / f"{args.kind}.json", args)
    if not args.optima_only and not compare(optima, args):
        sys.exit(1)


if __name__ == "__main__":
    main()
