"""The Great Expectations gate that every build must pass before it is published."""

import logging
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from types import ModuleType

import scipy


@contextmanager
def _spark_hidden() -> Iterator[None]:
    """Spark is slow to import, and in a notebook Spark Connect without gRPC exits Python."""
    hidden = [name for name in ("pyspark", "pyspark.sql.connect") if name not in sys.modules]
    sys.modules.update(dict.fromkeys(hidden))  # type: ignore[arg-type]
    try:
        yield
    finally:
        for name in hidden:
            del sys.modules[name]


class _StatsOnFirstUse(ModuleType):
    def __getattr__(self, name: str) -> object:
        return getattr(import_module("scipy.stats"), name)


@contextmanager
def _statistics_deferred() -> Iterator[None]:
    """scipy.stats takes a second to import, for expectations that the gate does not use."""
    stand_in = _StatsOnFirstUse("scipy.stats")
    vars(scipy).setdefault("stats", stand_in)
    try:
        yield
    finally:
        if vars(scipy)["stats"] is stand_in:
            del scipy.stats


@contextmanager
def _warnings_left_alone() -> Iterator[None]:
    """The import would send all of the caller's warnings to a log that nobody has set up."""
    show = warnings.showwarning
    try:
        yield
    finally:
        if warnings.showwarning is not show:
            logging.captureWarnings(False)


with _spark_hidden(), _statistics_deferred(), _warnings_left_alone():
    import_module("great_expectations")
