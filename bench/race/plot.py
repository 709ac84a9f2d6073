"""The aim's first figure over time, a panel for each cohort."""

from math import ceil
from pathlib import Path

from matplotlib.figure import Figure

Curve = list[tuple[float, float]]  # the seconds, and the share of the target reached

COLOURS = ["#0b6e4f", "#d1495b", "#4059ad", "#c98a00"]
COLUMNS = 4


def plot_quality(race: dict[str, dict[str, Curve]], path: Path) -> None:
    columns, rows = min(COLUMNS, len(race)), ceil(len(race) / COLUMNS)
    figure = Figure(figsize=(3.1 * columns + 1, 2.4 * rows + 0.8), layout="constrained")
    panels = list(figure.subplots(rows, columns, squeeze=False, sharex=True).flat)
    names = list(dict.fromkeys(name for curves in race.values() for name in curves))
    times = [when for curves in race.values() for curve in curves.values() for when, _ in curve]
    end, lines = 1.5 * max(times), {}
    for panel, (cohort, curves) in zip(panels, race.items(), strict=False):
        panel.axhline(100, color="0.7", linewidth=0.8)
        for name, curve in curves.items():
            colour = COLOURS[names.index(name)]
            seconds, percent = [when for when, _ in curve], [100 * share for _, share in curve]
            if reached := [when for when, share in curve if share >= 1]:
                panel.plot(reached[0], 100, "o", color=colour, clip_on=False)
                seconds, percent = [*seconds, end], [*percent, percent[-1]]
            [lines[name]] = panel.step(seconds, percent, where="post", color=colour)
        panel.set(xscale="log", xlim=(min(times) / 1.5, end), ylim=(40, 103))
        panel.set_title(cohort, parse_math=False, fontsize=10)
        panel.spines[["top", "right"]].set_visible(False)
    for panel in panels[len(race) :]:
        panel.remove()
    figure.supxlabel("seconds (a dot marks the target)")
    figure.supylabel("first figure, % of the target")
    figure.legend(lines.values(), lines, loc="outside upper center", ncols=4, frameon=False)
    figure.savefig(path, dpi=110)
