"""Starts dbt's process, and keeps it for as many builds as a command makes.

It imports little, so that a command can start dbt before it imports anything else.
"""

import contextlib
import subprocess
import sys
from collections.abc import Iterator
from contextvars import ContextVar
from typing import NamedTuple


class Request(NamedTuple):
    """One build."""

    workspace: str
    environment: dict[str, str]
    common: list[str]  # the arguments of `dbt parse` and `dbt build`
    build: list[str]
    book: str | None  # its table in `raw`
    cache: str  # a folder whose name stands for the project's contents and vars


class Standby:
    def __init__(self) -> None:
        self._process: subprocess.Popen[str] | None = None

    def process(self) -> subprocess.Popen[str]:
        """Started anew if it has been stopped."""
        if self._process is None or self._process.poll() is not None:
            self.stop()
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-W", "ignore", "-m", "income_value.warehouse.dbt_process"],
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


_STANDBY: ContextVar[Standby | None] = ContextVar("standby", default=None)


@contextlib.contextmanager
def keeping_dbt() -> Iterator[Standby]:
    """Every build within, on this thread, is made by one dbt process, which starts at once."""
    if standby := _STANDBY.get():
        yield standby
        return
    token = _STANDBY.set(standby := Standby())
    try:
        standby.process()
        yield standby
    finally:
        _STANDBY.reset(token)
        standby.stop()
