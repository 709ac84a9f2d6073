"""From a certificate, which may be anyone's, back to the core's evidence."""

import json
from collections.abc import Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from courseswarm._curriculum import NONE, UNLIMITED
from courseswarm._curriculum.evidence import Case, Evidence, Prices
from courseswarm.model.plan import Enrolment
from courseswarm.planning.certificate.names import Json, row_names
from courseswarm.planning.instance import Instance

T = TypeVar("T")
_KINDS = {int: "a whole number", str: "text", list: "a list", dict: "an object"}
_TIER_KEYS, _ROW_KEYS = ("figure", "level"), ("course", "period", "rule", "courses", "groups")


class FlawError(ValueError):
    """Something in a certificate is missing, or makes no sense for this cohort."""


def entry(data: Any, key: str, kind: type[T]) -> T:
    value = data.get(key) if isinstance(data, dict) else None
    if type(value) is not kind:
        raise FlawError(f'"{key}" is missing, or is not {_KINDS[kind]}')
    if isinstance(value, int) and abs(value) >= 2**62:
        raise FlawError(f'"{key}" is too large')
    return value


def previous_rows(certificate: Json) -> tuple[Enrolment, ...]:
    return tuple(
        Enrolment(
            entry(row, "student", str),
            entry(row, "period", int),
            entry(row, "course", str),
            entry(row, "result", str),
            tuple(map(str, entry(row, "objectives", list))),
        )
        for row in entry(certificate, "previous", list)
    )


class ReadEvidence(NamedTuple):
    evidence: Evidence
    kinds: NDArray[np.int32]  # the group of each student, or NONE


class EvidenceReader:
    """`tiers` has the name of each of the aim's tiers."""

    def __init__(self, instance: Instance, tiers: Sequence[Json]) -> None:
        self._instance = instance
        self._tiers = {_key(name, _TIER_KEYS): place for place, name in enumerate(tiers)}
        self._rows = {_key(name, _ROW_KEYS): row for row, name in enumerate(row_names(instance))}

    def tier(self, name: Any) -> int:
        return _look_up(self._tiers, name, _TIER_KEYS, "the aim")

    def read(self, data: Any) -> ReadEvidence:
        held = entry(data, "held", list)
        if list(map(self.tier, held)) != list(range(len(held))):
            raise FlawError("the figures that it holds are not the aim's first ones, in order")
        kinds = np.full(len(self._instance.ids), NONE, np.int32)
        for number, group in enumerate(entry(data, "groups", list)):
            for id in group if isinstance(group, list) else [group]:
                kinds[self._student(id)] = number
        totals = [entry(tier, "total", int) for tier in held]
        cases = list(map(self._case, entry(data, "cases", list)))
        return ReadEvidence(Evidence(entry(data, "bound", int), totals, cases), kinds)

    def _case(self, case: Any) -> Case:
        if isinstance(case, dict) and "question" in case:
            question = entry(case, "question", dict)
            student = self._student(question["student"]) if "student" in question else NONE
            return Case(student, self._offering(question), _place(case, "yes"), _place(case, "no"))
        return Case(
            Prices(
                entry(case, "weight", int),
                [(self.tier(one), entry(one, "price", int)) for one in entry(case, "held", list)],
                [(self._row(one), entry(one, "price", int)) for one in entry(case, "seats", list)],
                [
                    (_place(one, "group"), self._offering(one), entry(one, "price", int))
                    for one in entry(case, "linking", list)
                ],
            )
        )

    def _row(self, name: Any) -> int:
        return _look_up(self._rows, name, _ROW_KEYS, "the cohort")

    def _offering(self, name: Any) -> int:
        if (row := self._row(name)) >= len(self._instance.offerings):
            raise FlawError(f"{_key(name, _ROW_KEYS)} is not an offering")
        return row

    def _student(self, id: Any) -> int:
        if not isinstance(id, str) or id not in self._instance.student_index:
            raise FlawError(f"the cohort has no student {json.dumps(id)}")
        return self._instance.student_index[id]


def _key(name: Any, keys: Sequence[str]) -> str:
    stated = {key: name[key] for key in keys if key in name} if isinstance(name, dict) else name
    return json.dumps(stated, ensure_ascii=False)


def _look_up(places: dict[str, int], name: Any, keys: Sequence[str], owner: str) -> int:
    if (key := _key(name, keys)) not in places:
        raise FlawError(f"{owner} has no {key}")
    return places[key]


def _place(data: Any, key: str) -> int:
    """A place in a list. The verifier refuses a branch that leads nowhere."""
    value = data.get(key) if isinstance(data, dict) else None
    return value if type(value) is int and 0 <= value < UNLIMITED else NONE
