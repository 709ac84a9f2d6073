"""Tiny seeded cohorts in which students must give something up to get anything better."""

import random
from dataclasses import replace

import courseswarm as cs

TOPICS = list("abcde")
HOURS = ["09:00-10:00", "10:00-11:00", "10:30-12:00", "11:00-12:00", "13:00-14:00"]


def overlapping_cohort(seed, students=7):
    """Requests of unequal length that share objectives, with twins and tight limits."""
    rng = random.Random(seed)

    def course(id, topic):
        seats = rng.choice([1, 2, 2, 3])
        others = [other for other in TOPICS if other != topic]
        return cs.Course(
            id,
            [topic, *rng.sample(others, rng.random() < 0.1)],
            meets=f"Mon {rng.choice(HOURS)}",
            credits=rng.choice([1, 2, 3]),
            capacity=seats,
            minimum=rng.choice([0, 0, 0, seats]),
            requires=rng.sample(others, rng.random() < 0.1),
            periods=rng.choice([(1,), (1,), (2,), ()]),
        )

    def request():
        names = rng.sample(TOPICS, rng.choice([1, 2, 3, 3, 4]))
        return "2 of " * (len(names) > 2 and rng.random() < 0.25) + " > ".join(names)

    courses = [course(f"C{n}", topic) for n, topic in enumerate([*TOPICS, rng.choice(TOPICS)])]
    people = [
        cs.Student(
            f"S{n}",
            [request() for _ in range(rng.choice([1, 2, 2, 3]))],
            max_credits=rng.choice([3, 3, 4, None]),
        )
        for n in range(students - 1)
    ]
    people.append(replace(people[0], id=f"S{students - 1}"))
    return cs.Cohort(people, courses, start="2027-03-01", period_days=7, periods=2)
