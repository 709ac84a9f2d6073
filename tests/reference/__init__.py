"""A plain, slow reading of the model, and small random cohorts to hold the planner against it.

It shares nothing with the package but the plain data. A schedule is one student's offerings, and
`rows` are a plan's enrolments.
"""

from reference.cohorts import (
    FEATURES,
    random_cohort,
    random_rows,
    seeds,
    varied_cohort,
    with_many_prerequisites,
)
from reference.crowds import crowded_cohort
from reference.exhaustive import AIMS, Exhaustive, merit, schedules
from reference.plans import figures, schedules_of, shared_breaches, uneven_moves
from reference.program import Program
from reference.reasons import additions, new_breaches, reason
from reference.requests import requests
from reference.rules import has_needless, judge, learn, ways
from reference.timetable import is_free, offerings

__all__ = [
    "AIMS",
    "FEATURES",
    "Exhaustive",
    "Program",
    "additions",
    "crowded_cohort",
    "figures",
    "has_needless",
    "is_free",
    "judge",
    "learn",
    "merit",
    "new_breaches",
    "offerings",
    "random_cohort",
    "random_rows",
    "reason",
    "requests",
    "schedules",
    "schedules_of",
    "seeds",
    "shared_breaches",
    "uneven_moves",
    "varied_cohort",
    "ways",
    "with_many_prerequisites",
]
