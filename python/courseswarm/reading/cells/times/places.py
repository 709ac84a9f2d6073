"""The buildings and rooms that some exports put beside the times of a meeting."""

import re
from collections.abc import Callable

from courseswarm.reading.cells.text import quote
from courseswarm.reading.cells.times import dates

_PLACE = (
    r"\b(?:room|rm|hall|building|bldg|floor|campus|online|raum|aula|salle|sala)\b|教室|楼"
    r"|^ ?[a-z]{1,12}[ -]?[a-z]?[0-9]{1,4}[a-z]? ?$"
)
# Text with any of these is about the time, so it is never dropped.
_TIME = (
    r"[0-9][:.h][0-9]{2}\b|[0-9] ?[ap]\.?m\b|[0-9]/[0-9]{1,2}\b|[周週节節限]|교시"
    rf"|\b{dates.MONTH} ?[0-9]{{1,2}}\b|[0-9] ?{dates.MONTH}\b|tägi|täglich|w[oö]che|semai?n[ae]"
    r"|\b(?:(?:mon|tues?|wed|thu|thurs?|fri|sat|sun)s?"
    r"|[a-z]*days?|(?:bi)?week[a-z]*|wks?|month[a-z]*|lessons?|periods?|term|semester|half|odd|even"
    r"|sessions?|except|excl[a-z]*|not?|cancel[a-z]*|only|until|from|start[a-z]*|every)\b"
)
_ROOM_AFTER_HOURS = r"(?<=[0-9m.])(?:, [^,;|0-9]{1,60})?,? \(?(?:room|rm)[.:]? [\w.-]+\)?(?=;|$)"


def without_places(said: str, is_readable: Callable[[str], bool], doubts: list[str]) -> str:
    """`said` is folded. What was dropped without looking like a place is told in `doubts`."""
    if "|" not in said and "room" not in said and "rm" not in said:
        return said
    return "\n".join(_line(line, is_readable, doubts) for line in said.split("\n"))


def _line(line: str, is_readable: Callable[[str], bool], doubts: list[str]) -> str:
    if "|" not in line:
        return re.sub(_ROOM_AFTER_HOURS, lambda room: room[0] * _is_about_time(room[0]), line)
    kept, dropped = list[str](), list[str]()
    for place, text in enumerate(line.split("|")):
        may_be_place = place > 1 or re.search(_PLACE, text)
        is_dropped = may_be_place and not _is_about_time(text) and not is_readable(text)
        (dropped if is_dropped else kept).append(text)
    if dropped and not any(re.search(_PLACE, text) for text in dropped):
        doubts.append(f"was read without {quote(dropped[0].strip())}, as if that were a place.")
    return "|".join(kept)


def _is_about_time(text: str) -> bool:
    return bool(re.search(f"{_TIME}|{dates.DATE}", re.sub(r"\b(?:room|rm)[.:]? \S+", "", text)))
