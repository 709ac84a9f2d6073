"""What every request must pass before the app sees it, and what every answer carries.

The key is the first part of each path. A cookie would also go to any other program on this
computer that the browser talks to, since cookies ignore the port.
"""

from collections.abc import Iterable
from hmac import compare_digest
from http import HTTPStatus
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

MOST_BYTES = 128 * 2**20  # of one request

_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
_HEADERS = {
    "Content-Security-Policy": _POLICY,
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",  # under "no-referrer", our own forms would have no Origin
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


class Guards:
    def __init__(self, app: WSGIApplication, key: str, port: int) -> None:
        self._app, self._key = app, key
        suffixes = (f":{port}", "") if port == 80 else (f":{port}",)
        self._hosts = {name + suffix for name in ("127.0.0.1", "localhost") for suffix in suffixes}

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        def start(status: str, headers: list[tuple[str, str]], *failure: Any) -> Any:
            others = [header for header in headers if header[0] not in _HEADERS]
            return start_response(status, [*others, *_HEADERS.items()], *failure)

        key, _, path = environ.get("PATH_INFO", "").removeprefix("/").partition("/")
        if refusal := self._refusal(environ, key):
            status, why = refusal
            start(f"{status} {status.phrase}", [("Content-Type", "text/plain; charset=utf-8")])
            return [why.encode()]
        return self._app(environ | {"SCRIPT_NAME": f"/{key}", "PATH_INFO": f"/{path}"}, start)

    def _refusal(self, environ: WSGIEnvironment, key: str) -> tuple[HTTPStatus, str] | None:
        host = environ.get("HTTP_HOST", "").lower()
        if host not in self._hosts:
            return HTTPStatus.MISDIRECTED_REQUEST, "courseswarm answers only at its own address."
        if environ.get("HTTP_ORIGIN", f"http://{host}") != f"http://{host}":
            return HTTPStatus.FORBIDDEN, "courseswarm takes no requests from other sites."
        if not compare_digest(key.encode(), self._key.encode()):
            return HTTPStatus.FORBIDDEN, (
                'Open the whole address that "courseswarm serve" printed. '
                "It has a key, which is new each time the app starts."
            )
        if int(environ.get("CONTENT_LENGTH") or 0) > MOST_BYTES:
            return HTTPStatus(413), f"Files may have {MOST_BYTES >> 20} MiB in all."
        return None
