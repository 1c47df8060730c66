"""Each subject's steps to a figure, from the terms and basis that were stored with it."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal
from itertools import groupby
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyConnection

from income_value.actuarial.carvm import Stream
from income_value.actuarial.terms import TERMS
from income_value.actuarial.trace import trace_annuity
from income_value.errors import CheckFailedError, InputError
from income_value.jobs.subjects import INCOME_VALUE, RESERVES, RMD
from income_value.udfs.arrow_records import to_records, to_struct
from income_value.udfs.functions import register_udfs
from income_value.warehouse.bases import stored_basis
from income_value.warehouse.history.as_reported import AsReported

Contract = dict[str, Any]  # its row of the subject's mart

WITH_KEY = "where valuation_date = $1 and carrier = $2 and contract_id = $3"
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
# An earlier release stored fewer of these columns, and valued without them.
_STREAMS = f"""
    with reserves as (
        from {{fct_statutory_reserves}}
        union all by name
        select
            null::struct(minimum_rate double) as more_terms,
            null::struct(base_bonus_rate double) as rider_terms
        where false
    ),
    bases as (
        from marts.fct_reserve_bases
        union all by name
        select
            null::struct(life_annuity_rates double[]) as purchase_rates,
            null::double[] as joint_payout_rates
        where false
    ),
    streams as (
        select unnest(
            carvm_streams(
                reserve_basis(
                    struct_concat(rate_tables, purchase_rates, struct_pack(joint_payout_rates))
                ),
                struct_concat(terms, more_terms, rider_terms)
            ),
            recursive := true
        )
        from reserves inner join bases using (run_id, product_code, mortality_table)
        {WITH_KEY} and run_id = $4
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


def key_of(contract: Contract) -> list[date | str]:
    return [contract[name] for name in ("valuation_date", "carrier", "contract_id")]


def annuity_payments(
    connection: DuckDBPyConnection, marts: AsReported, contract: Contract, by: str | None
) -> pa.Table:
    terms = connection.sql(
        f"select columns(lambda x: x in {list(TERMS.defaults)}) "
        f"from {marts['fct_contract_terms']} {WITH_KEY}",
        params=key_of(contract),
    ).to_arrow_table()
    basis = stored_basis(connection, contract["run_id"], contract["valuation_date"])
    rows = trace_annuity(to_records(terms.to_struct_array(), TERMS), basis)
    trace = pa.Table.from_struct_array(to_struct(rows))
    typed = {
        "date": trace["date"].cast(pa.int32()).cast(pa.date32()),
        "primary_age": trace["primary_age"].cast(pa.int32()),
        "secondary_age": trace["secondary_age"].cast(pa.int32()),
    }
    months = pa.table({name: typed.get(name, trace[name]) for name in trace.column_names})
    if by in (None, "month"):
        return months
    return _by_year(months, contract["income_value"], by == "calendar-year")


def _rmd_years(
    connection: DuckDBPyConnection, marts: AsReported, contract: Contract, by: str | None
) -> pa.Table:
    _require_by("year", by)
    gap = contract.get("spouse_years_younger")  # earlier formats lack it
    divisor = f"joint_divisors[{gap - 10}]" if gap else "divisor"
    is_inherited = contract["divisor_table"] == "single_life"
    terms = "struct_concat(terms, beneficiary_terms)" if is_inherited else "terms"
    query = f"""
        with assumptions as (
            select rmd_basis(list(death_rate order by age)[:-2], list({divisor} order by age))
                as handle
            from marts.fct_rmd_assumptions where run_id = $4
        )
        select unnest(additional_benefits_by_year(handle, {terms}, riders), recursive := true)
        from {marts["fct_rmd_terms"]} cross join assumptions {WITH_KEY}
    """
    return _with_udfs(connection, query, contract)


def _reserve_streams(
    connection: DuckDBPyConnection, marts: AsReported, contract: Contract, by: str | None
) -> pa.Table:
    _require_by("benefit stream", by)
    return _with_udfs(connection, _STREAMS.format_map(marts), contract)


TRACES: dict[str, Callable[[DuckDBPyConnection, AsReported, Contract, str | None], pa.Table]] = {
    INCOME_VALUE.name: annuity_payments,
    RMD.name: _rmd_years,
    RESERVES.name: _reserve_streams,
}


def _require_by(step: str, by: str | None) -> None:
    if by and by != step:
        raise InputError(f"--by {by} is for an income value. This contract's trace is by {step}.")


def _with_udfs(connection: DuckDBPyConnection, query: str, contract: Contract) -> pa.Table:
    register_udfs(connection)
    return connection.sql(query, params=[*key_of(contract), contract["run_id"]]).to_arrow_table()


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
