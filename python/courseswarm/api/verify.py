"""`verify`: check a plan and the certificate of its bounds, without trusting the planner."""

import json
from dataclasses import dataclass, field
from pathlib import Path

from courseswarm.api.check import assess
from courseswarm.api.cohort import Cohort
from courseswarm.api.inputs import prepare, require_cohort
from courseswarm.files.whole import StrPath
from courseswarm.model.arguments import whole
from courseswarm.model.errors import InputError, Problem
from courseswarm.model.plan import Plan
from courseswarm.planning.certificate.names import FILE, FORMAT, Json, fingerprint
from courseswarm.planning.certificate.reading import FlawError, entry, previous_rows
from courseswarm.planning.instance.history import History
from courseswarm.planning.outcome import Outcome
from courseswarm.planning.search.options import checked_aim
from courseswarm.planning.verification import Audit, Claim, misstated
from courseswarm.reading.plan import read_plan
from courseswarm.reports.proofs import claim_lines
from courseswarm.reports.summary import verdict


@dataclass(frozen=True)
class Verification:
    """`claims` has one for each bound. `problems` is what is wrong apart from those."""

    claims: tuple[Claim, ...]
    problems: tuple[str, ...]
    _lines: tuple[str, ...] = field(default=(), repr=False, compare=False)

    @property
    def verified(self) -> bool:
        """The plan keeps every rule, and every bound holds."""
        return not self.problems and all(claim.status == "verified" for claim in self.claims)

    @property
    def rejected(self) -> bool:
        """Something is wrong. A bound that is only too hard to check is neither."""
        return bool(self.problems) or any(claim.status == "rejected" for claim in self.claims)

    def summary(self) -> str:
        """The lines that the command prints."""
        if self.rejected:
            last = "Rejected: do not rely on these bounds."
        elif self.verified:
            last = "Every bound is verified."
        else:
            last = "Nothing is wrong, but not every bound could be checked."
        return "\n".join((*self._lines, *self.problems, last))


def verify(cohort: Cohort, out: StrPath, *, threads: int = 0) -> Verification:
    """Check the plan, the summary and the certificate in a folder that `plan --certificate` wrote.

    Each student's schedules are tried one after another, by code that shares only the rules with
    the planner. Raises InputError if a file is missing or cannot be read.
    """
    require_cohort(cohort)
    threads, folder = whole("threads", threads, 0, 4096), Path(out)
    certificate = _read_json(folder / FILE, "Plan again with --certificate.")
    summary = _read_json(folder / "summary.json", "Name the folder that `plan` wrote.")
    if certificate.get("format") != FORMAT:
        message = f'its "format" is not {FORMAT}. If a later courseswarm wrote it, use that one.'
        raise InputError(Problem(message, str(folder / FILE)))
    try:
        return _verify(cohort, read_plan(folder), certificate, summary, threads)
    except FlawError as flaw:
        return Verification((), (f"The certificate or the summary makes no sense: {flaw}.",))


def _verify(
    cohort: Cohort, plan: Plan, certificate: Json, summary: Json, threads: int
) -> Verification:
    aim, from_period = entry(certificate, "aim", str), entry(certificate, "from_period", int)
    if checked_aim("The certificate's aim", aim) == "paper":
        raise FlawError(f'the aim "{aim}" has no bounds')
    outcome = assess(cohort, plan, min(from_period, cohort.settings.periods))
    if fingerprint(outcome.instance) != certificate.get("cohort"):
        return Verification((), ("The certificate is for another cohort.",))
    if outcome.figures.broken:
        return Verification((), (verdict(outcome),))
    lines = [verdict(outcome)]
    own, previous = outcome.instance.history, previous_rows(certificate)
    instance = prepare(outcome.cohort, Plan(previous), from_period)
    if _settled_rows(own) != _settled_rows(instance.history):
        return Verification((), ("The plan's past is not the one in the certificate.",))
    outcome = Outcome(instance, instance.encode(own.ahead)[0])
    if previous:
        lines.append("It is a re-plan. The earlier plan is taken from the certificate.")
    audit = Audit(outcome, aim, certificate, threads)
    claims = tuple(audit.claims(summary))
    problems = (*misstated(outcome, summary), *audit.overclaimed(summary))
    return Verification(claims, problems, (*lines, *claim_lines(claims, outcome)))


def _settled_rows(history: History) -> set[tuple[object, ...]]:
    return {row[:4] for row in (*history.over, *history.held)}


def _read_json(path: Path, remedy: str) -> Json:
    try:
        data = json.loads(path.read_text("utf-8-sig"))
    except (FileNotFoundError, NotADirectoryError):
        raise InputError(Problem(f"there is no such file. {remedy}", str(path))) from None
    except (ValueError, RecursionError) as error:
        raise InputError(Problem(f"this is not JSON ({error}). {remedy}", str(path))) from None
    if not isinstance(data, dict):
        raise InputError(Problem(f"this is not a JSON object. {remedy}", str(path)))
    return data
