"""plan.xlsx: the plan, the rosters, the unmet goals and the summary, to hand out."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import IO, Any

import numpy as np

from courseswarm.model.times import zone_rules
from courseswarm.planning.outcome import Outcome
from courseswarm.reports import xlsx
from courseswarm.reports.proofs import bounds_in_play
from courseswarm.reports.summary import summary_lines
from courseswarm.reports.table import Table
from courseswarm.reports.tables import offerings_table, roster_table


def write_workbook(file: IO[bytes], outcome: Outcome, tables: dict[str, Table]) -> list[str]:
    """`tables` are those of the CSV files. Returns a note on each that needs several sheets."""
    whole = {name.title(): table for name, table in tables.items()}
    whole |= {"Rosters": roster_table(outcome), "Offerings": offerings_table(outcome)}
    whole["Waitlist"] = whole.pop("Waitlist")  # last, so that the sheets of 1.0 keep their places
    sheets, notes = {}, []
    for name, table in whole.items():
        parts = list(_parts(table))
        if len(parts) == 1:
            sheets[name] = table
            continue
        sheets |= {f"{name} {number}": part for number, part in enumerate(parts, 1)}
        notes.append(  # reading takes the number of a plan's sheets from these words
            f"In plan.xlsx, the {len(table):,} rows of {name} are too many for one sheet. "
            f"They are on the sheets {name} 1 to {name} {len(parts)}."
        )
    xlsx.write_xlsx(file, {"Summary": _summary(outcome, notes), **sheets})
    return notes


def _parts(table: Table) -> Iterator[Table]:
    """Each fits a sheet. It ends with the last row of a student or an offering, where it can."""
    while len(table) > xlsx.MOST_ROWS:
        subjects = table.columns[table.header[0]].codes[: xlsx.MOST_ROWS + 1]
        others = np.flatnonzero(subjects != subjects[-1])
        rows = int(others[-1]) + 1 if len(others) else xlsx.MOST_ROWS
        yield table.take(slice(rows))
        table = table.take(slice(rows, None))
    yield table


def _summary(outcome: Outcome, notes: list[str]) -> Table:
    figures = asdict(outcome.figures)
    figures |= {"bound": outcome.bound, "unmet": outcome.reason_counts}
    figures["ranks"] = dict(enumerate(outcome.figures.ranks, 1))
    figures["bounds"] = {bound.figure: bound.best for bound in bounds_in_play(outcome)}
    figures["zone_rules"] = zone_rules()
    rows: list[tuple[str, Any]] = [(line, None) for line in [*summary_lines(outcome), *notes, ""]]
    for name, value in figures.items():
        if isinstance(value, dict):
            rows += ((f"{name}: {part}", number) for part, number in value.items())
        else:
            rows.append((name, value))
    return Table.of(("summary", "value"), rows)
