"""The rules on one student. A course is a tuple of offerings: one, or the sections taken."""

from collections import namedtuple
from itertools import combinations, product
from math import inf

from reference.requests import ranks_met, requests
from reference.timetable import clash, is_free, is_preferred, offerings, period_span

# `ranks` has the rank of each goal met, and `credits` are in hundredths.
Verdict = namedtuple(
    "Verdict", "goals_met broken served ranks finish outside credits study_minutes"
)


def courses_of(taken):
    in_parts = {}
    for o in taken:
        if o.course.part:
            in_parts.setdefault((frozenset(o.course.objectives), o.period), []).append(o)
    return [(o,) for o in taken if not o.course.part] + [tuple(s) for s in in_parts.values()]


def is_whole(course):
    """One section of each part that one link offers, and the parent of each."""
    chosen, sections = [o.course for o in course], course[0].sections

    def completes(link):
        parts = {row.part for row in sections if row.link in ("", link)}
        return sorted(parts) == sorted(row.part for row in chosen) and all(
            row.link in ("", link) for row in chosen
        )

    links = {row.link for row in sections if row.link} or {""}
    parents = {row.parent for row in chosen if row.parent}
    return not sections or (parents <= {row.id for row in chosen} and any(map(completes, links)))


def ways(cohort):
    """Every whole course that could be taken."""
    found = []
    for course in courses_of(offerings(cohort).values()):
        parts = sorted({o.course.part for o in course})
        picks = product(*([None, *(o for o in course if o.course.part == p)] for p in parts))
        found += [way for some in picks if (way := tuple(filter(None, some))) and is_whole(way)]
    return found


def credits_of(course):
    return max(round(100 * o.course.credits) for o in course)


def end_of(settings, course, known):
    """When a course teaches, given from when each objective is known. Never, if it is too early."""
    needs = [either for o in course for either in o.requires]
    ready = max((min(known.get(x, inf) for x in either) for either in needs), default=-inf)
    opens, closes = period_span(settings, course[0].period)
    if course[0].self_paced:
        end = max(opens, ready) + course[0].minutes
        return end if end <= closes else inf
    spans = [span for o in course for span in o.meetings or [(opens, closes)]]
    return max(end for _, end in spans) if ready <= min(spans)[0] else inf


def completed(settings, student, courses):
    """Those that come late enough to teach."""
    known, before = dict.fromkeys(student.knows, -inf), None
    while known != before:
        before = dict(known)
        for course in courses:
            end = end_of(settings, course, known)
            known |= {x: min(end, known.get(x, inf)) for x in course[0].course.objectives}
    return [course for course in courses if end_of(settings, course, known) < inf]


def knowledge(student, courses):
    return frozenset(student.knows).union(*(course[0].course.objectives for course in courses))


def learn(settings, student, taken):
    """What the student ends up knowing, and whether each whole course came late enough."""
    whole = list(filter(is_whole, courses_of(taken)))
    done = completed(settings, student, whole)
    return knowledge(student, done), len(done) == len(whole)


def obstacles(settings, student, taken):
    """The broken rules that no further course could mend."""
    courses = courses_of(taken)
    periods = [[c for c in courses if c[0].period == p] for p in {o.period for o in taken}]
    minutes = inf if student.hours is None else round(60 * student.hours)
    credits = inf if student.max_credits is None else round(100 * student.max_credits)
    broken = {
        "hours": any(sum(o.minutes for c in some for o in c) > minutes for some in periods),
        "max_courses": any(len(some) > student.max_courses for some in periods),
        "max_credits": any(sum(map(credits_of, some)) > credits for some in periods),
        "availability": not all(is_free(settings, student, o) for o in taken),
        "clash": any(clash(settings, x, y) for x, y in combinations(taken, 2)),
        "difficulty": any(o.course.difficulty > student.ability for o in taken),
        "only": any(o.course.only and not {*o.course.only} & {*student.groups} for o in taken),
        "repeat": len({o.course.id for o in taken}) < len(taken),
    }
    return {rule for rule in broken if broken[rule]}


def judge(cohort, student, taken):
    """The figures of one schedule, and the rules that it breaks, apart from `needless`."""
    settings, courses, asked = cohort.settings, courses_of(taken), requests(cohort, student)
    whole = list(filter(is_whole, courses))
    done = completed(settings, student, whole)
    ranks = ranks_met(asked, knowledge(student, done))

    def is_taken(pin):
        return any(o.course.id == pin.course and pin.period in (None, o.period) for o in taken)

    broken = {
        "parts": len(whole) < len(courses),
        "prerequisites": len(done) < len(whole),
        "corequisites": any(
            not either & knowledge(student, [c for c in done if c[0].period <= o.period])
            for o in taken
            for either in o.corequisites
        ),
        "pins": any(
            is_taken(pin) != (pin.rule == "must")
            for pin in cohort.pins
            if pin.student == student.id
        ),
    }
    return Verdict(
        goals_met=len(ranks),
        broken=obstacles(settings, student, taken) | {rule for rule in broken if broken[rule]},
        served=len(ranks) == sum(request.need for request in asked),
        ranks=ranks,
        finish=max((o.period for o in taken), default=0),
        outside=sum(not is_preferred(settings, student, o) for o in taken),
        credits=sum(map(credits_of, courses)),
        study_minutes=sum(o.minutes for o in taken),
    )


def is_as_good(verdict, other):
    same = verdict.goals_met == other.goals_met and sum(verdict.ranks) == sum(other.ranks)
    return same and not verdict.broken and not other.broken


def has_needless(cohort, student, taken):
    """Whether one course could go at no loss. That is a rule only in a cohort with a minimum."""
    verdict = judge(cohort, student, taken)
    return any(
        is_as_good(judge(cohort, student, [o for o in taken if o not in course]), verdict)
        for course in courses_of(taken)
    )
