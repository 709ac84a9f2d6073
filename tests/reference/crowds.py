"""Seeded cohorts in which many students are alike, and courses are on the edge of running."""

import random
from dataclasses import replace

from reference.cohorts import FEATURES, TOPICS, Draft, random_course, random_student

_RULES = [feature for feature in FEATURES if feature not in ("twins", "minimum", "pins")]


def crowded_cohort(seed, students):
    """Half have few rules but ranked lists and minimums. The others mix in every rule."""
    rng = random.Random(seed)
    kinds = rng.randint(2, 4) if students < 20 else rng.randint(6, 12)
    draft = Draft(
        rng,
        [random_student(rng, number, False) for number in range(kinds)],
        [random_course(rng, number) for number in range(rng.randint(4, 5) + (students >= 20))],
    )
    draft.loosen()
    _rank_lists(draft)
    chance = rng.choice([0, 0.05, 0.2, 0.4])
    rules = {rule for rule in _RULES if rng.random() < chance}
    if rules & {"links", "parents"}:
        rules.add("parts")
    if chance < 0.1:
        draft.vary(draft.courses, periods=[(1,)], meets=[""], hours=[1, 1, 2], difficulty=[1])
    for rule in sorted(rules, key=FEATURES.index):
        getattr(draft, rule)()
    models = draft.students + rng.choices(draft.students, k=students - kinds)
    draft.students = [replace(model, id=f"S{n}") for n, model in enumerate(models)]
    _tighten(draft)
    if rng.random() < chance:
        draft.pins()
    return draft.cohort()


def _rank_lists(draft):
    rng, taught = draft.rng, sorted({x for c in draft.courses for x in c.objectives})
    pool = taught if len(taught) > 2 else TOPICS
    for n, student in enumerate(draft.students):
        lists = [rng.sample(pool, rng.randint(1, 3)) for _ in range(rng.choice([1, 1, 2]))]
        draft.students[n] = replace(student, goals=[" > ".join(names) for names in lists], knows=())


def _tighten(draft):
    """Each course's sizes lie near its even share of the students."""
    rng, share = draft.rng, max(2, len(draft.students) // 3)
    scale = max(1, share // 3)
    for n, course in enumerate(draft.courses):
        least = rng.randint(2, share + 1) if rng.random() < 0.6 else 0
        seats = max(least, rng.randint(1, share)) + rng.choice([0, 0, 0, 1, 1, scale, -1])
        held = {
            group: int(count) * scale for group, count in (r.split("=") for r in course.reserved)
        }
        draft.courses[n] = replace(
            course,
            minimum=0 if course.pool else least,
            capacity=max(seats, sum(held.values())),
            reserved=[f"{group}={count}" for group, count in held.items()],
            pool_capacity=course.pool_capacity and course.pool_capacity * scale,
        )
