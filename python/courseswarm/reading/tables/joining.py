"""One cell from those of several columns."""

import re
from collections.abc import Sequence

from courseswarm.reading.cells.text import (
    NOTHING,
    CrossedCell,
    DateCell,
    UnevenCell,
    fold,
    is_sheet_error,
    words,
)
from courseswarm.reading.cells.times.weekdays import weekdays

# How a spreadsheet gives back 24:00, which it stores as one whole day.
_WHOLE_DAY = ("1899-12-31", "1900-01-01", "1904-01-02")
_STACKED = ("[\r\n]+", "[;|]")
_IS_STACKED = re.compile("|".join(_STACKED))


def join_columns(
    field: str, glue: Sequence[str], columns: Sequence[Sequence[str]], is_list: bool = False
) -> Sequence[str]:
    """`glue` is the text before, between and after the columns."""
    if tuple(glue) == ("", ""):
        return columns[0]
    pattern = "{}".join(text.replace("{", "{{").replace("}", "}}") for text in glue)

    def cell(parts: tuple[str, ...]) -> str:
        texts = [part.strip() for part in parts]
        if error := next((text for text in texts if is_sheet_error(text)), None):
            return error
        if not any(texts):
            return ""
        if field == "meets":
            if isinstance(parts[-1], DateCell) and texts[-1] in _WHOLE_DAY and glue[-2] == "-":
                texts[-1] = "24:00"
            return _meetings(pattern, tuple(texts))
        whole = pattern.format(*texts)
        return DateCell(whole) if is_list and DateCell in map(type, parts) else whole

    return [cell(parts) for parts in zip(*columns, strict=True)]


def _meetings(pattern: str, texts: tuple[str, ...]) -> str:
    """Where days and times both have several lines, each line is a meeting."""
    if all(words(text) in NOTHING for text in texts):
        return ""
    for separator in _STACKED if any(map(_IS_STACKED.search, texts)) else ():
        stacks = [[line.strip() for line in re.split(separator, t.strip(";|"))] for t in texts]
        heights = [len(stack) for stack in stacks if len(stack) > 1]
        if len(set(heights)) > 1 and separator == _STACKED[0]:
            return UnevenCell(pattern.format(*texts))
        if len(heights) > 1 and len(set(heights)) == 1:
            return _in_pairs(pattern, stacks)
    if "," in texts[-1] or "/" in texts[-1]:
        return _from_lists(pattern, texts)
    return pattern.format(*texts)


def _from_lists(pattern: str, texts: tuple[str, ...]) -> str:
    """`MW, F` with two times is two meetings. `Mon, Wed` with two times may be four."""
    lists = [[item.strip() for item in re.split("[,/]", text)] for text in texts]
    if len(set(map(len, lists))) > 1 or len(lists[0]) == 1:
        return pattern.format(*texts)
    if any(len(weekdays(fold(days).replace(" ", ""))) > 1 for days in lists[0]):
        return _in_pairs(pattern, lists)
    return CrossedCell(pattern.format(*texts))


def _in_pairs(pattern: str, stacks: list[list[str]]) -> str:
    height = max(map(len, stacks))
    rows = zip(*(stack * height if len(stack) == 1 else stack for stack in stacks), strict=True)
    return "\n".join(pattern.format(*row) for row in rows)
