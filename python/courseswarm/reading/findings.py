"""Problems and warnings, gathered so that the user sees them all at once."""

from collections.abc import Iterator
from contextlib import contextmanager

from courseswarm.model.cohort import ColumnRead
from courseswarm.model.errors import InputError, Problem

MOST_LISTED = 1000


class Findings:
    def __init__(self) -> None:
        self.problems: list[Problem] = []
        self.warnings: list[Problem] = []
        self.columns: tuple[ColumnRead, ...] = ()

    @contextmanager
    def noting_refusal(self) -> Iterator[None]:
        """Keep the problems of an InputError, and go on after the block."""
        try:
            yield
        except InputError as error:
            self.problems += error.problems

    def raise_if_any(self) -> None:
        """Warnings go along as the error's notes: an ignored column may explain a problem."""
        if self.problems:
            error = InputError(*in_order(self.problems))
            for warning in in_order(self.warnings):
                error.add_note(f"warning: {warning}")
            raise error


def in_order(found: list[Problem]) -> tuple[Problem, ...]:
    """File by file and row by row, without repeats, and not more than anyone would read."""
    files = {file: place for place, file in enumerate(dict.fromkeys(p.file for p in found))}
    ordered = sorted(dict.fromkeys(found), key=lambda p: (files[p.file], p.row or 0))
    if len(ordered) > MOST_LISTED:
        ordered[MOST_LISTED:] = [Problem(f"and at least {len(ordered) - MOST_LISTED:,} more.")]
    return tuple(ordered)
