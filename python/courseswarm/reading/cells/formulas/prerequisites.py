"""Prerequisites as catalogues write them: `(A or B) and C`, `one of A, B; consent of instructor`.

Semicolons bind least, then commas, then `and` and `or`, which may not be mixed without brackets.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, combinations, product
from math import comb, prod
from typing import NamedTuple

from courseswarm.reading import limits
from courseswarm.reading.cells.formulas import syntax
from courseswarm.reading.cells.formulas.syntax import EITHER, PUNCTUATION, SOME_OF, Glossary, Token
from courseswarm.reading.cells.text import Unreadable, quote

_GRADE = r"(?:[a-dps][+-]?|[0-9]\.[0-9]|[0-9]{2}%)"
_MARK = (
    rf"(?:with )?(?:an? )?(?:(?:min(?:imum|\.)? )?grades?(?: of|:)? (?:at least )?{_GRADE}"
    rf"(?: or (?:better|higher|above))?|{_GRADE} or (?:better|higher|above))(?![\w+-])"
)
_REQUISITES = r"req(?:uisite)?(?:s|\(s\))?"
_ENROLMENT = "concurrent(?: (?:enroll?ment|registration))"
_ALONGSIDE = (
    rf"(?:(?:which )?(?:may|can) be taken concurrently|(?:or )?{_ENROLMENT}?(?:ly| allowed)?)"
)
# The signs of prerequisites that are more than a list of names.
SIGN = (
    rf"(?i)(?P<grade>[(\[]{_MARK}[)\]]|\b{_MARK}(?: in\b)?)"
    rf"|(?P<before>\b(?:(?:credit|prior|completion of)(?: in| for)? or )?{_ENROLMENT} in\b)"
    rf"|(?P<after>[(\[]{_ALONGSIDE}[)\]]|\b{_ALONGSIDE}(?=\.?$|[,)]| and | or ))"
    rf"|(?P<alongside>\b(?:pre-?(?:{_REQUISITES})?(?: or |/))?co-?{_REQUISITES}:)"
    rf"|(?P<earlier>\bpre-?{_REQUISITES}:)"
    r"|(?P<filler>\b(?:under)?graduate (?:semester )?level\b"
    r"|\b(?:(?:successful )?completion of|credit (?:in|for)|(?:both|all) of|both(?= .+ and ))\b:?)"
    rf"|{SOME_OF}|{EITHER}|(?P<and>(?<![^ ,;)\]])(?:and|&&?|\+)(?![^ ,;(\[]))"
)
_SENTENCE = r"(?P<semicolon>\.(?: (?=(?-i:[A-Z]))|$))"
_ANY_ONE = 'was read as any one of them. Put ";" between what all must hold.'
_REMEDY = 'Write it like "A and (B or C)" or "A; B or C".'


class Alternative(NamedTuple):
    name: str
    is_concurrent: bool = False


Clauses = list[tuple[Alternative, ...]]  # all must hold, each by any of its alternatives


class Prerequisites(NamedTuple):
    earlier: tuple[str, ...]  # clean clauses
    concurrent: tuple[str, ...]  # those that may also be met in the same period
    doubts: tuple[str, ...]  # a sentence on each thing that was assumed


def prerequisites(
    items: Sequence[str | tuple[str, ...]], glossary: Glossary, split_commas: bool = True
) -> Prerequisites:
    """The items of one cell. Each is a text, or names that have been read already."""
    texts = [item for item in items if isinstance(item, str)]
    syntax.check_length(sum(map(len, texts)))
    tokens = list(_tokens(items, glossary, split_commas))
    syntax.check_names(sum(token.kind == "name" for token in tokens))
    parser = _Parser(glossary)
    try:
        clauses = parser.formula(syntax.nested(parser.without_notes(tokens)))
    except Unreadable as error:
        known = glossary.count_known(tokens)
        if isinstance(error, syntax.TooLarge) or (
            isinstance(error, syntax.Ambiguous) and known > 1
        ):
            raise
        if known and len(items) > 1:  # the other items may be sound
            each = [prerequisites([item], glossary, split_commas) for item in items]
            return Prerequisites(
                *(tuple(dict.fromkeys(chain(*own))) for own in zip(*each, strict=True))
            )
        doubts = (syntax.as_one_name(error),) if known else ()
        conditions = ([glossary.spelled(item)] if isinstance(item, str) else item for item in items)
        return Prerequisites(tuple(dict.fromkeys(chain.from_iterable(conditions))), (), doubts)
    found: dict[bool, dict[str, None]] = {False: {}, True: {}}
    for clause in clauses:
        timings = {alternative.is_concurrent for alternative in clause}
        if len(timings) > 1:
            parser.doubts.append(
                "lets only some alternatives be taken alongside, so all must come first. "
                'To let all of them, move it to "corequisites".'
            )
        names = list(dict.fromkeys(alternative.name for alternative in clause))
        found[timings == {True}][glossary.clean(1, [names])] = None
    return Prerequisites(tuple(found[False]), tuple(found[True]), tuple(parser.doubts))


def _tokens(
    items: Sequence[str | tuple[str, ...]], glossary: Glossary, split_commas: bool
) -> Iterator[Token]:
    operators = re.compile(f"{SIGN}|{PUNCTUATION}|{_SENTENCE}")
    for item in items:
        if isinstance(item, str):
            tokens = glossary.tokens(_with_cases_bracketed(item), operators)
            is_listed = split_commas or any(token.kind == "need" for token in tokens)
            for token in tokens:
                yield token if is_listed or token.kind != "comma" else Token("name", token.text)
            yield Token("semicolon", ";")
        for name in () if isinstance(item, str) else item:
            yield from (Token("name", name), Token("semicolon", ";"))


def _with_cases_bracketed(text: str) -> str:
    """`(a) A and B or (b) C` is `(A and B) or (C)`."""
    found = re.fullmatch(r"(?i)((?:.*[:.] )?(?:either )?)\(a\) (.+?)((?:\. .*)?)", text)
    pieces = re.split(r"(?i),? (or|and) \([b-h]\) ", found[2]) if found else []
    if not found or len(pieces) == 1:
        return text
    pieces[::2] = (f"({case.rstrip('.')})" for case in pieces[::2])
    return found[1] + " ".join(pieces) + found[3]


class _Parser:
    def __init__(self, glossary: Glossary) -> None:
        self._glossary = glossary
        self.doubts: list[str] = []

    def without_notes(self, tokens: Iterable[Token]) -> list[Token]:
        """Drops grades and the like. A name that may be taken alongside holds a token to say so."""
        kept: list[Token] = []
        heading: tuple[Token, ...] = ()  # `Corequisites:` holds until the next heading
        alongside = heading
        for token in tokens:
            if token.kind in ("earlier", "alongside"):
                heading, token = (token,) * (token.kind == "alongside"), Token("semicolon", ";")
            if token.kind in ("and", "semicolon", "close", "before"):
                alongside = (token,) if token.kind == "before" else heading
            if token.kind == "grade":
                self.doubts.append("asks for a grade, but a plan counts any pass.")
            elif token.kind == "after":
                kept[-1:] = [] if kept and kept[-1].kind == "comma" else kept[-1:]
                if not kept or kept[-1].kind != "name":
                    raise Unreadable('does not say what may be concurrent. Use "corequisites".')
                kept[-1] = kept[-1]._replace(inner=(token,))
            elif token.kind == "name":
                kept.append(token._replace(inner=alongside))
            elif token.kind == "semicolon" and kept and kept[-1].kind in ("and", "or"):
                continue  # a line break inside a formula
            elif token.kind not in ("before", "filler"):
                kept.append(token)
        return kept

    def formula(self, tokens: Sequence[Token]) -> Clauses:
        runs = list(filter(None, syntax.split(tokens, "semicolon")))
        if len(runs) != 1:
            return self._joined(runs, ["and"] * len(runs))
        tokens = list(self._with_lists_grouped(runs[0]))
        runs = list(filter(None, syntax.split(tokens, "comma")))
        if len(runs) != 1:
            return self._comma_list(runs)
        operands, operators = runs[0][::2], [token.kind for token in runs[0][1::2]]
        if len(operands) == len(operators) or not set(operators) <= {"and", "or"}:
            raise Unreadable(f"is not a formula. {_REMEDY}")
        if operators:
            return self._joined([[operand] for operand in operands], ["", *operators])
        return self._operand(operands[0])

    def _operand(self, token: Token) -> Clauses:
        if token.kind == "name":
            return [(Alternative(self._glossary.spelled(token.text.strip()), bool(token.inner)),)]
        if token.kind == "group":
            return self.formula(token.inner)
        if token.kind != "list":
            raise Unreadable(f"is not a formula. {_REMEDY}")
        need, listed = syntax.needed(token.inner[0]), token.inner[1:]
        if len(listed) == 1:
            raise Unreadable(
                f'has {quote(token.text.strip())}. List alternatives with "," or "or".'
            )
        syntax.check_need(need, len(listed))
        _check_clauses(comb(len(listed), need - 1))
        # At least k of n hold if one does among every n - k + 1 of them.
        subsets = combinations(map(self._operand, listed), len(listed) - need + 1)
        return _all_of(map(_any_of, subsets))

    def _with_lists_grouped(self, tokens: list[Token]) -> Iterator[Token]:
        """Makes one token of `two of A, B or C`."""
        place = 0
        while place < len(tokens):
            token, end = tokens[place], place + 1
            if token.kind == "need":
                end = _end_of_list(tokens, end)
                listed = tokens[place + 1 : end]
                following = [t.kind for t in tokens[end : end + 2]]
                if token.text.strip().lower() == "either" and following == ["and", "name"]:
                    place += 1  # `either A or B and C` is no clearer than without it
                    continue
                if syntax.needed(token) == 1 and any(t.kind == "and" for t in listed):
                    self.doubts.append(_ANY_ONE)
                if len(listed) == 1 and listed[0].kind == "group":
                    listed = list(listed[0].inner)
                    if _end_of_list(listed, 0) < len(listed):
                        raise Unreadable(f"is not a formula. {_REMEDY}")
                operands = (t for t in listed if t.kind in ("name", "group"))
                token = Token("list", _text(tokens[place:end]), (token, *operands))
            yield token
            place = end

    def _comma_list(self, runs: list[list[Token]]) -> Clauses:
        """A comma means what the next conjunction does: `A, B, or C`. Without one, it is `and`."""
        meaning = "and"
        if len(runs) > 1 and all(len(run) == 1 for run in runs[:-1]):
            kinds = [token.kind for token in runs[-1]]
            if kinds in (["or", "name"], ["name", "or", "name"]) and self._is_waiver(runs):
                self.doubts.append('was read as all of its list. Put "or" between alternatives.')
                if kinds[0] == "or":
                    listed = _all_of(map(self.formula, runs[:-1]))
                    return _any_of([listed, self.formula(runs[-1][1:])])
            elif set(kinds[1::2]) == {"or"}:
                meaning = "or"
                self.doubts.append(_ANY_ONE)
        operators = []
        for run in reversed(runs):
            meaning = run[0].kind if run[0].kind in ("and", "or") else meaning
            operators.append(meaning)
        return self._joined(runs, operators[::-1])

    def _is_waiver(self, runs: list[list[Token]]) -> bool:
        """Whether a list of courses ends in a condition: `A, B, or consent of instructor`."""
        last = runs[-1][-1]
        names = [token for run in runs for token in run if token.kind == "name"]
        is_course = self._glossary.mentions_known([last]) or any(map(str.isdigit, last.text))
        return len(names) > 2 and not is_course and self._glossary.mentions_known(names)

    def _joined(self, runs: list[list[Token]], operators: list[str]) -> Clauses:
        """Each operator stands before its run, unless the run begins with its own."""
        for place, run in enumerate(runs):
            if place and len(run) > 1 and run[0].kind in ("and", "or"):
                operators[place] = run.pop(0).kind
        if len(set(operators[1:])) > 1:
            one, other = (_bracketed(runs, operators, outer) for outer in ("or", "and"))
            raise syntax.Ambiguous(f'could mean "{one}" or "{other}". Add the brackets.')
        parts = [self.formula(run) for run in runs]
        return _any_of(parts) if "or" in operators[1:] else _all_of(parts)


def _end_of_list(tokens: list[Token], start: int) -> int:
    """`and` ends a list, except before its last name, as in `two of A, B and C`."""
    end, has_or, gap = start, False, set[str]()
    for place in range(start, len(tokens)):
        kind = tokens[place].kind
        if kind not in ("name", "group"):
            if kind not in ("comma", "or", "and"):
                break
            gap.add(kind)
            continue
        is_whole = end == start + 1 and tokens[start].kind == "group" and "and" in gap
        if "and" in gap and (has_or or is_whole or place + 1 < len(tokens)):
            break
        end, has_or, gap = place + 1, has_or or "or" in gap, set()
    return end


def _text(tokens: Iterable[Token]) -> str:
    return "".join(token.text for token in tokens)


def _bracketed(runs: list[list[Token]], operators: list[str], outer: str) -> str:
    """The reading in which the operator `outer` binds last."""
    inner = " and " if outer == "or" else " or "
    groups: list[list[str]] = []
    for run, operator in zip(runs, operators, strict=True):
        if operator == outer or not groups:
            groups.append([])
        groups[-1].append(f"({_text(run).strip()})" if run[1:] else _text(run).strip())
    return f" {outer} ".join(f"({inner.join(g)})" if g[1:] else g[0] for g in groups)


def _all_of(parts: Iterable[Clauses]) -> Clauses:
    """Without the clauses that others imply."""
    clauses: dict[frozenset[Alternative], tuple[Alternative, ...]] = {}
    for clause in chain.from_iterable(parts):
        clauses.setdefault(frozenset(clause), clause)
        _check_clauses(len(clauses))
    return [clause for key, clause in clauses.items() if not any(other < key for other in clauses)]


def _any_of(parts: Sequence[Clauses]) -> Clauses:
    _check_clauses(prod(map(len, parts)))
    return _all_of(
        [tuple(dict.fromkeys(chain.from_iterable(picked)))] for picked in product(*parts)
    )


def _check_clauses(count: int) -> None:
    if count > limits.CLAUSES:
        raise syntax.TooLarge(
            f"stands for more than {limits.CLAUSES} lists of alternatives, the limit. Simplify it."
        )
