"""Lays one contract out on its grid: every term of the INCOME VALUE sum, date by date."""

import math
from typing import NamedTuple

import numpy as np

from income_value.actuarial import benefits, factors, grid
from income_value.actuarial.basis import HORIZON_MONTHS, Basis
from income_value.actuarial.compiling import Floats, Record, compiled, fill
from income_value.actuarial.dates import DAYS_PER_MONTH
from income_value.actuarial.terms import (
    NO_DATE,
    SHORTEST_DAYS_PER_PAYMENT,
    UNSET,
    DeferralDeathBenefit,
    PayoutOption,
)


class Projection(NamedTuple):
    """Working arrays with an element per grid date, reused from one contract to the next."""

    discount: Floats  # v
    payment: Floats  # P
    guaranteed: Floats  # G
    death_benefit: Floats  # D
    life_share: Floats  # w: the share of a life payment that is expected
    anyone_alive: Floats  # a, led by its value on the valuation date


class Extent(NamedTuple):
    """Where a contract's projection lies, and what holds for the whole of it."""

    first_step: int
    date_count: int
    first_months: float
    step_months: float
    guarantee_probability: float  # A
    is_reduced: bool  # the payment in force is already the survivor's
    is_beyond_horizon: bool


def empty_projection() -> Projection:
    most_dates = int(HORIZON_MONTHS * DAYS_PER_MONTH / SHORTEST_DAYS_PER_PAYMENT) + 2
    return Projection(*np.empty((len(Projection._fields), most_dates)))


@compiled
def project(contract: Record, basis: Basis, out: Projection) -> Extent:
    first_step = grid.first_step_from(contract, basis.valuation_day)
    offset = grid.months_to_first_step(contract, first_step, basis.valuation_day)
    step = grid.months_per_step(contract)
    horizon = int(HORIZON_MONTHS / step)

    months_of_life = max(
        factors.months_of_life_left(basis, contract.primary_gender, contract.primary_age_months),
        factors.months_of_life_left(
            basis, contract.secondary_gender, contract.secondary_age_months
        ),
    )
    # One date past the last survivor, on which the last deaths are paid for.
    life_dates = math.ceil((months_of_life - offset) / step) + 1 if months_of_life else 0
    dates, guaranteed_dates = _lay_out_benefits(
        contract, basis.valuation_day, first_step, life_dates, horizon, out
    )

    if math.isnan(contract.assumed_interest_rate):
        factors.discount_on_curve(basis, offset, step, out.discount[:dates])
    else:
        factors.discount_at_rate(contract.assumed_interest_rate, offset, step, out.discount[:dates])

    is_deferred = contract.payment_start_date > basis.valuation_day
    # After one death the payment in force is the reduced one, unless it is yet to start or is
    # still being paid in full under a guarantee.
    one_life_left = (contract.primary_age_months == UNSET) != (
        contract.secondary_age_months == UNSET
    )
    is_reduced = (
        one_life_left and not is_deferred and not _any_positive(out.guaranteed[:guaranteed_dates])
    )
    _lay_out_lives(contract, basis, offset, step, dates, is_reduced, out)

    guarantee_probability = 1.0
    if (
        is_deferred
        and contract.deferral_death_benefit != UNSET
        and contract.payout_option != PayoutOption.PC
    ):
        # A death before the first payment ends the contract, guarantees and all.
        first_payment = -first_step
        returns_premium = contract.deferral_death_benefit == DeferralDeathBenefit.PREMIUM
        before_income = out.death_benefit[: min(first_payment + 1, dates)]
        fill(before_income, contract.premium if returns_premium else 0.0)
        guarantee_probability = (
            out.anyone_alive[first_payment + 1] if first_payment < dates else 0.0
        )
    # A guarantee that is still running in the horizon's last year may run on past it.
    is_beyond_horizon = guaranteed_dates * step > HORIZON_MONTHS - 13
    return Extent(
        first_step, dates, offset, step, guarantee_probability, is_reduced, is_beyond_horizon
    )


