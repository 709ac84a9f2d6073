"""What is in the way of an objective, by trying all that a student could give up and add."""

from collections import Counter
from itertools import combinations

from reference.plans import shared_breaches
from reference.rules import courses_of, judge, learn, obstacles, ways
from reference.timetable import offerings, period_span

# Each with the rules that it stands for. A course that passes more of these is a nearer miss.
OF_A_COURSE = {
    "too_difficult": {"difficulty"},
    "not_available": {"availability"},
    "restricted": {"only"},
    "barred": {"pins"},
}
OF_A_PLAN = {
    "prerequisite": {"prerequisites", "corequisites", "repeat", "parts"},
    "no_hours": {"hours", "max_courses"},
    "no_credits": {"max_credits"},
    "clash": {"clash"},
    "minimum": {"minimum"},
    "full": {"seats", "reserved"},
    "not_planned": set(),
}


def passes(tests, broken):
    """How many of the tests, in turn."""
    return next((n for n, rules in enumerate(tests.values()) if rules & broken), len(tests))


def broken_alone(cohort, student, way):
    never = [pin for pin in cohort.pins if pin.student == student.id and pin.rule == "never"]
    barred = any(
        p.course == o.course.id and p.period in (None, o.period) for p in never for o in way
    )
    return obstacles(cohort.settings, student, way) | ({"pins"} if barred else set())


def merit(cohort, student, taken):
    """More goals are better, and then better ranks."""
    verdict = judge(cohort, student, taken)
    return verdict.goals_met, -sum(verdict.ranks)


def keepable(cohort, student, taken):
    """Each part of a valid schedule that is valid by itself, from the whole to nothing."""
    courses = courses_of(taken)
    for size in range(len(courses), -1, -1):
        for some in combinations(courses, size):
            kept = [o for course in some for o in course]
            if not judge(cohort, student, kept).broken:
                yield kept


def additions(cohort, student, kept, objective):
    """Each set of courses that admit the student and, with those kept, teach them the objective.

    A course is added only for the objective, or for something that an added one needs.
    """
    admitting = [
        way
        for way in ways(cohort)
        if passes(OF_A_COURSE, broken_alone(cohort, student, way)) == len(OF_A_COURSE)
        and not set(way) & set(kept)
    ]
    seen, open_sets = set(), [frozenset()]
    for added in open_sets:
        taken = [*kept, *added]
        is_taught = objective in learn(cohort.settings, student, taken)[0]
        if is_taught and not judge(cohort, student, taken).broken & {
            "prerequisites",
            "corequisites",
        }:
            yield added
            continue
        wanted = {objective}.union(*(x for o in added for x in (*o.requires, *o.corequisites)))
        for way in admitting:
            longer = added.union(way)
            is_new = not any(o.course.id == other.course.id for o in way for other in added)
            if is_new and wanted & set(way[0].course.objectives) and longer not in seen:
                seen.add(longer)
                open_sets.append(longer)


def new_breaches(cohort, plan, index, taken):
    """The rules that would break if one student of a valid plan had this schedule instead."""
    after = [*plan[:index], taken, *plan[index + 1 :]]
    return judge(cohort, cohort.students[index], taken).broken | set(shared_breaches(cohort, after))


def reason(cohort, plan, index, kept, objective):
    """The first obstacle of the nearest gain beside those kept. A reserved seat is "full"."""
    student, settings = cohort.students[index], cohort.settings

    def fits(o):
        opens, closes = period_span(settings, o.period)
        return not o.self_paced or o.minutes <= closes - opens

    if objective in learn(settings, student, plan[index])[0]:
        return "counted"
    if not any(objective in o.course.objectives and fits(o) for o in offerings(cohort).values()):
        return "not_taught"
    teachers = [
        way for way in ways(cohort) if objective in way[0].course.objectives and fits(way[0])
    ]
    if not teachers:
        return "incomplete"
    passed = max(passes(OF_A_COURSE, broken_alone(cohort, student, way)) for way in teachers)
    if passed < len(OF_A_COURSE):
        return list(OF_A_COURSE)[passed]

    load, found = Counter(o for taken in plan for o in taken), ["prerequisite"]
    today = merit(cohort, student, plan[index])
    for added in additions(cohort, student, kept, objective):
        if merit(cohort, student, [*kept, *added]) <= today:
            continue
        broken = new_breaches(cohort, plan, index, [*kept, *added]) - {"minimum"}
        if any(load[o] + (o not in plan[index]) < o.course.minimum for o in added):
            broken.add("minimum")
        found.append(list(OF_A_PLAN)[min(passes(OF_A_PLAN, broken), len(OF_A_PLAN) - 1)])
        left = (o for o in plan[index] if o not in kept and o not in added)
        if found[-1] == "not_planned" and any(1 < load[o] == o.course.minimum for o in left):
            found[-1] = "minimum"
    return max(found, key=list(OF_A_PLAN).index)
