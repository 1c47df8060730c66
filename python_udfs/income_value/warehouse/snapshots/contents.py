"""What a snapshot holds, in any form."""

from dataclasses import dataclass
from datetime import UTC, date, datetime
from pathlib import Path

from duckdb import DuckDBPyConnection

from income_value.database_uris import DatabaseUri
from income_value.version import __version__
from income_value.warehouse.marts import Mart, read_marts
from income_value.warehouse.sql import has_table
from income_value.warehouse.views import our_views


@dataclass(frozen=True)
class Origin:
    """Which state of the warehouse a snapshot shows."""

    product_version: str
    written_at: datetime
    latest_run_id: str | None
    latest_valuation_date: date | None


@dataclass(frozen=True)
class Snapshot:
    path: Path | DatabaseUri
    file_format: str
    origin: Origin
    row_counts: dict[str, int]  # by mart
    rows_sent: int | None = None  # to PostgreSQL, which keeps those that have not changed


def marts_in(warehouse: DuckDBPyConnection) -> list[Mart]:
    tables = [x for name, x in sorted(read_marts().items()) if has_table(warehouse, "marts", name)]
    return [*tables, *our_views(warehouse)]


def origin_of(warehouse: DuckDBPyConnection) -> Origin:
    def found(mart: str, aggregate: str) -> str | None:
        if not has_table(warehouse, "marts", mart):
            return None
        value: str | None
        [(value,)] = warehouse.sql(f"select {aggregate}::varchar from marts.{mart}").fetchall()
        return value

    day = found("carrier_loads", "max(valuation_date)")
    return Origin(
        __version__,
        datetime.now(UTC).replace(microsecond=0),
        found("runs", "arg_max(run_id, built_at)"),
        date.fromisoformat(day) if day else None,
    )
