"""What the warehouse records of invoices. The ledger does not, so no `undo` takes one back."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from datetime import date, datetime

import pyarrow as pa
from duckdb import DuckDBPyConnection

from income_value.warehouse.publish import append_to
from income_value.warehouse.sql import has_table, records, rows_as_query

LINES, PENDING = "fct_invoice_lines", "fct_pending_adjustments"
_BILL = {
    **dict.fromkeys(["period", "distributor", "distributor_key"], "varchar"),
    **dict.fromkeys(["timing", "value_basis"], "varchar"),
    **dict.fromkeys(["bills_other_assets", "despite_doubts"], "boolean"),
    **dict.fromkeys(["tiers", "shares", "trails"], "varchar"),
    "month_ends": "date[]",
}
_BATCH = {"period": "varchar", "distributor": "varchar", "batch": "integer"}


@dataclass(frozen=True)
class Bill:
    """A period to bill, for one distributor or for all others. The tables are JSON."""

    period: str
    distributor: str | None
    distributor_key: str | None
    timing: str
    value_basis: str
    bills_other_assets: bool
    despite_doubts: bool
    tiers: str | None = None  # only an issued one has its own
    shares: str | None = None
    trails: str | None = None
    month_ends: Sequence[date] = ()  # that it was billed on


def issued_bills(warehouse: DuckDBPyConnection) -> list[Bill]:
    """Each as it was issued, or last repriced."""
    if not has_table(warehouse, "history", "issued_periods"):
        return []
    rows = records(
        warehouse,
        f"select distinct on (period, distributor_key) {', '.join(_BILL)} "
        "from history.issued_periods order by period, distributor_key, recorded_at desc",
    )
    return [Bill(**row) for row in rows]


def record_bills(warehouse: DuckDBPyConnection, bills: Iterable[Bill]) -> None:
    _log(warehouse, "issued_periods", rows_as_query(map(asdict, bills), _BILL))


def record_lines(warehouse: DuckDBPyConnection, lines: pa.Table) -> None:
    """The adjustments among them are then no longer pending."""
    warehouse.register("new_lines", lines)
    append_to(warehouse, LINES, "new_lines")
    if has_table(warehouse, "marts", PENDING):
        key = "(corrects, for_period, advisor_id, carrier, contract_id, fee)"
        warehouse.execute(
            f"delete from marts.{PENDING} where {key}::varchar in "
            f"(select {key}::varchar from new_lines where kind = 'adjustment')"
        )


def replace_pending(warehouse: DuckDBPyConnection, adjustments: pa.Table) -> None:
    warehouse.register("new_adjustments", adjustments)
    if has_table(warehouse, "marts", PENDING):
        warehouse.execute(f"delete from marts.{PENDING}")
    append_to(warehouse, PENDING, "new_adjustments")


def debits_written(warehouse: DuckDBPyConnection, period: str) -> set[tuple[str, int]]:
    """The distributor and batch of each debit file that has been handed over."""
    if not has_table(warehouse, "history", "debit_files"):
        return set()
    query = "select distributor, batch from history.debit_files where period = ?"
    return set(warehouse.execute(query, [period]).fetchall())


def record_debits(
    warehouse: DuckDBPyConnection, period: str, batches: Iterable[tuple[str, int]]
) -> None:
    rows = (dict(zip(_BATCH, (period, *batch), strict=True)) for batch in batches)
    _log(warehouse, "debit_files", rows_as_query(rows, _BATCH))


def last_invoiced_at(warehouse: DuckDBPyConnection) -> datetime | None:
    """When any was last issued, voided or repriced, in UTC."""
    if not has_table(warehouse, "history", "issued_periods"):
        return None
    latest: datetime | None
    [(latest,)] = warehouse.execute(
        "select greatest(max(recorded_at), (select max(issued_at) from marts.fct_invoice_lines)) "
        "from history.issued_periods"
    ).fetchall()
    return latest


def _log(warehouse: DuckDBPyConnection, table: str, query: str) -> None:
    rows = f"select *, make_timestamp(epoch_us(now())) as recorded_at from ({query})"
    warehouse.execute("create schema if not exists history")
    warehouse.execute(f"create table if not exists history.{table} as {rows} limit 0")
    warehouse.execute(f"insert into history.{table} by name {rows}")
