"""What the user asks of a search, checked once for Python and the command line."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Self

from courseswarm._curriculum import figures_of
from courseswarm.model.arguments import MOST_SEED, one_of, real, whole
from courseswarm.model.errors import InputError, Problem
from courseswarm.planning.search import paper
from courseswarm.planning.search.found import Limits

AIMS = ("served", "goals", "soonest", "fair", "paper")
METHODS = ("auto", *paper.METHODS)
_RATES = ("crossover_rate", "mutation_rate")
SWARM_OPTIONS = ("swarm_size", *_RATES, "blind")


def checked_aim(name: str, value: object) -> str:
    """One of AIMS, or figures in order of importance: in a list, or with commas between them."""
    words = value if isinstance(value, list | tuple) else str(value).split(",")
    aim = ",".join(str(word).strip() for word in words)
    try:
        if aim != "paper":
            figures_of(aim.encode(errors="replace").decode())
    except ValueError as error:
        remedy = f"Or use one of: {', '.join(AIMS)}."
        raise InputError(f"{name} is {value!r}, but {error}. {remedy}") from None
    return aim


_CHECKS: dict[str, Callable[[str, Any], Any]] = {
    "aim": checked_aim,
    "method": partial(one_of, choices=METHODS),
    "seconds": partial(real, least=0),
    "iterations": partial(whole, least=0),
    "evaluations": partial(whole, least=1),
    "seed": partial(whole, least=0, most=MOST_SEED),
    "threads": partial(whole, least=0, most=4096),
    "swarm_size": partial(whole, least=2, most=paper.LARGEST_SWARM),
    **dict.fromkeys(_RATES, partial(real, least=0, most=1)),
    **dict.fromkeys(("blind", "certificate"), lambda _, value: bool(value)),
}


@dataclass(frozen=True, kw_only=True)
class Options:
    aim: str | None = None
    method: str = "auto"
    seconds: float | None = None
    iterations: int | None = None
    evaluations: int | None = None
    seed: int = 1
    threads: int = 0
    swarm_size: int | None = None
    crossover_rate: float | None = None
    mutation_rate: float | None = None
    blind: bool = False
    certificate: bool = False

    @property
    def limits(self) -> Limits:
        return Limits(self.seconds, self.iterations, self.evaluations)

    def counts(self, figure: str) -> bool:
        """Whether the aim counts this figure."""
        return self.aim != "paper" and figure in figures_of(self.aim or "served")

    def settled(self) -> Self:
        """With the aim and the method that each implies. Raises InputError for every fault."""
        aim = self.aim or ("served" if self.method == "auto" else "paper")
        method = "hpso-ga" if aim == "paper" and self.method == "auto" else self.method
        options = replace(self, aim=aim, method=method)._checked()
        if faults := options._contradictions():
            raise InputError(*faults)
        return options

    def _checked(self) -> Self:
        values: dict[str, Any] = {}
        faults: list[Problem] = []
        for name, check in _CHECKS.items():
            if self._is_set(name):
                try:
                    values[name] = check(name, getattr(self, name))
                except InputError as error:
                    faults += error.problems
        if faults:
            raise InputError(*faults)
        return replace(self, **values)

    def _is_set(self, name: str) -> bool:
        return getattr(self, name) is not getattr(Options, name)

    def _contradictions(self) -> list[str]:
        if self.method == "auto":
            remedy = "Choose one, such as hpso-ga, or leave it out."
            unused = filter(self._is_set, SWARM_OPTIONS)
            return [f"{name} is for the paper's methods. {remedy}" for name in unused]
        if self.aim != "paper":
            return [
                f'The method "{self.method}" goes only with the aim "paper". '
                f'For the aim "{self.aim}", leave the method out.'
            ]
        if self.certificate:
            return ["The paper's methods prove nothing, so they have no certificate. Leave it out."]
        remedy = f"Leave it out, or use {' or '.join(paper.MUTATION_RATES)}."
        unused = filter(self._is_set, () if self.method in paper.MUTATION_RATES else _RATES)
        return [f"{self.method} has no {name}. {remedy}" for name in unused]
