"""Which runs make up Table 1, and in which order."""

from collections.abc import Iterable, Mapping
from functools import cache, partial
from pathlib import Path
from typing import Any

from courseswarm.cec2013 import function
from courseswarm.files.whole import StrPath
from courseswarm.model.arguments import whole
from courseswarm.model.errors import InputError
from courseswarm.optimize.methods import SMALLEST_SWARM
from courseswarm.studies.arguments import OwnMethod, chosen_methods, wholes
from courseswarm.studies.cec2013.findings import report
from courseswarm.studies.cec2013.runs import ABLATIONS, METHODS, RESULTS, run_built_in, run_own
from courseswarm.studies.report import Report, require_extras
from courseswarm.studies.run_log import Key, RunLog
from courseswarm.studies.runner import Progress, Task, run_missing

FUNCTIONS = range(1, 29)


def reproduce_cec2013(
    out: StrPath,
    *,
    functions: Iterable[int] = FUNCTIONS,
    methods: Iterable[str] | None = None,
    own_methods: Mapping[str, OwnMethod] | None = None,
    dim: int = 100,
    runs: int = 31,
    evaluations: int = 500_000,
    swarm_size: int = 100,
    seed: int = 1,
    data: StrPath | None = None,
    workers: int = 1,
    executor: Any = None,
    progress: Progress | None = None,
    report_only: bool = False,
) -> Report:
    """Run the paper's Table 1 and an ablation of HPSO-GA. The defaults are the paper's settings.

    Runs that `out` already holds are not repeated, so a study can be resumed, or extended by more
    runs, functions or methods. With `report_only`, the report is written from those alone.

    Each of `own_methods` is called as `method(fun, bounds, evaluations=..., seed=...)`. The study
    keeps the least value that `fun` returned, and ends the method when its budget is spent.

    Runs go to `executor`, a `distributed.Client` or any `concurrent.futures.Executor`, or else to
    `workers` processes. `progress(done, total)` is called as they end.
    """
    require_extras()
    own = own_methods or {}
    names = chosen_methods(methods, METHODS, own)
    numbers = wholes("functions", functions, FUNCTIONS[0], FUNCTIONS[-1])
    if not numbers:
        raise InputError("functions is empty. Use numbers from 1 to 28.")
    runs, workers = whole("runs", runs, 1, 10_000), whole("workers", workers, 1)
    smallest_swarm = max(SMALLEST_SWARM.get(name, 2) for name in names)
    dim, swarm_size = whole("dim", dim, 2), whole("swarm_size", swarm_size, smallest_swarm, 100_000)
    evaluations = whole("evaluations", evaluations, swarm_size)
    settings = {"dim": dim, "swarm_size": swarm_size, "evaluations": evaluations}
    seed = whole("seed", seed, 0)
    run_log = RunLog(Path(out), problem="function", seed=seed, settings=settings, results=RESULTS)

    # Run by run, so that a study cut short is still a balanced table; the ablation comes last.
    keys = [(n, name, run) for run in range(1, runs + 1) for n in numbers for name in names]
    keys.sort(key=lambda key: key[1] in ABLATIONS)

    load = cache(partial(function, dim=dim, data=data))

    def make_task(key: Key) -> Task:
        number, name, _ = key
        if name in own:
            return partial(run_own, load(number), own[name], run_log.seed(key), evaluations)
        return partial(run_built_in, load(number), name, run_log.seed(key), swarm_size, evaluations)

    if not report_only:
        run_missing(run_log, keys, make_task, workers=workers, executor=executor, progress=progress)
    return report(run_log, numbers, names, runs)
