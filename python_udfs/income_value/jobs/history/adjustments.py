"""What a change does to the fees of periods that have been invoiced."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

import pyarrow as pa
from duckdb import DuckDBPyConnection

from income_value.catalogue.groups import CHECKS
from income_value.jobs.documents.fees import FeeSources, fee_models
from income_value.jobs.documents.households import loads_in_doubt
from income_value.jobs.documents.periods import Period
from income_value.warehouse.direct_build import models_over
from income_value.warehouse.history.revision import Revision
from income_value.warehouse.issued import PENDING, Bill, issued_bills
from income_value.warehouse.marts import read_marts
from income_value.warehouse.sql import has_table, records

_READ = (
    *("fct_statement_contracts", "fct_statement_lines", "fct_fee_tiers", "fct_other_assets"),
    "fct_contract_events",
)
# An event can reach back from the date on which it is known: a free look, to the contract's issue.
_EARLIEST_DAY = """
    with news as (
        from {events}
        where valuation_date in ? and event not in ('issued', 'income_started', 'vanished')
    )
    select min(event_date) from {events}
    where
        contract_id in (select contract_id from news where event != 'dropped' or is_dated)
        and event != 'income_started'
        and (
            event != 'issued'
            or contract_id in (select contract_id from news where event = 'cancelled')
        )
"""


@dataclass(frozen=True)
class InvoicedChange:
    period: str
    fees: Decimal  # the change in what is owed for it
    households: int


@dataclass(frozen=True)
class Adjustments:
    pending: pa.Table  # all of them, once the change is made
    changes: list[InvoicedChange]
    closed: list[str]  # the issued periods that the change leaves without their values


def adjustments_of(
    revision: Revision,
    warehouse: DuckDBPyConnection,
    build: DuckDBPyConnection,
    expected: Collection[str],
) -> Adjustments | None:
    """None if the change cannot reach any issued period."""
    if not (revision.restated and (bills := issued_bills(warehouse))):
        return None
    marts = {name: _as_it_will_be(name, revision, warehouse, build) for name in _READ}
    dates = sorted({day for _, day in revision.restated})
    reached = [
        warehouse.execute(_EARLIEST_DAY.format(events=events), [dates]).fetchall()[0][0]
        for events in (marts[_READ[-1]], models_over(warehouse).ref(_READ[-1]))
    ]
    since = min(filter(None, [*dates, *reached]))
    if all(Period.parse(x.period).end < since for x in bills):
        return None

    facts = revision.facts
    warehouse.register("new_loads", build.table("intermediate.int_history__loads").to_arrow_table())
    checked = {day for group, day in revision.restated if group == CHECKS}
    doubted = {x for x in loads_in_doubt(warehouse, facts) if x[0] not in checked}
    doubted |= loads_in_doubt(build, facts)
    sources = FeeSources(
        warehouse, facts, doubted, expected, marts | {"carrier_loads": "new_loads"}
    )
    pending = fee_models(sources, bills, since).select(PENDING).to_arrow_table()
    before = FeeSources(warehouse, revision.ledger.facts, (), ())
    closed = _without_values(bills, sources) - _without_values(bills, before)
    return Adjustments(pending, changes_to(warehouse, pending), sorted(closed))


def changes_to(warehouse: DuckDBPyConnection, pending: pa.Table) -> list[InvoicedChange]:
    """From the adjustments that the warehouse has pending, to these."""
    warehouse.register("new_adjustments", pending)
    columns = "for_period, distributor, household_id, advisor_id"
    rows = records(
        warehouse,
        f"""
        select
            for_period as period,
            sum(fee) as fees,
            count(distinct (distributor, household_id)) as households
        from (
            select {columns}, sum(fee) as fee
            from (
                select {columns}, fee from new_adjustments
                union all
                select {columns}, -fee from {models_over(warehouse).ref(PENDING)}
            )
            group by all having sum(fee) != 0
        )
        group by all order by all
        """,
    )
    return [InvoicedChange(**row) for row in rows]


def _as_it_will_be(
    mart: str, revision: Revision, warehouse: DuckDBPyConnection, build: DuckDBPyConnection
) -> str:
    group = read_marts()[mart].mart_group
    dates = ", ".join(f"date '{day}'" for name, day in revision.restated if name == group)
    rows = (
        f"from {models_over(warehouse).ref(mart)}"
        + f" where valuation_date not in ({dates})" * bool(dates)
    )
    if has_table(build, "marts", mart):
        warehouse.register(f"new_{mart}", build.table(f"marts.{mart}").to_arrow_table())
        rows += f" union all by name from new_{mart}"
    return f"({rows})"


def _without_values(bills: list[Bill], sources: FeeSources) -> set[str]:
    billable: set[date] = sources.billable_month_ends()
    return {x.period for x in bills if not billable.issuperset(x.month_ends)}
