"""Values a request as any other row of a book, and solves for the amount that it leaves out."""

from bisect import bisect_left
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any

import pyarrow as pa

from income_value.actuarial.basis import Basis, make_basis
from income_value.actuarial.compiling import Records
from income_value.actuarial.terms import TERMS
from income_value.actuarial.valuation import value_annuities
from income_value.errors import InputError
from income_value.feeds.tables.given import HeldTable
from income_value.jobs.in_memory import RESULTS, audited_models, book_basis
from income_value.jobs.project.description import Job
from income_value.jobs.quote.reasons import in_flags
from income_value.jobs.quote.request import Request, as_row, joint_flags, require_one_reading
from income_value.jobs.steps.describe import market_inputs
from income_value.udfs.arrow_records import to_records
from income_value.warehouse.inputs import Inputs
from income_value.warehouse.sql import rows_of

_CENTS = range(1, 10**12)  # every amount that a book can hold
_HALF_CENT = 0.005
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


@dataclass(frozen=True)
class _Valued:
    result: dict[str, Any]
    terms: pa.Table
    basis: Basis


def quote_contract(request: Request, job: Job, notify: Callable[[str], None]) -> dict[str, Any]:
    """Columns of `fct_income_values` and `fct_contract_terms`, with what was `solved_for`."""
    require_one_reading(request)
    inputs = market_inputs(job, job, notify)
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
        "warnings": in_flags(valued.result["warnings"], request),
    }


def _require_usable(request: Request, valued: _Valued) -> None:
    if reasons := in_flags(valued.result["reasons"], request):
        raise InputError(f"This contract cannot be valued: {'; '.join(reasons)}.")
    [terms] = valued.terms.to_pylist()
    for term, (names, why) in _USED_ONLY.items():
        if (valued.result | terms)[term] is None and (given := request.given(*names)):
            raise InputError(f"{given[0]} has no effect: {why}.")
    if valued.result["lives_type"] is None and (given := joint_flags(request)):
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
    cells = as_row(request, inputs.valuation_date)
    row = pa.table({name: ["" if x is None else str(x)] for name, x in cells.items()})
    with audited_models(replace(inputs, books=[HeldTable("quote", row)])) as models:
        [result] = rows_of(models.select(RESULTS))
        book = models.select("int_contracts__valued").filter("basis_name = 'book'")
        terms = book.select(", ".join(TERMS.defaults)).to_arrow_table()
        return _Valued(result, terms, book_basis(models))
