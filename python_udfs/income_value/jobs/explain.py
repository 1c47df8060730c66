"""Retraces a published value from the terms and basis that were stored with it."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyConnection

from income_value.actuarial.basis import Basis, make_basis
from income_value.actuarial.carvm import Stream
from income_value.actuarial.terms import TERMS
from income_value.actuarial.trace import trace_annuity
from income_value.errors import InputError
from income_value.jobs.subjects import INCOME_VALUE, RMD, SUBJECTS, Subject
from income_value.udfs.arrow_records import to_records, to_struct
from income_value.udfs.functions import register_udfs
from income_value.warehouse.history.as_reported import AsReported
from income_value.warehouse.sql import records
from income_value.warehouse.store import has_table, open_for_reading


@dataclass(frozen=True)
class Explanation:
    subject: Subject
    contract: dict[str, Any]  # its row of the subject's mart
    trace: pa.Table


_WHERE = "where valuation_date = $1 and carrier = $2 and contract_id = $3"
_RMD_YEARS = f"""
    with assumptions as (
        select
            rmd_basis(list(death_rate order by age)[:-2], list(divisor order by age)) as handle
        from marts.fct_rmd_assumptions where run_id = $4
    )
    select unnest(additional_benefits_by_year(handle, terms, riders), recursive := true)
    from {{fct_rmd_terms}} cross join assumptions {_WHERE}
"""
_STREAMS = f"""
    with streams as (
        select unnest(carvm_streams(reserve_basis(rate_tables), terms), recursive := true)
        from {{fct_statutory_reserves}}
        inner join marts.fct_reserve_bases using (run_id, product_code, mortality_table)
        {_WHERE} and run_id = $4
    )
    select
        {[stream.name for stream in Stream]}[stream + 1] as stream,
        takes_free_withdrawals = 1 as takes_free_withdrawals,
        nullif(columns('_year$'), 0),
        annual_income,
        100 * income_rate as income_rate_pct,
        present_value
    from streams order by round(present_value, 5) desc, streams.stream
"""


def explain_contract(
    warehouse: Path,
    contract_id: str,
    carrier: str | None = None,
    as_of: date | None = None,
    subject: str | None = None,
    run_id: str | None = None,
) -> Explanation:
    """Without `as_of`: the date of `run_id`, or else the latest on which the contract was sent."""
    with open_for_reading(warehouse, needs="runs") as connection:
        marts = AsReported(connection, run_id)
        found = _find(connection, marts, contract_id, carrier, as_of or marts.date, subject)
        kind, key = (
            SUBJECTS[found["subject"]],
            (found["valuation_date"], found["carrier"], contract_id),
        )
        [contract] = records(connection, f"from {marts[kind.mart]} {_WHERE}", *key)
        if kind is INCOME_VALUE:
            trace = _annuity_trace(connection, marts, key, contract["run_id"])
            return Explanation(kind, contract, trace)
        register_udfs(connection)
        query = (_RMD_YEARS if kind is RMD else _STREAMS).format_map(marts)
        trace = connection.sql(query, params=[*key, contract["run_id"]]).to_arrow_table()
    return Explanation(kind, contract, trace)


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
        for day, source, value, valued_on in connection.execute(
            "select valuation_date, value_source, income_value, valued_on from marts.fct_positions "
            "where contract_id = $1 and coalesce(carrier = $2, true) "
            "and coalesce(valuation_date = $3, true) and not $4 order by 1 desc",
            [contract_id, carrier, as_of, bool(marts.date)],
        ).fetchmany():
            raise InputError(
                f"Contract {contract_id} has no terms of {day} to retrace. It counts there at the "
                f"${value:,} of {valued_on}, which is {source}."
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
        )
    return row


def _annuity_trace(
    connection: DuckDBPyConnection, marts: AsReported, key: tuple[date, str, str], run_id: str
) -> pa.Table:
    terms = connection.sql(
        f"select columns(lambda x: x in {list(TERMS.defaults)}) "
        f"from {marts['fct_contract_terms']} {_WHERE}",
        params=key,
    ).to_arrow_table()
    basis = _stored_basis(connection, run_id, key[0])
    rows = trace_annuity(to_records(terms.to_struct_array(), TERMS), basis)
    trace = pa.Table.from_struct_array(to_struct(rows))
    typed = {
        "date": trace["date"].cast(pa.int32()).cast(pa.date32()),
        "primary_age": trace["primary_age"].cast(pa.int32()),
        "secondary_age": trace["secondary_age"].cast(pa.int32()),
    }
    return pa.table({name: typed.get(name, trace[name]) for name in trace.column_names})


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
