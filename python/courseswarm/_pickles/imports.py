"""Sets up a module's pickling as it is imported, and stands in for one that is gone.

`pickle.load` finds a class by importing its module, so only the import system can answer for an old
name. Setting up each class at that moment also leaves `import courseswarm` with nothing to load.
"""

import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

from courseswarm._pickles.names import HOMES, OLD_NAMES

_PREFIX = "courseswarm."
_OLD_FOLDERS = {name.rpartition(".")[0] for name in OLD_NAMES}
_WATCHED = {_PREFIX + name for name in (*HOMES.values(), *OLD_NAMES, *_OLD_FOLDERS)}


def watch_imports() -> None:
    sys.meta_path.insert(0, _Finder())


class _Finder:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name not in _WATCHED:
            return None
        others = sys.meta_path[sys.meta_path.index(self) + 1 :]
        found = (f.find_spec(name, path, target) for f in others if hasattr(f, "find_spec"))
        spec = next(filter(None, found), None) or ModuleSpec(name, None, is_package=True)
        spec.loader = _Loader(spec.loader)  # type: ignore[assignment]  # the base class loads slowly
        return spec


class _Loader:
    """Runs a module with its own loader. One that is gone has none, and stays empty."""

    def __init__(self, own: Any) -> None:
        self._own = own

    def create_module(self, spec: ModuleSpec) -> None:
        """Python makes the usual one."""

    def exec_module(self, module: Any) -> None:
        if self._own:
            module.__loader__ = module.__spec__.loader = self._own  # tracebacks ask it for source
            self._own.exec_module(module)
        _set_up(module)


def _set_up(module: ModuleType) -> None:
    place = module.__name__.removeprefix(_PREFIX)
    for kind in (kind for kind, home in HOMES.items() if home == place):
        from courseswarm._pickles.states import register

        register(getattr(module, kind))

    def old_name(name: str) -> Any:
        if name not in OLD_NAMES[place]:
            raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")
        from courseswarm._pickles.old import stand_in

        return stand_in(name)

    if place in OLD_NAMES:
        vars(module).setdefault("__getattr__", old_name)  # asked only for names that it lacks
