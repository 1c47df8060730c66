"""Words a household's statement, from its row of jobs/documents/statements.sql."""

from datetime import date
from decimal import Decimal
from typing import Any

from income_value.reports.amounts import short_dollars
from income_value.reports.documents.passages import NOTICES, QUESTIONS, guarantees, new_contracts
from income_value.reports.documents.typesetting import Document
from income_value.reports.documents.words import (
    NOT_KNOWN,
    OFF_STANDARD,
    Addressee,
    Footnotes,
    long_date,
    money,
    short_date,
    stale,
)

Row = dict[str, Any]

# Each with its words for a rise, and for a fall.
MOVEMENTS = {
    "bought": ("You bought a new annuity",) * 2,
    "added": ("An annuity was added to this statement",) * 2,
    "cancelled": ("An annuity was cancelled from its start",) * 2,
    "transfers_in": ("An annuity moved into this household",) * 2,
    "transfers_out": ("An annuity moved out of this household",) * 2,
    "paid_to_you": ("Payments were made to you",) * 2,
    "paid_to_beneficiary": ("Payments were made to a beneficiary",) * 2,
    "due_after_a_death": ("Payments were scheduled after a death",) * 2,
    "passing_time": ("Your remaining payments drew nearer",) * 2,
    "curve_change": ("Interest rates fell", "Interest rates rose"),
    "mortality_step": ("Life expectancy tables were updated",) * 2,
    "ended": ("An annuity ended, or a death was reported",) * 2,
    "vanished": ("The insurer no longer reports an annuity",) * 2,
    "changed_terms": ("The insurer updated a contract's details",) * 2,
    "reporting_gaps": ("A missing value was received", "A value is missing this time"),
    "reported_change": ("A value from the insurer changed, after any payments",) * 2,
    "unexplained": ("Other changes, and rounding",) * 2,
}
_FORMS = {
    "LO": "For {life}",
    "LC": "For {life}, guaranteed until {end}",
    "PC": "Guaranteed until {end}",
    "TI": "For {life}, but not past {end}",
    "IR": "For {life}, and at least until the premium is paid back",
    "CR": "For {life}, with any unpaid premium refunded",
    "LR": "For {life}, with any unpaid premium refunded",
}
_WHY_NO_VALUE = {
    "rejected": "The insurer's record of this contract could not be used, so it has no value here.",
    "unreported": "The insurer has not yet reported this contract for this date.",
}
_MOST_LABELS = 4


def statement(
    household: Row, as_of: date, heading: Document, disclosure: str | None, to: Addressee
) -> Document:
    is_shown, notes = household["display"] != "hidden", Footnotes()
    in_force = [x for x in household["contracts"] if not _is_over(x)]
    passages = [*new_contracts(in_force), *guarantees(in_force)] if is_shown else []
    return {
        "title": "Annuity statement",
        "letterhead": heading,
        "subtitles": [f"As of {long_date(as_of)}", f"Household {household['household_id']}"],
        "reference": f"{heading['name']} · Household {household['household_id']} · {as_of}",
        "address": to.address,
        "details": to.details(),
        "cautions": _cautions(household),
        "tiles": _tiles(household, in_force),
        "headings": [
            *("Contract", "Yearly income", "Next payment"),
            *["Guaranteed part", "INCOME VALUE"] * is_shown,
        ],
        "contracts": [_contract(x, as_of, is_shown, notes) for x in household["contracts"]],
        "notes": notes.texts,
        "movement": _movement(household, as_of) if is_shown else None,
        "movement_notes": _movement_notes(household["movement"]) if is_shown else [],
        "history": _history(household["history"] or []) if is_shown else None,
        "passages": passages,
        "disclosure": (disclosure or household["disclosure"]) if is_shown else None,
        "notices": heading["statement_notices"] or NOTICES,
        "questions": QUESTIONS if is_shown and in_force else [],
    }


def _is_over(contract: Row) -> bool:
    return bool(contract["has_left"] or contract["cancelled_on"] or contract["ended_on"])


def _cautions(household: Row) -> list[str]:
    left_out = [
        *["what is marked below as not available"] * (not household["is_complete"]),
        *(
            f"what you hold with {x}, which has not yet reported"
            for x in household["awaited_carriers"]
        ),
    ]
    return [
        f"This statement is incomplete. Its totals leave out {', and '.join(left_out)}. That does "
        "not affect the payments that you are owed."
    ] * bool(left_out)


def _tiles(household: Row, in_force: list[Row]) -> list[Row]:
    def tile(label: str, figure: str, note: str) -> Row:
        return {"label": label, "figure": figure, "note": note}

    contracts, display = household["contracts"], household["display"]
    has_terms = [x["payout_option"] is not None for x in in_force]
    paying = Decimal("0.00") + sum(x["annual_income"] or 0 for x in in_force)
    income = tile(
        "Yearly income",
        money(paying if any(has_terms) or not in_force else None),
        "Being paid now, before tax" if all(has_terms) else "Of the contracts that show one",
    )
    others, share = household["other_assets"], household["annuitized_share"]
    if display == "hidden":
        return [income, *[tile("Other assets", money(others), "")] * (others is not None)]
    has_value = any(x["standing"] == "valued" or x["has_left"] for x in contracts)
    value = tile(
        "INCOME VALUE",
        money(household["shown_value"] if has_value else None),
        "What your future benefits are worth"
        if share is None or not has_value
        else f"{share:.1%} of your wealth is annuitized",
    )
    if others is None:
        return [income, value]
    total = money(household["statement_total"])
    if display == "included":
        parts = f"{money(others)} of other assets, and the INCOME VALUE held at the insurer"
        return [income, value, tile("Total assets", total, parts)]
    return [income, value, tile("Other assets", total, "Apart from your annuities")]


