"""Runs the search that the options name: here, or with several seeds on an executor's workers."""

from copy import deepcopy
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

from courseswarm.model.arguments import MOST_SEED
from courseswarm.model.cohort import Cohort
from courseswarm.model.interrupts import note_plan_found
from courseswarm.planning.instance import Instance
from courseswarm.planning.instance.history import History
from courseswarm.planning.search import paper, planner
from courseswarm.planning.search.bounds import Standing
from courseswarm.planning.search.found import Found, Progress
from courseswarm.planning.search.options import SWARM_OPTIONS, Options

if TYPE_CHECKING:
    from concurrent.futures import Executor


class Run(NamedTuple):
    """A finished search, with the options that repeat it."""

    options: Options
    found: Found


def run_here(instance: Instance, options: Options, progress: Progress | None = None) -> Run:
    common: dict[str, Any] = {
        "limits": options.limits,
        "seed": options.seed,
        "threads": options.threads,
        "progress": progress,
    }
    if options.method == "auto":
        common |= {"aim": str(options.aim), "with_certificate": options.certificate}
        return Run(options, planner.search(instance, **common))
    tuning = {name: getattr(options, name) for name in SWARM_OPTIONS}
    return Run(options, paper.search(instance, method=options.method, **tuning, **common))


def run_on(executor: "Executor", workers: int, instance: Instance, options: Options) -> Run:
    """The best of one search per worker, with the tightest bounds of them all.

    After Ctrl-C it is the best of those that had ended, if any had.
    """
    from courseswarm.cluster import wait_for_any

    seeds = [(options.seed + step) % (MOST_SEED + 1) for step in range(workers)]
    tasks = [replace(options, seed=seed, threads=options.threads or 1) for seed in seeds]
    futures = [executor.submit(_run_remote, instance.cohort, instance.history, t) for t in tasks]
    ended: dict[Any, Run] = {}
    try:
        while pending := set(futures) - ended.keys():
            for future in wait_for_any(pending):
                ended[future] = future.result()
        note_plan_found()
    except KeyboardInterrupt:
        if not ended:
            raise
    finally:
        for future in futures:
            future.cancel()
    runs = [ended[future] for future in futures if future in ended]  # ties go to the first seed
    options, best = max(runs, key=lambda run: run.found.rank)
    for run in runs:
        best = _with_bounds_of(run.found, best, instance, str(options.aim))
    stopped = best.stopped if len(runs) == len(futures) else "interrupted"
    return Run(options, replace(best, stopped=stopped))


def _with_bounds_of(other: Found, best: Found, instance: Instance, aim: str) -> Found:
    """Takes over each bound that is tighter and holds beside the best plan, with its evidence."""
    own, theirs = best.standing, other.standing
    if own is None or theirs is None:
        return best
    tiers, certificate = list(own.tiers), deepcopy(best.certificate)
    for place in theirs.applies_to(own):
        if theirs.tiers[place].bound < tiers[place].bound:
            tiers[place] = tiers[place]._replace(bound=theirs.tiers[place].bound)
            if certificate and other.certificate:
                certificate["tiers"][place] = other.certificate["tiers"][place]
    if theirs.served < own.served and certificate and other.certificate:
        certificate["head_count"] = other.certificate["head_count"]
    standing = Standing(tiers, min(own.served, theirs.served), own.knows_shares)
    return planner.with_bounds(replace(best, certificate=certificate), standing, instance, aim)


def _run_remote(cohort: Cohort, history: History, options: Options) -> Run:
    return run_here(Instance(cohort, history), options)
