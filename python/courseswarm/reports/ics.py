"""The text of iCalendar files (RFC 5545)."""

import re
from collections.abc import Iterator, Mapping
from datetime import date

from courseswarm.model import times

_LINE_OCTETS = 75
_LINE_BREAK = re.compile("\r\n|[\r\n\x85\u2028\u2029]")
_FORBIDDEN = re.compile("[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff]")
_SPECIAL = re.compile(r"[\\;,]")


def text(value: str) -> str:
    """Users' text as a property's value."""
    escaped = _LINE_BREAK.sub(r"\\n", _SPECIAL.sub(r"\\\g<0>", value))
    return _FORBIDDEN.sub("\ufffd", escaped)


def moment(instant: int) -> str:
    return times.local(instant, "UTC").strftime("%Y%m%dT%H%M%SZ")


def day(when: date) -> str:
    return when.strftime("%Y%m%d")


def lines(properties: Mapping[str, object]) -> str:
    return "".join(_folded(f"{name}:{value}") for name, value in properties.items())


def _folded(line: str) -> str:
    """A long line continues after a break and a space, never within a character."""
    octets, parts, start = line.encode(), [], 0
    while len(octets) - start >= _LINE_OCTETS:
        end = start + _LINE_OCTETS - 1
        while octets[end] & 0xC0 == 0x80:
            end -= 1
        parts.append(octets[start:end])
        start = end
    return b"\r\n ".join([*parts, octets[start:]]).decode() + "\r\n"


def unfolded(file: bytes) -> str:
    """A line for each property, ending in LF, whatever line ends the file has been given."""
    content = b"\n".join(filter(None, file.splitlines())) + b"\n"
    return content.replace(b"\n ", b"").replace(b"\n\t", b"").decode(errors="replace")


def events(calendar: str) -> Iterator[dict[str, str]]:
    """The properties of each event of an unfolded calendar, as `lines` takes them."""
    for rest in calendar.split("\nBEGIN:VEVENT\n")[1:]:
        event = rest.partition("\nEND:")[0].partition("\nBEGIN:")[0]  # without any alarm
        yield dict(line.split(":", 1) for line in event.split("\n") if ":" in line)
