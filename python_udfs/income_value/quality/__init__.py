"""The Great Expectations gate that every build must pass before it is published."""

import os
import sys
from importlib import import_module


def _import_great_expectations() -> None:
    """With telemetry off, and with Spark out of its sight.

    It imports Spark if it can, which takes time; and in a notebook, importing Spark Connect
    without gRPC exits the interpreter.
    """
    os.environ["GX_ANALYTICS_ENABLED"] = "false"
    hidden = [name for name in ("pyspark", "pyspark.sql.connect") if name not in sys.modules]
    sys.modules.update(dict.fromkeys(hidden))  # type: ignore[arg-type]
    try:
        import_module("great_expectations")
    finally:
        for name in hidden:
            del sys.modules[name]


_import_great_expectations()
