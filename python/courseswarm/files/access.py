"""Who may read and write a file, carried over to the file that takes its place."""

import os
import stat
from contextlib import suppress
from pathlib import Path

_ACCESS_LIST = "system.posix_acl_access"


def copy_access(source: Path, copy: Path) -> None:
    """The group, owner, access list and mode, as far as this user and file system allow."""
    try:
        wanted = source.stat()
    except FileNotFoundError:
        return
    if hasattr(os, "chown"):
        with suppress(OSError):  # apart, since only root may change the owner
            os.chown(copy, -1, wanted.st_gid)
            os.chown(copy, wanted.st_uid, -1)
    if hasattr(os, "setxattr"):
        with suppress(OSError):
            os.setxattr(copy, _ACCESS_LIST, os.getxattr(source, _ACCESS_LIST))
    mode = stat.S_IMODE(wanted.st_mode)
    with suppress(OSError):
        if copy.stat().st_gid != wanted.st_gid:  # another group gets only what everyone has
            mode = mode & ~stat.S_IRWXG | (mode & stat.S_IRWXO) << 3
        copy.chmod(mode)
