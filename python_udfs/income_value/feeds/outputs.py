"""Output files appear whole or not at all."""

import contextlib
import os
from collections.abc import Iterator
from pathlib import Path

from income_value.errors import InputError
from income_value.feeds.tables.formats import is_database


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
        yield partial
        partial.replace(path)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror or error}.") from error
    finally:
        with contextlib.suppress(OSError):
            partial.unlink()
