"""The rules that students share, and the figures of a whole plan."""

from collections import Counter
from fractions import Fraction
from itertools import combinations

from reference.requests import requests
from reference.rules import has_needless, judge
from reference.timetable import offerings


def schedules_of(cohort, rows):
    """A list of offerings for each student, from rows that name real students and offerings."""
    offered, taken = offerings(cohort), {student.id: [] for student in cohort.students}
    for row in rows:
        taken[row.student].append(offered[row.course, row.period])
    return list(taken.values())


def has_minimum(cohort):
    return any(o.course.minimum for o in offerings(cohort).values())


def takes_reserved_seat(course, students):
    """Whether, for some groups, those in none of them outnumber the seats left to them."""
    reserved = dict(item.rsplit("=", 1) for item in course.reserved)
    return any(
        sum(not set(groups) & set(student.groups) for student in students)
        > course.capacity - sum(int(reserved[group]) for group in groups)
        for size in range(1, len(reserved) + 1)
        for groups in combinations(reserved, size)
    )


def shared_breaches(cohort, plan):
    """By rule, the offerings and pools that the schedules of the first students break it in."""
    seated, pooled, broken = {}, Counter(), Counter()
    for student, taken in zip(cohort.students, plan, strict=False):
        for o in taken:
            seated.setdefault(o, []).append(student)
            pooled[o.course.pool, o.period] += 1
    for o, students in seated.items():
        broken["seats"] += o.course.capacity is not None and len(students) > o.course.capacity
        broken["minimum"] += len(students) < o.course.minimum
        broken["reserved"] += bool(o.course.reserved) and takes_reserved_seat(o.course, students)
    sizes = {c.pool: c.pool_capacity for c in cohort.courses if c.pool_capacity is not None}
    broken["seats"] += sum(n > sizes[pool] for (pool, _), n in pooled.items() if pool in sizes)
    return +broken


def figures(cohort, rows):
    """The figures of summary.json."""
    plan = schedules_of(cohort, rows)
    pairs = list(zip(cohort.students, plan, strict=True))
    verdicts = [judge(cohort, *pair) for pair in pairs]
    broken = shared_breaches(cohort, plan) + Counter(rule for v in verdicts for rule in v.broken)
    if has_minimum(cohort):
        broken["needless"] = sum(has_needless(cohort, *pair) for pair in pairs)
    ranks = [rank for v in verdicts for rank in v.ranks]

    def total(name):
        return sum(getattr(v, name) for v in verdicts)

    def keeping(*rules):
        return sum(not set(rules) & v.broken for v in verdicts) / len(verdicts)

    shares = {
        "time_total": keeping("hours", "max_courses"),
        "time_slots": keeping("availability", "clash"),
        "difficulty": keeping("difficulty"),
        "seats": 1 - broken["seats"] / max(1, len(offerings(cohort))),
        "goals": total("served") / len(verdicts),
    }
    shares["overall"] = sum(shares.values()) / 5
    return {
        "students": len(verdicts),
        "goals": sum(r.need for student in cohort.students for r in requests(cohort, student)),
        **{n: total(n) for n in ("served", "goals_met", "finish", "outside", "study_minutes")},
        "credits": total("credits") / 100,
        "rank_sum": sum(ranks),
        "ranks": [ranks.count(rank) for rank in range(1, max(ranks, default=0) + 1)],
        "satisfaction": {name: round(100 * share, 4) for name, share in shares.items()},
        "broken": dict(+broken),
    }


def changes(student, taken, previous):
    """Enrolments added and dropped."""
    before = {(row.course, row.period) for row in previous if row.student == student.id}
    return len(before ^ {(o.course.id, o.period) for o in taken})


def uneven_moves(cohort, rows, previous=()):
    """Each move to a sister section that keeps every rule and figure, and evens the two out."""
    plan, offered = schedules_of(cohort, rows), offerings(cohort).values()
    load, strict = Counter(o for taken in plan for o in taken), has_minimum(cohort)

    def family(o):
        return set(o.course.objectives), o.course.part, o.period

    def evens(left, joined, sisters):
        if any(o.course.capacity is None for o in sisters):
            return load[joined] + 1 <= load[left] - 1
        return bool(joined.course.capacity) and Fraction(
            load[joined] + 1, joined.course.capacity
        ) <= Fraction(load[left] - 1, left.course.capacity)

    def is_free_of_cost(index, moved):
        student, taken = cohort.students[index], plan[index]
        return (
            judge(cohort, student, moved) == judge(cohort, student, taken)
            and not (strict and has_needless(cohort, student, moved))
            and not shared_breaches(cohort, [*plan[:index], moved, *plan[index + 1 :]])
            and not (
                previous and changes(student, moved, previous) > changes(student, taken, previous)
            )
        )

    return [
        (cohort.students[index].id, left, joined)
        for index, taken in enumerate(plan)
        for left in taken
        for sisters in [[o for o in offered if family(o) == family(left)]]
        for joined in sisters
        if evens(left, joined, sisters)
        and is_free_of_cost(index, [joined if o is left else o for o in taken])
    ]
