"""The names in pickles. Modules are given without the leading `courseswarm.`."""

from importlib import import_module
from typing import Any

# The module of each class that users can hold. When a class moves, change it here.
HOMES = {
    "Advice": "api.advise",
    "Alternative": "api.advise",
    "Change": "planning.changes",
    "Claim": "planning.verification",
    "Cohort": "api.cohort",
    "ColumnRead": "model.cohort",
    "Course": "model.cohort",
    "Delay": "planning.paths.delays",
    "Enrolment": "model.plan",
    "ExtraSeats": "api.advise",
    "ExtraSection": "api.advise",
    "Function": "optimize.benchmark",
    "InputError": "model.errors",
    "Move": "api.draft",
    "OptimizeResult": "optimize.result",
    "PassedOver": "planning.reasons.misses",
    "Pin": "model.cohort",
    "Problem": "model.errors",
    "Proposal": "api.advise",
    "Report": "studies.report",
    "Result": "api.result",
    "Satisfaction": "planning.figures",
    "Settings": "model.cohort",
    "Student": "model.cohort",
    "Table": "studies.report",
    "Term": "model.cohort",
    "Unmet": "planning.reasons.misses",
    "Verification": "api.verify",
    "Violation": "planning.violations",
    "Waiting": "planning.reasons.waiting",
}

# What the pickles of releases 1.0 and 1.1 name, by module. This never changes. Any of these may be
# moved, renamed or deleted. But pickle takes a class that is still under its old name, so that one
# may only gain fields, at its end and with defaults.
OLD_NAMES = {
    "api.advise": ("Advice", "Alternative", "ExtraSeats", "ExtraSection"),
    "api.cohort": ("Cohort",),
    "api.result": ("Result",),
    "model.cohort": ("ColumnRead", "Course", "Pin", "Settings", "Student", "Term"),
    "model.errors": ("InputError", "Problem"),
    "model.plan": ("Enrolment",),
    "optimize.benchmark": ("Function",),
    "optimize.result": ("OptimizeResult",),
    "planning.advice.seats": ("ExtraSeats",),
    "planning.arrays.ragged": ("Ragged",),
    "planning.changes": ("Change",),
    "planning.figures": ("Satisfaction",),
    "planning.found": ("Found", "Snapshot"),
    "planning.history": ("History",),
    "planning.instance.history": ("History",),
    "planning.options": ("Options",),
    "planning.outcome": ("_rebuild",),
    "planning.paths.delays": ("Delay",),
    "planning.ragged": ("Ragged",),
    "planning.reasons": ("Unmet",),
    "planning.reasons.misses": ("PassedOver", "Unmet"),
    "planning.reasons.waiting": ("Waiting",),
    "planning.run": ("Run",),
    "planning.search.bounds": ("Bound", "Phase", "Standing", "Tier"),
    "planning.search.found": ("Found", "Snapshot"),
    "planning.search.options": ("Options",),
    "planning.search.run": ("Run",),
    "planning.violations": ("Violation",),
    "reading.cohort": ("Cohort",),
    "studies.report": ("Report", "Table"),
}


def public_class(kind: str) -> Any:
    return vars(import_module(f"courseswarm.{HOMES[kind]}"))[kind]
