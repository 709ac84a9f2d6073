"""Time zones by IANA name, city, offset, abbreviation or Windows name."""

import re
from collections.abc import Iterable
from datetime import date
from functools import cache
from pathlib import Path

import tzdata

from courseswarm.model.times import instant
from courseswarm.reading.cells.text import NOTHING, Guess, Unreadable, nearest, words

_REMEDY = 'Use a name like "Europe/Berlin", or an offset like "UTC+8".'
_UTC = frozenset(("utc", "gmt", "z", "zulu", "etc/utc", "etc/gmt", "coordinateduniversaltime"))
_OFFSET = r"(?:utc|gmt)?([+-])([0-9]{1,2})(?:[:.]?(00|15|30|45))?"

# People who write EST in July mean New York's clocks, not a fixed offset.
_COMMON_NAMES = {
    name: zone
    for zone, names in {
        "America/New_York": "et est edt eastern easterntime",
        "America/Chicago": "ct cdt central centraltime",
        "America/Denver": "mt mdt mountain mountaintime",
        "America/Los_Angeles": "pt pst pdt pacific pacifictime",
        "Europe/London": "bst uk",
        "Europe/Berlin": "cet cest mez mesz centraleuropeantime",
        "Europe/Athens": "eet eest",
        "Asia/Shanghai": "beijing beijingtime china asia/beijing 北京时间",
        "Asia/Kolkata": "india mumbai delhi newdelhi chennai",
        "Asia/Tokyo": "jst",
        "Asia/Seoul": "kst",
        "Asia/Singapore": "sgt",
        "Asia/Hong_Kong": "hkt",
        "Pacific/Auckland": "nzst nzdt",
    }.items()
    for name in names.split()
}
# Places in Windows' menu that name no zone, or another one.
_IN_MENUS = {
    place: zone
    for zone, places in {
        "Africa/Lagos": "westcentralafrica",
        "America/Adak": "aleutian",
        "America/Anchorage": "alaska",
        "America/Bahia": "salvador",
        "America/Cancun": "chetumal",
        "America/Grand_Turk": "turksandcaicos",
        "America/Guatemala": "centralamerica",
        "America/Halifax": "atlantictime",
        "America/Indiana/Indianapolis": "indiana",
        "America/Miquelon": "saintpierreandmiquelon",
        "America/Nuuk": "greenland",
        "America/Phoenix": "arizona",
        "America/Port-au-Prince": "haiti",
        "America/Regina": "saskatchewan",
        "America/Sao_Paulo": "brasilia",
        "America/St_Johns": "newfoundland",
        "America/Tijuana": "bajacalifornia",
        "America/Whitehorse": "yukon",
        "Asia/Almaty": "astana nur-sultan",
        "Asia/Colombo": "srijayawardenepura",
        "Asia/Srednekolymsk": "chokurdakh",
        "Asia/Yekaterinburg": "ekaterinburg",
        "Atlantic/Cape_Verde": "caboverde",
        "Indian/Mauritius": "portlouis",
        "Pacific/Apia": "samoa",
        "Pacific/Guadalcanal": "solomon",
        "Pacific/Honolulu": "hawaii",
        "Pacific/Tongatapu": "nuku'alofa",
    }.items()
    for place in places.split()
}
_FIXED_OFFSET = (
    "(?:utc|gmt|z|zulu|etc/utc|etc/gmt|co-?ordinateduniversaltime)(?:[+-][0-9]{2})?"
    "|internationaldatelinewest|mid-atlantic|.+-old"
)
_AMBIGUOUS = {
    "cst": ("America/Chicago", "Asia/Shanghai"),
    "ist": ("Asia/Kolkata", "Europe/Dublin", "Asia/Jerusalem"),
    "mst": ("America/Denver", "America/Phoenix"),
    "ast": ("America/Halifax", "America/Puerto_Rico", "Asia/Riyadh"),
    "aest": ("Australia/Sydney", "Australia/Brisbane"),
}


def _key(text: str) -> str:
    return words(text).replace(" ", "").replace("_", "")


@cache
def _iana() -> dict[str, str]:
    names = Path(tzdata.__file__).with_name("zones").read_text().split()
    return {name.lower().replace("_", ""): name for name in names}


@cache
def _windows() -> dict[str, str]:
    from icalendar.timezone.windows_to_olson import WINDOWS_TO_OLSON

    return {_key(name): zone for name, zone in WINDOWS_TO_OLSON.items()}


