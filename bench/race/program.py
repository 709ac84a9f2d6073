"""The planning problem as an integer program: the one model that every general solver is given.

It refuses self-paced prerequisites. It is not exact for a chain of courses in parts within one
period, for sections of one link with unequal credits, or for a minimum together with prerequisites,
known alternatives or courses of several objectives. So each plan that it gives is checked.
"""

import sys
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cache
from itertools import combinations

import courseswarm as cs
from courseswarm.model.cohort import reserved_seats
from courseswarm.model.times import to_minutes
from race.catalogue import Catalogue, Offering

Terms = dict[int, int]  # the weight of each variable
Takes = dict[Offering, int]  # one student's variable for each offering


@dataclass
class Program:
    """Binary variables, rows of the form sum(terms) <= limit, and the merit of each figure."""

    merits: dict[str, Terms]
    size: int = 0
    rows: list[tuple[Terms, int]] = field(default_factory=list)
    enrolments: dict[int, tuple[cs.Student, Offering]] = field(default_factory=dict)

    def variable(self) -> int:
        self.size += 1
        return self.size - 1

    def reward(self, figure: str, variable: int, amount: int) -> None:
        if amount and figure in self.merits:
            self.merits[figure][variable] = amount

    def at_most(self, terms: Terms, limit: int) -> None:
        if sum(weight for weight in terms.values() if weight > 0) > limit:
            self.rows.append((terms, limit))

    def at_most_one(self, variables: list[int]) -> None:
        self.at_most(dict.fromkeys(variables, 1), 1)

    def no_more(self, these: list[int], than: list[int]) -> None:
        self.at_most(dict.fromkeys(these, 1) | dict.fromkeys(than, -1), 0)


@dataclass
class Course:
    """A student's variable for a whole course, or for one link of a course in parts."""

    variable: int
    teaches: frozenset[str]
    period: int
    credits: int
    ends: int


def add_courses(program: Program, takes: Takes, catalogue: Catalogue) -> list[Course]:
    courses, in_parts = [], defaultdict(list)
    for o, v in takes.items():
        if o.course.part:
            in_parts[o.teaches, o.period].append(o)
        else:
            courses.append(Course(v, o.teaches, o.period, o.credits, o.extent[1]))
    for (teaches, period), sections in in_parts.items():
        links = add_links(program, {o: takes[o] for o in sections}, catalogue.shapes(teaches))
        for link, v in links.items():
            own = [o for o in sections if o.course.link in ("", link)] or sections
            credits, ends = max(o.credits for o in own), max(o.extent[1] for o in own)
            courses.append(Course(v, teaches, period, credits, ends))
    return courses


def add_links(program: Program, sections: Takes, shapes: dict[str, set[str]]) -> dict[str, int]:
    """Returns a variable for each link, which takes one section of each of its parts."""
    links = {link: program.variable() for link in shapes}
    program.at_most_one(list(links.values()))
    for part in sorted(set().union(*shapes.values())):
        taken = [v for o, v in sections.items() if o.course.part == part]
        offered = [v for link, v in links.items() if part in shapes[link]]
        program.no_more(taken, than=offered)
        program.no_more(offered, than=taken)
    linked, children = defaultdict(list), defaultdict(list)
    for o, v in sections.items():
        if o.course.link:
            linked[o.course.link, o.course.part].append(v)
        if o.course.parent:
            children[o.course.parent, o.course.part].append(v)
    for (link, _), variables in linked.items():
        program.no_more(variables, than=[links[link]])
    for (parent, _), variables in children.items():
        program.no_more(variables, than=[v for o, v in sections.items() if o.course.id == parent])
    return links


def add_requests(
    program: Program, student: cs.Student, courses: list[Course], catalogue: Catalogue, exact: bool
) -> None:
    """If `exact`, a requested objective is taught only where it counts: nobody fills a minimum."""
    served, counted = program.variable(), defaultdict(list)
    program.reward("served", served, 1)
    for request in catalogue.requests(student):
        met = [program.variable() for _ in request.ranks]
        for v, (name, rank) in zip(met, request.ranks, strict=True):
            program.reward("goals_met", v, 1)
            program.reward("rank_sum", v, -rank)
            counted[name].append(v)
        program.at_most(dict.fromkeys(met, 1), request.need)
        program.at_most({served: request.need} | dict.fromkeys(met, -1), 0)
    for name, variables in counted.items():
        teachers = [c.variable for c in courses if name in c.teaches]
        program.at_most_one(variables)
        if name not in student.knows:
            program.no_more(variables, than=teachers)
        if exact:
            program.no_more(teachers, than=variables)


@cache
def meet_within(gap: int, x: Offering, y: Offering) -> bool:
    return any(a < d + gap and c < b + gap for a, b in x.meetings for c, d in y.meetings)


