"""The `dbt` command in this process, which spares each call the seconds of starting dbt."""

import contextlib
import io

from dbt.cli.main import dbtRunner
from dbt_common.events.event_manager_client import cleanup_event_logger

import support.quick_dbt.sitecustomize  # noqa: F401
from income_value.warehouse.dbt_internals import release_database


def dbt(*arguments, cwd, succeeds=True):
    """What it printed."""
    with (
        contextlib.chdir(cwd),
        contextlib.redirect_stdout(io.StringIO()) as printed,
    ):
        try:
            outcome = dbtRunner().invoke([*map(str, arguments), "--log-level-file", "none"])
        finally:
            release_database()
            cleanup_event_logger()
    assert outcome.success == succeeds, printed.getvalue()
    return printed.getvalue()