@compiled
def _lay_out_benefits(
    contract: Record,
    valuation_day: int,
    first_step: int,
    life_dates: int,
    horizon: int,
    out: Projection,
) -> tuple[int, int]:
    """Fill in P, G and D by payout option. Returns the dates that matter, and those guaranteed."""
    option = contract.payout_option
    last_dates = max(1 - first_step, 0) if grid.pays_once(contract) else NO_DATE
    period_dates = last_dates
    if contract.period_end_date != NO_DATE:
        period_end_step = grid.first_step_from(contract, contract.period_end_date)
        period_dates = min(max(period_end_step - first_step, 0), last_dates)

    if option == PayoutOption.PC:
        dates = period_dates
    elif option == PayoutOption.LC:
        dates = max(period_dates, life_dates)
    elif option == PayoutOption.TI:
        dates = min(period_dates, life_dates)
    elif option == PayoutOption.IR:
        dates = horizon  # until the refund is known to be paid off
    else:
        dates = life_dates
    dates = min(dates, last_dates, horizon)

    payment, guaranteed = out.payment[:dates], out.guaranteed[:dates]
    benefits.schedule_payments(contract, valuation_day, first_step, payment)
    fill(guaranteed, 0.0)
    fill(out.death_benefit[:dates], 0.0)

    guaranteed_dates = 0
    if option == PayoutOption.PC or option == PayoutOption.LC:
        guaranteed_dates = min(period_dates, horizon)
        for index in range(guaranteed_dates):
            guaranteed[index] = payment[index]
    elif option == PayoutOption.IR:
        refund = benefits.opening_refund(contract, valuation_day, first_step)
        guaranteed_dates = benefits.guarantee_refund_in_installments(refund, payment, guaranteed)
        if first_step + dates <= 0:  # the first payment is itself past the horizon
            guaranteed_dates = dates
        dates = min(dates, max(guaranteed_dates, life_dates))
    elif option == PayoutOption.CR or option == PayoutOption.LR:
        refund = benefits.opening_refund(contract, valuation_day, first_step)
        benefits.refund_in_cash_at_death(refund, payment, out.death_benefit)
    return dates, guaranteed_dates


@compiled
def _lay_out_lives(
    contract: Record,
    basis: Basis,
    offset: float,
    step: float,
    dates: int,
    is_reduced: bool,
    out: Projection,
) -> None:
    has_primary = contract.primary_age_months != UNSET
    has_secondary = contract.secondary_age_months != UNSET
    primary_share = 1.0 if is_reduced else contract.primary_survivor_share
    secondary_share = 1.0 if is_reduced else contract.secondary_survivor_share
    out.anyone_alive[0] = 1.0 if has_primary or has_secondary else 0.0
    life_share, anyone_alive = out.life_share, out.anyone_alive[1 : dates + 1]

    # p1 and p2 are laid out in the arrays that they then turn into.
    primary, secondary = anyone_alive, life_share[:dates]
    factors.survive(
        basis,
        contract.primary_gender,
        contract.primary_age_months,
        offset,
        step,
        primary,
        contract.primary_birth_date,
    )
    if not has_secondary:
        for index in range(dates):
            life_share[index] = primary_share * primary[index]
        return
    factors.survive(
        basis,
        contract.secondary_gender,
        contract.secondary_age_months,
        offset,
        step,
        secondary,
        contract.secondary_birth_date,
    )
    for index in range(dates):
        p1, p2 = primary[index], secondary[index]
        both = p1 * p2
        secondary[index] = both + primary_share * (p1 - both) + secondary_share * (p2 - both)
        primary[index] = p1 + p2 - both


@compiled
def _any_positive(amounts: Floats) -> bool:
    for amount in amounts:  # noqa: SIM110 (compiled code has no generators)
        if amount > 0:
            return True
    return False


@compiled
def expected_benefits(out: Projection, extent: Extent, index: int) -> tuple[float, float, float]:
    """The guaranteed payment, life-contingent payment and death benefit expected on one date."""
    deaths = out.anyone_alive[index] - out.anyone_alive[index + 1]
    return (
        out.guaranteed[index] * extent.guarantee_probability,
        (out.payment[index] - out.guaranteed[index]) * out.life_share[index],
        out.death_benefit[index] * deaths,
    )
