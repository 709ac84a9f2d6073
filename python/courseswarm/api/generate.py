"""`generate`: seeded synthetic cohorts."""

from random import Random

from courseswarm.api.cohort import Cohort
from courseswarm.api.synthetic import choices, degrees, paper, sections
from courseswarm.model.arguments import MOST_SEED, one_of, whole
from courseswarm.model.errors import InputError
from courseswarm.reading import limits

_PROGRAMMES = {"choices": choices, "sections": sections, "degrees": degrees}
KINDS = ("paper", *_PROGRAMMES)


def generate(
    *,
    students: int = 1000,
    goals: int = 3,
    courses: int | None = None,
    prerequisites: bool = False,
    seed: int = 1,
    kind: str = "paper",
) -> Cohort:
    """A synthetic cohort. The same arguments give the same cohort.

    `kind` is "paper", for plain goals with the paper's settings; "choices", where each student is
    to get `goals` of their ranked choices; "sections", a term with lectures and labs; or "degrees",
    with a core in chains and `goals` electives. Unless `courses` is given, the catalogue is sized
    so that seats are scarce.
    """
    programme = _PROGRAMMES.get(one_of("kind", kind, KINDS))
    students = whole("students", students, 1, limits.STUDENTS)
    goals = whole("goals", goals, 1, programme.MOST_GOALS if programme else limits.GOALS)
    random = Random(whole("seed", seed, 0, MOST_SEED))
    if courses is not None:
        least = programme.least_courses(goals) if programme else 1
        courses = whole("courses", courses, least, limits.COURSES)
    if programme is None:
        return paper.cohort(random, students, goals, courses, prerequisites)
    if prerequisites and programme is not degrees:
        raise InputError(f'The kind "{kind}" has one term, and so no prerequisites. Try "degrees".')
    made: Cohort = programme.cohort(random, students, goals, courses)
    return made
