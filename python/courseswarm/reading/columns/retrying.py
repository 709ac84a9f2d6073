"""Reading a refused cohort again, without the guesses that may be to blame."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from courseswarm.model.cohort import Cohort, ColumnRead
from courseswarm.model.errors import Problem
from courseswarm.reading.columns.guesses import Guessed, lies_in
from courseswarm.reading.tables.table import Table

_ROUNDS = 3  # of ignoring the guessed columns that hold problems, as others may take their place

Barred = Mapping[Guessed, Problem]  # guesses that are not to be made, each with the reason


class Attempt(NamedTuple):
    cohort: Cohort | None  # if there are no problems
    problems: list[Problem]
    warnings: list[Problem]
    columns: tuple[ColumnRead, ...]
    tables: list[Table]
    guesses: list[Guessed]  # that the cohort could do without


def without_wrong_guesses(attempt: Callable[[Barred], Attempt], failed: Attempt) -> Attempt | None:
    """A reading that succeeds with fewer guesses, if there is one."""
    barred: dict[Guessed, Problem] = {}
    for _ in range(_ROUNDS):
        blamed = {
            guess: problem
            for problem in reversed(failed.problems)
            for guess in failed.guesses
            if lies_in(problem, guess.table, guess.headers)
        }
        if not blamed:
            break
        barred |= blamed
        if (failed := attempt(barred)).cohort:
            return failed
    # A guess may also do harm elsewhere, as other ids do to the pins.
    suspects = dict.fromkeys(failed.guesses, failed.problems[0])
    if not suspects or not (bare := attempt(barred | suspects)).cohort:
        return None
    without_one = (attempt(barred | {guess: why}) for guess, why in suspects.items())
    return next((result for result in without_one if result.cohort), bare)
