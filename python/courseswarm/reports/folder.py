"""The folder that `plan` writes: every file, or none."""

import itertools
import json
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from courseswarm.files import FileGroup, ensure_writable, write_together
from courseswarm.model.bulk import meanwhile, without_garbage_collection
from courseswarm.model.cohort import Cohort
from courseswarm.model.progress import announce
from courseswarm.planning.certificate.names import FILE as CERTIFICATE
from courseswarm.planning.certificate.writing import as_text
from courseswarm.planning.changes import Change
from courseswarm.planning.outcome import Outcome
from courseswarm.planning.wording import count
from courseswarm.reports.page.render import report_and_notes
from courseswarm.reports.summary import summary_data
from courseswarm.reports.tables import WAITLIST_COLUMNS, file_tables
from courseswarm.reports.workbook import write_workbook

_CHANGES, _WAITLIST = "changes.csv", "waitlist.csv"
_RESULTS = (b"fail", b"pass", b"drop", b"complet", b"withdr")
_RESULT = re.compile(rb'[,;\t]"? *(%b)(p?ed|[ae]wn?)?"?\s*([,;\t\n]|$)' % b"|".join(_RESULTS))
_BYTES_AT_ONCE = 1 << 18
_ALWAYS = ("plan.csv", "summary.json", "unmet.csv", "plan.xlsx", "report.html")
FILES = (*_ALWAYS, _CHANGES, _WAITLIST, CERTIFICATE)


def ensure_room(folder: Path, cohort: Cohort) -> None:
    """Raise InputError unless the files can be written without replacing the cohort's own."""
    ensure_writable(folder, FILES, protect=cohort.sources)


class Written(NamedTuple):
    kept: dict[str, str]  # the new name of each earlier plan
    notes: list[str]  # on what was too large for a file to hold whole


@without_garbage_collection()
def write_folder(outcome: Outcome, folder: Path, source: Path | None) -> Written:
    """`source` is the file that an earlier plan came from."""
    ensure_room(folder, outcome.cohort)
    announce("Making the tables")
    tables = file_tables(outcome)
    notes: list[str] = []
    interrupted = outcome.run is not None and outcome.run.found.stopped == "interrupted"
    with write_together(folder) as files:
        kept = _keep_earlier(files, folder, source, always=outcome.replanned or interrupted)
        # Most of the workbook's time goes to zlib, which lets other threads run.
        with (
            files.open("plan.xlsx", binary=True) as book,
            meanwhile(lambda: notes.extend(write_workbook(book, outcome, tables))),
        ):
            for name, table in tables.items():
                announce(f"Writing {name}.csv: {count(len(table), 'row')}")
                with files.open(f"{name}.csv", binary=True) as file:
                    table.write_csv(file)
            with files.open("summary.json") as file:
                print(json.dumps(summary_data(outcome), indent=2), file=file)
            announce("Writing report.html")
            page, omissions = report_and_notes(outcome)
            with files.open("report.html") as file:
                file.write(page)
            announce("Writing plan.xlsx")
        if not outcome.replanned and _has_columns(folder / _CHANGES, Change._fields):
            files.remove(_CHANGES)  # it would describe another plan
        if outcome.run and (certificate := outcome.run.found.certificate):
            with files.open(CERTIFICATE) as file:
                print(as_text(certificate), file=file)
        elif _is_certificate(folder / CERTIFICATE):
            files.remove(CERTIFICATE)  # it would speak of another plan
        announce("Saving the files")
    return Written(kept, notes + omissions)


def _keep_earlier(
    files: FileGroup, folder: Path, source: Path | None, *, always: bool
) -> dict[str, str]:
    def is_earlier_plan(path: Path) -> bool:
        if source is not None and source.exists() and path.samefile(source):
            return True
        if path.name == _WAITLIST:
            return not _has_columns(path, WAITLIST_COLUMNS)
        return path.name == "plan.csv" and (always or _has_results(path))

    earlier = [path for name in FILES if (path := folder / name).exists() and is_earlier_plan(path)]
    number = next(n for n in itertools.count(1) if not any(folder.glob(f"*-before-{n}.*")))
    kept = {path.name: f"{path.stem}-before-{number}{path.suffix}" for path in earlier}
    for name, new_name in kept.items():
        files.copy(name, new_name)
    return kept


def _has_results(plan: Path) -> bool:
    """Someone typed them in, and no search can bring them back."""
    with plan.open("rb") as file:
        while text := (file.read(_BYTES_AT_ONCE) + file.readline()).lower():
            has_word = any(word in text for word in _RESULTS)  # far quicker, and seldom true
            if has_word and _RESULT.search(text):
                return True
    return False


def _is_certificate(path: Path) -> bool:
    """One of ours, and not a file of the user's that has the same name."""
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return re.match(rb'{\s*"format": \d+,\s*"cohort": "', file.read(100)) is not None


def _has_columns(path: Path, columns: Sequence[str]) -> bool:
    """A file with the name of one of ours may also be the user's own."""
    if not path.exists():
        return False
    with path.open(encoding="utf-8-sig", errors="replace") as file:
        return file.readline().strip().split(",")[: len(columns)] == list(columns)