def _contract(contract: Row, as_of: date, is_shown: bool, notes: Footnotes) -> Row:
    def cell(figure: str, note: str = "", *footnotes: str | None) -> Row:
        return {"figure": figure, "note": note, "marks": notes.marks(*footnotes)}

    named = {"carrier": contract["carrier"], "id": contract["contract_id"], "form": _form(contract)}
    if former := contract["former_contract_id"]:
        was = f"Formerly contract {former} of {contract['former_carrier']}"
        named["form"] = ". ".join(filter(None, [named["form"], was]))
    blanks = [cell(NOT_KNOWN)] * (3 if is_shown else 1)
    if contract["has_left"]:
        return named | {"cells": [*blanks, cell(NOT_KNOWN)]}
    if why := _WHY_NO_VALUE.get(contract["standing"]):
        return named | {"cells": [*blanks, cell("Not available", "", why)]}

    if is_over := _is_over(contract):
        gone = ["next_payment_date", "next_payment_amount", "guaranteed_value", "status"]
        contract = contract | dict.fromkeys(gone) | {"annual_income": Decimal("0.00")}
    has_terms, due = contract["payout_option"] is not None, contract["next_payment_date"]
    carried = contract["value_source"] == "carried" and (
        f"The insurer has not yet reported for {long_date(as_of)}. These figures are carried "
        f"forward from {long_date(contract['loaded_on'])}."
    )
    cells = [
        cell(
            money(contract["annual_income"] if has_terms else None),
            "Not yet started" if contract["status"] == "deferred" else "",
            None if is_shown else carried or None,
        ),
        cell(
            money(contract["next_payment_amount"]),
            short_date(due) if due else "None left" * has_terms,
            "An estimate: this payment follows investment returns or inflation."
            if due and contract["can_vary"]
            else None,
        ),
    ]
    if is_shown:
        value = cell(
            money(contract["income_value"]),
            f"as of {short_date(contract['valued_on'])}",
            carried or None,
            "As reported by the insurer." if contract["is_reported"] else None,
            contract["is_stale"] and stale(contract["valued_on"]),
            contract["is_off_standard"] and OFF_STANDARD,
            "This value does not yet show that the contract has ended."
            if is_over and contract["income_value"]
            else None,
            "Provisional: we are checking the insurer's file." if contract["is_in_doubt"] else None,
        )
        guaranteed = cell(money(contract["guaranteed_value"]))
        if contract["payout_type"] == "V":
            guaranteed = cell(NOT_KNOWN, "Not guaranteed")
        cells += [guaranteed, value]
    return named | {"cells": cells}


def _form(contract: Row) -> str:
    option, end = contract["payout_option"], contract["period_end_date"]
    if contract["cancelled_on"]:
        return f"Cancelled on {short_date(contract['cancelled_on'])}"
    if contract["ended_on"]:
        return f"Ended on {short_date(contract['ended_on'])}"
    if contract["has_left"]:
        return f"Last shown for this household on {short_date(contract['valuation_date'])}"
    if option is None:
        return ""
    if contract["status"] == "nothing_left_to_pay":
        return "Ended"
    if contract["status"] == "paying_beneficiary":
        return "Payments to a beneficiary"
    if option == "PC" and end is None:
        return "A single payment"
    if option == "LC" and end <= contract["loaded_on"]:
        option = "LO"
    life = "two lives" if contract["lives_type"] == "J" else "life"
    form = _FORMS[option].format(life=life, end=end and short_date(end))
    if contract["payout_type"] == "V":
        form = form.replace("guaranteed", "and at least").replace("Guaranteed", "Paid")
        return f"{form}, in amounts that vary"
    return form


def _movement(household: Row, as_of: date) -> list[Row] | None:
    def row(label: str, figure: str, is_total: bool = False) -> Row:
        return {"label": label, "figure": figure, "is_total": is_total}

    if not (moved := household["movement"]):
        return None
    return [
        row(f"On {long_date(moved['opening_date'])}", money(moved["opening_value"]), True),
        *(
            row(words[moved[name] < 0], money(moved[name], signed=True))
            for name, words in MOVEMENTS.items()
            if moved[name]
        ),
        row(f"On {long_date(as_of)}", money(household["shown_value"]), True),
    ]


def _movement_notes(moved: Row | None) -> list[str]:
    notes = []
    if moved and moved["earlier_figures"]:
        figures = " or ".join(map(money, moved["earlier_figures"]))
        notes.append(
            f"The value on {long_date(moved['opening_date'])} has been restated, since a record "
            f"came late or was corrected. An earlier statement may show {figures}."
        )
    if moved and moved["lacks_some_terms"]:
        notes.append(
            "An insurer sends us only the value of one or more of your contracts. The payments on "
            "those are not listed apart, and are within the change in that value."
        )
    return notes


def _history(points: list[Row]) -> Row | None:
    if len(points) < 2:
        return None
    highest = max(x["income_value"] for x in points) or 1
    labelled = points[::-1][:: -(-len(points) // _MOST_LABELS)]
    bars = [
        {
            "height": float(x["income_value"] / highest),
            "figure": short_dollars(x["income_value"], digits=4) if x in labelled else "",
            "label": f"{x['valuation_date']:%b %Y}" * (x in labelled) + "*" * x["is_partial"],
            "is_last": x is points[-1],
        }
        for x in points
    ]
    is_partial = any(x["is_partial"] for x in points)
    return {"bars": bars, "note": "* A contract's value is missing from this date." * is_partial}
