"""A contract's grid: its start date plus any whole number of steps, negative ones too.

A step is a month, or `days_per_payment` days. Payments and death benefits fall on grid dates.
"""

from income_value.actuarial.compiling import Record, compiled
from income_value.actuarial.dates import DAYS_PER_MONTH, add_months, completed_months


@compiled
def day_of_step(contract: Record, step: int) -> int:
    if contract.days_per_payment:
        return int(contract.payment_start_date + step * contract.days_per_payment)
    return add_months(contract.payment_start_date, step)


@compiled
def first_step_from(contract: Record, day: int) -> int:
    """The first step dated on or after `day`."""
    if contract.days_per_payment:
        return int(-((contract.payment_start_date - day) // contract.days_per_payment))
    return completed_months(contract.payment_start_date, day - 1) + 1


@compiled
def months_per_step(contract: Record) -> float:
    return contract.days_per_payment / DAYS_PER_MONTH if contract.days_per_payment else 1.0


@compiled
def months_to_first_step(contract: Record, first_step: int, valuation_day: int) -> float:
    """The time to the first grid date left: the part of its step that has yet to run."""
    day = day_of_step(contract, first_step)
    days_in_step = day - day_of_step(contract, first_step - 1)
    return (day - valuation_day) / days_in_step * months_per_step(contract)


@compiled
def pays_once(contract: Record) -> bool:
    return bool(contract.months_per_payment == 0 and contract.days_per_payment == 0)


@compiled
def steps_per_payment(contract: Record) -> int:
    return 1 if contract.days_per_payment else max(int(contract.months_per_payment), 1)


@compiled
def first_payment_from(contract: Record, step: int) -> int:
    """The first step, from `step` on, that the payment frequency falls on."""
    interval = steps_per_payment(contract)
    return (max(step, 0) + interval - 1) // interval * interval
