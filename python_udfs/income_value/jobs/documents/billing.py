"""Works out each household's bill. Sums are exact fractions until each is rounded, once."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction

import pyarrow as pa
from duckdb import DuckDBPyConnection

from income_value.errors import InputError
from income_value.jobs.documents import households
from income_value.jobs.documents.periods import Period, closing_date
from income_value.jobs.documents.tenures import Holding, Tenure, tenures_in
from income_value.jobs.progress import Progress
from income_value.reports.documents.invoice import Line
from income_value.warehouse.store import valuation_dates

Household = tuple[str, str]  # its distributor's key, and its id

_DAY = timedelta(days=1)
_ASSETS = pa.schema(
    {"distributor_key": pa.string(), "household_id": pa.string(), "annuities": pa.decimal128(18, 2)}
)
_WHY_HELD = {"rejected": "was rejected", "unreported": "has not been reported"}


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
class Rate:
    yearly: Fraction  # of the household's assets, across its tiers
    other_assets: Decimal


@dataclass
class Bills:
    distributors: dict[str, str] = field(default_factory=dict)  # latest spellings, by key
    scheduled: set[str] = field(default_factory=set)  # the keys of those with a fee schedule
    lines: dict[Household, list[Line]] = field(default_factory=lambda: defaultdict(list))
    held: dict[Household, list[str]] = field(default_factory=lambda: defaultdict(list))  # and why


def cents(amount: Fraction) -> Decimal:
    """Half a cent goes away from zero, as in the marts."""
    whole = int(abs(amount) * 100 + Fraction(1, 2))
    return Decimal(whole if amount >= 0 else -whole).scaleb(-2)


def apportioned(amounts: Iterable[Fraction]) -> Iterator[Decimal]:
    """By rounding running totals, so that the parts add up to the rounded whole."""
    total = Fraction(0)
    for amount in amounts:
        yield cents(total + amount) - cents(total)
        total += amount


def bills_of(
    warehouse: DuckDBPyConnection, terms: Terms, carriers: Collection[str], progress: Progress
) -> Bills:
    stored = valuation_dates(warehouse)
    measured = terms.measured
    for month_end in measured.month_ends[0 if terms.on_average else -1 :]:
        if not closing_date(month_end, stored):
            raise InputError(f"This bill needs the values of {month_end}, which has not been run.")
    dates = _dates_of(measured, stored)
    # A bill in advance settles the one before, which was measured a period earlier still.
    has_earlier_bill = terms.in_advance and dates[0] < measured.start
    earlier_dates = _dates_of(measured.previous, stored) if has_earlier_bill else []
    every_date = sorted({*dates, *earlier_dates})
    households.require_statement_marts(warehouse, every_date)
    rows = warehouse.execute(
        households.query_in(warehouse, "holdings.sql"), {"dates": every_date}
    ).fetchall()
    holdings = [Holding(*row) for row in rows]

    bills = Bills({x.distributor_key: x.distributor for x in sorted(holdings, key=lambda x: x[0])})
    tenures = tenures_in(measured, dates, holdings)
    doubted = set() if terms.despite_doubts else households.loads_in_doubt(warehouse)
    billed_dates = [x for x in dates if x >= measured.start] if terms.on_average else dates[-1:]
    awaited = households.awaited_contracts(warehouse, billed_dates, carriers, progress)
    _hold_back(bills, holdings, tenures, terms, dates[-1], doubted)
    for x in awaited:
        if (distributor := households.name_key(x.distributor)) in bills.distributors:
            bills.held[distributor, x.household_id].append(_reason(x, "unreported"))
    if not terms.in_advance:
        lasting = [x for x in tenures if x.last_day >= x.first_day]
        rates = _rates(warehouse, lasting, terms, dates[-1])
        for tenure in lasting:
            _add(bills, "arrears", tenure, tenure.first_day, tenure.last_day, rates, terms)
    else:
        lasting = [x for x in tenures if x.latest.valuation_date == dates[-1]]
        rates = _rates(warehouse, lasting, terms, dates[-1])
        for tenure in lasting:
            _add(bills, "advance", tenure, terms.period.start, terms.period.end, rates, terms)
        if has_earlier_bill:
            earlier = tenures_in(measured.previous, earlier_dates, holdings)
            _settle(warehouse, bills, tenures, earlier, terms, (dates[0], dates[-1]))
    bills.scheduled = {distributor for distributor, _ in rates}
    if terms.bills_other_assets:
        _add_other_assets(bills, rates, terms)
    for household in bills.held:
        bills.lines.pop(household, None)
    return bills


def _dates_of(period: Period, stored: list[date]) -> list[date]:
    return [x for end in (period.eve, *period.month_ends) if (x := closing_date(end, stored))]


def _hold_back(
    bills: Bills,
    holdings: list[Holding],
    tenures: list[Tenure],
    terms: Terms,
    closing: date,
    doubted: set[tuple[date, str]],
) -> None:
    first = terms.measured.start if terms.on_average else closing
    for x in holdings:
        if x.standing != "valued" and x.valuation_date >= first:
            bills.held[x.household].append(_reason(x, x.standing))
    # Even a contract that is absent may be so only because the file is wrong.
    for tenure in tenures:
        carrier, reasons = tenure.latest.carrier, bills.held.get(tenure.latest.household, [])
        for day in sorted({closing, *(x.loaded_on for x in tenure.billed(terms.on_average))}):
            reason = f"The file of {carrier} for {day} is in doubt."
            if (day, carrier) in doubted and reason not in reasons:
                bills.held[tenure.latest.household].append(reason)


def _reason(x: Holding | households.Awaited, standing: str) -> str:
    return f"Contract {x.contract_id} of {x.carrier} {_WHY_HELD[standing]} for {x.valuation_date}."


def _rates(
    warehouse: DuckDBPyConnection, tenures: list[Tenure], terms: Terms, closing: date
) -> dict[Household, Rate]:
    """Of the households that have a schedule. A contract counts once towards a tier."""
    values: dict[Household, dict[tuple[str, str], Decimal]] = defaultdict(dict)
    for tenure in tenures:
        x = tenure.latest
        values[x.household][x.carrier, x.contract_id] = tenure.value(terms.on_average)
    assets = [
        dict(zip(_ASSETS.names, (*household, sum(contracts.values())), strict=True))
        for household, contracts in values.items()
    ]
    warehouse.register("assets", pa.Table.from_pylist(assets, _ASSETS))
    rows = warehouse.execute(
        households.query_in(warehouse, "rates.sql"), {"closing": closing}
    ).fetchall()
    return {
        (distributor, household): Rate(Fraction(fee) / Fraction(billable or 1), other_assets)
        for distributor, household, other_assets, billable, fee in rows
    }


def _add(
    bills: Bills,
    kind: str,
    tenure: Tenure,
    first_day: date,
    last_day: date,
    rates: dict[Household, Rate],
    terms: Terms,
) -> None:
    x, rate = tenure.latest, rates.get(tenure.latest.household)
    period = terms.period if kind == "advance" else terms.measured
    billed = tenure.billed(terms.on_average)
    if billed and first_day <= last_day:
        bills.lines[x.household].append(
            Line(
                *(kind, x.advisor_id, x.carrier, x.contract_id, tenure.value(terms.on_average)),
                *(first_day, last_day, period.days, period.months),
                yearly_rate=rate.yearly if rate else None,
                is_carried=any(row.loaded_on < row.valuation_date for row in billed),
            )
        )


def _settle(
    warehouse: DuckDBPyConnection,
    bills: Bills,
    tenures: list[Tenure],
    earlier: list[Tenure],
    terms: Terms,
    ends: tuple[date, date],
) -> None:
    """Charges the days of contracts that came since the last bill, and refunds those that went."""
    opening, closing = ends
    prepaid = [x for x in earlier if x.latest.valuation_date == opening]
    prepaid_rates = _rates(warehouse, prepaid, terms, opening)
    as_prepaid = {x.latest: x for x in prepaid}
    rates = _rates(warehouse, [x for x in tenures if x.last_day >= x.first_day], terms, closing)
    for tenure in tenures:
        if paid := as_prepaid.get(tenure.holdings[0]):
            unused = tenure.last_day + _DAY, terms.measured.end
            _add(bills, "refund", paid, *unused, prepaid_rates, terms)
        else:
            _add(bills, "catch-up", tenure, tenure.first_day, tenure.last_day, rates, terms)


def _add_other_assets(bills: Bills, rates: dict[Household, Rate], terms: Terms) -> None:
    """For the whole period, to the advisor of the household's largest contract."""
    period = terms.period
    for household, rate in rates.items():
        if rate.other_assets and (lines := bills.lines.get(household)):
            advisor = max(lines, key=lambda line: line.value).advisor_id
            kind = "advance" if terms.in_advance else "arrears"
            days = period.start, period.end, period.days, period.months
            lines.append(Line(kind, advisor, None, None, rate.other_assets, *days, rate.yearly))
