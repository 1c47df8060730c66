"""Starts dbt's process, and keeps it for as many builds as a command makes.

It imports little, so that a command can start dbt before it imports anything else.
"""

import contextlib
import subprocess
import sys
from collections.abc import Iterator
from contextvars import ContextVar


class DbtProcess:
    def __init__(self) -> None:
        self._process: subprocess.Popen[str] | None = None

    def running(self) -> subprocess.Popen[str]:
        """Started anew if it has stopped."""
        if self._process is None or self._process.poll() is not None:
            self.stop()
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-W", "ignore", "-m", "income_value.warehouse.dbt_worker"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                encoding="utf-8",
                errors="replace",
            )
        return self._process

    def stop(self) -> None:
        if self._process:
            with self._process as process:
                process.kill()
            self._process = None


_KEPT: ContextVar[DbtProcess | None] = ContextVar("dbt", default=None)


@contextlib.contextmanager
def keeping_dbt() -> Iterator[DbtProcess]:
    """Every build within, on this thread, is made by one dbt process, which starts at once."""
    if dbt := _KEPT.get():
        yield dbt
        return
    token = _KEPT.set(dbt := DbtProcess())
    try:
        dbt.running()
        yield dbt
    finally:
        _KEPT.reset(token)
        dbt.stop()
