"""A new folder is filled under another name, and only then given its own."""

import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import mkdtemp

from courseswarm.files.whole import _flush

_PAUSES = (0.05, 0.2, 1)  # seconds. Windows renames no folder while a virus scanner reads in it.


@contextmanager
def new_folder(path: Path, scratch: Path) -> Iterator[Path]:
    """A folder in `scratch` that becomes `path` when the block ends well, and not before.

    Its files must have been flushed, as `write_together` does.
    """
    draft = Path(mkdtemp(dir=scratch), path.name)
    try:
        draft.mkdir()
        yield draft
        path.parent.mkdir(exist_ok=True)
        _rename(draft, path)
        for folder in (path.parent, path.parent.parent):
            with suppress(OSError):  # not every system can flush a folder
                _flush(folder)
    finally:
        shutil.rmtree(draft.parent, ignore_errors=True)


def _rename(draft: Path, path: Path) -> None:
    for pause in _PAUSES:
        with suppress(PermissionError):
            draft.rename(path)
            return
        time.sleep(pause)
    draft.rename(path)
