"""From the core's evidence to plain data."""

import json
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from courseswarm._curriculum import NONE
from courseswarm._curriculum.evidence import Case, Evidence
from courseswarm.planning.certificate.names import FORMAT, Json, fingerprint, row_names
from courseswarm.planning.instance import Instance


def certificate(instance: Instance, aim: str, tiers: list[Json], head_count: Json | None) -> Json:
    history = instance.history
    data: Json = {"format": FORMAT, "cohort": fingerprint(instance), "aim": aim}
    data["from_period"] = history.from_period
    data["previous"] = [row._asdict() for row in (*history.past, *history.ahead)]
    return data | {"tiers": tiers, "head_count": head_count}


class EvidenceWriter:
    """`tiers` has the name of each of the aim's tiers, and `kinds` the kind of each student."""

    def __init__(self, instance: Instance, tiers: Sequence[Json], kinds: NDArray[np.int32]) -> None:
        self._ids, self._rows, self._tiers = instance.ids, row_names(instance), tiers
        self._kinds = kinds

    def write(self, name: Json, evidence: Evidence) -> Json:
        groups: dict[int, int] = {}  # the number of each kind that a linking row names
        cases = [self._case(case, groups) for case in evidence.cases]
        members = defaultdict[int, list[str]](list)
        for id, kind in zip(self._ids, self._kinds.tolist() if groups else (), strict=False):
            members[kind].append(id)
        held = [tier | {"total": n} for tier, n in zip(self._tiers, evidence.held, strict=False)]
        listed = [members[kind] for kind in groups]
        return name | {"bound": evidence.bound, "held": held, "groups": listed, "cases": cases}

    def _case(self, case: Case, groups: dict[int, int]) -> Json:
        if case.is_divided:
            who = {} if case.student == NONE else {"student": self._ids[case.student]}
            return {"question": who | self._rows[case.offering], "yes": case.yes, "no": case.no}
        prices = case.prices
        return {
            "weight": prices.weight,
            "held": [self._tiers[tier] | {"price": price} for tier, price in prices.held],
            "seats": [self._rows[row] | {"price": price} for row, price in prices.seats],
            "linking": [
                self._rows[row] | {"group": groups.setdefault(kind, len(groups)), "price": price}
                for kind, row, price in prices.linking
            ],
        }


def as_text(value: Any, indent: str = "") -> str:
    """JSON with one price on each line."""
    inner = indent + " "
    if isinstance(value, dict) and any(map(_is_table, value.values())):
        lines = (f"{json.dumps(key)}: {as_text(item, inner)}" for key, item in value.items())
        return f"{{\n{inner}" + f",\n{inner}".join(lines) + f"\n{indent}}}"
    if _is_table(value):
        lines = (as_text(item, inner) for item in value)
        return f"[\n{inner}" + f",\n{inner}".join(lines) + f"\n{indent}]"
    return json.dumps(value)


def _is_table(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict | list)
