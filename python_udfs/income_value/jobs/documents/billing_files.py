"""Each distributor's tables of lines, debits and households held back, and its invoices."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import groupby

import pyarrow as pa

from income_value.feeds.tables.checked_tables import Rows
from income_value.jobs.documents.billing import Billing
from income_value.reports.documents.invoice import Invoice
from income_value.warehouse.issued import Bill
from income_value.warehouse.names import name_key

_TEXT, _MONEY, _RATE = pa.string(), pa.decimal128(18, 2), pa.decimal128(18, 8)
_WHOSE = dict.fromkeys(["period", "distributor", "household_id"], _TEXT)
_BILLED = _WHOSE | {"invoice": _TEXT, "paying_account": _TEXT}
_LINES = (
    _BILLED
    | dict.fromkeys(["advisor_id", "carrier", "contract_id", "kind"], _TEXT)
    | {"first_day": pa.date32(), "last_day": pa.date32(), "days": pa.int32()}
    | {"period_days": pa.int32(), "billed_value": _MONEY, "is_carried": pa.bool_()}
    | {"annual_rate_pct": _RATE, "fee": _MONEY, "advisor_fee": _MONEY, "firm_fee": _MONEY}
    | {"trail": _MONEY, "advisor_trail": _MONEY, "firm_trail": _MONEY}
)
_ONCE_ISSUED = {"for_period": _TEXT, "reason": _TEXT}
_NOT_YET = "It can now be billed. Issue the period again."


@dataclass(frozen=True)
class DistributorTotal:
    distributor: str
    invoices: int
    held: int
    fees: Decimal
    advisor_fees: Decimal
    trails: Decimal


@dataclass
class Folder:
    """What goes in one distributor's."""

    distributor: str
    bill: Bill | None = None  # None: nothing of it is billed
    has_issued: bool = False  # this period or any other
    lines: Rows = field(default_factory=list)
    invoices: list[Invoice] = field(default_factory=list)
    held: Rows = field(default_factory=list)

    def batches(self) -> list[int]:
        return sorted({line["batch"] for line in self.lines}) or [1] * bool(self.bill)

    def tables(self, period: str, batches: Collection[int]) -> Iterator[tuple[str, pa.Table]]:
        """With their names. Of the debit files, only those of these batches."""
        whose = {"period": period, "distributor": self.distributor}

        def table(rows: Rows, columns: Mapping[str, pa.DataType]) -> pa.Table:
            return pa.Table.from_pylist([row | whose for row in rows], pa.schema(columns))

        yield f"held_{period}", table(self.held, _WHOSE | {"reason": _TEXT})
        if self.bill:
            columns = _LINES | _ONCE_ISSUED if self.has_issued else _LINES
            yield f"billing_{period}", table(self.lines, columns)
        for batch in batches:
            debits = [x.lines[0] | {"fee": x.total} for x in self.invoices if x.batch == batch]
            name = f"debits_{period}" + f"_{batch}" * (batch > 1)
            yield name, table(debits, _BILLED | {"fee": _MONEY})

    def total(self) -> DistributorTotal:
        fees, advisor_fees, trails = (
            sum((line[name] for line in self.lines), Decimal("0.00"))
            for name in ("fee", "advisor_fee", "trail")
        )
        held = len({row["household_id"] for row in self.held})
        return DistributorTotal(
            self.distributor, len(self.invoices), held, fees, advisor_fees, trails
        )


def folders_of(
    billing: Billing, accounts: Mapping[tuple[str | None, str | None], str], is_issuing: bool
) -> list[Folder]:
    """Unless they are being issued, new lines are drafts, and an issued period has no drafts."""
    has_issued = {x.distributor_key for x in billing.on_record}
    folders = {
        x.distributor_key: Folder(
            str(x.distributor), x, is_issuing or x.distributor_key in has_issued
        )
        for x in billing.bills
    }

    def folder_of(row: Mapping[str, str]) -> Folder:
        return folders.setdefault(name_key(row["distributor"]), Folder(row["distributor"]))

    invoiced = defaultdict(set)
    for lines, is_new in [(billing.issued, False), (billing.new, True)]:
        for (distributor, household, _), rows in groupby(
            lines.to_pylist(), lambda x: (x["distributor"], x["household_id"], x["batch"])
        ):
            folder, is_draft = folder_of({"distributor": distributor}), is_new and not is_issuing
            if is_draft and folder.bill in billing.on_record:
                folder.held.append({"household_id": household, "reason": _NOT_YET})
                continue
            _add(folder, list(rows), accounts.get((name_key(distributor), household)), is_draft)
            invoiced[folder.distributor].add(household)
    for row in billing.held:
        folder = folder_of(row)
        folder.held += [row] * bool(
            folder.bill and row["household_id"] not in invoiced[folder.distributor]
        )
    for row in billing.unscheduled:
        folder_of(row).held.append(row)
    return [folder for _, folder in sorted(folders.items()) if folder.bill or folder.held]


def _add(folder: Folder, lines: Rows, account: str | None, is_draft: bool) -> None:
    first = lines[0]
    number = first["invoice_number"]
    if number and is_draft:
        number = f"{first['period']} {first['household_id']}"
    lines = [line | {"invoice": number, "paying_account": account} for line in lines]
    folder.lines += lines
    if number and folder.bill:
        in_advance, on_average = (
            folder.bill.timing == "advance",
            folder.bill.value_basis == "average",
        )
        folder.invoices.append(Invoice(number, account, lines, is_draft, in_advance, on_average))
