"""How much memory a run may use."""

import re
from pathlib import Path

from duckdb import DuckDBPyConnection

from income_value.errors import InputError
from income_value.warehouse.sql import literal

_USUAL_LIMIT = "3GB"
_SMALLEST_MB = 2_000
_OUTSIDE_DUCKDB_MB = 1_200  # two Python processes, with dbt, Great Expectations and the kernels


def duckdb_memory_limit(limit: str | None) -> str:
    """The part of the user's limit that DuckDB may hold before it spills to disk."""
    given = limit or _USUAL_LIMIT
    size = re.fullmatch(r"(\d+(?:\.\d+)?) ?([GM])B?", given.strip().upper())
    megabytes = float(size[1]) * (1000 if size[2] == "G" else 1) if size else 0
    if megabytes < _SMALLEST_MB:
        raise InputError(f'The memory limit "{given}" is not a size of at least 2GB, such as 4GB.')
    return f"{int(0.85 * (megabytes - _OUTSIDE_DUCKDB_MB))}MB"  # it overshoots a little


def keep_within(
    connection: DuckDBPyConnection, duckdb_limit: str, workspace: Path
) -> DuckDBPyConnection:
    return connection.execute(
        f"set memory_limit = '{duckdb_limit}'; set enable_progress_bar = false; "
        f"set temp_directory = {literal(workspace / 'spill')}"
    )
