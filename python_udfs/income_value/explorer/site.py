"""What is being served, and the turns that requests take at the warehouse."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from duckdb import DuckDBPyConnection

from income_value.errors import WarehouseInUseError
from income_value.explorer import limits
from income_value.explorer.pages import NotFoundError
from income_value.jobs.project.description import Job
from income_value.warehouse.dbt_marts import require_positions
from income_value.warehouse.store import (
    is_snapshot,
    one_of_dates,
    open_for_reading,
    valuation_dates,
)
from income_value.warehouse.time_limits import limiting_queries

# A run tries for the warehouse every fiftieth of a second, and needs it free of all readers.
_LONGEST_SPELL_SECONDS, _PAUSE_SECONDS = 0.5, 0.06


@dataclass(frozen=True)
class Reading:
    connection: DuckDBPyConnection
    dates: list[date]
    as_of: date
    is_snapshot: bool


@dataclass
class Site:
    job: Job  # its warehouse, carriers and documents' files
    distributor: str | None = None  # to which every page is confined
    _lock: threading.Lock = field(default_factory=threading.Lock)
    _paused_at: float = 0.0

    @property
    def warehouse(self) -> Path:
        return self.job.warehouse

    @contextmanager
    def turn(self) -> Iterator[Path]:
        """One request at a time, since closing a file drops all of a process's locks on it."""
        if not self._lock.acquire(timeout=limits.WAIT_SECONDS):
            raise WarehouseInUseError("Other requests have the warehouse.")
        try:
            with limiting_queries(limits.QUERY_SECONDS):
                yield self.warehouse
        finally:
            if time.monotonic() - self._paused_at > _LONGEST_SPELL_SECONDS:
                time.sleep(_PAUSE_SECONDS)
                self._paused_at = time.monotonic()
            self._lock.release()

    @contextmanager
    def reading(self, as_of: date | None) -> Iterator[Reading]:
        with (
            self.turn(),
            open_for_reading(self.warehouse, wait_seconds=limits.WAIT_SECONDS) as connection,
        ):
            dates = valuation_dates(connection)
            if as_of and as_of not in dates:
                raise NotFoundError(f"There are no values of {as_of}.")
            require_positions(connection, day := one_of_dates(dates, as_of))
            yield Reading(connection, dates, day, is_snapshot(connection))

    def version(self) -> tuple[object, ...]:
        """It differs after any change to the warehouse."""
        file = self.warehouse.resolve()
        found = []
        for path in (file, file.with_name(f"{file.name}.wal")):
            with suppress(OSError):
                about = path.stat()
                found.append((about.st_ino, about.st_size, about.st_mtime_ns))
        return tuple(found)
