import zoneinfo
from datetime import datetime, timedelta
from pathlib import Path

import pytest
import tzdata

from courseswarm.model import times

WINDOWS = {
    "(UTC-12:00) International Date Line West": "UTC-12:00",
    "(UTC-11:00) Coordinated Universal Time-11": "UTC-11:00",
    "(UTC-10:00) Aleutian Islands": "America/Adak",
    "(UTC-10:00) Hawaii": "Pacific/Honolulu",
    "(UTC-08:00) Baja California": "America/Tijuana",
    "(UTC-07:00) Arizona": "America/Phoenix",
    "(UTC-07:00) Yukon": "America/Whitehorse",
    "(UTC-07:00) La Paz, Mazatlan": "America/Mazatlan",
    "(UTC-06:00) Easter Island": "Pacific/Easter",
    "(UTC-06:00) Saskatchewan": "America/Regina",
    "(UTC-05:00) Indiana (East)": "America/Indiana/Indianapolis",
    "(UTC-04:00) Atlantic Time (Canada)": "America/Halifax",
    "(UTC-03:00) Brasilia": "America/Sao_Paulo",
    "(UTC-03:00) City of Buenos Aires": "America/Buenos_Aires",
    "(UTC-02:00) Greenland": "America/Nuuk",
    "(UTC-01:00) Cabo Verde Is.": "Atlantic/Cape_Verde",
    "(UTC+01:00) West Central Africa": "Africa/Lagos",
    "(UTC+02:00) Amman": "Asia/Amman",  # an old menu
    "(UTC+04:00) Port Louis": "Indian/Mauritius",
    "(UTC+05:00) Astana": "Asia/Almaty",
    "(UTC+05:30) Sri Jayawardenepura": "Asia/Colombo",
    "(UTC+11:00) Solomon Is., New Caledonia": "Pacific/Guadalcanal",
    "(UTC+13:00) Nuku'alofa": "Pacific/Tongatapu",
    # Names that old releases of icalendar lack.
    "Aleutian Standard Time": "America/Adak",
    "Yukon Standard Time": "America/Whitehorse",
    "Russia Time Zone 3": "Europe/Samara",
    "South Sudan Standard Time": "Africa/Juba",
    "Qyzylorda Standard Time": "Asia/Qyzylorda",
}


@pytest.mark.parametrize(("typed", "zone"), WINDOWS.items())
def test_zones_as_windows_names_them(read, typed, zone):
    assert read(f'id,goals,timezone\nA,python,"{typed}"\n').students[0].timezone == zone


@pytest.fixture
def system_rules(tmp_path, monkeypatch):
    """Makes the system's database one in which Tokyo has the clocks of Kolkata."""

    def install(version):
        (tmp_path / "Asia").mkdir()
        kolkata = Path(tzdata.__file__).with_name("zoneinfo") / "Asia" / "Kolkata"
        (tmp_path / "Asia" / "Tokyo").write_bytes(kolkata.read_bytes())
        (tmp_path / "tzdata.zi").write_text(f"# version {version}\n")
        monkeypatch.setattr(zoneinfo, "TZPATH", (str(tmp_path),))
        forget()

    def forget():
        times.zone.cache_clear()
        times._rules.cache_clear()

    yield install
    forget()


@pytest.mark.parametrize(
    ("version", "used", "hours"),
    [("2001a", f"{tzdata.IANA_VERSION} (tzdata)", 9), ("2999a", "2999a (system)", 5.5)],
)
def test_the_newer_rules_count(system_rules, version, used, hours):
    system_rules(version)
    assert times.zone("Asia/Tokyo").utcoffset(datetime(2027, 1, 1)) == timedelta(hours=hours)
    assert times.zone_rules() == used
