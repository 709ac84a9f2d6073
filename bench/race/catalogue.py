"""A cohort as the peers see it: offerings with their times, and those that each student can use."""

import sys
from collections import defaultdict
from dataclasses import dataclass
from functools import cache

import courseswarm as cs
from courseswarm.model.calendar import Calendar
from courseswarm.model.requests import Request, Vocabulary
from courseswarm.model.times import Span, join, to_minutes
from race.figures import AIMS

Clauses = list[frozenset[str]]  # all must hold, each by any of its objectives


@dataclass(frozen=True, eq=False)
class Offering:
    course: cs.Course
    period: int
    minutes: int
    credits: int  # in hundredths
    meetings: tuple[Span, ...]
    extent: Span  # from the first meeting to the last, or else the period
    self_paced: bool
    teaches: frozenset[str]
    requires: Clauses
    corequisites: Clauses


def figures_in_use(cohort: cs.Cohort, aim: str) -> list[str]:
    """Those of the aim's figures that can tell two plans of this cohort apart."""
    asked = map(Vocabulary(cohort).request, {text for s in cohort.students for text in s.goals})
    in_use = {
        "rank_sum": any(rank > 1 for request in asked for _, rank in request.ranks),
        "outside": any(student.prefers for student in cohort.students),
        "credits": any(course.credits for course in cohort.courses),
    }
    return [name for name in AIMS[aim] if in_use.get(name, True)]


class Catalogue:
    def __init__(self, cohort: cs.Cohort) -> None:
        if cohort.pins or len({student.priority for student in cohort.students}) > 1:
            sys.exit("pins and priorities are not modelled")
        self.cohort, self.calendar = cohort, Calendar(cohort.settings)
        self.vocabulary = Vocabulary(cohort)
        self.offerings = [o for course in cohort.courses for o in self._offerings(course)]
        self._teaching = defaultdict(list)
        for o in self.offerings:
            for objective in o.course.objectives:
                self._teaching[objective].append(o)
        self._sections = defaultdict(list)
        for course in cohort.courses:
            if course.part:
                self._sections[frozenset(course.objectives)].append(course)
        self._lies_within = cache(self._lies_within)

    def requests(self, student: cs.Student) -> list[Request]:
        return [self.vocabulary.request(text) for text in sorted(student.goals)]

    def shapes(self, teaches: frozenset[str]) -> dict[str, set[str]]:
        """The parts that each link of a course offers."""
        rows = self._sections[teaches]
        links = sorted({row.link for row in rows if row.link}) or [""]
        return {link: {row.part for row in rows if row.link in ("", link)} for link in links}

    def is_outside(self, student: cs.Student, o: Offering) -> bool:
        return not self._lies_within(o, student.prefers, student.timezone)

    def useful(self, student: cs.Student) -> list[Offering]:
        """What the student may take toward a goal, with each objective's teachers side by side."""
        knows = set(student.knows)
        wanted = sorted({name for r in self.requests(student) for name, _ in r.ranks} - knows)
        found: dict[Offering, None] = {}
        for objective in wanted:  # grows as prerequisites turn up
            for o in self._teaching[objective]:
                if self._admits(student, o):
                    found[o] = None
                    missing = [c for c in o.requires + o.corequisites if not c & knows]
                    wanted += sorted(frozenset().union(*missing) - set(wanted))
        return list(found)

    def _admits(self, student: cs.Student, o: Offering) -> bool:
        return (
            o.course.difficulty <= student.ability
            and student.max_courses > 0
            and (student.hours is None or o.minutes <= to_minutes(student.hours))
            and (student.max_credits is None or o.course.credits <= student.max_credits)
            and (not o.course.only or bool({*o.course.only} & {*student.groups}))
            and self._lies_within(o, student.available, student.timezone)
        )

    def _lies_within(self, o: Offering, text: str, zone: str) -> bool:
        if not text:
            return True
        windows = join(self.calendar.free_spans(text, zone))
        return all(any(a <= s and e <= b for a, b in windows) for s, e in o.meetings)

    def _offerings(self, course: cs.Course) -> list[Offering]:
        found, self_paced = [], self.calendar.is_self_paced(course)
        requires, corequisites = (
            [frozenset(self.vocabulary.alternatives(clause)) for clause in clauses]
            for clauses in (course.requires, course.corequisites)
        )
        for period in self.calendar.periods_of(course):
            meetings = tuple(self.calendar.meetings(course, period))
            opens, closes = self.calendar.span(period)
            met = sum(end - start for start, end in meetings)
            minutes = met if course.hours is None else to_minutes(course.hours)
            if (course.meets and not meetings) or (self_paced and minutes > closes - opens):
                continue
            offering = Offering(
                course,
                period,
                minutes,
                credits=round(100 * course.credits),
                meetings=meetings,
                extent=(meetings[0][0], meetings[-1][1]) if meetings else (opens, closes),
                self_paced=self_paced,
                teaches=frozenset(course.objectives),
                requires=requires,
                corequisites=corequisites,
            )
            found.append(offering)
        return found
