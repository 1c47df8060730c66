"""Values terms on a day other than their own, as their carrier would have updated them."""

import math

import numpy as np

from income_value.actuarial import benefits, grid
from income_value.actuarial.basis import Basis
from income_value.actuarial.compiling import Record, Records, cached_kernel, compiled
from income_value.actuarial.projection import (
    Projection,
    empty_projection,
    expected_benefits,
    project,
)
from income_value.actuarial.records import RecordType, floats
from income_value.actuarial.roll_forward import present_value, project_moved_on
from income_value.actuarial.terms import NO_DATE, UNSET, require_usable

# When the amounts stood so. The terms' ages and deaths are those of the valuation date.
ORIGINS = RecordType({"terms_date": NO_DATE, "had_both_lives": False})
MOVED_VALUES = floats("income_value", "payment_due")  # the second is due on the day itself


def value_moved(terms: Records, origins: Records, basis: Basis) -> Records:
    require_usable(terms, basis)
    if (origins["terms_date"] == NO_DATE).any():
        raise ValueError("terms_date is missing")
    values = np.empty(len(terms), dtype=MOVED_VALUES)
    _value_each(terms.copy(), origins, basis, empty_projection(), values)
    return values


@cached_kernel
def _value_each(
    terms: Records, origins: Records, basis: Basis, out: Projection, values: Records
) -> None:
    day = basis.valuation_day
    for row in range(len(terms)):
        contract, since = terms[row], origins[row].terms_date
        was_reduced = not origins[row].had_both_lives and _is_reduced(contract, since, basis, out)
        payment = _payment_on(contract, since, day)
        if not math.isnan(contract.payments_to_date):
            contract.payments_to_date += _paid_between(contract, since, day)
        extent, reduction = project_moved_on(contract, payment, was_reduced, basis, out)
        if reduction != 1.0:
            contract.payment_amount = _in_cents(contract.payment_amount)
            extent = project(contract, basis, out)

        certain, on_life, _ = expected_benefits(out, extent, 0)
        is_due = extent.date_count > 0 and extent.first_months == 0
        values[row].payment_due = certain + on_life if is_due else 0.0
        values[row].income_value = present_value(out, extent)


@compiled
def _is_reduced(contract: Record, day: int, basis: Basis, out: Projection) -> bool:
    """Whether the payment of that day was already a survivor's."""
    has_primary = contract.primary_age_months != UNSET
    share = contract.primary_survivor_share if has_primary else contract.secondary_survivor_share
    if share == 1.0:
        return True  # it makes no difference, and spares the projection
    then = Basis(day, *basis[1:])
    return project(contract, then, out).is_reduced


@compiled
def _payment_on(contract: Record, since: int, day: int) -> float:
    """Going back, increases are undone. A scheduled change is not: its terms are gone."""
    payment = benefits.payment_in_force(contract, since, day)
    return payment if payment == contract.payment_amount else _in_cents(payment)


@compiled
def _paid_between(contract: Record, since: int, day: int) -> float:
    """From `since` up to `day`, which is left out. Negative if `day` is the earlier."""
    end = grid.first_step_from(contract, max(since, day))
    step = grid.first_payment_from(contract, grid.first_step_from(contract, min(since, day)))
    total = 0.0
    while step < (min(end, 1) if grid.pays_once(contract) else end):
        total += _payment_on(contract, since, grid.day_of_step(contract, step))
        step += grid.steps_per_payment(contract)
    return total if since <= day else -total


@compiled
def _in_cents(amount: float) -> float:
    return math.floor(amount * 100 + 0.5 + 1e-7) / 100  # a half cent may fall just short in binary
