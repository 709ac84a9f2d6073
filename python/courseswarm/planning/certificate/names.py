"""What a certificate calls things. It uses the cohort's own ids, so that anyone can check it."""

import json
from dataclasses import MISSING, fields
from typing import Any

from courseswarm.planning.instance import Instance

FORMAT = 1
FILE = "certificate.json"
Json = dict[str, Any]

_FOR_SHOW = ("name", "title", "start_is_default", "periods_is_default")  # no plan depends on them


def tier_name(figure: str, level: float) -> Json:
    """Only shares and ranks have a tier for each level."""
    return {"figure": figure, "level": level} if level else {"figure": figure}


def row_names(instance: Instance) -> list[Json]:
    """Of each offering, and then of each limit that students share."""
    offerings = [{"course": course, "period": period} for course, period in instance.offering_index]
    names: list[Json] = list(offerings)
    for limit in instance.limits:
        courses = sorted(str(offerings[index]["course"]) for index in limit.offerings)
        period, groups = offerings[limit.offerings[0]]["period"], sorted(limit.exempt)
        names.append(
            {"rule": limit.rule.name, "courses": courses, "period": period, "groups": groups}
        )
    return names


def fingerprint(instance: Instance) -> str:
    """The same for cohorts that pose the same problem, whatever the order of their rows.

    Fields at their defaults are left out, so that a later release's new fields don't change it.
    """
    from hashlib import sha256

    cohort, digest = instance.cohort, sha256()
    for table in [cohort.settings], cohort.students, cohort.courses, cohort.pins:
        for row in sorted(map(_as_text, table)):
            digest.update(row.encode())
    return digest.hexdigest()


def _as_text(row: Any) -> str:
    stated = {}
    for field in fields(row):
        value = getattr(row, field.name)
        if field.name not in _FOR_SHOW and (field.default is MISSING or value != field.default):
            stated[field.name] = float(value) if isinstance(value, int) else value
    return json.dumps(stated, sort_keys=True, default=str)
