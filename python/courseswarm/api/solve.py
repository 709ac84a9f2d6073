"""`solve`: decide who takes what."""

from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError
from threading import Event
from typing import Any

from courseswarm.api.cohort import Cohort
from courseswarm.api.inputs import prepare
from courseswarm.api.progress import Progress
from courseswarm.api.result import Result, as_plan, file_of
from courseswarm.model.errors import InputError
from courseswarm.model.interrupts import cancelled_by
from courseswarm.planning.instance import Instance
from courseswarm.planning.outcome import Outcome
from courseswarm.planning.search.found import Snapshot
from courseswarm.planning.search.options import Options, checked_aim
from courseswarm.planning.search.run import Run, run_here, run_on


def solve(
    cohort: Cohort,
    *,
    aim: str | Sequence[str] | None = None,
    method: str = "auto",
    seconds: float | None = None,
    iterations: int | None = None,
    evaluations: int | None = None,
    seed: int = 1,
    threads: int = 0,
    previous: Any = None,
    from_period: int = 1,
    swarm_size: int | None = None,
    crossover_rate: float | None = None,
    mutation_rate: float | None = None,
    blind: bool = False,
    executor: Any = None,
    certificate: bool = False,
    progress: Callable[[Progress], object] | None = None,
    cancel: Event | None = None,
) -> Result:
    """Plan a cohort. The keywords are the flags of `courseswarm plan`.

    `aim` is "served" (the default), "goals", "soonest" or "fair", whose plans keep every rule; or
    "paper", whose plans may not. The methods "hpso-ga", "ga", "swarmrw" and "swarmrw-rnd" imply
    "paper", and only they take `swarm_size`, `crossover_rate`, `mutation_rate` and `blind`.

    `aim` may also list figures in order of importance, such as "served,goals_met,outside". The
    other figures of the aim "served" follow them.

    Without a limit, the search stops at a proven optimum or when progress ends. A `seed` and a
    limit in `iterations` or `evaluations` give the same plan on any number of `threads` (0 is all).

    `previous` is an earlier plan, in any form that `check` takes. Its periods before `from_period`
    are kept, and the rest changes as little as it can.

    With a Dask client or any other `executor`, each worker searches with a seed of its own.

    With `certificate`, `Result.write` also writes the evidence that `verify` checks.

    `progress` is called on this thread as the best plan or a bound improves. Setting the event
    `cancel`, from any thread, returns the best plan so far; if none holds the pins yet, it raises
    `concurrent.futures.CancelledError`. Neither goes with an `executor`.

    Raises InputError for options that make no sense, and for pins that cannot all hold.
    """
    options = Options(
        aim=aim if aim is None or isinstance(aim, str) else checked_aim("aim", aim),
        method=method,
        seconds=seconds,
        iterations=iterations,
        evaluations=evaluations,
        seed=seed,
        threads=threads,
        swarm_size=swarm_size,
        crossover_rate=crossover_rate,
        mutation_rate=mutation_rate,
        blind=blind,
        certificate=certificate,
    ).settled()
    if executor is not None and not (progress is None and cancel is None):
        raise InputError("progress and cancel do not reach an executor's workers. Leave them out.")
    earlier = None if previous is None else as_plan(previous)
    instance = prepare(cohort, earlier, from_period)

    def report(snapshot: Snapshot) -> None:
        if progress:
            progress(Progress(snapshot, instance, str(options.aim)))

    try:
        with cancelled_by(cancel):
            run = search(instance, options, executor, report if progress else None)
    except KeyboardInterrupt:
        if cancel and cancel.is_set():
            raise CancelledError("The search was cancelled before it had a plan.") from None
        raise
    if run.found.stopped == "interrupted" and not (cancel and cancel.is_set()):
        raise KeyboardInterrupt
    return Result(Outcome(instance, run.found.plan, run, earlier is not None), file_of(previous))


def search(
    instance: Instance,
    options: Options,
    executor: Any,
    progress: Callable[[Snapshot], None] | None = None,
) -> Run:
    """Ctrl-C gives the best plan so far."""
    if executor is None:
        return run_here(instance, options, progress)
    from courseswarm.cluster import as_executor, worker_count

    executor = as_executor(executor)
    return run_on(executor, worker_count(executor), instance, options)
