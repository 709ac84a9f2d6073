"""Tiny seeded cohorts, in which each feature beyond plain goals can be switched on."""

import os
import random
from dataclasses import replace
from datetime import date
from itertools import cycle

import courseswarm as cs
from reference.rules import ways
from reference.timetable import offerings

TOPICS = list("abcde")
ZONES = ["", "", "", "America/New_York", "Asia/Shanghai"]
DAYS = ["Sat", "Sun", "Fri Mon", "day 1", "day 2 3", "2027-03-28", "Tue Wed"]
WINDOWS = ["Fri Sat Sun Mon 08:00-16:00", "Sat Sun 00:00-12:00; Sat Sun Tue 12:00-00:00"]
TERMS = [
    {"name": "Early 2027", "start": date(2027, 3, 26), "end": date(2027, 3, 29)},
    {"name": "Middle 2027", "start": date(2027, 4, 2), "end": date(2027, 4, 13)},
    {"name": "Late 2027", "start": date(2027, 4, 14), "end": date(2027, 4, 18)},
]


def random_course(rng, number):
    hour, days = rng.choice([2, 9, 9, 10, 14, 23]), rng.choice(DAYS)
    meets = f"{days} {hour:02}:00-{(hour + 2) % 24:02}:00" if rng.random() < 0.6 else ""
    return cs.Course(
        f"C{number}",
        rng.sample(TOPICS, rng.choice([1, 1, 2, 3])),
        difficulty=rng.choice([1, 1, 1, 2, 4]),
        hours=rng.choice([None, 1.5] if meets else [1, 2, 3, 30, 50]),
        capacity=rng.choice([1, 1, 1, 2, None]),
        meets=meets,
        timezone=rng.choice(ZONES),
        requires=rng.sample(TOPICS, rng.choice([0, 0, 0, 1, 1, 2])),
        periods=rng.choice([(), (1,), (2,)]),
    )


def random_student(rng, number, priorities):
    return cs.Student(
        f"S{number}",
        rng.sample(TOPICS, rng.choice([1, 2, 2, 3, 4])),
        ability=rng.choice([1, 3, 5, 5]),
        hours=rng.choice([None, None, 3, 5]),
        available=rng.choice(["", "", "", *WINDOWS]),
        timezone=rng.choice(ZONES),
        knows=rng.sample(TOPICS, rng.choice([0, 0, 1])),
        max_courses=rng.choice([1, 2, 80, 80]),
        priority=rng.choice([0.5, 1, 1, 2.25]) if priorities else 1,
    )


