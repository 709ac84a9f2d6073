"""plan.xlsx: the plan, the rosters, the unmet goals and the summary, to hand out."""

from dataclasses import asdict
from typing import IO, Any

from courseswarm.model.times import zone_rules
from courseswarm.planning.outcome import Outcome
from courseswarm.reports.proofs import bounds_in_play
from courseswarm.reports.summary import summary_lines
from courseswarm.reports.tables import Table, offerings_table, roster_table
from courseswarm.reports.xlsx import write_xlsx


def write_workbook(file: IO[bytes], outcome: Outcome, tables: dict[str, Table]) -> None:
    """`tables` are those of the CSV files."""
    sheets = {name.title(): table for name, table in tables.items()}
    sheets |= {"Rosters": roster_table(outcome), "Offerings": offerings_table(outcome)}
    write_xlsx(file, {"Summary": _summary(outcome), **sheets})


def _summary(outcome: Outcome) -> Table:
    figures = asdict(outcome.figures)
    figures |= {"bound": outcome.bound, "unmet": outcome.reason_counts}
    figures["ranks"] = dict(enumerate(outcome.figures.ranks, 1))
    figures["bounds"] = {bound.figure: bound.best for bound in bounds_in_play(outcome)}
    figures["zone_rules"] = zone_rules()
    rows: list[tuple[str, Any]] = [(line, None) for line in [*summary_lines(outcome), ""]]
    for name, value in figures.items():
        if isinstance(value, dict):
            rows += ((f"{name}: {part}", number) for part, number in value.items())
        else:
            rows.append((name, value))
    return Table(("summary", "value"), rows)
