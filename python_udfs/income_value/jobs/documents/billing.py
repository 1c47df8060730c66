"""Asks the models for a period's invoices, and reads those that have been issued."""

import json
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime, timedelta
from pathlib import Path

import pyarrow as pa
from duckdb import DuckDBPyConnection

from income_value.catalogue.options import Access
from income_value.errors import InputError
from income_value.feeds.billing import read_advisor_shares, read_trails
from income_value.feeds.tables.checked_tables import Rows
from income_value.feeds.tables.reader import ReadOptions
from income_value.jobs.documents import households
from income_value.jobs.documents.addressing import by_distributor_and
from income_value.jobs.documents.fees import FeeSources, as_json, fee_models
from income_value.jobs.documents.households import Branding
from income_value.jobs.documents.periods import Period
from income_value.jobs.progress import Progress
from income_value.warehouse.direct_build import DirectBuild, models_over
from income_value.warehouse.history.adoption import read_ledger
from income_value.warehouse.issued import LINES, Bill, issued_bills
from income_value.warehouse.names import key_of, name_key
from income_value.warehouse.sql import literal, records

USUAL_DUE_DAYS = 30
_OPTIONS = ("timing", "value_basis", "bills_other_assets")


@dataclass(frozen=True)
class Terms:
    period: Period
    in_advance: bool = False
    on_average: bool = False
    bills_other_assets: bool = False
    despite_doubts: bool = False

    @property
    def measured(self) -> Period:
        """The period whose values are billed."""
        return self.period.previous if self.in_advance else self.period


@dataclass(frozen=True)
class InvoiceRequest:
    out: Path
    terms: Terms
    distributor: str | None = None
    paying_accounts: Path | None = None
    advisor_shares: Path | None = None
    trails: Path | None = None
    branding: Branding = field(default_factory=Branding)
    carriers: Collection[str] = ()  # that the project expects
    file_format: str = "csv"  # or xlsx
    issue: bool = False  # otherwise they are drafts, or copies of what has been issued
    issued_on: date | None = None  # default: today
    due_days: int = USUAL_DUE_DAYS
    void: str | None = None  # the number of an invoice to reverse, in place of issuing any
    reason: str | None = None  # for that
    access: Access = field(default_factory=Access)


@dataclass(frozen=True)
class Billing:
    """All of one period, for one distributor or for all."""

    distributor: str | None
    issued: pa.Table  # the lines that were issued before
    new: pa.Table  # those that issuing would add
    bills: list[Bill]  # the terms of each distributor that has any of those, or a schedule
    on_record: list[Bill]  # every issued one, of any period
    held: Rows  # distributor, household_id and reason
    unscheduled: Rows  # likewise, for each contract that no schedule covers


def sources_of(warehouse: DuckDBPyConnection, carriers: Collection[str]) -> FeeSources:
    facts = read_ledger(warehouse).facts
    return FeeSources(warehouse, facts, households.loads_in_doubt(warehouse, facts), carriers)


def bill_asked(request: InvoiceRequest, distributor: str | None, progress: Progress) -> Bill:
    options, terms = ReadOptions(notify=progress.notice), request.terms
    shares = (
        read_advisor_shares(request.advisor_shares, options) if request.advisor_shares else None
    )
    trails = read_trails(request.trails, options) if request.trails else None
    by_distributor_and(shares or [], "advisor_id")
    by_distributor_and(trails or [], "carrier")
    return Bill(
        str(terms.period),
        distributor,
        distributor and name_key(distributor),
        "advance" if terms.in_advance else "arrears",
        "average" if terms.on_average else "closing",
        terms.bills_other_assets,
        terms.despite_doubts,
        shares=as_json(shares),
        trails=as_json(trails),
    )


