"""One contract from a few options. It is written as a row of a book, and valued as any other."""

import re
from bisect import bisect_left
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any

import pandas as pd
import pyarrow as pa

from income_value.actuarial.basis import Basis, make_basis
from income_value.actuarial.compiling import Records
from income_value.actuarial.terms import TERMS
from income_value.actuarial.valuation import value_annuities
from income_value.errors import InputError
from income_value.feeds.tables.given import HeldTable
from income_value.jobs.in_memory import RESULTS, book_basis, read_audited
from income_value.jobs.inputs import Books, Market, gather_inputs
from income_value.jobs.project.description import Job
from income_value.udfs.arrow_records import to_records
from income_value.warehouse.direct_build import DirectBuild
from income_value.warehouse.inputs import Inputs
from income_value.warehouse.settings import Settings
from income_value.warehouse.sql import rows_of

_CENTS = range(1, 10**12)  # every amount that a book can hold
_HALF_CENT = 0.005
_THIRDS = {"2/3": "H", "1/3": "R"}
_SHOWN = (
    *("valuation_date", "income_value", "guaranteed_value", "life_contingent_value"),
    *("death_benefit_value", "duration_years", "status", "payment_amount", "annual_payment"),
    *("premium", "payments_to_date", "is_payments_to_date_estimated", "payout_type"),
    *("payout_option", "lives_type", "payment_frequency", "payment_start_date", "increase_type"),
    *("primary_gender", "primary_age", "secondary_gender", "secondary_age", "curve_date"),
    *("curve_source", "mortality_table", "improvement_scale", "projection_year", "age_rule"),
    *("cpi_rate_pct", "is_standard_basis"),
)
_SHOWN_TERMS = (
    *("period_end_date", "primary_survivor_share", "secondary_survivor_share", "increase_rate"),
    *("assumed_interest_rate", "deferral_death_benefit", "payout_change_date"),
    *("payout_change_amount", "payout_change_rate", "months_per_change"),
)
# The models leave a term null where the contract has no use for it.
_USED_ONLY = {
    "lives_type": (
        ("age", "birth_date", "gender", "death_date"),
        "a period certain depends on no life",
    ),
    "secondary_survivor_share": (
        ("survivor", "primary_survivor", "joint_survivor"),
        "there is no second life. Give --joint-age and --joint-gender",
    ),
    "period_end_date": (
        ("certain_years", "certain_months", "end_date"),
        "this --option and --frequency have no period",
    ),
    "deferral_death_benefit": (
        ("death_benefit",),
        "it is for a life annuity that starts later, by --defer-years or --start-date",
    ),
    "payout_change_date": (("change",), "a change on or before --as-of is part of --payment"),
}
_RIVALS = [
    ("age", "birth_date"),
    ("joint_age", "joint_birth_date"),
    ("certain_years", "certain_months", "end_date"),
    ("start_date", "defer_years"),
    ("cola", "cpi_linked"),
    ("survivor", "primary_survivor"),
    ("survivor", "joint_survivor"),
]


@dataclass(frozen=True)
class Request:
    """Each field is the flag of the same name. Codes are as a book may write them."""

    payment: Decimal | None = None
    premium: Decimal | None = None
    option: str | None = None
    frequency: str | None = None
    age: Decimal | None = None
    birth_date: date | None = None
    gender: str | None = None
    death_date: date | None = None
    joint_age: Decimal | None = None
    joint_birth_date: date | None = None
    joint_gender: str | None = None
    joint_death_date: date | None = None
    survivor: str | None = None  # a percentage, 2/3 or 1/3
    primary_survivor: str | None = None
    joint_survivor: str | None = None
    certain_years: Decimal | None = None
    certain_months: int | None = None
    end_date: date | None = None
    start_date: date | None = None
    defer_years: Decimal | None = None
    death_benefit: str | None = None
    payments_to_date: Decimal | None = None
    cola: float | None = None
    cpi_linked: bool | None = None
    air: float | None = None
    change: str | None = None  # signed, in dollars or with %
    change_date: date | None = None
    change_every: str | None = None

    def given(self, *names: str) -> list[str]:
        """Those of these fields that were, as flags."""
        values = ((name, getattr(self, name)) for name in names)
        return [_flag(name) for name, x in values if x is not None and x is not False]


@dataclass(frozen=True)
class _Valued:
    result: dict[str, Any]
    terms: pa.Table
    basis: Basis


def quote_contract(request: Request, job: Job, notify: Callable[[str], None]) -> dict[str, Any]:
    """Columns of `fct_income_values` and `fct_contract_terms`, with what was `solved_for`."""
    _require_one_reading(request)
    inputs = gather_inputs(Books(), job.part(Market), job.part(Settings), notify)
    with ThreadPoolExecutor(1) as background:
        background.submit(_load_kernel, inputs.valuation_date)
        return _quote(request, inputs)


def _load_kernel(day: date) -> None:
    """numba takes about as long to start as DuckDB does to plan, which leaves Python idle."""
    value_annuities(TERMS.blank(0), make_basis(day, [0.0], [1.0], [1.0]))


