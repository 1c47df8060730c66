"""A limit on how long the warehouse may be held, for a caller that serves others."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from duckdb import DuckDBPyConnection

_SECONDS: ContextVar[float | None] = ContextVar("query_seconds", default=None)


@contextmanager
def limiting_queries(seconds: float) -> Iterator[None]:
    """It holds for each connection to the warehouse that the block opens."""
    before = _SECONDS.set(seconds)
    try:
        yield
    finally:
        _SECONDS.reset(before)


@contextmanager
def stopped_when_overdue(connection: DuckDBPyConnection) -> Iterator[None]:
    if (seconds := _SECONDS.get()) is None:
        yield
        return
    done = threading.Event()

    def watch() -> None:
        done.wait(seconds)
        while not done.is_set():  # an interrupt between two queries is lost
            connection.interrupt()
            done.wait(0.01)

    (watcher := threading.Thread(target=watch, daemon=True)).start()
    try:
        yield
    finally:
        done.set()
        watcher.join()
