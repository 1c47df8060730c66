"""One contract's valuation, date by date, in the manner of the standard's Appendix D."""

import math

import numpy as np

from income_value.actuarial import grid
from income_value.actuarial.basis import Basis
from income_value.actuarial.compiling import Records, cached_kernel
from income_value.actuarial.projection import (
    Projection,
    empty_projection,
    expected_benefits,
    project,
)
from income_value.actuarial.terms import UNSET, require_usable

TRACE = np.dtype(
    [
        ("month", np.float64),
        ("date", np.int64),
        ("primary_age", np.float64),
        ("secondary_age", np.float64),
        ("discount", np.float64),
        ("payment_probability", np.float64),  # Appendix D's tPx: 1 while guaranteed
        ("pay_index", np.float64),  # the payment, per 1 of the payment now in force
        ("cumulative_apv", np.float64),  # per 1 of the payment now in force
        ("payment", np.float64),
        ("guaranteed_payment", np.float64),
        ("death_benefit", np.float64),
        ("death_probability", np.float64),
        ("present_value", np.float64),
        ("cumulative_value", np.float64),
    ]
)


def trace_annuity(terms: Records, basis: Basis) -> Records:
    """A record per grid date for the one contract in `terms`."""
    require_usable(terms, basis)
    projection = empty_projection()
    rows = np.empty(len(projection.discount), dtype=TRACE)
    return rows[: _trace(terms, basis, projection, rows)]


@cached_kernel
def _trace(terms: Records, basis: Basis, projection: Projection, rows: Records) -> int:
    contract = terms[0]
    extent = project(contract, basis, projection)
    total = 0.0
    for index in range(extent.date_count):
        row, payment = rows[index], projection.payment[index]
        certain, on_life, on_death = expected_benefits(projection, extent, index)
        row.month = extent.first_months + index * extent.step_months
        row.date = grid.day_of_step(contract, extent.first_step + index)

        # Appendix D gives the age at the start of the month that ends on this date.
        months_older = max(math.ceil(row.month) - 1, 0)
        primary, secondary = contract.primary_age_months, contract.secondary_age_months
        row.primary_age = math.nan if primary == UNSET else (primary + months_older) // 12
        row.secondary_age = math.nan if secondary == UNSET else (secondary + months_older) // 12

        row.discount = projection.discount[index]
        row.payment_probability = (
            (certain + on_life) / payment if payment > 0 else projection.life_share[index]
        )
        row.pay_index = payment / contract.payment_amount
        row.payment = payment
        row.guaranteed_payment = projection.guaranteed[index]
        row.death_benefit = projection.death_benefit[index]
        row.death_probability = projection.anyone_alive[index] - projection.anyone_alive[index + 1]
        row.present_value = row.discount * (certain + on_life + on_death)
        total += row.present_value
        row.cumulative_value = total
        row.cumulative_apv = total / contract.payment_amount
    return extent.date_count