def _quote(request: Request, inputs: Inputs) -> dict[str, Any]:
    solved_for = None
    if request.payment is None:
        solved_for, request = "payment", _with_fair_payment(request, inputs)
    valued = _value(request, inputs)
    if "premium is missing" in (valued.result["reasons"] or "").split("; "):
        solved_for, request = "premium", _with_fair_premium(request, inputs)
        valued = _value(request, inputs)
    _require_usable(request, valued)
    [terms] = valued.terms.to_pylist()
    return {
        "solved_for": solved_for,
        **{name: valued.result[name] for name in _SHOWN},
        **{name: terms[name] for name in _SHOWN_TERMS},
        "warnings": _in_flags(valued.result["warnings"], request),
    }


def _require_one_reading(request: Request) -> None:
    if not request.given("payment", "premium"):
        raise InputError("Give --payment to find its value, or --premium to find its income.")
    for name in ("payment", "premium"):
        if getattr(request, name) == 0:
            raise InputError(f"{_flag(name)} must be more than zero.")
    for rivals in _RIVALS:
        if len(given := request.given(*rivals)) > 1:
            raise InputError(f"Give {given[0]} or {given[1]}, not both.")
    if request.change is None and (given := request.given("change_date", "change_every")):
        raise InputError(f"{given[0]} goes with --change.")


def _require_usable(request: Request, valued: _Valued) -> None:
    if reasons := _in_flags(valued.result["reasons"], request):
        raise InputError(f"This contract cannot be valued: {'; '.join(reasons)}.")
    [terms] = valued.terms.to_pylist()
    for term, (names, why) in _USED_ONLY.items():
        if (valued.result | terms)[term] is None and (given := request.given(*names)):
            raise InputError(f"{given[0]} has no effect: {why}.")
    if valued.result["lives_type"] is None and (given := _joint_flags(request)):
        raise InputError(f"{given[0]} has no effect: {_USED_ONLY['lives_type'][1]}.")
    if request.payments_to_date is not None and not _has_refund(valued):
        raise InputError("--payments-to-date has no effect: this --option has no refund.")


def _with_fair_payment(request: Request, inputs: Inputs) -> Request:
    """The payment whose value is the premium. A refund runs off faster the larger it is."""
    premium = float(request.premium or 0)
    value_at = _valuer(request, inputs, "payment_amount")
    # A payment too small to repay the premium within the horizon has the value NaN.
    cents = _first_cent(lambda payment: value_at(payment) >= premium)
    if not (cents and value_at(cents / 200) < premium - _HALF_CENT):
        raise InputError(
            "No one payment is worth this --premium. Either nothing is left to pay, the premium "
            "is too small or large, or its refund alone is worth as much at this interest rate."
        )
    return replace(request, payment=Decimal(cents).scaleb(-2))


def _with_fair_premium(request: Request, inputs: Inputs) -> Request:
    """The premium that is the contract's value, with the refund of that premium."""
    value_at = _valuer(request, inputs, "premium")
    cents = _first_cent(lambda premium: not value_at(premium) > premium)
    if not (
        cents
        and abs(value_at(cents / 100) - cents / 100) < 2 * _HALF_CENT
        and not value_at(cents / 50) > cents / 50 - _HALF_CENT
    ):
        raise InputError(
            "No one premium is fair for this contract, since at this interest rate its refund "
            "alone is worth as much. Give --premium as well as --payment."
        )
    return replace(request, premium=Decimal(cents).scaleb(-2))


def _first_cent(is_enough: Callable[[float], bool]) -> int | None:
    """The amount at which `is_enough` turns true, to the nearest cent."""
    at = bisect_left(_CENTS, True, key=lambda cents: is_enough(cents / 100 + _HALF_CENT))
    return _CENTS[at] if at < len(_CENTS) else None


def _valuer(request: Request, inputs: Inputs, term: str) -> Callable[[float], float]:
    """The unrounded value, as a function of one of the terms that the models make of a request."""
    trial = replace(request, payment=Decimal(1), premium=Decimal(1))
    valued = _value(trial, inputs)
    _require_usable(request, valued)
    has_begun = valued.result["payment_start_date"] < inputs.valuation_date
    if _has_refund(valued) and (has_begun or request.payments_to_date):
        raise InputError(
            "A refund that has begun to run off depends on the premium that was paid. "
            "Give both --payment and --premium."
        )
    terms: Records = to_records(valued.terms.to_struct_array(), TERMS)
    terms["payment_amount"], terms["premium"] = request.payment or 0, request.premium or 0

    def value_at(amount: float) -> float:
        terms[term] = amount
        return float(value_annuities(terms, valued.basis)["income_value"][0])

    return value_at


def _has_refund(valued: _Valued) -> bool:
    return valued.result["payout_option"] in ("IR", "CR", "LR")


