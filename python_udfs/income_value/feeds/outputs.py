"""Output files appear whole or not at all."""

import contextlib
import os
import re
import shutil
from collections.abc import Collection, Iterable, Iterator
from functools import cache
from pathlib import Path

import psutil

from income_value.errors import InputError
from income_value.feeds.permissions import give_access
from income_value.feeds.tables.formats import is_database

# A file that is being written, or the folder in which its workbook is being put together.
_PARTIAL = re.compile(r"\..+\.(csv|gz|xlsx|parquet|pdf|html|pov|txt)\.(\d{1,7})\.partial(\.\w{8})?")


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A path to write to, which becomes `path` once the block has succeeded."""
    if path.exists() and not path.is_file():
        raise InputError(f"{path} cannot be written: it is not a file.")
    if is_database(path):
        raise InputError(f"{path} is a DuckDB database, and will not be overwritten.")
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        _clear_once(path.parent.resolve())
        partial.unlink(missing_ok=True)
        partial.touch()
        give_access(partial, path)  # before it holds anything
        partial.chmod((mode := partial.stat().st_mode) | 0o200)
        yield partial
        partial.chmod(mode)
        partial.replace(path)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror or error}.") from error
    finally:
        with contextlib.suppress(OSError):
            partial.unlink()


def clear_partials(folder: Path) -> None:
    """Removes what a killed command left half written. It may hold account numbers."""
    for path in folder.glob(".*.partial*"):
        if (found := _PARTIAL.fullmatch(path.name)) and not psutil.pid_exists(int(found[2])):
            with contextlib.suppress(OSError):
                shutil.rmtree(path) if found[3] else path.unlink()


_clear_once = cache(clear_partials)  # a batch writes thousands of files to one folder


def other_than(paths: Iterable[Path], written: Collection[Path]) -> list[Path]:
    """On a disk that ignores case, a file that has just been written can have another name too."""
    identities = {_identity(path) for path in written if path.exists()}
    return [path for path in paths if _identity(path) not in identities]


def _identity(path: Path) -> tuple[int, int]:
    found = path.stat()
    return found.st_dev, found.st_ino
