"""Bills a period: a PDF for each household, and each distributor's billing files."""

from collections.abc import Collection
from contextlib import ExitStack
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

import pyarrow as pa

from income_value.errors import InputError
from income_value.feeds.billing import read_advisor_shares, read_paying_accounts, read_trails
from income_value.feeds.distributor_files import UNASSIGNED
from income_value.feeds.document_folders import DocumentFolder
from income_value.feeds.exports import write_table
from income_value.feeds.tables.checked_tables import Rows
from income_value.feeds.tables.reader import ReadOptions
from income_value.jobs.documents import households
from income_value.jobs.documents.billing import Bills, Terms, apportioned, bills_of, cents
from income_value.jobs.documents.households import Branding, name_key
from income_value.jobs.progress import Progress
from income_value.reports.documents.invoice import Invoice, invoice
from income_value.reports.documents.typesetting import typesetting
from income_value.warehouse.store import open_for_reading, require_history

_TEXT, _MONEY, _RATE = pa.string(), pa.decimal128(18, 2), pa.decimal128(18, 8)
_WHOSE = dict.fromkeys(["period", "distributor", "household_id"], _TEXT)
_BILLED = _WHOSE | {"invoice": _TEXT, "paying_account": _TEXT}
_FILES = {
    "billing": pa.schema(
        _BILLED
        | dict.fromkeys(["advisor_id", "carrier", "contract_id", "kind"], _TEXT)
        | {"first_day": pa.date32(), "last_day": pa.date32(), "days": pa.int32()}
        | {"period_days": pa.int32(), "billed_value": _MONEY, "is_carried": pa.bool_()}
        | {"annual_rate_pct": _RATE, "fee": _MONEY, "advisor_fee": _MONEY, "firm_fee": _MONEY}
        | {"trail": _MONEY, "advisor_trail": _MONEY, "firm_trail": _MONEY}
    ),
    "debits": pa.schema(_BILLED | {"fee": _MONEY}),
    "held": pa.schema(_WHOSE | {"reason": _TEXT}),
}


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


@dataclass(frozen=True)
class DistributorTotal:
    distributor: str
    invoices: int
    held: int
    fees: Decimal
    advisor_fees: Decimal
    trails: Decimal


class _ByDistributor:
    """A table's values by distributor and one more column. A blank stands for all others."""

    def __init__(
        self, rows: Rows, column: str, value: str, blank_distributor: str | None = None
    ) -> None:
        self._unused: dict[tuple[str | None, str | None], str] = {}
        self._values: dict[tuple[str | None, str | None], Any] = {}
        self._is_name = column == "carrier"
        for row in rows:
            distributor = row["distributor"] or blank_distributor
            key = distributor and name_key(distributor), self._key(row[column])
            if key in self._values:
                raise InputError(f"{row['place']} says again what an earlier row does.")
            self._values[key], self._unused[key] = row[value], row["place"]

    def get(self, distributor_key: str, name: str | None) -> Any:
        own = self._key(name)
        keys = [(distributor_key, own), (None, own), (distributor_key, None), (None, None)]
        found = next((key for key in keys if key in self._values), (None, None))
        self._unused.pop(found, None)
        return self._values.get(found)

    def unused(self, distributor_keys: set[str]) -> list[str]:
        """The places of rows that might be misspelt."""
        return [
            x
            for (distributor, _), x in self._unused.items()
            if not distributor_keys or distributor in distributor_keys
        ]

    def _key(self, name: str | None) -> str | None:
        return name_key(name) if name and self._is_name else name


class _Payees:
    """Who pays each fee, and who has a share in it."""

    def __init__(self, request: InvoiceRequest, options: ReadOptions) -> None:
        accounts, shares, trails = request.paying_accounts, request.advisor_shares, request.trails
        self.accounts = _ByDistributor(
            read_paying_accounts(accounts, options) if accounts else [],
            *("household_id", "paying_account", UNASSIGNED),
        )
        self.shares = _ByDistributor(
            read_advisor_shares(shares, options) if shares else [], "advisor_id", "share_pct"
        )
        self.trails = _ByDistributor(
            read_trails(trails, options) if trails else [], "carrier", "annual_rate_pct"
        )
        self._has_shares = shares is not None

    def share_of(self, distributor_key: str, advisor_id: str) -> Fraction:
        if advisor_id == UNASSIGNED:
            return Fraction(0)
        if (percent := self.shares.get(distributor_key, advisor_id)) is None and self._has_shares:
            raise InputError(
                f'The advisor shares have no row for "{advisor_id}". One with no advisor_id '
                "serves all others."
            )
        return Fraction(1) if percent is None else Fraction(str(percent)) / 100


