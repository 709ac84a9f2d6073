"""Holds what a plan's summary claims against its certificate, and that against the cohort."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any, Literal, NamedTuple

from courseswarm._curriculum import NONE
from courseswarm._curriculum.evidence import Verifier
from courseswarm.planning.certificate.names import Json, tier_name
from courseswarm.planning.certificate.reading import EvidenceReader, FlawError, entry
from courseswarm.planning.outcome import Outcome
from courseswarm.planning.search.bounds import Bound, Standing, Tier
from courseswarm.planning.wording import amount

Status = Literal["verified", "too_hard", "rejected"]
_WORST_FIRST = ("rejected", "too_hard", "verified")


class Claim(NamedTuple):
    """The plan has `value` in a figure, and none that is as good in those before it beats `bound`.

    The figure "bound" is the number of students served, and its claim is about every plan.
    """

    figure: str
    value: float
    bound: float
    status: Status
    reason: str = ""  # unless it is verified


class _Finding(NamedTuple):
    """About the certificate's bound on one tier."""

    bound: int
    status: Status = "verified"
    reason: str = ""


def misstated(outcome: Outcome, summary: Json) -> Iterator[str]:
    """Where the summary's figures are not those of the plan."""
    for name, value in asdict(outcome.figures).items():
        if isinstance(value, int | float) and summary.get(name, value) != value:
            yield f'summary.json has {summary[name]} for "{name}", but the plan has {value}.'


class Audit:
    """`outcome` has a plan that keeps every rule. Raises FlawError for a senseless certificate."""

    def __init__(self, outcome: Outcome, aim: str, certificate: Json, threads: int) -> None:
        self._outcome, self._aim = outcome, aim
        self._verifier = Verifier(outcome.instance.native, aim, outcome.plan, threads)
        self._tiers = [Tier(*tier) for tier in self._verifier.tiers]  # with trivial bounds
        names = [tier_name(tier.figure, tier.level) for tier in self._tiers]
        self._reader = EvidenceReader(outcome.instance, names)

        given = entry(certificate, "tiers", list)
        self._findings = [_Finding(tier.bound) for tier in self._tiers]
        self._has_tiers = bool(given) or aim != "fair"
        if given and (student := self._verifier.unknown_ceiling) != NONE:
            reason = self._too_hard(student)
            self._findings = [_Finding(tier.total, "too_hard", reason) for tier in self._tiers]
        else:
            for data in given:
                tier = self._reader.tier(data)
                self._findings[tier] = self._check(tier, data)

        self._head_count_tier = Standing(self._tiers, 0, True).head_count_tier
        if self._head_count_tier is None:
            self._head_count = self._check(NONE, certificate.get("head_count"))
        else:
            self._head_count = self._findings[self._head_count_tier]
        pairs = zip(self._tiers, self._findings, strict=True)
        tiers = [tier._replace(bound=finding.bound) for tier, finding in pairs]
        self._certified = Standing(tiers, self._head_count.bound, self._has_tiers)

    def claims(self, summary: Json) -> Iterator[Claim]:
        """One for each bound that the summary gives."""
        stated, instance = entry(summary, "bounds", dict), self._outcome.instance
        bounds = {bound.figure: bound for bound in self._certified.bounds(instance, self._aim)}
        if unknown := stated.keys() - bounds.keys():
            raise FlawError(f'the aim has no figure "{min(unknown)}"')
        for bound in bounds.values():
            yield _claim(bound, stated.get(bound.figure, bound.best), self._findings_behind(bound))
        served = Bound("served", self._outcome.figures.served, self._head_count.bound)
        if self._head_count_tier is None or summary.get("bound") != stated.get("served"):
            claim = _claim(served, summary.get("bound"), [self._head_count])
            yield claim._replace(figure="bound")

    def overclaimed(self, summary: Json) -> Iterator[str]:
        """Where the summary calls proved what even the certificate does not."""
        bounds = self._certified.bounds(self._outcome.instance, self._aim)
        proved = [bound.figure for bound in bounds if bound.is_proved]
        for figure in entry(summary, "proved", list):
            if figure not in proved:
                yield f'summary.json calls "{figure}" proved, but the certificate leaves a gap.'
        if summary.get("stopped") == "optimal" and self._certified.unproved():
            yield "summary.json calls the plan optimal, but the certificate leaves a gap."

    def _findings_behind(self, bound: Bound) -> list[_Finding]:
        """Under the aim "fair", every later bound also rests on the shares and the head count."""
        pairs = zip(self._tiers, self._findings, strict=True)
        own = [f for tier, f in pairs if tier.decides(bound.figure) or tier.figure == "share"]
        uses_head_count = "share" in self._certified.unproved() and bound.figure.endswith("served")
        return own + [self._head_count] * uses_head_count

    def _check(self, tier: int, data: Any) -> _Finding:
        bound = entry(data, "bound", int)
        try:
            found = self._verifier.check(tier, *self._reader.read(data))
        except FlawError as flaw:
            return _Finding(bound, "rejected", str(flaw))
        if found.status == "too_hard":
            return _Finding(bound, found.status, self._too_hard(found.student))
        return _Finding(bound, found.status, found.reason)

    def _too_hard(self, student: int) -> str:
        return f'student "{self._outcome.instance.ids[student]}" has too many schedules to try'


def _claim(certified: Bound, stated: Any, findings: list[_Finding]) -> Claim:
    figure, value, best = certified
    if type(stated) not in (int, float):
        return Claim(figure, value, best, "rejected", "summary.json gives no number for it")
    worst = min(findings, key=lambda f: _WORST_FIRST.index(f.status), default=_Finding(0))
    if worst.status == "rejected":
        return Claim(figure, value, best, worst.status, worst.reason)
    if not certified._replace(best=stated).gap >= certified.gap >= 0:
        return Claim(figure, value, stated, "rejected", f"the certificate gives {amount(best)}")
    return Claim(figure, value, stated, worst.status, worst.reason)