@cache
def _places() -> dict[str, str]:
    """Common names and cities. Of two zones for a city, the shorter has the usual name."""
    regions = ("Africa", "America", "Asia", "Australia", "Europe", "Atlantic", "Pacific")
    zones = sorted((z for z in _iana().values() if z.startswith(regions)), key=len, reverse=True)
    return {_key(zone.rpartition("/")[2]): zone for zone in zones} | _COMMON_NAMES


def _offset(sign: str, hours: int, minutes: int) -> str:
    if hours * 60 + minutes > (14 if sign == "+" else 12) * 60:
        raise Unreadable("is out of range. Offsets run from UTC-12 to UTC+14.")
    return f"UTC{sign}{hours:02}:{minutes:02}" if hours or minutes else "UTC"


def timezone(text: str, others: Iterable[str] = ()) -> str | Guess | None:
    """A name that model.times.zone knows. `others`, the cohort's other zones, may settle `CST`."""
    key = _key(text)
    if key in NOTHING:
        return None
    if key in _UTC:
        return "UTC"
    if offset := re.fullmatch(_OFFSET, key.strip("()")):
        return _offset(offset[1], int(offset[2]), int(offset[3] or 0))
    if offset := re.fullmatch("etc/gmt([+-])([0-9]{1,2})", key):  # these have the opposite sign
        return _offset("+" if offset[1] == "-" else "-", int(offset[2]), 0)
    if key in _AMBIGUOUS:
        return _settled(_AMBIGUOUS[key], others)
    if key in _iana() and key not in _COMMON_NAMES:
        return _iana()[key]
    if found := _places().get(key.removesuffix("(us&canada)")):
        return Guess(found, f'was read as "{found}".')
    if named := _windows().get(key.replace("daylight", "standard")) or _from_menu(key):
        return named
    known = _iana() | _windows() | _places()
    initial = key.rpartition("/")[2][:1]
    near = nearest(key, [k for k in known if k.rpartition("/")[2][0] == initial], 0.8)
    hint = f'Did you mean "{known[near]}"?' if near else _REMEDY
    raise Unreadable(f"is not a time zone. {hint}")


def _settled(possible: tuple[str, ...], others: Iterable[str]) -> Guess:
    named = {_key(other) for other in set(others)}
    used = [zone for zone in possible if _key(zone) in named]
    if len(used) != 1:
        raise Unreadable(f"could mean {' or '.join(possible)}. Write one of those.")
    return Guess(used[0], f'was read as "{used[0]}", which the cohort uses elsewhere.')


def _from_menu(key: str) -> str | Guess | None:
    """A line of a menu of zones: `(UTC+01:00) Amsterdam, Berlin, Bern`."""
    line = re.fullmatch(rf"\((?:utc|gmt|{_OFFSET})\)(.+)", key)
    if not line:
        return None
    sign, hours, minutes = line[1] or "+", int(line[2] or 0), int(line[3] or 0)
    if re.fullmatch(_FIXED_OFFSET, line[4]):
        return _offset(sign, hours, minutes)
    stated = int(f"{sign}{hours * 60 + minutes}")
    places = [*re.split("[,(]", line[4]), *line[4].split("-")]
    zones = list(filter(None, map(_zone_in_menu, places)))
    if fitting := next((zone for zone in zones if stated in _offsets(zone)), None):
        return fitting
    # Places change their offsets, and old menus stay in use.
    near = (zone for zone in zones if any(abs(stated - now) <= 60 for now in _offsets(zone)))
    zone = next(near, None)
    return zone and Guess(zone, f'was read as "{zone}", which has another offset today.')


def _zone_in_menu(place: str) -> str | None:
    names = place, re.sub("^cityof|(islands?|is\\.?)$", "", place)
    known = _IN_MENUS, _places(), _iana(), _windows()
    return next((zones[name] for name in names for zones in known if name in zones), None)


def _offsets(name: str) -> set[int]:
    """A zone's offsets from UTC in winter and in summer, in minutes."""
    first_days = (date(date.today().year, month, 1).toordinal() for month in (1, 7))
    return {instant(day, 0, "UTC") - instant(day, 0, name) for day in first_days}


def as_iana(name: str) -> str:
    """A zone under the name that other programs know, if it has one."""
    offset = re.fullmatch("UTC([+-])([0-9]{2}):00", name)
    return f"Etc/GMT{'-' if offset[1] == '+' else '+'}{int(offset[2])}" if offset else name