def write_invoices(
    warehouse: Path, request: InvoiceRequest, progress: Progress
) -> list[DistributorTotal]:
    payees, terms = _Payees(request, ReadOptions(notify=progress.notice)), request.terms
    with open_for_reading(warehouse) as connection:
        require_history(connection)
        bills = bills_of(connection, terms, request.carriers, progress)
    everyone = households.by_distributor(
        (bills.distributors[x], y) for x, y in [*bills.lines, *bills.held]
    )
    only = request.distributor and households.distributor_named(request.distributor, everyone)
    tables, invoices = _itemised(bills, terms, payees, only)
    if not any(tables.values()):
        raise InputError(
            "No firm here has a fee schedule or a trail. Give the closing date one with "
            "`income-value rebuild --fee-schedules FILE`."
        )

    names = {f"{name}_{terms.period}.csv": name for name in _FILES}
    folder = DocumentFolder(request.out, f"invoice_{terms.period}", everyone, names)
    all_pdfs, folders = folder.pdfs(), folder.folders()
    pdfs = [all_pdfs[key] for key in invoices]
    files = {
        folders[distributor] / file: pa.Table.from_pylist(tables[distributor][name], _FILES[name])
        for distributor in tables
        for file, name in names.items()
    }
    folder.require_ours([*pdfs, *files])
    with typesetting("invoice.typ") as typesetter, ExitStack() as together:
        headings = households.headings(request.branding, tables, typesetter, progress)
        for path, rows in files.items():  # they appear once every invoice has
            write_table(rows, together.enter_context(folder.writing(path)), "csv")
        days = terms.period.start, terms.period.end
        documents = (
            invoice(bill, days, terms.in_advance, terms.on_average, headings[distributor])
            for (distributor, _), bill in invoices.items()
        )
        households.write_pdfs(folder, pdfs, documents, typesetter, progress)
    households.remove(folder.stale({*pdfs, *files}, only), progress)

    if direct := sum(x.paying_account is None for x in invoices.values()):
        progress.notice(f"{direct:,} invoices have no paying account, and ask the client to pay.")
    if unbilled := sorted({only} - set(tables) if only else set(everyone) - set(tables)):
        progress.notice(
            f'{len(unbilled):,} distributors have no fee schedule, such as "{unbilled[0]}".'
        )
    if unused := payees.trails.unused({name_key(only)} if only else set()):
        progress.notice(f"{len(unused):,} trails match no billed contract, such as {unused[0]}.")
    return [_total(distributor, rows) for distributor, rows in tables.items()]


def _itemised(
    bills: Bills, terms: Terms, payees: _Payees, only: str | None
) -> tuple[dict[str, dict[str, Rows]], dict[tuple[str, str], Invoice]]:
    """Each distributor's files, and the invoices by distributor and household."""
    tables: dict[str, dict[str, Rows]] = {}
    invoices = {}
    for key, household in sorted([*bills.lines, *bills.held]):
        if only not in (None, distributor := bills.distributors[key]):
            continue
        rows = tables.setdefault(distributor, {name: [] for name in _FILES})
        whose = {"period": str(terms.period), "distributor": distributor, "household_id": household}
        if reasons := bills.held.get((key, household)):
            rows["held"] += [whose | {"reason": reason} for reason in reasons]
        else:
            lines = bills.lines[key, household]
            fees = list(apportioned(x.charge(x.yearly_rate or Fraction(0)) for x in lines))
            account = payees.accounts.get(key, household)
            bill = Invoice(f"{terms.period} {household}", household, account, lines, fees)
            billed = whose | {"invoice": bill.number if any(fees) else None}
            billed["paying_account"] = account
            rows["billing"] += [billed | row for row in _billing_rows(bill, key, payees)]
            if any(fees):
                invoices[distributor, household] = bill
                rows["debits"].append(billed | {"fee": bill.total})
    scheduled = {bills.distributors[key] for key in bills.scheduled}
    return {x: rows for x, rows in tables.items() if rows["billing"] or x in scheduled}, invoices


def _billing_rows(bill: Invoice, distributor_key: str, payees: _Payees) -> Rows:
    rows = []
    for line, fee in zip(bill.lines, bill.fees, strict=True):
        trail_pct = line.carrier and payees.trails.get(distributor_key, line.carrier)
        if line.yearly_rate is None and not trail_pct:
            continue
        share = payees.share_of(distributor_key, line.advisor_id)
        trail = cents(line.charge(Fraction(str(trail_pct or 0)) / 100))
        row = {name: getattr(line, name, None) for name in _FILES["billing"].names[len(_BILLED) :]}
        row["billed_value"] = line.value
        row["annual_rate_pct"] = cents((line.yearly_rate or Fraction(0)) * 10**8).scaleb(-6)
        for name, amount in [("fee", fee), ("trail", trail)]:
            advisors = cents(Fraction(amount) * share)
            row |= {name: amount, f"advisor_{name}": advisors, f"firm_{name}": amount - advisors}
        rows.append(row)
    return rows


def _total(distributor: str, rows: dict[str, Rows]) -> DistributorTotal:
    fees, advisor_fees, trails = (
        sum((row[name] for row in rows["billing"]), Decimal("0.00"))
        for name in ("fee", "advisor_fee", "trail")
    )
    held = {row["household_id"] for row in rows["held"]}
    return DistributorTotal(distributor, len(rows["debits"]), len(held), fees, advisor_fees, trails)