def billing_of(
    warehouse: DuckDBPyConnection, request: InvoiceRequest, progress: Progress
) -> Billing:
    period, sources = str(request.terms.period), sources_of(warehouse, request.carriers)
    distributor = chosen_distributor(warehouse, request)
    asked, on_record = bill_asked(request, distributor, progress), issued_bills(warehouse)
    on_record = [x for x in on_record if asked.distributor_key in (None, x.distributor_key)]
    kept = [x for x in on_record if x.period == period]
    _note_kept_options(kept, asked, progress)
    bills = [_with_new_advisors(x, asked) for x in on_record]
    if not (request.void or (distributor and kept)):
        try:
            require_values(sources, request.terms, progress)
            bills.append(asked)
        except InputError:
            if not kept:  # what has been issued can be written again without its values
                raise

    issued_on = request.issued_on or date.today()
    issuing = {
        **{"period": period, "distributor": distributor, "issued_on": issued_on},
        "due_on": issued_on + timedelta(days=request.due_days),
        "issued_at": datetime.now(UTC).replace(tzinfo=None),
        **{"voids": request.void, "reason": request.reason},
    }
    models = fee_models(sources, bills, issuing=issuing)
    ours = f"period = {literal(period)}"
    if distributor:
        ours += f" and {key_of('distributor')} = {literal(name_key(distributor))}"
    order = "distributor, household_id, batch, line_number"
    issued = models_over(warehouse).select(LINES).filter(ours).order(order).to_arrow_table()
    new = models.select(LINES).order(order).to_arrow_table()
    if new["advisor_fee"].null_count:
        advisor = new.filter(new["advisor_fee"].is_null())["advisor_id"][0]
        raise InputError(
            f'The advisor shares have no row for "{advisor}". One with no advisor_id '
            "serves all others."
        )
    with_lines = {name_key(x) for x in new["distributor"].unique().to_pylist()}
    kept_keys = {x.distributor_key for x in kept}
    fresh = [
        x
        for x in as_issued(warehouse, models, asked)
        if x.distributor_key not in kept_keys
        and (x.tiers != "[]" or x.distributor_key in with_lines)
    ]
    held, unscheduled = (
        records(
            warehouse,
            f"select distinct distributor, household_id, reason from {rows} "
            f"where {ours} order by all",
        )
        for rows in map(models.ref, ("int_fees__held", "int_fees__unscheduled"))
    )
    return Billing(distributor, issued, new, [*kept, *fresh], on_record, held, unscheduled)


def as_issued(warehouse: DuckDBPyConnection, models: DirectBuild, asked: Bill) -> list[Bill]:
    """For each distributor, with the schedules and month-ends that the models found for it."""
    rows = records(
        warehouse,
        f"""
        select
            distributor, distributor_key, any_value(tiers) filter (part = 'own') as tiers,
            list_sort(list(distinct month_end)) as month_ends
        from {models.ref("int_fees__charges")}
        inner join {models.ref("int_fees__dates")} using (measured)
        where period = ? group by all order by all
        """,
        asked.period,
    )
    return [replace(asked, **row) for row in rows]


def chosen_distributor(warehouse: DuckDBPyConnection, request: InvoiceRequest) -> str | None:
    if not request.distributor:
        return None
    models = models_over(warehouse)
    named = (models.select(x).select("distributor") for x in ("fct_statement_lines", LINES))
    known = {name for rows in named for (name,) in rows.distinct().fetchall()}
    return households.distributor_named(request.distributor, known)


def require_values(sources: FeeSources, terms: Terms, progress: Progress) -> None:
    dates, measured = sources.month_ends(), terms.measured
    billed = measured.month_ends[0 if terms.on_average else -1 :]
    if lacking := [end for end in billed if end not in dates]:
        raise InputError(f"This bill needs the values of {lacking[0]}, which has not been run.")
    # A bill in advance settles the one before, which was measured a period earlier still.
    first = measured.previous.eve if terms.in_advance and measured.eve in dates else measured.eve
    read = sorted(day for end, day in dates.items() if first <= end <= measured.end)
    households.require_statement_marts(sources.connection, read)
    households.note_awaited_carriers(
        sources.facts, map(dates.__getitem__, billed), sources.carriers, progress
    )


def _with_new_advisors(bill: Bill, asked: Bill) -> Bill:
    """An issued period keeps its shares, but may since have gained an advisor who has none."""
    if not (bill.shares and asked.shares):
        return bill
    turns = enumerate(map(json.loads, (bill.shares, asked.shares)))
    return replace(bill, shares=as_json([x | {"turn": turn} for turn, rows in turns for x in rows]))


def _note_kept_options(kept: list[Bill], asked: Bill, progress: Progress) -> None:
    for bill in kept:
        if any(getattr(bill, name) != getattr(asked, name) for name in _OPTIONS):
            progress.notice(
                f"{bill.distributor} keeps the options that {bill.period} was issued with: "
                f"--timing {bill.timing} --value {bill.value_basis}"
                f"{' --bill-other-assets' * bill.bills_other_assets}. --reprice changes them."
            )
