"""Retraces a published value from the terms and basis that were stored with it."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import groupby
from pathlib import Path
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyConnection

from income_value.actuarial.carvm import Stream
from income_value.actuarial.terms import TERMS
from income_value.actuarial.trace import trace_annuity
from income_value.errors import CheckFailedError, InputError
from income_value.jobs.subjects import INCOME_VALUE, RMD, SUBJECTS, Subject
from income_value.udfs.arrow_records import to_records, to_struct
from income_value.udfs.functions import register_udfs
from income_value.warehouse.bases import stored_basis
from income_value.warehouse.history.as_reported import AsReported
from income_value.warehouse.sql import records
from income_value.warehouse.store import has_table, open_for_reading


@dataclass(frozen=True)
class Explanation:
    subject: Subject
    contract: dict[str, Any]  # its row of the subject's mart
    trace: pa.Table


_CENT, _MONEY = Decimal("0.01"), pa.decimal128(28, 2)
_YEARS = pa.schema(
    {
        "year": pa.int32(),
        "first_date": pa.date32(),
        "last_date": pa.date32(),
        "primary_age": pa.int32(),
        "secondary_age": pa.int32(),
        "payments": _MONEY,
        "expected_payments": _MONEY,
        "expected_death_benefits": _MONEY,
        "present_value": _MONEY,
        "cumulative_value": _MONEY,
        "cumulative_apv": pa.float64(),
    }
)
_WHERE = "where valuation_date = $1 and carrier = $2 and contract_id = $3"
# An earlier release stored no `more_terms` or `purchase_rates`, and valued without them.
_STREAMS = f"""
    with reserves as (
        from {{fct_statutory_reserves}}
        union all by name select null::struct(minimum_rate double) as more_terms where false
    ),
    bases as (
        from marts.fct_reserve_bases
        union all by name
        select null::struct(life_annuity_rates double[]) as purchase_rates where false
    ),
    streams as (
        select unnest(
            carvm_streams(
                reserve_basis(struct_concat(rate_tables, purchase_rates)),
                struct_concat(terms, more_terms)
            ),
            recursive := true
        )
        from reserves inner join bases using (run_id, product_code, mortality_table)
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
    by: str | None = None,
) -> Explanation:
    """Without `as_of`: the date of `run_id`, or else the latest on which the contract was sent.

    An income value is traced `by` month, year (from the valuation date) or calendar-year.
    """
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
            if by not in (None, "month"):
                trace = _by_year(trace, contract["income_value"], by == "calendar-year")
            return Explanation(kind, contract, trace)
        if by and (kind is not RMD or by != "year"):
            raise InputError(
                f"--by {by} is for an income value. This contract's trace is by "
                f"{'year' if kind is RMD else 'benefit stream'}."
            )
        register_udfs(connection)
        query = _rmd_years(marts, contract) if kind is RMD else _STREAMS.format_map(marts)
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


def _rmd_years(marts: AsReported, contract: dict[str, Any]) -> str:
    gap = contract.get("spouse_years_younger")  # earlier formats lack it
    divisor = f"joint_divisors[{gap - 10}]" if gap else "divisor"
    return f"""
        with assumptions as (
            select rmd_basis(list(death_rate order by age)[:-2], list({divisor} order by age))
                as handle
            from marts.fct_rmd_assumptions where run_id = $4
        )
        select unnest(additional_benefits_by_year(handle, terms, riders), recursive := true)
        from {marts["fct_rmd_terms"]} cross join assumptions {_WHERE}
    """


def _annuity_trace(
    connection: DuckDBPyConnection, marts: AsReported, key: tuple[date, str, str], run_id: str
) -> pa.Table:
    terms = connection.sql(
        f"select columns(lambda x: x in {list(TERMS.defaults)}) "
        f"from {marts['fct_contract_terms']} {_WHERE}",
        params=key,
    ).to_arrow_table()
    basis = stored_basis(connection, run_id, key[0])
    rows = trace_annuity(to_records(terms.to_struct_array(), TERMS), basis)
    trace = pa.Table.from_struct_array(to_struct(rows))
    typed = {
        "date": trace["date"].cast(pa.int32()).cast(pa.date32()),
        "primary_age": trace["primary_age"].cast(pa.int32()),
        "secondary_age": trace["secondary_age"].cast(pa.int32()),
    }
    return pa.table({name: typed.get(name, trace[name]) for name in trace.column_names})


def _by_year(months: pa.Table, value: Decimal, is_calendar: bool) -> pa.Table:
    """Running totals are rounded, so that the years add up to the published value."""

    def year_of(row: dict[str, Any]) -> int:
        return int(row["date"].year if is_calendar else row["month"] // 12 + 1)

    rows, years, before = months.to_pylist(), [], Decimal(0)
    total = rows[-1]["cumulative_value"] if rows else 0.0
    if abs(Decimal(total) - value) > _CENT:
        raise CheckFailedError(f"The trace comes to {total:,.2f}, but {value:,} was published.")
    # The months run on to the end of a term, or past the last survivor, with nothing to pay.
    last_year = max((year_of(x) for x in rows if x["present_value"]), default=0)
    for year, group in groupby((x for x in rows if year_of(x) <= last_year), year_of):
        dates = list(group)
        first, last = dates[0], dates[-1]
        so_far = value if last["cumulative_value"] == total else _cents(last["cumulative_value"])
        years.append(
            {
                "year": year,
                "first_date": first["date"],
                "last_date": last["date"],
                "primary_age": last["primary_age"],
                "secondary_age": last["secondary_age"],
                "payments": _cents(sum(x["payment"] for x in dates)),
                "expected_payments": _cents(
                    sum(x["payment"] * x["payment_probability"] for x in dates)
                ),
                "expected_death_benefits": _cents(
                    sum(x["death_benefit"] * x["death_probability"] for x in dates)
                ),
                "present_value": so_far - before,
                "cumulative_value": so_far,
                "cumulative_apv": last["cumulative_apv"],
            }
        )
        before = so_far
    return pa.Table.from_pylist(years, _YEARS)


def _cents(amount: float) -> Decimal:
    return Decimal(amount).quantize(_CENT)
