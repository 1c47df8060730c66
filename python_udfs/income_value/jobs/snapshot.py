"""Snapshots: on request, and after each change to a project's warehouse."""

import warnings
from collections.abc import Callable
from os import PathLike
from pathlib import Path

from income_value.catalogue.options import USUAL_WAREHOUSE, Access
from income_value.database_uris import is_uri, parse_uri
from income_value.errors import IncomeValueError, SnapshotError
from income_value.warehouse.snapshots.contents import Snapshot
from income_value.warehouse.snapshots.writing import snapshot_to


def write_snapshot(
    out: str | PathLike[str],
    warehouse: str | PathLike[str] = USUAL_WAREHOUSE,
    *,
    file_format: str | None = None,
    wait_seconds: float | None = None,
    memory_limit: str | None = None,
) -> Snapshot:
    """Write the marts as a read-only DuckDB file, as a folder of Parquet, or to PostgreSQL.

    `file_format` is `duckdb` or `parquet`; without it, `out`'s ending says which. Only an earlier
    snapshot is ever replaced.
    """
    access = Access(memory_limit, wait_seconds)
    place = parse_uri(str(out)) if is_uri(out) else Path(out)
    return snapshot_to(place, Path(warehouse), access, warnings.warn, file_format)


def refresh_snapshots(
    warehouse: Path, access: Access, announce: Callable[[str], None], notify: Callable[[str], None]
) -> None:
    """After a change has been published. One that fails does not hold up the others."""
    failures = []
    for out in access.snapshot:
        announce(f"Writing the snapshot {out}")
        try:
            snapshot_to(out, warehouse, access, notify)
        except Exception as error:  # whatever it is, it must not read as a failure to publish
            is_plain = isinstance(error, IncomeValueError)
            cause = str(error) if is_plain else f"{type(error).__name__}: {error}"
            failures.append(f"The snapshot {out} was not written: {cause}")
    if failures:
        done = f"The run was published to {warehouse}, and must not be repeated."
        advice = "Mend that, and run `income-value snapshot`."
        raise SnapshotError("\n".join([done, *failures, advice]))