class Draft:
    """A cohort in the making. Each method named in FEATURES adds that feature."""

    def __init__(self, rng, students, courses):
        self.rng, self.students, self.courses, self.pinned = rng, students, courses, []
        self.settings = {"start": date(2027, 3, 26), "period_days": 3, "periods": 2}
        self.common = {}

    def cohort(self):
        settings = self.settings | self.common | {"timezone": "Europe/Berlin"}
        return cs.Cohort(self.students, self.courses, pins=self.pinned, **settings)

    def vary(self, rows, **options):
        """Draws each field of each row from its options."""
        rows[:] = [
            replace(row, **{field: self.rng.choice(some) for field, some in options.items()})
            for row in rows
        ]

    def vary_some(self, chance, fields_of):
        self.courses = [
            replace(c, **fields_of(c)) if self.rng.random() < chance else c for c in self.courses
        ]

    def close_times(self):
        hour = self.rng.choice(["09:00-10:00", "10:00-11:00", "10:30-12:00", "11:15-12:00"])
        return {"meets": f"{self.rng.choice(['Sat Mon', 'Sat Mon', 'Sun Tue'])} {hour}"}

    def needs(self, course):
        """Clauses over what other courses teach."""
        taught = {x for c in self.courses for x in c.objectives} - set(course.objectives)
        others = sorted(taught) if len(taught) > 1 else TOPICS
        sizes = self.rng.choice([[1], [2], [2], [2, 1], [2, 2]])
        return [" or ".join(self.rng.sample(others, size)) for size in sizes]

    def loosen(self):
        """Lifts most of the plain obstacles, so that the added features decide the plan."""
        self.vary(self.students, ability=[5], available=[""], hours=[None] * 7 + [5])
        self.vary(self.students, max_courses=[2, 80, 80, 80])
        self.vary(self.courses, requires=[()], timezone=[""], capacity=[1, 2, 2, 3, 3])
        self.vary_some(1, lambda c: {"hours": c.hours and min(c.hours, 3)})
        # The last course may be split into parts, and then nothing else stands in for it.
        topics = cycle(TOPICS[:-1])
        self.vary_some(1, lambda c: {"objectives": [next(topics)]})
        self.courses[-1] = replace(self.courses[-1], objectives=TOPICS[-1:])
        self.vary_some(0.1, lambda c: {"objectives": self.rng.sample(TOPICS, 2)})
        if self.rng.random() < 0.5:
            self.vary(self.courses, periods=[(1,)] * 5 + [()])
        self.vary(self.students, goals=[self.rng.sample(TOPICS, n) for n in (1, 2, 2, 3, 3, 4)])

    def choices(self):
        forms = ["{}", "{} or {}", "{} > {}", "{} > {} > {}", "{} > {} or {}", "{} or {} > {}"]
        forms += ["2 of {} > {} > {}", "2 of {} or {} or {}", "2 of {} > {} or {} > {}"]
        forms += ["{} > {} > {} > {}", "3 of {} > {} > {} > {}"]
        for n, student in enumerate(self.students):
            picked = self.rng.choices(forms, k=self.rng.choice([1, 1, 2, 2, 3]))
            goals = [form.format(*self.rng.sample(TOPICS, 4)) for form in picked]
            self.students[n] = replace(student, goals=goals)

    def sisters(self):
        first = self.courses[0]
        self.courses[1:3] = [
            replace(first, id=c.id, **(self.close_times() if first.hours else {}))
            for c in self.courses[1:3]
        ]
        self.courses[:3] = [
            replace(c, capacity=self.rng.choice([2, 3, 4, 4, None])) for c in self.courses[:3]
        ]

    def parts(self):
        def section(course, part, number):
            timed = self.rng.random() < 0.8
            return replace(
                course,
                id=f"{course.id}-{part}{number}",
                part=part,
                meets=self.close_times()["meets"] if timed else "",
                hours=None if timed else self.rng.choice([None, 1]),
                capacity=self.rng.choice([1, 1, 1, 2, 3]),
                requires=self.rng.choice([course.requires, course.requires, ()]),
                periods=self.rng.choice([course.periods] * 5 + [(1,)]),
            )

        count = self.rng.choice([1, 1, 2])
        shapes = [(2, 2), (2, 2), (2, 1), (1, 2), (2, 2, 1), (2, 2, 2)][: 6 if count == 1 else 4]
        self.courses[-count - 1 :] = [
            section(course, part, number)
            for course in self.courses[-count:]
            for part, n in zip(["Lecture", "Lab", "Seminar"], self.rng.choice(shapes), strict=False)
            for number in range(1, n + 1)
        ]

    def links(self):
        links = cycle(self.rng.choice(["AB", "ABB", "ABBA"]))
        self.vary_some(0.8, lambda c: {"link": next(links) if c.part else ""})

    def parents(self):
        def parent(course):
            above = {"Lab": "Lecture", "Seminar": self.rng.choice(["Lab", "Lecture"])}
            rows = [c for c in self.courses if c.objectives == course.objectives]
            ids = [c.id for c in rows if c.part == above.get(course.part)]
            return {"parent": self.rng.choice(ids or [""])}

        self.vary_some(0.9, parent)

    def travel(self):
        """Meetings follow each other with 0, 15 or 30 minutes between them."""
        self.common["travel"] = self.rng.choice([15, 30, 45])
        hours = cycle(["09:00-10:00", "10:00-11:00", "11:15-12:00", "12:30-13:00"])
        self.vary_some(0.9, lambda c: {"meets": f"Sat Mon {next(hours)}", "timezone": ""})
        self.vary(self.courses, site=["North", "North", "South", "South", "West", ""])

    def weeks(self):
        self.settings["period_days"] = 12
        weeks = [(1,), (2,), (2,), (1, 3), (2, 3)]
        self.vary_some(0.7, lambda c: self.close_times() | {"weeks": self.rng.choice(weeks)})

    def terms(self):
        count = self.rng.choice([2, 3])
        self.settings = {"terms": TERMS[:count]}
        self.vary_some(0.2, lambda c: {} if c.part else {"periods": (count,)})

    def holidays(self):
        days = [date(2027, 3, day) for day in range(26, 32)] + [date(2027, 4, 3)]
        self.common["holidays"] = sorted(self.rng.sample(days, 2))

    def credits(self):
        self.vary(self.courses, credits=[0, 1, 2, 2, 3, 1.25])
        self.vary(self.students, max_credits=[None, 2, 3, 3.25, 4])
        self.vary_some(
            0.3, lambda c: {"meets": "", "weeks": (), "hours": None} if c.credits else {}
        )

    def alternatives(self):
        self.vary_some(0.4, lambda c: {"requires": self.needs(c)})

    def corequisites(self):
        self.vary_some(0.3, lambda c: {"corequisites": self.needs(c)})
        if self.rng.random() < 0.4:
            a, b = self.rng.sample(range(len(self.courses)), 2)
            for n, other in (a, self.courses[b]), (b, self.courses[a]):
                needed = sorted(set(other.objectives) - set(self.courses[n].objectives))
                self.courses[n] = replace(self.courses[n], corequisites=needed[:1])

    def prefers(self):
        self.vary(
            self.students, prefers=["", "Sat Mon 09:00-11:00", "Sun Tue 08:00-12:00", *WINDOWS]
        )

    def minimum(self):
        def sizes(course):
            least = self.rng.choice([2, 2, 3])
            return {"minimum": least, "capacity": self.rng.choice([least, least + 1, None])}

        self.vary_some(0.5, sizes)

    def pools(self):
        for name in self.rng.choice(["P", "P", "PQ"]):
            free = [n for n, course in enumerate(self.courses) if not course.pool]
            members = self.rng.sample(free, min(len(free), self.rng.choice([2, 3])))
            least = max([1] + [self.courses[n].minimum for n in members])
            for n in members:
                size = least + self.rng.choice([0, 0, 1]) if n == members[0] else None
                self.courses[n] = replace(self.courses[n], pool=name, pool_capacity=size)

    def groups(self):
        self.vary(self.students, groups=[(), ("X",), ("Y",), ("X", "Y"), ("Z",)])

    def only(self):
        self.groups()
        self.vary(self.courses, only=[(), (), (), ("X",), ("Y", "Z")])

    def reserved(self):
        def seats(course):
            reserved = self.rng.choice([["X=1"], ["Y=2"], ["X=1", "Y=1"], ["X=1", "Z=1"]])
            held = sum(int(item[-1]) for item in reserved)
            capacity = max(course.minimum, held + self.rng.randrange(2))
            return {"reserved": reserved, "capacity": capacity}

        self.groups()
        self.vary_some(0.6, seats)

    def priorities(self):
        self.vary(self.students, priority=[0.5, 1, 1, 2.25])

    def twins(self):
        for n in range(max(1, len(self.students) - self.rng.choice([1, 2])), len(self.students)):
            self.students[n] = replace(self.rng.choice(self.students[:n]), id=self.students[n].id)

    def pins(self):
        for student in self.students[: self.rng.choice([1, 2])]:
            course, rule = self.rng.choice(self.courses), self.rng.choice(["must", "never"])
            period = self.rng.choice([None, None, *course.periods])
            self.pinned.append(cs.Pin(student.id, course.id, rule=rule, period=period))


