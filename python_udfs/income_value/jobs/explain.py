"""Retraces a published value from the terms and basis that were stored with it."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyConnection

from income_value.actuarial.basis import Basis, make_basis
from income_value.actuarial.trace import trace_annuity
from income_value.errors import InputError
from income_value.udfs.arrow_terms import TERM_NAMES, to_struct, to_terms
from income_value.warehouse.sql import records
from income_value.warehouse.store import open_for_reading


@dataclass(frozen=True)
class Explanation:
    contract: dict[str, Any]  # the row of marts.fct_income_values
    trace: pa.Table


def explain_contract(
    warehouse: Path, contract_id: str, carrier: str | None = None, as_of: date | None = None
) -> Explanation:
    """Without `as_of`, the latest date on which the contract was sent."""
    with open_for_reading(warehouse) as connection:
        key = _find(connection, contract_id, carrier, as_of)
        where = "where valuation_date = ? and carrier = ? and contract_id = ?"
        [contract] = records(connection, f"from marts.fct_income_values {where}", *key)
        terms = connection.sql(
            f"select {', '.join(TERM_NAMES)} from marts.fct_contract_terms {where}", params=key
        ).to_arrow_table()
        basis = _stored_basis(connection, contract["run_id"], contract["valuation_date"])
    rows = trace_annuity(to_terms(terms.to_struct_array().combine_chunks()), basis)
    trace = pa.Table.from_struct_array(to_struct(rows))
    typed = {
        "date": trace["date"].cast(pa.int32()).cast(pa.date32()),
        "primary_age": trace["primary_age"].cast(pa.int32()),
        "secondary_age": trace["secondary_age"].cast(pa.int32()),
    }
    return Explanation(contract, pa.table({n: typed.get(n, trace[n]) for n in trace.column_names}))


def _find(
    connection: DuckDBPyConnection, contract_id: str, carrier: str | None, as_of: date | None
) -> tuple[date, str, str]:
    columns = "valuation_date, carrier, contract_id, source_file, source_row"
    rows = records(
        connection,
        f"""
        from (
            select {columns}, null as reasons from marts.fct_income_values
            union all
            select {columns}, reasons from marts.rejected_contracts
        )
        where contract_id = $1
            and ($2::varchar is null or carrier = $2)
            and ($3::date is null or valuation_date = $3)
        order by valuation_date desc, reasons nulls first
        """,
        contract_id,
        carrier,
        as_of,
    )
    if not rows:
        raise InputError(
            f"The warehouse has no contract {contract_id}"
            f"{f' of {carrier}' if carrier else ''}{f' on {as_of}' if as_of else ''}."
        )
    if len(carriers := sorted({row["carrier"] for row in rows} - {None})) > 1:
        raise InputError(
            f"{' and '.join(carriers)} each have a contract {contract_id}. Name one with --carrier."
        )
    row = rows[0]
    if row["reasons"]:
        raise InputError(
            f"Contract {contract_id} was rejected on {row['valuation_date']} "
            f"({row['source_file']}, row {row['source_row']}): {row['reasons']}."
        )
    return row["valuation_date"], row["carrier"], contract_id


def _stored_basis(connection: DuckDBPyConnection, run_id: str, valuation_date: date) -> Basis:
    forwards = connection.execute(
        "select monthly_forward_rate from marts.fct_curve_annual_rates "
        "where run_id = ? order by curve_year",
        [run_id],
    ).fetchall()
    tables = []
    for gender in "MF":
        rates = dict(
            connection.execute(
                "select age, projected_rate from marts.fct_projected_mortality "
                "where run_id = ? and gender = ?",
                [run_id, gender],
            ).fetchall()
        )
        tables.append([rates.get(age, float("nan")) for age in range(max(rates) + 1)])
    return make_basis(valuation_date, [rate for (rate,) in forwards], *tables)
