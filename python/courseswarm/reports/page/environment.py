"""The Jinja set-up that the report, the notebook's summary and the app share."""

import json
from contextlib import suppress
from functools import cache
from pathlib import Path

import jinja2
from jinja2.bccache import Bucket
from markupsafe import Markup

from courseswarm.planning import wording
from courseswarm.planning.reasons.misses import REASONS
from courseswarm.reports import summary

FOLDER = Path(__file__).parent


def configure(environment: jinja2.Environment) -> None:
    """Adds the shared templates and filters. Every value is escaped, and a missing one fails."""
    shared = jinja2.FileSystemLoader(FOLDER / "templates")
    own = environment.loader
    environment.loader = jinja2.ChoiceLoader([own, shared]) if own else shared
    environment.autoescape = True
    environment.undefined = jinja2.StrictUndefined
    environment.trim_blocks = environment.lstrip_blocks = True
    environment.globals.update(wording=wording, summary=summary, REASONS=REASONS, embed=_embed)
    environment.filters.update(
        n=wording.amount, counted=wording.count, share_of=summary.share, script_json=_script_json
    )


def render_template(name: str, /, **data: object) -> str:
    """Outside the app, which has Flask's function of this name."""
    return _environment().get_template(name).render(data)


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment()
    configure(environment)
    with suppress(OSError, RuntimeError):  # there is no temporary folder that is safe to use
        environment.bytecode_cache = _CompiledTemplates()
    return environment


class _CompiledTemplates(jinja2.FileSystemBytecodeCache):
    """Compiling the templates takes longer than planning a small cohort, so the result is kept.

    Jinja keeps it in a temporary folder of the user's own, so a read-only install gains too.
    If that fails in any way, the templates are just compiled again.
    """

    def __init__(self) -> None:
        # Jinja notices a changed template, but not a change of its own version or of the set-up.
        set_up = Path(__file__).stat().st_mtime_ns
        super().__init__(pattern=f"courseswarm-{jinja2.__version__}-{set_up}-%s.cache")

    def load_bytecode(self, bucket: Bucket) -> None:
        with suppress(Exception):  # a damaged pickle can raise anything
            super().load_bytecode(bucket)

    def dump_bytecode(self, bucket: Bucket) -> None:
        with suppress(OSError):
            super().dump_bytecode(bucket)


def _embed(name: str) -> Markup:
    """One of the report's own style sheets or scripts, unescaped."""
    return Markup((FOLDER / name).read_text("utf-8"))


def _script_json(data: object) -> Markup:
    """JSON that no text can break out of a script element. Smaller and quicker than `tojson`."""
    compact = json.dumps(data, ensure_ascii=False, separators=(",", ":"), check_circular=False)
    return Markup(compact.replace("<", "\\u003c"))
