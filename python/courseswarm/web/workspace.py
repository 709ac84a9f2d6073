"""What all pages and tabs share: the store, what has been worked out from it, and the one job."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import courseswarm as cs
from courseswarm.model.plan import Plan
from courseswarm.reading.review.reviewing import Review
from courseswarm.web.carrying import Carried, originals
from courseswarm.web.finishing import Finisher
from courseswarm.web.jobs import Cache, Job
from courseswarm.web.renumbering import period_shift
from courseswarm.web.store.edits import Edit
from courseswarm.web.store.folder import Folder
from courseswarm.web.store.uploads import Uploads
from courseswarm.web.store.versions import Record, Version, Versions
from courseswarm.web.view import View

_VIEWS_KEPT = 3  # the latest, and two that are being compared


class ConflictError(Exception):
    """A change was asked for on a page that is out of date, or while another is under way."""


class Workspace:
    def __init__(self, folder: Folder) -> None:
        self.folder, self.versions = folder, Versions(folder)
        readings = (record.reading for record in self.versions.records.values())
        self.uploads = Uploads(folder, max(readings, default=0))
        self.job: Job | None = None  # the one that is running, or else the last
        self.advice: dict[int, cs.Advice] = {}  # for the version that was last asked about
        self.exporting = threading.Lock()
        self._changing = threading.Lock()
        self._views, self._reviews = Cache[View](_VIEWS_KEPT), Cache[Review](1)
        self._carried = Cache[Carried](1)
        self._finisher = Finisher(folder)
        self._begin_finishing()

    @property
    def revision(self) -> str:
        """Every form carries it, and every change to the store alters it."""
        return f"{self.versions.latest}.{self.uploads.reading.revision}"

    @property
    def running(self) -> Job | None:
        job = self.job
        return job if job and not job.ended.is_set() else None

    @property
    def record(self) -> Record | None:
        return self.versions.records.get(self.versions.latest)

    @contextmanager
    def changing(self, revision: str) -> Iterator[None]:
        with self._changing:
            if job := self.running:
                raise ConflictError(f"The app is busy: {job.title}. Wait for that to end.")
            if revision != self.revision:
                raise ConflictError(
                    "Something was saved after that page was loaded, perhaps in another tab. "
                    "Look at what is there now, and then try again."
                )
            yield

    def view(self, number: int, patience: float | None = None) -> View:
        return self._views.get(number, lambda: self._opened(number), patience)

    def _opened(self, number: int) -> View:
        record, cohort, *plans = self.versions.load(number)
        if record.originals is None and number == self.versions.latest:
            # Release 1.1 did not store them. Reading them now spares the first edit the wait.
            filed = self.versions.as_filed(Version(record, cohort))
            record = replace(record, originals=originals(filed, cohort))
        return View(Version(record, cohort, *plans)).worked_out()

    def review(self, patience: float | None = None) -> Review:
        reading = self.uploads.reading
        return self._reviews.get(reading.revision, lambda: self.uploads.review(reading), patience)

    def carried(self, files: cs.Cohort, patience: float | None = None) -> Carried:
        """The edits of the latest version, laid over `files`, which is the review's cohort."""
        number = self.versions.latest

        def carry() -> Carried:
            version = self.view(number).version
            shift = period_shift(version.plan, version.cohort.settings, files.settings)
            return Carried(self.versions.as_filed(version), version.cohort, files, shift)

        return self._carried.get(self.revision, carry, patience)

    def save(self, version: Version, description: str, **changes: Any) -> None:
        """As the next version, which can be undone. Only a search gives it proofs."""
        saved = self.versions.save(self._described(version, description, changes))
        self._views.get(self.versions.latest, lambda: View(saved).worked_out(), None)

    def save_edit(self, view: View, edit: Edit, description: str, **changes: Any) -> None:
        """Likewise, with only as much work as the edit needs. `view` is of the latest version."""
        draft, before = view.edited(edit), view.version
        changes["originals"] = originals(self.versions.as_filed(before), draft.cohort)
        edited = Version(before.record, draft.cohort, before.plan and Plan(draft.plan))
        saved = self.versions.save_edit(self._described(edited, description, changes), edit)
        has_same_past = saved.record.from_period == before.record.from_period
        self._views.get(
            self.versions.latest, lambda: View(saved, draft if has_same_past else None), None
        )
        self._begin_finishing()

    def _described(self, version: Version, description: str, changes: dict[str, Any]) -> Version:
        changes = {"undo": self.versions.latest or None, "search": None} | changes
        return version._replace(record=replace(version.record, description=description, **changes))

    def _begin_finishing(self) -> None:
        if not self.versions.are_finished:
            self._finisher.begin()

    def close(self) -> None:
        """A running search ends and saves its best plan, and every version gets its folder."""
        if job := self.running:
            job.stop.set()
            while not job.ended.wait(0.2):  # Windows notices a second Ctrl-C only between waits
                continue
        self._finisher.close()
