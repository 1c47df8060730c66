"""The `dbt` command in this process, which spares each call the seconds of starting dbt."""

import contextlib
import io

from dbt.adapters.duckdb.connections import DuckDBConnectionManager
from dbt.cli.main import dbtRunner
from dbt_common.events.event_manager_client import cleanup_event_logger
from dbt_common.tests import enable_test_caching

from income_value.warehouse.dbt_caches import Caches

enable_test_caching()  # of parsed Jinja, by its text
Caches()  # and of compiled Jinja


def dbt(*arguments, cwd, succeeds=True):
    """What it printed."""
    with contextlib.chdir(cwd), contextlib.redirect_stdout(io.StringIO()) as printed:
        try:
            outcome = dbtRunner().invoke([*map(str, arguments), "--log-level-file", "none"])
        finally:
            DuckDBConnectionManager.close_all_connections()
            cleanup_event_logger()
    assert outcome.success == succeeds, printed.getvalue()
    return printed.getvalue()
