"""What a contract promises on each grid date: the payment, its guaranteed part, a death benefit.

Arrays start at the first grid date on or after the valuation date, which is `first_step`.
"""

import math

from income_value.actuarial.compiling import Floats, Record, compiled, fill
from income_value.actuarial.dates import add_months, completed_months
from income_value.actuarial.grid import (
    first_payment_from,
    first_step_from,
    pays_once,
    steps_per_payment,
)
from income_value.actuarial.terms import NO_DATE

# Less than this is what binary fractions leave of a refund that was paid off exactly.
_DUST = 1e-6


@compiled
def anniversaries_by(contract: Record, day: int) -> int:
    """How many anniversaries of the start date fall on or before `day`."""
    return max(completed_months(contract.payment_start_date, day) // 12, 0)


@compiled
def schedule_payments(
    contract: Record, valuation_day: int, first_step: int, payment: Floats
) -> None:
    """Fill in each full scheduled payment, one level stretch at a time."""
    interval = steps_per_payment(contract)
    fill(payment if interval > 1 else payment[: max(-first_step, 0)], 0.0)
    amount = contract.payment_amount
    anniversary = anniversaries_by(contract, valuation_day) + 1
    change_day = _change_after(contract, valuation_day)  # earlier ones are in the amount already
    step, end_step = first_step, first_step + len(payment)
    while step < end_step:
        increase_day = NO_DATE
        if contract.increase_rate != 0:
            increase_day = add_months(contract.payment_start_date, 12 * anniversary)
        event_day = min(increase_day, change_day)
        event_step = end_step
        if event_day != NO_DATE:
            event_step = min(first_step_from(contract, event_day), end_step)
        stretch = payment[first_payment_from(contract, step) - first_step : event_step - first_step]
        if interval == 1:
            fill(stretch, amount)
        else:
            for index in range(0, len(stretch), interval):
                stretch[index] = amount
        if increase_day <= change_day:
            amount *= 1 + contract.increase_rate
            anniversary += 1
        else:
            amount = _changed(contract, amount)
            change_day = _change_after(contract, change_day)
        step = event_step


@compiled
def payment_in_force(contract: Record, valuation_day: int, later_day: int) -> float:
    """What `payment_amount` should be on a later day."""
    amount, grown_to = float(contract.payment_amount), valuation_day
    change_day = _change_after(contract, grown_to)
    while change_day <= later_day:
        amount = _changed(contract, amount * _growth(contract, grown_to, change_day))
        grown_to, change_day = change_day, _change_after(contract, change_day)
    return amount * _growth(contract, grown_to, later_day)


@compiled
def _change_after(contract: Record, day: int) -> int:
    first, months = contract.payout_change_date, contract.months_per_change
    if first > day:
        return int(first)
    if months == 0:
        return int(NO_DATE)
    return add_months(first, (completed_months(first, day) // months + 1) * months)


@compiled
def _growth(contract: Record, since: int, until: int) -> float:
    increases = anniversaries_by(contract, until) - anniversaries_by(contract, since)
    return float((1 + contract.increase_rate) ** increases)


@compiled
def _changed(contract: Record, amount: float) -> float:
    return float(max(amount * (1 + contract.payout_change_rate) + contract.payout_change_amount, 0))


@compiled
def paid_to_date(contract: Record, valuation_day: int, first_step: int) -> float:
    """The carrier's figure, or else every past payment with the later increases undone."""
    if not math.isnan(contract.payments_to_date):
        return float(contract.payments_to_date)
    end_step = min(first_step, 1) if pays_once(contract) else first_step
    amount, total = contract.payment_amount, 0.0
    for year in range(anniversaries_by(contract, valuation_day), -1, -1):
        year_step = 0  # level payments are all counted at once
        if contract.increase_rate != 0:
            anniversary_day = add_months(contract.payment_start_date, 12 * year)
            year_step = min(first_step_from(contract, anniversary_day), end_step)
        steps = first_payment_from(contract, end_step) - first_payment_from(contract, year_step)
        total += amount * (steps // steps_per_payment(contract))
        if year_step <= 0:
            break
        amount /= 1 + contract.increase_rate
        end_step = year_step
    return total


@compiled
def opening_refund(contract: Record, valuation_day: int, first_step: int) -> float:
    refund = contract.premium - paid_to_date(contract, valuation_day, first_step)
    return float(refund) if refund > _DUST else 0.0


@compiled
def guarantee_refund_in_installments(refund: float, payment: Floats, guaranteed: Floats) -> int:
    """Guarantee payments until they add up to the refund. Returns the dates that this takes."""
    dates_used = 0
    for index in range(len(payment)):
        if refund <= _DUST:
            break
        if payment[index] > 0:
            guaranteed[index] = min(payment[index], refund)
            refund -= payment[index]
            dates_used = index + 1
    return dates_used


@compiled
def refund_in_cash_at_death(refund: float, payment: Floats, death_benefit: Floats) -> None:
    """A death before a date is owed whatever the payments before it have not returned."""
    for index in range(len(payment)):
        if refund <= _DUST:
            break
        death_benefit[index] = refund
        refund -= payment[index]
