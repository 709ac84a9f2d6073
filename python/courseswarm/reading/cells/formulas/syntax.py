"""What requests and prerequisites share: names, the words between them, and brackets."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from courseswarm.model.requests import OR, THEN, Request, Vocabulary
from courseswarm.reading import limits
from courseswarm.reading.cells.text import Unreadable, fold, spelling_key

_NUMBERS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_NUMBER = f"(?:[0-9]{{1,9}}|{'|'.join(_NUMBERS)})"
_COURSE_CODE = r"(\D{0,30})[0-9]{2,5}[A-Za-z]{0,2}"
_VERB = "(?:choose|pick|take|select|any|at least)"

# Operators, as named groups. Each tells the kind of its tokens.
SOME_OF = (
    rf"(?P<need>(?<![^ ,;(\[])(?:(?:{_VERB} ){{0,2}}(?:{_NUMBER}|any)(?: courses?| classes)? "
    rf"(?:out of|of|from)\b(?: the following| these)?(?: courses)?|{_VERB} {_NUMBER}:|either\b):?)"
)
EITHER = r"(?P<or>(?<![^ ,;()\]])(?:and/)?or(?![^ ,;()\[])|或者?)"
PUNCTUATION = r"(?P<comma>[,，、])|(?P<open>[(（\[{])|(?P<close>[)）\]}])"


class Token(NamedTuple):
    kind: str  # "name", "group", or an operator's
    text: str
    inner: tuple["Token", ...] = ()  # of a group


class TooLarge(Unreadable):
    """A formula is past a limit, so it cannot pass for plain text either."""


class Ambiguous(Unreadable):
    """`A and B or C`."""


class Glossary:
    """The objectives that courses teach or students know, and the spelling of every objective."""

    def __init__(self, known: Iterable[str], spellings: dict[str, str]) -> None:
        self._names, self._spellings = frozenset(known), spellings
        self.vocabulary = Vocabulary(self._names)

    def knows(self, name: str) -> bool:
        return name in self._names

    def spelled(self, text: str) -> str:
        name = self._spellings.setdefault(spelling_key(text), text)
        # The clean form would split any other name at these.
        return name if name in self._names else _without_operators(name)

    @cached_property
    def _keys(self) -> list[str]:
        return sorted(map(spelling_key, self._names))

    def tokens(self, text: str, operators: re.Pattern[str]) -> list[Token]:
        """The longest run of pieces that spells a known name is that name: `Truth or Dare`."""
        check_length(len(text))
        pieces, found, start = list(_pieces(text, operators)), list[Token](), 0
        while start < len(pieces):
            follows_name = bool(found) and found[-1].kind == "name"
            end = start if follows_name else self._end_of_name(pieces, start)
            kind, piece = pieces[start][:2]
            if end > start:
                found.append(Token("name", "".join(p.text for p in pieces[start:end])))
            elif follows_name and kind in ("name", "need", "filler"):  # `Part 2 of History`
                found[-1] = Token("name", found[-1].text + piece)
            else:
                found.append(pieces[start])
            start = max(end, start + 1)
        return list(self._with_subjects(found))

    def _with_subjects(self, tokens: Iterable[Token]) -> Iterator[Token]:
        """In `CS 101 or 102`, the second is `CS 102`."""
        subject = ""
        for token in tokens:
            code = token.kind == "name" and re.fullmatch(_COURSE_CODE, token.text.strip())
            if code and not code[1] and subject and not self.mentions_known([token]):
                token = Token("name", f" {subject}{code[0]}")
            elif token.kind == "name":
                subject = code[1] if code else ""
            yield token

    def _end_of_name(self, pieces: list[Token], start: int) -> int:
        key, end = "", start
        for place in range(start, len(pieces)):
            key += "".join(fold(pieces[place].text).split())
            wanted = key.rstrip(".")
            nearest = bisect_left(self._keys, wanted)
            if nearest == len(self._keys) or not self._keys[nearest].startswith(wanted):
                break
            is_whole = place + 1 == len(pieces) or pieces[place + 1].kind != "name"
            if self._keys[nearest] == wanted and is_whole and pieces[place].kind != "semicolon":
                end = place + 1
        return end

    def count_known(self, tokens: Iterable[Token]) -> int:
        names = (token.text.strip() for token in tokens if token.kind == "name")
        return sum(self.knows(self._spellings.get(spelling_key(name), "")) for name in names)

    def mentions_known(self, tokens: Iterable[Token]) -> bool:
        return self.count_known(tokens) > 0

    def clean(self, need: int, tiers: Sequence[Sequence[str]]) -> str:
        """The clean text of a request. `Dare or Truth` cannot be taken for `Truth or Dare`."""
        if need == len(tiers) == len(tiers[0]) == 1:
            return tiers[0][0]
        for step in (1, -1):
            text = f"{need} of " * (need > 1) + THEN.join(OR.join(tier[::step]) for tier in tiers)
            ranks = ((name, rank) for rank, tier in enumerate(tiers, 1) for name in tier[::step])
            if self.vocabulary.request(text) == Request(need, tuple(ranks)):
                return text
        raise Unreadable("could also be the name of one objective. Rename that objective.")


def _without_operators(name: str) -> str:
    return re.sub("(?<= )> ", ">", re.sub("(?<= )or(?= )", "OR", name))


def as_one_name(error: Unreadable) -> str:
    """What to say of a faulty formula. It may be a name with such signs, like `1) Python`."""
    return f"was read as one name, as it {error}"


def _pieces(text: str, operators: re.Pattern[str]) -> Iterator[Token]:
    """Operators and the texts between them. Spaces stay, so that pieces can be joined again."""
    place = 0
    for found in operators.finditer(text):
        if text[place : found.start()].strip():
            yield Token("name", text[place : found.start()])
            place = found.start()
        yield Token(found.lastgroup or "", text[place : found.end()])
        place = found.end()
    if text[place:].strip():
        yield Token("name", text[place:])


def nested(tokens: Iterable[Token]) -> list[Token]:
    """Brackets become groups. One that follows a name belongs to it, as in `Physics (Honours)`."""
    stack: list[list[Token]] = [[]]
    texts = [""]
    for token in tokens:
        if token.kind == "open":
            stack.append([])
            texts.append("")
            if len(stack) > limits.NESTING + 1:
                raise TooLarge(f"has brackets more than {limits.NESTING} deep, the limit.")
        if token.kind == "close":
            if len(stack) == 1:
                raise Unreadable("closes a bracket that was never opened. Correct the brackets.")
            token = Token("group", texts.pop() + token.text, tuple(stack.pop()))
        texts[-1] += token.text
        if token.kind != "open":
            _append(stack[-1], token)
    if len(stack) > 1:
        raise Unreadable("has a bracket that is never closed. Correct the brackets.")
    return stack[0]


def _append(tokens: list[Token], token: Token) -> None:
    before = tokens[-1] if tokens else Token("", "")
    is_operand = {before.kind, token.kind} <= {"name", "group"}
    if is_operand and token.inner and token.inner[0].kind == "or":  # `A (or B)`
        tokens[-1] = Token("group", before.text + token.text, (before, *token.inner))
    elif is_operand and "name" in (before.kind, token.kind):
        tokens[-1] = Token("name", before.text + token.text)
    else:
        tokens.append(token)


def split(tokens: Iterable[Token], kind: str) -> list[list[Token]]:
    """The runs between the tokens of a kind."""
    runs: list[list[Token]] = [[]]
    for token in tokens:
        if token.kind == kind:
            runs.append([])
        else:
            runs[-1].append(token)
    return runs


def needed(token: Token) -> int:
    """The number of a token of SOME_OF."""
    found = re.search(rf"\b{_NUMBER}\b", fold(token.text))
    if not found:
        return 1
    return int(found[0]) if found[0].isdigit() else _NUMBERS.index(found[0])


def check_need(need: int, listed: int) -> None:
    if not 1 <= need <= listed:
        remedy = 'List more, with "or" between them, or ask for fewer.' if need else "Ask for more."
        raise Unreadable(f"asks for {need:,} of a list of {listed:,}. {remedy}")


def check_length(characters: int) -> None:
    if characters > limits.FORMULA_CHARACTERS:
        raise TooLarge(f"is longer than {limits.FORMULA_CHARACTERS:,} characters, the limit.")


def check_names(count: int) -> None:
    if count > limits.ALTERNATIVES:
        raise TooLarge(f"lists {count:,} objectives. The limit is {limits.ALTERNATIVES}.")
