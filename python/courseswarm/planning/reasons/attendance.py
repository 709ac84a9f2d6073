"""Asks the core which courses nobody could attend, for the warnings of `reading/checks`."""

from dataclasses import replace
from operator import attrgetter

from courseswarm._curriculum import paths
from courseswarm.model.cohort import Cohort
from courseswarm.planning.instance import Instance

_ADMISSION = attrgetter("ability", "hours", "max_credits", "available", "timezone", "groups")


def find_attendance(cohort: Cohort) -> list[paths.Attendance]:
    """For each course. To keep reading quick, one student stands for all who are admitted alike."""
    alike = dict(zip(map(_ADMISSION, cohort.students), cohort.students, strict=True))
    students = tuple(replace(one, goals=(), knows=(), prefers="") for one in alike.values())
    requiring_themselves = [
        index
        for index, course in enumerate(cohort.courses)
        if not set(course.objectives).isdisjoint(course.requires)
    ]
    instance = Instance(cohort._with(students=students, pins=()))
    return paths.find_attendance(instance.native, requiring_themselves)