def add_clashes(program: Program, takes: Takes, travel: int) -> None:
    at_once, running = set(), set()
    events = [(t, t == s, v) for o, v in takes.items() for s, e in o.meetings for t in (s, e)]
    for _, starts, v in sorted(events):
        if starts:
            running.add(v)
            at_once.add(tuple(sorted(running)))
        else:
            running.remove(v)
    for clique in sorted(at_once):
        program.at_most_one(list(clique))
    for x, y in combinations([o for o in takes if travel and o.course.site], 2):
        if x.course.site != y.course.site and meet_within(travel, x, y) > meet_within(0, x, y):
            program.at_most_one([takes[x], takes[y]])


def add_limits(program: Program, student: cs.Student, takes: Takes, courses: list[Course]) -> None:
    for period in sorted({o.period for o in takes}):
        here = [c for c in courses if c.period == period]
        program.at_most({c.variable: 1 for c in here}, student.max_courses)
        if student.max_credits is not None:
            program.at_most({c.variable: c.credits for c in here}, round(100 * student.max_credits))
        if student.hours is not None:
            minutes = {v: o.minutes for o, v in takes.items() if o.period == period}
            program.at_most(minutes, to_minutes(student.hours))
    runs = defaultdict(list)
    for o, v in takes.items():
        runs[o.course.id].append(v)
    for variables in runs.values():
        program.at_most_one(variables)


def add_requisites(
    program: Program, student: cs.Student, takes: Takes, courses: list[Course]
) -> None:
    for o, v in takes.items():
        before = [c for c in courses if o.requires and c.ends <= o.extent[0]]
        beside = [c for c in courses if o.corequisites and c.period <= o.period]
        for clauses, allowed in (o.requires, before), (o.corequisites, beside):
            for clause in clauses:
                teachers = [c.variable for c in allowed if c.teaches & clause]
                if clause.isdisjoint(student.knows) and v not in teachers:
                    program.no_more([v], than=teachers)


def add_finish(program: Program, courses: list[Course]) -> None:
    still_there = [program.variable() for _ in range(max((c.period for c in courses), default=0))]
    for period, v in enumerate(still_there, 1):
        program.reward("finish", v, -1)
        if period > 1:
            program.no_more([v], than=[still_there[period - 2]])
    for c in courses:
        program.no_more([c.variable], than=[still_there[c.period - 1]])


def add_student(program: Program, student: cs.Student, catalogue: Catalogue, exact: bool) -> None:
    takes = {o: program.variable() for o in catalogue.useful(student)}
    courses = add_courses(program, takes, catalogue)
    add_requests(program, student, courses, catalogue, exact)
    add_limits(program, student, takes, courses)
    add_clashes(program, takes, catalogue.cohort.settings.travel)
    add_requisites(program, student, takes, courses)
    if "finish" in program.merits:
        add_finish(program, courses)
    for c in courses:
        program.reward("credits", c.variable, -c.credits)
    for o, v in takes.items():
        program.enrolments[v] = student, o
        program.reward("study_minutes", v, -o.minutes)
        program.reward("outside", v, -catalogue.is_outside(student, o))


def add_seats(program: Program, course: cs.Course, students: dict[int, cs.Student]) -> None:
    reserved = reserved_seats(course)
    # Those in none of some groups have only the other seats (Hall's condition).
    for size in range(len(reserved) + 1) if course.capacity is not None else ():
        for groups in combinations(reserved, size):
            others = {v: 1 for v, s in students.items() if not {*groups} & {*s.groups}}
            program.at_most(others, course.capacity - sum(reserved[group] for group in groups))
    if course.minimum:
        is_open, most = program.variable(), course.capacity or len(students)
        program.at_most(dict.fromkeys(students, -1) | {is_open: course.minimum}, 0)
        program.at_most(dict.fromkeys(students, 1) | {is_open: -most}, 0)
        for v in students:
            program.no_more([v], than=[is_open])


def build(catalogue: Catalogue, figures: list[str]) -> Program:
    required = {name for o in catalogue.offerings for clause in o.requires for name in clause}
    for o in catalogue.offerings:
        if o.self_paced and (o.requires or o.teaches & required):
            sys.exit(f"course {o.course.id}: self-paced prerequisites are not modelled")
    cohort, program = catalogue.cohort, Program({name: {} for name in figures})
    has_minimum = any(o.course.minimum for o in catalogue.offerings)
    for student in cohort.students:
        add_student(program, student, catalogue, exact=has_minimum)

    seated, pooled = defaultdict(dict), defaultdict(list)
    for v, (student, o) in program.enrolments.items():
        seated[o][v] = student
        pooled[o.course.pool, o.period].append(v)
    for o, students in seated.items():
        add_seats(program, o.course, students)
    sizes = {c.pool: c.pool_capacity for c in cohort.courses if c.pool_capacity is not None}
    for (pool, _), variables in pooled.items():
        if pool in sizes:
            program.at_most(dict.fromkeys(variables, 1), sizes[pool])
    return program
