"""How good each figure of the aim could be, from the core's tiers."""

from collections.abc import Iterator, Sequence
from heapq import nlargest
from operator import mul
from typing import NamedTuple

from courseswarm._curriculum import COSTS, figures_of
from courseswarm.planning.instance import Instance

_STEPS = {cost.name: cost.steps for cost in COSTS}
_MAXIMISED = ("least_share", "served", "goals_met")
_FIGURES = {"share": "least_share", "at_rank": "worst_rank", "rank_excess": "rank_sum"}  # by tier


class Bound(NamedTuple):
    """No plan that is at least as good in each earlier figure has a better one than `best`."""

    figure: str
    value: float
    best: float

    @property
    def is_proved(self) -> bool:
        return self.value == self.best

    @property
    def gap(self) -> float:
        """What another plan might win. It is below zero only if the bound is false."""
        is_maximised = self.figure.removeprefix("priority_") in _MAXIMISED
        return self.best - self.value if is_maximised else self.value - self.best


class Tier(NamedTuple):
    """As the core's. The more the better, so a cost is negative. `level` is a share or a rank."""

    figure: str
    level: float
    weighted: bool
    total: int
    bound: int

    def decides(self, figure: str) -> bool:
        """Whether the bound on one of the aim's figures comes from this tier."""
        named = {"at_worst_rank": "worst_rank"}.get(figure, figure.removeprefix("priority_"))
        return _FIGURES.get(self.figure, self.figure) == named


class Standing(NamedTuple):
    """The tiers at some moment. No plan serves more students than `served`."""

    tiers: Sequence[Tier]
    served: int
    knows_shares: bool  # false only under the aim "fair", if its ceilings are not proved

    @property
    def head_count_tier(self) -> int | None:
        """The tier whose bound is `served`, if the aim starts with that number."""
        first = int(self.tiers[0].figure == "pins")
        counts_heads = self.tiers[first].figure == "served" and not self.tiers[first].weighted
        return first if counts_heads else None

    def is_contradicted(self, served: int) -> bool:
        """Whether the plan, which serves this many, beats a bound. That is a fault of ours."""
        holds_pins = self.tiers[0].figure != "pins" or self.tiers[0].total == 0
        beats = served > self.served or any(tier.total > tier.bound for tier in self.tiers)
        return holds_pins and beats

    def applies_to(self, other: "Standing") -> range:
        """The tiers whose bounds also hold beside another search's plan."""
        if not (self.knows_shares and other.knows_shares):
            return range(0)
        pairs = enumerate(zip(self.tiers, other.tiers, strict=True))
        last = next((t for t, (own, theirs) in pairs if theirs.total != own.total), None)
        return range(len(self.tiers) if last is None else last + 1)

    def unproved(self) -> set[str]:
        lacking = set() if self.knows_shares else {"share"}
        return {tier.figure for tier in self.tiers if tier.total < tier.bound} | lacking

    def bounds(self, instance: Instance, aim: str) -> tuple[Bound, ...]:
        tiers = self.tiers
        if "share" in self.unproved():
            tiers = whatever_the_shares(tiers, instance, self.served)
        bounds = tuple(read_bounds(tiers, instance, aim))
        if not self.knows_shares:
            return Bound("least_share", 0, 1), *bounds[1:]
        return bounds


class Phase(NamedTuple):
    """A step of the search, with the tiers as they stood after it."""

    step: str
    seconds: float
    tier: Tier | None  # the one that it worked on
    standing: Standing

    def bound(self, instance: Instance, aim: str) -> Bound | None:
        """The figure that it worked on, with its value and its bound. Pins are no figure."""
        if self.tier is None:
            return None
        bounds = self.standing.bounds(instance, aim)
        return next((bound for bound in bounds if self.tier.decides(bound.figure)), None)


def read_bounds(tiers: Sequence[Tier], instance: Instance, aim: str) -> Iterator[Bound]:
    """In the order of the aim. The core has no tier for a figure that is the same in every plan."""
    named = {tier.figure: tier for tier in tiers}
    if aim == "fair":
        yield _least_share([t for t in tiers if t.figure == "share"], len(instance.priorities))
        yield from _worst_rank([tier for tier in tiers if tier.figure == "at_rank"])
    for figure in figures_of(aim):
        if figure == "changes" and figure not in named:
            continue  # it is not a re-plan
        base = instance.past_totals.get(figure, 0)
        tier = named.get(figure, Tier(figure, 0, False, 0, 0))
        if figure == "rank_sum" and figure not in named:  # the tier has only its excess
            base, tier = named["goals_met"].total, named.get("rank_excess", tier)
        amounts: list[float] = [tier.total, tier.bound]
        if steps := _STEPS.get(figure):
            amounts = [round(base - (n if steps == 1 else n / steps), 2) for n in amounts]
        if named["served"].weighted and figure in ("served", "goals_met", "rank_sum"):
            figure = f"priority_{figure}"
            amounts = [round(n * instance.priority_unit, 3) for n in amounts]
        yield Bound(figure, *amounts)


def whatever_the_shares(tiers: Sequence[Tier], instance: Instance, served: int) -> list[Tier]:
    """With bounds that hold while the shares are unproved. No plan serves more than `served`.

    The core's later bounds hold only for plans with as many students at every level of share, and
    a plan with better shares may have fewer at a high one.
    """

    def bound(tier: Tier) -> int:
        students = instance.cohort.students
        weights = instance.priorities if tier.weighted else [1] * len(students)
        if tier.figure == "served":
            return sum(nlargest(served, weights))
        if tier.figure == "goals_met":
            goals = (sum(instance.requests[text].need for text in s.goals) for s in students)
            return sum(map(mul, weights, goals))
        return tier.bound if tier.figure == "share" else 0

    return [tier._replace(bound=bound(tier)) for tier in tiers]


def _least_share(levels: list[Tier], students: int) -> Bound:
    """The highest level that everyone reaches, or could."""

    def highest(counts: list[int]) -> float:
        short = next((place for place, count in enumerate(counts) if count < students), None)
        return 1.0 if short is None else levels[short - 1].level if short else 0.0

    totals, bounds = [t.total for t in levels], [t.bound for t in levels]
    return Bound("least_share", highest(totals), highest(bounds))


def _worst_rank(levels: list[Tier]) -> Iterator[Bound]:
    """The levels run from the worst rank down, and count only as far as the first that is had."""
    worst = next((tier for tier in levels if tier.total), Tier("at_rank", 1, False, 0, 0))
    yield Bound("worst_rank", int(worst.level), int(worst.level) if worst.bound else 1)
    yield Bound("at_worst_rank", -worst.total, -worst.bound)
