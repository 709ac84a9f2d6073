"""What a study found: tables and figures, gathered in report.md."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from courseswarm.files import write_together
from courseswarm.model.errors import import_extra
from courseswarm.studies.run_log import Row

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Table:
    caption: str  # states the number of runs
    header: Sequence[str]
    rows: Sequence[Sequence[str]]

    def __str__(self) -> str:
        """As Markdown, with columns aligned so that it also reads as plain text."""
        widths = [max(3, *map(len, cells)) for cells in zip(self.header, *self.rows, strict=True)]
        rule = ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])]

        def line(cells: Sequence[str]) -> str:
            padded = [cells[0].ljust(widths[0]), *map(str.rjust, cells[1:], widths[1:])]
            return f"| {' | '.join(padded)} |"

        return "\n".join([self.caption, "", *map(line, [self.header, rule, *self.rows])])


@dataclass(frozen=True, repr=False)
class Report:
    """A study's outcome. `print(report.tables[name])` shows a table as Markdown."""

    path: Path  # report.md, beside runs.csv and the figures
    runs: list[Row]  # the rows of runs.csv that the study asked for, as dicts
    tables: dict[str, Table]

    def __repr__(self) -> str:
        return f"Report({str(self.path)!r}, runs={len(self.runs)}, tables={list(self.tables)})"


def require_extras() -> None:
    """Fail before hours of runs, not after."""
    import_extra("scipy", "studies")
    import_extra("matplotlib", "studies")


def write_report(
    folder: Path,
    title: str,
    runs: list[Row],
    tables: dict[str, Table],
    figures: Mapping[str, "Figure"],
) -> Report:
    images = [f"![{name.replace('-', ' ')}]({name}.png)" for name in figures]
    with write_together(folder) as files:
        with files.open("report.md") as page:
            page.write("\n\n".join([f"# {title}", *map(str, tables.values()), *images]) + "\n")
        for name, figure in figures.items():
            _save(figure, files.path(f"{name}.png"))
    return Report(folder / "report.md", runs, tables)


def _save(figure: "Figure", path: Path) -> None:
    figure.savefig(path, dpi=110, metadata={"Software": None})