def _value(request: Request, inputs: Inputs) -> _Valued:
    def read(models: DirectBuild) -> _Valued:
        [result] = rows_of(models.select(RESULTS))
        book = models.select("int_contracts__valued").filter("basis_name = 'book'")
        terms = book.select(", ".join(TERMS.defaults)).to_arrow_table()
        return _Valued(result, terms, book_basis(models))

    cells = _as_row(request, inputs.valuation_date)
    row = pa.table({name: ["" if x is None else str(x)] for name, x in cells.items()})
    return read_audited(replace(inputs, books=[HeldTable("quote", row)]), read)


def _as_row(request: Request, as_of: date) -> dict[str, object]:
    def shifted(name: str, sign: int) -> date | None:
        if (years := getattr(request, name)) is None:
            return None
        if 12 * years % 1:
            raise InputError(f"{_flag(name)} {years} is not a whole number of months.")
        return (pd.Timestamp(as_of) + pd.DateOffset(months=sign * int(12 * years))).date()

    has_period = request.given("certain_years", "certain_months", "end_date")
    in_months = request.certain_months is not None
    row: dict[str, object] = {
        "contract_id": "quote",
        "payout_type": "F" if request.air is None else "V",
        "assumed_interest_rate_pct": request.air,
        "payment_amount": request.payment,
        "premium": request.premium,
        "payments_to_date": request.payments_to_date,
        "payment_frequency": request.frequency or "MO",
        "payment_start_date": request.start_date or shifted("defer_years", 1) or as_of,
        "deferral_death_benefit": request.death_benefit,
        "payout_option": request.option or ("LC" if has_period else "LO"),
        "certain_period": request.certain_months if in_months else request.certain_years,
        "certain_period_qualifier": "MO" if in_months else None,
        "payment_end_date": request.end_date,
        "lives_type": "J" if _joint_flags(request) else "S",
        "primary_birth_date": request.birth_date or shifted("age", -1),
        "primary_gender": request.gender,
        "primary_death_date": request.death_date,
        "secondary_birth_date": request.joint_birth_date or shifted("joint_age", -1),
        "secondary_gender": request.joint_gender,
        "secondary_death_date": request.joint_death_date,
        "payment_increase_type": "CPI" if request.cpi_linked else None,
        "payment_increase_pct": request.cola,
    }
    shares = {"primary": request.primary_survivor, "secondary": request.joint_survivor}
    for life, own_share in shares.items():
        if share := own_share or request.survivor:
            row[f"{life}_survivor_type"] = _THIRDS.get(share, "P")
            row[f"{life}_survivor_pct"] = None if share in _THIRDS else share
    if change := request.change:
        row |= {
            "payout_change_date": request.change_date,
            "payout_change_amount": change.lstrip("+-").removesuffix("%"),
            "payout_change_qualifier": "P1" if change.endswith("%") else "DO",
            "payout_change_direction": "D" if change.startswith("-") else "I",
            "payout_change_frequency": request.change_every,
        }
    return row


def _joint_flags(request: Request) -> list[str]:
    return request.given("joint_age", "joint_birth_date", "joint_gender", "joint_death_date")


def _in_flags(reasons: str | None, request: Request) -> list[str]:
    """The models' reasons, with the flag that the user gave, or could give, for each column."""

    def flags(*names: str) -> str:
        return " or ".join(request.given(*names) or map(_flag, names))

    names = {
        "payment_amount": "--payment",
        "premium": "--premium",
        "payments_to_date": "--payments-to-date",
        "payment_frequency": "--frequency",
        "payment_start_date": (request.given("start_date", "defer_years") or ["--as-of"])[0],
        "payout_option": "--option",
        "certain_period": flags("certain_years", "certain_months"),
        "payment_end_date": "--end-date",
        "primary_birth_date": flags("age", "birth_date"),
        "the primary annuitant": flags("age", "birth_date"),
        "primary_gender": "--gender",
        "primary_death_date": "--death-date",
        "primary_survivor_pct": flags("survivor", "primary_survivor"),
        "secondary_birth_date": flags("joint_age", "joint_birth_date"),
        "the secondary annuitant": flags("joint_age", "joint_birth_date"),
        "secondary_gender": "--joint-gender",
        "secondary_death_date": "--joint-death-date",
        "secondary_survivor_pct": flags("survivor", "joint_survivor"),
        "payment_increase_pct": "--cola",
        "assumed_interest_rate_pct": "--air",
        "payout_change_date": "--change-date",
        "payout_change_amount": "--change",
        "payout_change_frequency": "--change-every",
        "the valuation date": "--as-of",
        "payments follow CPI": "--cpi-linked needs --cpi or --cpi-rate",
    }
    # What is in quotes is the user's own text.
    column = re.compile(rf'"[^"]*"|\b(?:{"|".join(names)})\b')
    worded = column.sub(lambda x: names.get(x[0], x[0]), reasons or "").split("; ")
    has_birth_date = request.given("birth_date", "joint_birth_date")
    return [
        reason
        for reason in dict.fromkeys(worded)
        if reason and (has_birth_date or not reason.startswith("a birth date of"))
    ]


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"
