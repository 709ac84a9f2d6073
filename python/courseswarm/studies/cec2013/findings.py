"""From the runs to the tables and the convergence plots."""

from collections import Counter
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from courseswarm.model.errors import InputError
from courseswarm.planning.wording import count
from courseswarm.studies import plots
from courseswarm.studies.cec2013 import published
from courseswarm.studies.cec2013.runs import ABLATIONS, CURVE, HPSO_GA
from courseswarm.studies.report import Report, Table, write_report
from courseswarm.studies.run_log import RunLog
from courseswarm.studies.statistics import (
    SIGNIFICANCE,
    Comparison,
    compare,
    mean_and_deviation,
    mean_ranks,
)

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_TEST = f"Wilcoxon rank-sum test at {SIGNIFICANCE}"
_SOLVED = 1e-8  # CEC 2013 counts a smaller error as none


@dataclass(frozen=True)
class Sample:
    """The same number of runs of each method on each function."""

    run_log: RunLog
    functions: list[int]
    methods: list[str]
    runs: int

    def errors(self, function: int, method: str, column: str = "error") -> list[float]:
        return self.run_log.column(column, function, method, self.runs)

    def mean(self, function: int, method: str) -> float:
        return float(np.mean(self.errors(function, method)))

    def test(self, function: int, method: str) -> Comparison | None:
        if method == HPSO_GA or HPSO_GA not in self.methods:
            return None
        return compare(self.errors(function, HPSO_GA), self.errors(function, method))

    def as_published(self) -> bool:
        shared = set(self.methods) & set(published.METHODS)
        return self.run_log.settings == published.SETTINGS and bool(shared - {HPSO_GA})

    def __str__(self) -> str:
        dim, evaluations = self.run_log.settings["dim"], self.run_log.settings["evaluations"]
        return f"{count(self.runs, 'run')} of {evaluations:,} evaluations at D = {dim}"


def report(run_log: RunLog, functions: list[int], methods: list[str], runs: int) -> Report:
    def sample(names: list[str]) -> Sample:
        return Sample(run_log, functions, names, run_log.complete_runs(functions, names, runs))

    begun = [name for name in methods if sample([name]).runs]
    if not begun:
        raise InputError(f"{run_log.path} has no method's first run on every function yet.")
    tables: dict[str, Table] = {}
    figures = {}
    if compared := [name for name in begun if name not in ABLATIONS]:
        main = sample(compared)
        tables |= {"summary": _summary(main), "errors": _errors(main)}
        if main.as_published():
            tables["beside-paper"] = _beside_paper(main)
        figures["convergence"] = _convergence(main)
    if any(name in ABLATIONS for name in begun):
        ablation = sample([name for name in begun if name == HPSO_GA or name in ABLATIONS])
        tables |= {"ablation-summary": _summary(ablation), "ablation-errors": _errors(ablation)}
        figures["ablation-convergence"] = _convergence(ablation)
    asked = ((n, name, run) for n in functions for name in methods for run in range(1, runs + 1))
    rows = [run_log.rows[key] for key in asked if key in run_log.rows]
    return write_report(run_log.path.parent, "CEC 2013", rows, tables, figures)


def _summary(sample: Sample) -> Table:
    functions, methods = sample.functions, sample.methods
    means = np.array([[sample.mean(n, method) for method in methods] for n in functions])
    least = (means == means.min(axis=1, keepdims=True)).sum(axis=0)
    columns = {
        "method": methods,
        "HPSO-GA wins/loses/ties": [_record(sample, method) for method in methods],
        "mean rank": [f"{rank:.2f}" for rank in mean_ranks(means.tolist())],
        "functions where best": list(map(str, least)),
    }
    columns = {name: cells for name, cells in columns.items() if any(cells)}
    if sample.as_published() and len(functions) == len(published.MEANS):
        columns["in the paper"] = [published.RECORD.get(method, "") for method in methods]
    caption = (
        f"Over {count(len(functions), 'function')}, {sample}. Wins, losses and ties are by the "
        f"{_TEST}; ranks and the best are by mean error."
    )
    return Table(caption, list(columns), list(zip(*columns.values(), strict=True)))


def _record(sample: Sample, method: str) -> str:
    signs = Counter[str](test.sign for n in sample.functions if (test := sample.test(n, method)))
    return "/".join(str(signs[sign]) for sign in "+-=") if signs else ""


def _errors(sample: Sample) -> Table:
    def cell(function: int, method: str) -> str:
        text = mean_and_deviation(sample.errors(function, method), ".3g")
        test = sample.test(function, method)
        return f"{text} ({test.p:.2g} {test.sign})" if test else text

    caption = (
        f"Mean error ± standard deviation, {sample}. In brackets, the p-value of the {_TEST}, and "
        "whether HPSO-GA is better (+), worse (-) or not told apart (=)."
    )
    rows = [[f"F{n}", *(cell(n, method) for method in sample.methods)] for n in sample.functions]
    return Table(caption, ["function", *sample.methods], rows)


def _beside_paper(sample: Sample) -> Table:
    def cell(function: int, method: str) -> str:
        ours, theirs = sample.mean(function, method), published.MEANS[function][method]
        text = f"{ours:.3g} / {theirs:.3g}"
        near = 0.1 <= max(ours, _SOLVED) / max(theirs, _SOLVED) <= 10
        return text if near else f"**{text}**"

    methods = [method for method in sample.methods if method in published.METHODS]
    caption = (
        f"Our mean error ({sample}) / the paper's (31 runs). Bold: more than ten times apart, "
        f"taking errors under {_SOLVED:g} as equal."
    )
    rows = [[f"F{n}", *(cell(n, method) for method in methods)] for n in sample.functions]
    return Table(caption, ["function", *methods], rows)


def _convergence(sample: Sample) -> "Figure":
    columns = [*CURVE.values(), "error"]
    figure, panels = plots.grid(len(sample.functions), f"Median error, {sample}")
    for function, axes in zip(sample.functions, panels, strict=True):
        for method, style in plots.line_styles(sample.methods).items():
            medians = [np.median(sample.errors(function, method, column)) for column in columns]
            axes.plot([*CURVE, 100], np.maximum(medians, _SOLVED), label=method, **style)
        plots.log_scale(axes)
        axes.set_title(f"F{function}")
    figure.supxlabel(f"% of the evaluations (errors under {_SOLVED:g} are drawn at {_SOLVED:g})")
    plots.add_legend(figure, panels[0])
    return figure
