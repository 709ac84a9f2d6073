"""What differs between two versions: in their figures, their cohorts and each student's courses."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields
from operator import attrgetter
from typing import NamedTuple

import courseswarm as cs
from courseswarm.reports.page.words import label
from courseswarm.web.view import View


class Figure(NamedTuple):
    name: str
    before: float
    after: float
    better: int  # 1 if more is better, -1 if less is


@dataclass
class Comparison:
    before: View
    after: View

    def figures(self) -> list[Figure]:
        """Without those that are 0 on both sides, or that only repeat another."""
        sides = self.before, self.after

        def figure(name: str, of: Callable[[cs.Result], float], better: int) -> Figure:
            return Figure(name, of(sides[0].result), of(sides[1].result), better)

        rows = [
            figure("Students served", attrgetter("served"), 1),
            figure("Goals met", attrgetter("goals_met"), 1),
        ]
        if any(view.close_up.has_ranks for view in sides):
            rows.append(figure("Goals met by a first choice", lambda f: sum(f.ranks[:1]), 1))
            rows.append(figure("Rank sum", attrgetter("rank_sum"), -1))
        if any(view.display.spans_terms for view in sides):
            rows.append(figure("Terms to finish", attrgetter("finish"), -1))
        others = (
            figure("Outside preferred times", attrgetter("outside"), -1),
            figure("Credits", attrgetter("credits"), 0),
            figure("Hours of study", lambda f: round(f.study_minutes / 60), 0),
            figure("Broken rules", lambda f: sum(f.broken.values()), -1),
        )
        return rows + [row for row in others if row.before or row.after]

    def students(self) -> list[str]:
        """The ids of those whose courses differ."""
        old, new = self.before, self.after
        return [
            id for id in new.taken | old.taken if old.taken_of(id, new) != new.taken.get(id, [])
        ]

    def edits(self) -> list[str]:
        return list(self._edits())

    def _edits(self) -> Iterator[str]:
        old, new = self.before, self.after
        if old.cohort.settings != new.cohort.settings:
            yield "The calendar or another setting differs."
        if old.cohort.students != new.cohort.students:
            was, now = ({s.id: s for s in view.cohort.students} for view in (old, new))
            changed = sum(was[id] != student for id, student in now.items() if id in was)
            added, removed = len(now.keys() - was), len(was.keys() - now)
            yield f"Students: {added:,} added, {removed:,} removed and {changed:,} changed."
        for id, course in (old.courses | new.courses).items():
            if id not in old.courses or id not in new.courses:
                yield f"{label(course)} was {'added' if id in new.courses else 'removed'}."
            elif old.courses[id] != course:
                differences = "; ".join(_differences(old.courses[id], course))
                yield f"{label(course)}: {differences}."
        for verb, ones, others in (("New", new, old), ("Lifted", old, new)):
            kept = set(others.cohort.pins)
            yield from (f"{verb} pin: {_pin(pin)}." for pin in ones.cohort.pins if pin not in kept)


def _differences(old: cs.Course, new: cs.Course) -> Iterator[str]:
    def shown(value: object) -> str:
        text = ", ".join(map(str, value)) if isinstance(value, tuple) else value
        return "blank" if text in ("", None) else str(text)

    for name in (field.name for field in fields(cs.Course)):
        if (was := getattr(old, name)) != (now := getattr(new, name)):
            yield f"{name.replace('_', ' ')} from {shown(was)} to {shown(now)}"


def _pin(pin: cs.Pin) -> str:
    return f"{pin.student} {'must take' if pin.rule == 'must' else 'never takes'} {pin.course}"