# In the order in which they are added.
FEATURES = (
    *("choices", "sisters", "parts", "links", "parents", "travel", "weeks", "terms", "holidays"),
    *("credits", "alternatives", "corequisites", "prefers", "minimum", "pools", "only"),
    *("reserved", "priorities", "twins", "pins"),
)


def random_cohort(seed, students=4, courses=6, priorities=False, features=()):
    """Short periods across a change of clocks, with every plain rule and the given FEATURES."""
    rng, features = random.Random(seed), set(features)
    draft = Draft(
        rng,
        [random_student(rng, number, priorities) for number in range(students)],
        [random_course(rng, number) for number in range(courses)],
    )
    if features & {"links", "parents"}:
        features.add("parts")
    if features and rng.random() < 0.7:
        draft.loosen()
    for feature in sorted(features, key=FEATURES.index):
        getattr(draft, feature)()
    return draft.cohort()


def seeds(default):
    """COURSESWARM_SEEDS=5000 makes a longer run of the property tests."""
    return range(max(default, int(os.environ.get("COURSESWARM_SEEDS", 0))))


def features_of(seed):
    """None, then each in turn: alone, with choices, with a few others, and with most others."""
    rng, (lap, turn) = random.Random(seed), divmod(seed, len(FEATURES) + 2)
    others = [feature for feature in FEATURES if rng.random() < [0, 0, 0.2, 0.6][lap % 4]]
    chosen = {*FEATURES[turn : turn + 1], *others, *(["choices"] if lap % 2 else [])}
    if lap and rng.random() < 0.4:  # these are hard on a bound only when they meet
        chosen |= {"choices", "minimum", "twins"}
    return sorted(chosen)


def varied_cohort(seed, features=(), **sizes):
    return random_cohort(seed, features=[*features_of(seed), *features], **sizes)


def with_many_prerequisites(cohort, copies=12):
    """The same problem, but each objective has copies, taught, known and required with it."""

    def copied(items):
        marked = ([f"{x}{n}" for x in item.split(" or ")] for item in items for n in range(copies))
        return [*items, *map(" or ".join, marked)]

    fields = ["objectives", "requires", "corequisites"]
    courses = (replace(c, **{f: copied(getattr(c, f)) for f in fields}) for c in cohort.courses)
    students = (replace(student, knows=copied(student.knows)) for student in cohort.students)
    return cohort._with(students=tuple(students), courses=tuple(courses))


def random_rows(cohort, rng):
    """Any plan at all: mostly whole courses, with stray sections and repeats among them."""
    pieces = 3 * ways(cohort) + [(o,) for o in offerings(cohort).values()]
    return [
        cs.Enrolment(student.id, o.period, o.course.id)
        for student in cohort.students
        for piece in rng.choices(pieces, k=rng.choice([0, 1, 1, 2, 2, 3, 4]) if pieces else 0)
        for o in piece
    ]
