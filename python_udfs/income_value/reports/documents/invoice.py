"""Words a household's invoice, from its rows of marts.fct_invoice_lines."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import Any

from income_value.reports.documents.typesetting import Document
from income_value.reports.documents.words import (
    OFF_STANDARD,
    Addressee,
    Footnotes,
    long_date,
    money,
    short_date,
    stale,
)

Line = dict[str, Any]

_KINDS = {"refund": "Refund of a fee paid in advance, for ", "catch-up": "Not billed before, for "}
_TRAIL_NOTICE = (
    "We also receive a payment from the insurer, called a trail, on {which}. It is in addition to "
    "this fee, and is not charged to you on this invoice."
)
_DIGITS_SHOWN = 4


@dataclass(frozen=True)
class Invoice:
    number: str
    paying_account: str | None
    lines: Sequence[Line]
    is_draft: bool
    in_advance: bool
    on_average: bool

    @property
    def household_id(self) -> str:
        return str(self.lines[0]["household_id"])

    @property
    def batch(self) -> int:
        return int(self.lines[0]["batch"])

    @property
    def total(self) -> Decimal:
        return sum((line["fee"] for line in self.lines), Decimal("0.00"))


def invoice(bill: Invoice, days: tuple[date, date], heading: Document, to: Addressee) -> Document:
    notes, is_credit, first = Footnotes(), bill.total < 0, bill.lines[0]
    account = bill.paying_account and f"account {_masked(bill.paying_account)}"
    details = [("Draft", "Not yet issued")]
    if not bill.is_draft:
        details = [
            ("Credit note" if is_credit else "Invoice", bill.number),
            ("Issued", long_date(first["issued_on"])),
            *[("Due", long_date(first["due_on"]))] * (bill.total > 0),
        ]
    return {
        "title": "Advisory fee credit note" if is_credit else "Advisory fee invoice",
        "letterhead": heading,
        "subtitles": [" to ".join(map(long_date, days)), f"Household {bill.household_id}"],
        "address": to.address,
        "details": [*details, *to.details()],
        "reference": f"{heading['name']} · {details[0][0]} {bill.number}",
        "cautions": [],
        "tiles": [
            {
                "label": "Credit to you" if is_credit else "Amount due",
                "figure": money(abs(bill.total)),
                "note": f"Billed in {'advance' if bill.in_advance else 'arrears'}",
            },
            {
                "label": "Paid to" if is_credit else "Paid by",
                "figure": f"A{account[1:]}" if account else "You",
                "note": "And not your annuity" if account else "We have no account on file",
            },
        ],
        "lines": [_line(line, notes) for line in bill.lines],
        "total": money(bill.total),
        "notes": notes.texts,
        "passages": [
            {"title": title, "paragraphs": paragraphs}
            for title, paragraphs in {
                "How you are repaid" if is_credit else "How to pay": _payment(
                    bill, account, heading
                ),
                "How your rate is set": _rates(bill),
                "About this fee": _about(bill, heading),
            }.items()
            if paragraphs
        ],
    }


def _masked(account: str) -> str:
    shown = _DIGITS_SHOWN if len(account) > _DIGITS_SHOWN else len(account) // 2
    return "\N{BULLET}" * _DIGITS_SHOWN + account[len(account) - shown :]


def _percent(rate_pct: Decimal) -> str:
    return f"{rate_pct:.4f}".removesuffix("00") + "%"


def _line(line: Line, notes: Footnotes) -> Document:
    kind, days = line["kind"], f"{line['days']} of {line['period_days']}"
    if kind == "void":
        note, days = f"Invoice {line['voids']} is void: {line['reason']}", ""
    elif kind == "adjustment":
        note = f"Adjustment for {line['for_period']}. {line['reason']}"
        days = f"{line['days']:+}".replace("-", "\N{MINUS SIGN}") * bool(line["days"])
    else:
        note = _KINDS.get(kind, "") + " to ".join(
            map(short_date, (line["first_day"], line["last_day"]))
        )
    return {
        "carrier": line["carrier"] or "Your other assets",
        "id": line["contract_id"] or "",
        "note": note,
        "value": money(line["billed_value"]),
        "marks": notes.marks(
            line["is_carried"]
            and "The insurer was late, so its last reported value is carried forward.",
            line["is_stale"] and stale(line["valued_on"]),
            line["is_off_standard"] and OFF_STANDARD,
        ),
        "rate": _percent(line["annual_rate_pct"]),
        "days": days,
        "fee": money(line["fee"]),
    }


def _payment(bill: Invoice, account: str | None, heading: Document) -> list[str]:
    if not bill.total:
        return ["There is nothing to pay."]
    if bill.total < 0:
        return [f"We will pay this credit to {account or 'you directly'}."]
    if account:
        return [
            f"A fee cannot be taken from an annuity, so it is paid from {account}. You need do "
            "nothing. Your annuity payments are not reduced."
        ]
    when = "" if bill.is_draft else f" by {long_date(bill.lines[0]['due_on'])}"
    return [
        f"A fee cannot be taken from an annuity, so it is paid by you directly. Please pay{when}, "
        f"and quote {bill.number}. Your annuity payments are not reduced.",
        heading["how_to_pay"] or f"Ask {heading['name']} where to send your payment.",
    ]


def _rates(bill: Invoice) -> list[str]:
    """A sentence for each rate, from which a client can work it out."""
    rated = {
        (x["annual_rate_pct"], x["tier_assets"], x["other_assets"], x["tiers"]): None
        for x in bill.lines
        if x["tiers"] and x["kind"] != "void"
    }
    return [_rate(*parts) for parts in rated]


def _rate(rate_pct: Decimal, assets: Decimal, other_assets: Decimal, tiers: str) -> str:
    steps = [(Decimal(start), Decimal(pct)) for start, pct in json.loads(tiers)]
    parts = [
        f"{_percent(pct)} on {'the next' if start else 'the first'} {money(end - start)}"
        for (start, pct), (end, _) in pairwise([*steps, (assets, rate_pct)])
        if end > start
    ]
    whose = f"your {money(assets)} of annuities"
    if other_assets:
        whose = (
            f"your {money(assets)} of assets: {money(assets - other_assets)} of annuities and "
            f"{money(other_assets)} of other assets"
        )
    blend = f" It blends {', '.join(parts[:-1])} and {parts[-1]}." if len(parts) > 1 else ""
    return f"{_percent(rate_pct)} a year is the rate for {whose}.{blend}"


def _about(bill: Invoice, heading: Document) -> list[str]:
    period = "quarter" if "Q" in bill.lines[0]["period"] else "month"
    measured = f"the {period} before" if bill.in_advance else f"the {period}"
    basis = (
        f"averaged over the month-ends of {measured}"
        if bill.on_average
        else f"at the end of {measured}"
    )
    trailing = dict.fromkeys(x["contract_id"] for x in bill.lines if x["trail"] > 0)
    which = f"contract{'s' * (len(trailing) > 1)} {', '.join(trailing)}"
    return [
        f"Each annuity is billed on its INCOME VALUE {basis}, or on its last value if it has gone. "
        "That is an estimate of what its future benefits are worth, and not a cash value.",
        f"A {period}'s fee is {'a quarter' if period == 'quarter' else 'a twelfth'} of the yearly "
        "rate, and a part of one is billed by the day.",
        *[heading["trail_notice"] or _TRAIL_NOTICE.format(which=which)] * bool(trailing),
    ]
