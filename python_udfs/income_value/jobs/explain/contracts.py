"""Finds a published contract, whatever its subject, and has its figure retraced."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyConnection

from income_value.errors import InputError
from income_value.jobs.explain.traces import TRACES, WITH_KEY, key_of
from income_value.jobs.subjects import SUBJECTS, Subject
from income_value.warehouse.history.as_reported import AsReported
from income_value.warehouse.sql import records
from income_value.warehouse.store import has_table, open_for_reading


@dataclass(frozen=True)
class Explanation:
    subject: Subject
    contract: dict[str, Any]  # its row of the subject's mart
    trace: pa.Table
    corrections: Sequence[str] = ()  # of the carrier's cells, in words


def explain_contract(
    warehouse: Path,
    contract_id: str,
    carrier: str | None = None,
    as_of: date | None = None,
    subject: str | None = None,
    run_id: str | None = None,
    by: str | None = None,
) -> Explanation:
    """Without `as_of`: the date of `run_id`, or else the latest on which the contract was sent.

    An income value is traced `by` month, year (from the valuation date) or calendar-year.
    """
    with open_for_reading(warehouse, needs="runs") as connection:
        marts = AsReported(connection, run_id)
        found = _find(connection, marts, contract_id, carrier, as_of or marts.date, subject)
        kind = SUBJECTS[found["subject"]]
        [contract] = records(connection, f"from {marts[kind.mart]} {WITH_KEY}", *key_of(found))
        trace = TRACES[kind.name](connection, marts, contract, by)
        corrections = marts.corrections(key_of(found)) if kind.has_history else []
        return Explanation(kind, contract, trace, corrections)


def _find(
    connection: DuckDBPyConnection,
    marts: AsReported,
    contract_id: str,
    carrier: str | None,
    as_of: date | None,
    subject: str | None,
) -> dict[str, Any]:
    columns = "valuation_date, carrier, contract_id, source_file, source_row"
    valued = [
        f"select '{name}' as subject, {columns}, null as reasons from {marts[kind.mart]}"
        for name, kind in SUBJECTS.items()
        if has_table(connection, "marts", kind.mart)
    ]
    if not valued:
        raise InputError("The warehouse holds no contracts yet.")
    rows = records(
        connection,
        f"""
        from (
            {" union all ".join(valued)}
            union all select subject, {columns}, reasons from {marts["rejected_contracts"]}
        )
        where contract_id = $1
            and ($2::varchar is null or carrier = $2)
            and ($3::date is null or valuation_date = $3)
            and ($4::varchar is null or subject = $4)
        order by valuation_date desc, reasons nulls first, source_row
        """,
        *(contract_id, carrier, as_of, subject),
    )
    if not rows and has_table(connection, "marts", "fct_positions"):
        for day, name, source, value, valued_on in connection.execute(
            "select valuation_date, carrier, value_source, income_value, valued_on "
            "from marts.fct_positions where contract_id = $1 and coalesce(carrier = $2, true) "
            "and coalesce(valuation_date = $3, true) and not $4 order by 1 desc",
            [contract_id, carrier, as_of, bool(marts.date)],
        ).fetchmany():
            raise InputError(
                f"Contract {contract_id} has no terms of {day} to retrace. It counts there at the "
                f"${value:,} of {valued_on}, which is {source}."
                + _corrected(marts, [day, name, contract_id])
            )
    if not rows:
        raise InputError(
            f"The warehouse has no contract {contract_id}"
            f"{f' of {carrier}' if carrier else ''}{f' on {as_of}' if as_of else ''}."
        )
    for column in ("carrier", "subject"):
        if len(names := sorted({row[column] for row in rows})) > 1:
            raise InputError(
                f"{' and '.join(names)} each have a contract {contract_id}. "
                f"Name one with --{column}."
            )
    if (row := rows[0])["reasons"]:
        raise InputError(
            f"Contract {contract_id} was rejected on {row['valuation_date']} "
            f"({row['source_file']}, row {row['source_row']}): {row['reasons']}."
            + _corrected(marts, key_of(row))
        )
    return row


def _corrected(marts: AsReported, key: Sequence[Any]) -> str:
    return "".join(f" Corrected: {x}." for x in marts.corrections(key))
