"""Words a household's invoice."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

from income_value.reports.documents.typesetting import Document
from income_value.reports.documents.words import Footnotes, long_date, money, short_date

_KINDS = {"refund": "Refund of a fee paid in advance, for ", "catch-up": "Not billed before, for "}


@dataclass(frozen=True)
class Line:
    """One value, for some days. With no carrier, it is the household's other assets."""

    kind: str  # arrears, advance, catch-up or refund
    advisor_id: str
    carrier: str | None
    contract_id: str | None
    value: Decimal
    first_day: date
    last_day: date
    period_days: int
    period_months: int
    yearly_rate: Fraction | None  # None: the distributor has no fee schedule
    is_carried: bool = False

    @property
    def days(self) -> int:
        return (self.last_day - self.first_day).days + 1

    def charge(self, yearly_rate: Fraction) -> Fraction:
        years = Fraction(self.period_months * self.days, 12 * self.period_days)
        return Fraction(self.value) * yearly_rate * years * (-1 if self.kind == "refund" else 1)


@dataclass(frozen=True)
class Invoice:
    number: str
    household_id: str
    paying_account: str | None
    lines: Sequence[Line]
    fees: Sequence[Decimal]  # one for each line

    @property
    def total(self) -> Decimal:
        return sum(self.fees, Decimal("0.00"))


def invoice(
    bill: Invoice, days: tuple[date, date], in_advance: bool, on_average: bool, heading: Document
) -> Document:
    notes, is_credit = Footnotes(), bill.total < 0
    lines = [
        {
            "carrier": line.carrier or "Your other assets",
            "id": line.contract_id or "",
            "note": f"{_KINDS.get(line.kind, '')}{short_date(line.first_day)} to "
            f"{short_date(line.last_day)}",
            "value": money(line.value),
            "marks": notes.marks(
                "The insurer was late, so its last reported value is carried forward."
                if line.is_carried
                else None
            ),
            "rate": f"{100 * float(line.yearly_rate or 0):.4f}".removesuffix("00") + "%",
            "days": f"{line.days} of {line.period_days}",
            "fee": money(fee),
        }
        for line, fee in zip(bill.lines, bill.fees, strict=True)
    ]
    return {
        "title": "Advisory fee credit" if is_credit else "Advisory fee invoice",
        "letterhead": heading,
        "subtitles": [" to ".join(map(long_date, days)), f"Household {bill.household_id}"],
        "reference": f"{heading['name']} · Invoice {bill.number}",
        "cautions": [],
        "tiles": [
            {
                "label": "Credit to you" if is_credit else "Amount due",
                "figure": money(abs(bill.total)),
                "note": f"Billed in {'advance' if in_advance else 'arrears'}",
            },
            {
                "label": "Paid to" if is_credit else "Paid by",
                "figure": f"Account {bill.paying_account}" if bill.paying_account else "You",
                "note": "And not your annuity"
                if bill.paying_account
                else "We have no account on file",
            },
        ],
        "lines": lines,
        "total": money(bill.total),
        "notes": notes.texts,
        "passages": [
            {"title": "About this fee", "paragraphs": _about(bill, in_advance, on_average)}
        ],
    }


def _about(bill: Invoice, in_advance: bool, on_average: bool) -> list[str]:
    period = "quarter" if bill.lines[0].period_months == 3 else "month"
    measured = f"the {period} before" if in_advance else f"the {period}"
    basis = (
        f"averaged over the month-ends of {measured}" if on_average else f"at the end of {measured}"
    )
    payer = f"from account {bill.paying_account}" if bill.paying_account else "by you directly"
    return [
        f"Each annuity is billed on its INCOME VALUE {basis}, or on its last value if it has gone. "
        "That is an estimate of what its future benefits are worth, and not a cash value.",
        f"A {period}'s fee is {'a quarter' if period == 'quarter' else 'a twelfth'} of the yearly "
        "rate, and a part of one is billed by the day. The rate is the blend of the tiers that "
        "your household's assets reach.",
        f"A fee cannot be taken from an annuity, so it is paid {payer}. Your annuity payments are "
        "not reduced.",
    ]
