"""The lock on changing a warehouse, and the folder to build in that comes with it."""

import contextlib
import shutil
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import duckdb
from filelock import FileLock, Timeout

from income_value.catalogue.options import Access
from income_value.errors import WarehouseError

_WORKSPACES = "tmp????????"  # as mkdtemp names them


@contextlib.contextmanager
def workspace_for(warehouse: Path, access: Access) -> Iterator[Path]:
    """An empty folder. While it lasts no other command can have one, but anyone can read.

    It is beside the warehouse because a build is about as large as the book, and the system's
    temporary folder is often small, or memory.
    """
    builds = warehouse.resolve().with_name(f"{warehouse.resolve().name}.build")
    try:
        lock = _locked(builds / "lock", access.wait_seconds or 0)
        try:
            _clear(builds)  # what a killed run left
            yield Path(tempfile.mkdtemp(dir=builds))
        finally:
            _clear(builds)
            # Removed while it is held, so that whoever waits for it makes a new one.
            with contextlib.suppress(OSError):
                Path(lock.lock_file).unlink()
            lock.release()
            with contextlib.suppress(OSError):
                builds.rmdir()
    except Timeout:
        raise WarehouseError(
            f"{warehouse} is in use by another run. Try again, or give --wait SECONDS."
        ) from None
    except (
        OSError,
        duckdb.IOException,
        duckdb.FatalException,
        duckdb.TransactionException,
    ) as error:
        cause = getattr(error, "strerror", None) or " ".join(str(error).split())
        raise WarehouseError(f"{warehouse} cannot be written: {cause}") from error


def _locked(path: Path, wait_seconds: float) -> FileLock:
    deadline = time.monotonic() + wait_seconds
    while True:
        path.parent.mkdir(parents=True, exist_ok=True)
        lock = FileLock(path, blocking=False)
        try:
            lock.acquire()
            return lock
        except FileNotFoundError:  # the run before has just removed the folder
            continue
        except Timeout:
            if time.monotonic() >= deadline:
                raise
            time.sleep(0.1)


def _clear(builds: Path) -> None:
    for workspace in builds.glob(_WORKSPACES):
        shutil.rmtree(workspace, ignore_errors=True)
