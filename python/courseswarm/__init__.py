"""Plan who takes which course, and in which order; or minimise any function with HPSO-GA.

The names in ``__all__`` are the public interface. Every other module is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from courseswarm._pickles.imports import watch_imports as _watch_imports

_watch_imports()

__version__ = "1.1.0"

__all__ = [
    "Advice",
    "Change",
    "Cohort",
    "Course",
    "Draft",
    "Enrolment",
    "InputError",
    "Move",
    "OptimizeResult",
    "Optimizer",
    "Pin",
    "Problem",
    "Progress",
    "Result",
    "Student",
    "Unmet",
    "Verification",
    "Violation",
    "advise",
    "cec2013",
    "check",
    "generate",
    "minimize",
    "read",
    "solve",
    "studies",
    "verify",
]

if TYPE_CHECKING:
    from courseswarm import cec2013, studies
    from courseswarm.api.advise import Advice, advise
    from courseswarm.api.check import check
    from courseswarm.api.cohort import Cohort, read
    from courseswarm.api.draft import Draft, Move
    from courseswarm.api.generate import generate
    from courseswarm.api.progress import Progress
    from courseswarm.api.result import Result
    from courseswarm.api.solve import solve
    from courseswarm.api.verify import Verification, verify
    from courseswarm.model.cohort import Course, Pin, Student
    from courseswarm.model.errors import InputError, Problem
    from courseswarm.model.plan import Enrolment
    from courseswarm.optimize.minimize import minimize
    from courseswarm.optimize.optimizer import Optimizer
    from courseswarm.optimize.result import OptimizeResult
    from courseswarm.planning.changes import Change
    from courseswarm.planning.reasons.misses import Unmet
    from courseswarm.planning.violations import Violation
else:
    # The same names, loaded on first use so that importing the package and `--help` stay quick.
    _HOMES = {
        "Advice": "api.advise",
        "Change": "planning.changes",
        "Cohort": "api.cohort",
        "Course": "model.cohort",
        "Draft": "api.draft",
        "Enrolment": "model.plan",
        "InputError": "model.errors",
        "Move": "api.draft",
        "OptimizeResult": "optimize.result",
        "Optimizer": "optimize.optimizer",
        "Pin": "model.cohort",
        "Problem": "model.errors",
        "Progress": "api.progress",
        "Result": "api.result",
        "Student": "model.cohort",
        "Unmet": "planning.reasons.misses",
        "Verification": "api.verify",
        "Violation": "planning.violations",
        "advise": "api.advise",
        "check": "api.check",
        "generate": "api.generate",
        "minimize": "optimize.minimize",
        "read": "api.cohort",
        "solve": "api.solve",
        "verify": "api.verify",
    }

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        if name not in _HOMES:
            return import_module(f"{__name__}.{name}")
        value = globals()[name] = getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
        return value

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
