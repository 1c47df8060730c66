"""Who may read the files that we write."""

import contextlib
import os
import stat
from collections.abc import Iterator
from contextvars import ContextVar
from pathlib import Path

_GROUP, _OTHERS = stat.S_IRWXG, stat.S_IRWXO
# The warehouse that was last opened. What is written from it is no more open than it is.
_SOURCE: ContextVar[os.stat_result | None] = ContextVar("source", default=None)


def follow(warehouse: Path | None) -> None:
    _SOURCE.set(warehouse.stat() if warehouse and warehouse.exists() else None)


def give_access(fresh: Path, replaced: Path | None = None) -> None:
    """That of the file or folder which it replaces; or else no more than the warehouse gives."""
    if replaced and replaced.exists():
        was = replaced.stat()
        _give(fresh, stat.S_IMODE(was.st_mode), was.st_gid, was.st_uid)
    elif source := _SOURCE.get():
        mode = stat.S_IMODE(fresh.stat().st_mode) & ~_closed_in(source)
        if source.st_mode & stat.S_IRGRP and not source.st_mode & stat.S_IROTH:
            _give(fresh, mode, source.st_gid)  # for its own group's eyes, and no other's
        else:
            fresh.chmod(mode)


@contextlib.contextmanager
def no_more_open_than(warehouse: Path) -> Iterator[None]:
    """For the files that DuckDB makes beside it, whose mode only the umask can set."""
    source, folder = warehouse.stat(), warehouse.resolve().parent.stat()
    closed = _closed_in(source)
    if closed & _OTHERS and hasattr(os, "getegid"):
        group = folder.st_gid if folder.st_mode & stat.S_ISGID else os.getegid()
        closed |= _GROUP * (group != source.st_gid)
    if not closed:
        yield
        return
    usual = os.umask(_GROUP | _OTHERS)
    os.umask(usual | closed)
    try:
        yield
    finally:
        os.umask(usual)


def _closed_in(source: os.stat_result) -> int:
    """All the rights of those who cannot read it."""
    readers = {_GROUP: stat.S_IRGRP, _OTHERS: stat.S_IROTH}
    return sum(rights for rights, can_read in readers.items() if not source.st_mode & can_read)


def _give(path: Path, mode: int, group: int, owner: int = -1) -> None:
    """Only root can give a file away. Rights are never passed to another group than was meant."""
    for ids in [(owner, group), (-1, group)] * hasattr(os, "chown"):
        with contextlib.suppress(PermissionError):
            os.chown(path, *ids)
            break
    is_meant = path.stat().st_gid == group or mode & stat.S_IROTH
    path.chmod(mode if is_meant else mode & ~_GROUP)
