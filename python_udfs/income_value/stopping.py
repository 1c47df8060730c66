"""What a command that is stopped part of the way must still tell its user."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

_STOPS = (signal.SIGINT, signal.SIGTERM)


@dataclass(frozen=True)
class Committed:
    """A change that is in the warehouse, though its command has not yet said so."""

    what: str
    advice: str = "Do not repeat it. `income-value snapshot` writes any snapshot that it lacks."
    run_id: str | None = None


UNREPORTED: ContextVar[Committed | None] = ContextVar("unreported", default=None)


@contextmanager
def committing(change: Committed) -> Iterator[None]:
    """A signal waits for the block, so that it is never in doubt whether the change was made."""
    heard: list[int] = []
    stops = _STOPS if threading.current_thread() is threading.main_thread() else ()
    handlers = {x: signal.signal(x, lambda number, _: heard.append(number)) for x in stops}
    try:
        yield
        UNREPORTED.set(change)
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        if heard:
            signal.raise_signal(heard[0])
