"""A cell of times as lines of tokens, with each limit on weeks or dates beside its own days.

Exports put `2027-09-10 - 2027-12-03`, `weeks 1-7` or `alternate weeks` before the days, after the
hours, between bars or on a line of their own.
"""

import re
from collections.abc import Callable, Iterator
from functools import cache
from itertools import chain, groupby

from courseswarm.reading.cells.times import dates
from courseswarm.reading.cells.times.clock import CLOCK, RANGE, TO
from courseswarm.reading.cells.times.weeks import ALTERNATE

Token = re.Match[str]
Line = list[Token]

DAYS, HOURS, LIMIT = "days", "hours", "limit"
_KINDS = dict.fromkeys(("range", "clock", "whole", "lessons"), HOURS) | dict.fromkeys(
    ("until", "weeks", "parity", "alternate"), LIMIT
)


@cache
def _token() -> re.Pattern[str]:
    number = "[0-9]{1,3}(?:-[0-9]{1,3})?"
    run = (
        "[0-9]{1,3}(?:(?: ?[-~] ?| to )[0-9]{1,3})?(?![0-9]|[:.][0-9]| ?[-~] ?[0-9]| ?[ap]\\.?m|h)"
    )
    listed = f"{run}(?:(?: ?[,、・&] ?| and ){run}){{0,99}}"
    return re.compile(
        rf"(?P<open_date>(?:from|starting|after|until|till|before) )?"
        rf"(?P<date>{dates.DATE})(?:{TO}(?P<until>{dates.DATE}))?(?:t(?=[0-9]))?"
        rf"|(?P<daily>(?:every|any|each) day|all week)\b"
        rf"|(?:weeks?|wks?)[.:]? ?(?P<weeks>{listed})"
        rf"|(?:weeks?:? )?(?P<parity>odd|even)\b(?:[ -]numbered)?"
        r"(?: weeks?\b(?! ?[0-9]+-[0-9]+\b(?!:)))?"
        rf"|(?P<alternate>{ALTERNATE})(?![a-z0-9])"
        rf"|(?:lessons?|periods?) ?(?P<lessons>{listed})"
        rf"|days? ?(?P<numbers>{number}(?:(?:[ ,&/]|and)+{number}){{0,999}})"
        rf"(?=(?:[ ,]|: |at|from){{1,9}}(?P<next>{RANGE})| all day)"
        rf"|(?:from |after )?(?P<range>{RANGE})"
        rf"|(?P<open>after|from|before|until|till) (?P<clock>{CLOCK})"
        rf"|(?P<whole>all[ -]day|any ?time)\b"
        rf"|(?P<skip>(?<=[a-z]) ?- ?(?=[0-9])"
        rf"|(?:and|on|at|in|from|every week|every|each|weekly|only"
        r"|lecture|laboratory|lab|seminar|tutorial|discussion)\b|[ ,，、/&+:.@()])"
        rf"|(?P<chain>[a-z]{{1,9}}(?:-[a-z]{{1,9}}){{2,6}})\b"
        rf"|(?P<word>[^\W\d]+)(?:\.?(?: ?[-~] ?| (?:to|through|thru|till|until) )(?P<last>[a-z]+))?"
        rf"|(?P<other>\S+)"
    )


def tokens(said: str) -> Line:
    return [token for token in _token().finditer(" ".join(said.split())) if not token["skip"]]


def kind(token: Token) -> str:
    return _KINDS.get(token.lastgroup or "", DAYS)


def _kinds(line: Line) -> set[str]:
    return set(map(kind, line))


def lines_of_meetings(said: str, read: Callable[[str], Line], doubts: list[str]) -> list[Line]:
    """`read` gives the tokens of one field. What had to be assumed is added to `doubts`."""
    lines: list[Line] = []
    for text in re.split("[;\n]", said):
        fields = list(filter(None, map(read, text.split("|"))))
        has_lone_limit = any(_kinds(field) == {LIMIT} for field in fields)
        lines += [list(chain(*fields))] if has_lone_limit else fields
    if LIMIT not in _kinds(list(chain(*lines))):
        return lines
    return [_arranged(line, doubts) for line in _with_lone_limits_joined(lines)]


def _with_lone_limits_joined(lines: list[Line]) -> Iterator[Line]:
    """A limit on a line of its own heads the lines below it, or else closes those above."""
    heads, joined = _kinds(lines[0]) == {LIMIT}, list[Line]()
    for place, line in enumerate(lines):
        is_lone = _kinds(line) == {LIMIT}
        has_own_hours = [_kinds(after) for after in lines[place + 1 : place + 2]] == [{HOURS}]
        if is_lone and joined and (heads or (has_own_hours and HOURS in _kinds(joined[-1]))):
            yield from [list(chain(*joined))] if heads else joined
            joined = []
        joined.append(line)
        if is_lone and not heads:
            yield list(chain(*joined))
            joined = []
    yield from [list(chain(*joined))] if heads else joined


def _arranged(line: Line, doubts: list[str]) -> Line:
    runs = [(k, list(run)) for k, run in groupby(line, kind)]
    kinds = [k for k, _ in runs]
    if kinds == [LIMIT, HOURS, DAYS]:
        return runs[2][1] + runs[0][1] + runs[1][1]
    if kinds[0] == HOURS or LIMIT not in kinds:
        return line
    is_alone = kinds.count(LIMIT) == 1 and kinds.count(HOURS) > 1
    if kinds[0] == LIMIT:
        return _before_all_days(runs[0][1], runs[1:]) if is_alone and kinds[1] == DAYS else line
    if is_alone and kinds[-2:] == [HOURS, LIMIT]:
        is_for_all = any(token["until"] or token["weeks"] for token in runs[-1][1])
        whose = "all its meetings" if is_for_all else "only its last meeting"
        doubts.append(f"was read as limiting {whose}. If that is wrong, give each its own limit.")
        if is_for_all:
            return _before_all_days(runs[-1][1], runs[:-1])
    return _before_own_hours(runs)


def _before_all_days(limit: Line, runs: list[tuple[str, Line]]) -> Line:
    return [token for k, run in runs for token in (limit + run if k == DAYS else run)]


def _before_own_hours(runs: list[tuple[str, Line]]) -> Line:
    """A range of dates that follows hours may instead begin the next meeting."""
    arranged: list[Line] = []
    days: Line = []
    for place, (k, run) in enumerate(runs):
        follows_hours = k == LIMIT and runs[place - 1][0] == HOURS
        if follows_hours and (runs[-1][0] == LIMIT or not run[0]["until"]):
            lacks_days = place > 2 and [k for k, _ in runs[place - 3 : place - 1]] == [HOURS, LIMIT]
            arranged.insert(-1, days * lacks_days + run)
        else:
            days = run if k == DAYS else days
            arranged.append(run)
    return list(chain(*arranged))
