"""What all cells share: tidying, words for nothing, and the ways a parser can answer."""

import re
import unicodedata
from collections.abc import Iterable
from typing import Any, NamedTuple

NOTHING = frozenset(("", "-", "--", "---", "none", "n/a", "n.a", "na", "nil", "null", "nan"))
NOT_KNOWN = frozenset(
    (
        *("tbc", "tba", "tbd", "t.b.c", "t.b.a", "t.b.d", "?", "??", "???", "unknown", "not known"),
        *("to be confirmed", "to be announced", "to be determined", "to be decided", "pending"),
        *("variable", "var", "varies", "ongoing", "open-ended"),
    )
)

_INVISIBLE = dict.fromkeys(map(ord, "\0\u200b\u200e\u200f\u2060\ufeff\xad"))
_TIDY = _INVISIBLE | {0xA0: " ", 0x202F: " ", 0x0D: "\n"}
_LOOKALIKES = str.maketrans("‐‑‒–—―−‘’“”", "-------''\"\"")
_SHEET_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?]|##+)")
_SHOWN_CHARACTERS = 60


class DateCell(str):
    """A cell that held a date, in ISO form. Spreadsheets make dates of `1-2` and `MAR1`."""


class UnevenCell(str):
    """Days and times from separate columns, whose lines cannot be paired."""


class CrossedCell(str):
    """As many days as times from separate columns, which may have been meant in pairs."""


class ListCell(str):
    """A Python list, with `;` after each item. Its commas separate nothing."""


class Unreadable(Exception):
    """Why a cell cannot be used, and the remedy: a sentence whose subject is the cell's text."""


class Unusable(Unreadable):
    """The cell is plainly of the right kind, so its fault is no reason to ignore its column."""


class Guess(NamedTuple):
    """The likely value of a cell, and a sentence like Unreadable's that says what was assumed."""

    value: Any
    warning: str


def tidy(text: str) -> str:
    """Text without stray spaces and invisible marks, and in one Unicode form."""
    if not (text.isascii() and text.isprintable()):
        if re.search("[\ud800-\udfff]", text):
            raise Unreadable("is not valid Unicode. Type it again.")
        text = unicodedata.normalize("NFC", text.replace("\r\n", "\n").translate(_TIDY))
    return text.strip()


def is_sheet_error(text: str) -> bool:
    return text.startswith("#") and bool(_SHEET_ERROR.fullmatch(text))


def refuse_sheet_error(text: str) -> None:
    if text == "#FORMULA!":
        raise Unreadable(
            "stands for a formula with no result. Open the workbook and save it again."
        )
    if is_sheet_error(text):
        raise Unreadable("is a spreadsheet error. Correct the formula, or type the value.")


def fold(text: str) -> str:
    """Text in lower case, with full-width letters, dashes and quote marks in their ASCII forms."""
    if text.isascii():
        return text.lower()
    return unicodedata.normalize("NFKC", text).casefold().translate(_LOOKALIKES)


def words(text: str) -> str:
    """Folded text with single spaces and no full stop, to compare with words we know."""
    return " ".join(fold(text).split()).rstrip(".;")


def spelling_key(name: str) -> str:
    """What all spellings of one objective, group or other label have in common."""
    return "".join(fold(name).split()).rstrip(".")


def quote(text: str) -> str:
    shown = text if len(text) <= _SHOWN_CHARACTERS else text[: _SHOWN_CHARACTERS - 1] + "…"
    return f'"{shown.encode(errors="backslashreplace").decode()}"'


def listing(texts: Iterable[str], most: int = 6) -> str:
    quoted = [quote(text) for text in texts]
    more = f" and {len(quoted) - most:,} more" if len(quoted) > most else ""
    return ", ".join(quoted[:most]) + more


def nearest(text: str, known: Iterable[str], cutoff: float = 0.75) -> str | None:
    """The known text that `text` may be a slip for."""
    from difflib import get_close_matches

    return next(iter(get_close_matches(text[:200], known, 1, cutoff)), None)
