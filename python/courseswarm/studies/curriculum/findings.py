"""From the runs to Table 2 and Figures 3 to 5."""

from collections import defaultdict
from statistics import fmean
from typing import TYPE_CHECKING

from courseswarm.model.errors import InputError
from courseswarm.planning.wording import count
from courseswarm.studies import plots
from courseswarm.studies.curriculum.runs import HPSO_GA, TERMS
from courseswarm.studies.report import Report, Table, write_report
from courseswarm.studies.run_log import Key, Row, RunLog
from courseswarm.studies.statistics import SIGNIFICANCE, compare, mean_and_deviation

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Runs = dict[str, list[Row]]  # on one cohort, by method

# The means of Table 2 in Peng, Sun and He (2022), in the order of TERMS.
PUBLISHED = {
    "ga": (58.81, 63.76, 66.33, 58.65, 61.59),
    "swarmrw": (78.92, 74.78, 80.65, 70.45, 72.62),
    "swarmrw-rnd": (79.87, 78.09, 90.12, 71.34, 73.28),
    "hpso-ga": (90.14, 87.88, 89.88, 86.86, 88.91),
}
_MEASURES = {
    "overall": "overall satisfaction (%)",
    "served_within_rules": "students served within the rules",
}


def report(run_log: RunLog, keys: list[Key], students: int) -> Report:
    """The first of `keys` is on the main cohort."""
    rows = [run_log.rows[key] for key in keys if key in run_log.rows]
    by_goals: dict[int, Runs] = defaultdict(dict)
    for row in rows:
        by_goals[row["goal_count"]].setdefault(row["method"], []).append(row)
    if not (main := by_goals[keys[0][0]]):
        raise InputError(f"{run_log.path} has no runs to report yet.")
    blind = ", blind" if run_log.settings["blind"] else ""
    setting = f"{students:,} students, {run_log.settings['evaluations']:,} evaluations{blind}"
    tables = {"summary": _summary(main, setting), "terms": _terms(main, setting)}
    figures = {"satisfaction": _satisfaction(main, setting), "run-time": _run_time(main, setting)}
    if len(by_goals) > 1:
        by_goals = dict(sorted(by_goals.items()))
        tables["goals"] = _goals_table(by_goals, list(main), setting)
        figures["goals"] = _goals_figure(by_goals, list(main), setting)
    return write_report(run_log.path.parent, "Curriculum sequencing", rows, tables, figures)


def _values(rows: list[Row], column: str) -> list[float]:
    return [row[column] for row in rows]


def _runs_of(*cohorts: Runs) -> str:
    counts = {len(rows) for runs in cohorts for rows in runs.values()}
    most = count(max(counts), "run")
    return f"{min(counts)} to {most}" if len(counts) > 1 else most


def _summary(runs: Runs, setting: str) -> Table:
    def losses(method: str) -> list[float]:
        return [-overall for overall in _values(runs[method], "overall")]

    def line(method: str, rows: list[Row]) -> list[str]:
        tested = method != HPSO_GA and HPSO_GA in runs
        test = compare(losses(HPSO_GA), losses(method)) if tested else None
        firsts = _values(rows, "first_overall")
        return [
            method,
            str(len(rows)),
            "" if None in firsts else f"{fmean(firsts):.2f}",
            mean_and_deviation(_values(rows, "overall"), ".2f"),
            f"{test.p:.2g} {test.sign}" if test else "",
            f"{fmean(PUBLISHED[method]):.2f}" if method in PUBLISHED else "",
            f"{fmean(_values(rows, 'served')):.0f}",
            f"{fmean(_values(rows, 'served_within_rules')):.0f}",
            f"{fmean(_values(rows, 'seconds')):.1f}",
        ]

    caption = (
        f"Overall satisfaction (%) and students served: means for {setting}. p is from the "
        f"Wilcoxon rank-sum test at {SIGNIFICANCE}: HPSO-GA is better (+), worse (-) or not told "
        "apart (=). The paper's figure is for its own, private cohort."
    )
    header = [
        "method",
        "runs",
        "first swarm",
        "overall",
        "p",
        "paper",
        "served",
        "within rules",
        "seconds",
    ]
    return Table(caption, header, [line(method, rows) for method, rows in runs.items()])


def _terms(runs: Runs, setting: str) -> Table:
    def cell(method: str, index: int) -> str:
        text = mean_and_deviation(_values(runs[method], TERMS[index]), ".2f")
        return f"{text} ({PUBLISHED[method][index]:.2f})" if method in PUBLISHED else text

    caption = (
        f"The five terms (%): mean ± standard deviation of {_runs_of(runs)}, {setting}. "
        "In brackets, the paper's Table 2."
    )
    rows = [[method, *(cell(method, index) for index in range(len(TERMS)))] for method in runs]
    return Table(caption, ["method", *TERMS], rows)


def _goals_table(by_goals: dict[int, Runs], methods: list[str], setting: str) -> Table:
    def cell(rows: list[Row] | None) -> str:
        if not rows:
            return ""
        overall, served = (fmean(_values(rows, column)) for column in _MEASURES)
        return f"{overall:.2f} ({served:.0f})"

    caption = (
        f"Mean overall satisfaction (%) by the number of goals, {setting}. "
        "In brackets, the students served within the rules."
    )
    rows = [
        [str(goals), _runs_of(runs), *(cell(runs.get(method)) for method in methods)]
        for goals, runs in by_goals.items()
    ]
    return Table(caption, ["goals", "of each method", *methods], rows)


def _dots(axes: "Axes", runs: Runs, column: str, label: str) -> None:
    """A dot for each run, and a bar at their mean."""
    for place, (method, style) in enumerate(plots.line_styles(list(runs)).items()):
        values = _values(runs[method], column)
        axes.plot(values, [place] * len(values), "o", color=style["color"], alpha=0.45)
        axes.plot(fmean(values), place, "|", color="black", markersize=16)
    axes.set_yticks(range(len(runs)), list(runs))
    axes.set_ylim(len(runs) - 0.5, -0.5)
    axes.set_xlabel(label)


def _satisfaction(runs: Runs, setting: str) -> "Figure":
    figure, panels = plots.grid(2, f"{_runs_of(runs)} of each method, {setting}", (4, 2.6))
    for axes, (column, label) in zip(panels, _MEASURES.items(), strict=True):
        _dots(axes, runs, column, label)
    return figure


def _run_time(runs: Runs, setting: str) -> "Figure":
    figure, (axes,) = plots.grid(1, f"{_runs_of(runs)} of each method, {setting}", (5, 2.6))
    _dots(axes, runs, "seconds", "seconds on one core")
    return figure


def _goals_figure(by_goals: dict[int, Runs], methods: list[str], setting: str) -> "Figure":
    figure, panels = plots.grid(2, f"Means of {_runs_of(*by_goals.values())}, {setting}", (4, 3))
    for axes, (column, label) in zip(panels, _MEASURES.items(), strict=True):
        for method, style in plots.line_styles(methods).items():
            counts = [goals for goals, runs in by_goals.items() if method in runs]
            means = [fmean(_values(by_goals[goals][method], column)) for goals in counts]
            axes.plot(counts, means, marker="o", markersize=4, label=method, **style)
        axes.set(xticks=list(by_goals), xlabel="goals of a student", ylabel=label)
    plots.add_legend(figure, panels[0])
    return figure
