"""What the pages share: the latest version, checked changes, jobs, and long lists."""

from collections.abc import Callable, Iterable, Sequence
from functools import wraps
from typing import Any, Generic, TypeVar
from urllib.parse import parse_qsl, urlencode, urlsplit

from flask import abort, current_app, g, redirect, request, url_for
from werkzeug import Response

import courseswarm as cs
from courseswarm.reading import limits
from courseswarm.web.changes import change_cohort
from courseswarm.web.jobs import Job
from courseswarm.web.store.edits import Edit
from courseswarm.web.view import View
from courseswarm.web.workspace import Workspace

T = TypeVar("T")

PATIENCE = 1.5  # seconds that a request waits, before a page says that work is going on
_PASSING = ("saved", "kept", "failed")  # parts of a query that only call for a message


class NoPlanError(Exception):
    """The page shows what is not there yet."""


def space() -> Workspace:
    workspace: Workspace = current_app.config["WORKSPACE"]
    return workspace


def version(number: int) -> View:
    if number not in space().versions.records:
        abort(404, f"There is no version {number}.")
    return space().view(number, PATIENCE if request.method == "GET" else None)


def latest(*, needs_plan: bool = True) -> View:
    if not g.latest:
        raise NoPlanError
    g.view = view = version(g.latest)
    if needs_plan and view.version.plan is None:
        raise NoPlanError
    return view


def changes(handler: Callable[..., Response]) -> Callable[..., Response]:
    """For a form that changes anything. It must come from a page that shows the present state."""

    @wraps(handler)
    def checked(**arguments: Any) -> Response:
        workspace = space()
        with workspace.changing(request.form.get("revision", "")):
            g.latest = workspace.versions.latest
            answer = handler(**arguments)
        if (job := g.get("job")) and job.kind == "edit" and job.ended.wait(PATIENCE):
            return go(job.sequel)
        return answer

    return checked


def begin(title: str, work: Callable[[Job], None], destination: str, **about: Any) -> Response:
    g.job = space().job = Job(title, origin(), destination, **about)
    g.job.start(work)
    return go(url_for("planning.job"))


def save(title: str, view: View, cohort: cs.Cohort, description: str, destination: str) -> Response:
    """A changed cohort, as the next version."""
    workspace = space()
    return begin(title, lambda _: change_cohort(workspace, view, cohort, description), destination)


def save_edit(title: str, view: View, edit: Edit, description: str, destination: str) -> Response:
    workspace = space()
    return begin(title, lambda _: workspace.save_edit(view, edit, description), destination)


def then(endpoint: str, **arguments: Any) -> str:
    """A page that also tells of the version that is about to be saved."""
    return url_for(endpoint, **arguments, saved=g.latest + 1)


def go(address: str) -> Response:
    return redirect(address, 303)


def origin() -> str:
    """The page of ours that the request came from, with a query that more may be added to."""
    address = urlsplit(request.referrer or "")
    if not address.path.startswith(f"{request.script_root}/"):
        return url_for("home.start") + "?"
    return address.path + _query(parse_qsl(address.query))


def here(**changed: Any) -> str:
    """This page, with some of its query changed."""
    return _query((request.args.to_dict() | changed).items())


def _query(pairs: Iterable[tuple[str, Any]]) -> str:
    return f"?{urlencode([pair for pair in pairs if pair[0] not in _PASSING])}"


def number(name: str, label: str, least: int = 0, most: int = limits.COUNT) -> int | None:
    """A field of the form, which may be blank."""
    if not (text := request.form.get(name, "").strip()):
        return None
    if not (text.isascii() and text.isdecimal() and len(text) < 30 and least <= int(text) <= most):
        raise cs.InputError(f'{label} is "{text}". Use a whole number from {least:,} to {most:,}.')
    return int(text)


def student_named(view: View, id: str) -> cs.Student:
    if id not in view.students:
        abort(404, f'There is no student "{id}".')
    return view.students[id]


def course_named(view: View, id: str) -> cs.Course:
    if id not in view.courses:
        abort(404, f'There is no course "{id}".')
    return view.courses[id]


class Slice(Generic[T]):
    """The part of a long list that the query asks for under `name`."""

    def __init__(self, items: Sequence[T], size: int = 50, name: str = "page") -> None:
        self.name, self.total, self.pages = name, len(items), max(1, -(-len(items) // size))
        self.page = min(max(1, request.args.get(name, 1, int)), self.pages)
        self.first = (self.page - 1) * size + 1
        self.items = items[self.first - 1 : self.page * size]
        self.last = self.first + len(self.items) - 1
