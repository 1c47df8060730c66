"""What a contract is to pay next, or in a period, if whoever is alive stays so."""

import numpy as np

from income_value.actuarial import grid
from income_value.actuarial.basis import Basis
from income_value.actuarial.compiling import Record, Records, cached_kernel, compiled
from income_value.actuarial.projection import Extent, Projection, empty_projection, project
from income_value.actuarial.records import RecordType, floats
from income_value.actuarial.terms import NO_DATE, UNSET, require_usable

PERIODS = RecordType({"opening_date": NO_DATE, "closing_date": NO_DATE})
SCHEDULED = floats("on_opening_date", "in_period")  # the second includes the closing date
# It is later than the basis's own date for terms that are carried.
EARLIEST = RecordType({"on_or_after": NO_DATE})
NEXT_PAYMENTS = floats("days_ahead", "amount")  # no amount: nothing is left to pay


def scheduled_payments(terms: Records, periods: Records, basis: Basis) -> Records:
    require_usable(terms, basis)
    sums = np.zeros(len(terms), dtype=SCHEDULED)
    _add_up(terms, periods, basis, empty_projection(), sums)
    return sums


@cached_kernel
def _add_up(terms: Records, periods: Records, basis: Basis, out: Projection, sums: Records) -> None:
    for row in range(len(terms)):
        contract, period = terms[row], periods[row]
        extent = project(contract, basis, out)
        for index in range(extent.date_count):
            day = grid.day_of_step(contract, extent.first_step + index)
            if day > period.closing_date:
                break
            paid = _paid(contract, out, extent, index)
            if day == period.opening_date:
                sums[row].on_opening_date = paid
            elif day > period.opening_date:
                sums[row].in_period += paid


def next_payments(terms: Records, earliest: Records, basis: Basis) -> Records:
    require_usable(terms, basis)
    found = np.zeros(len(terms), dtype=NEXT_PAYMENTS)
    _find_next(terms, earliest, basis, empty_projection(), found)
    return found


@cached_kernel
def _find_next(
    terms: Records, earliest: Records, basis: Basis, out: Projection, found: Records
) -> None:
    for row in range(len(terms)):
        contract = terms[row]
        extent = project(contract, basis, out)
        for index in range(extent.date_count):
            day = grid.day_of_step(contract, extent.first_step + index)
            paid = _paid(contract, out, extent, index)
            if paid > 0 and day >= earliest[row].on_or_after:
                found[row].days_ahead = day - earliest[row].on_or_after
                found[row].amount = paid
                break


@compiled
def _paid(contract: Record, out: Projection, extent: Extent, index: int) -> float:
    """In whole cents."""
    guaranteed = out.guaranteed[index] if extent.guarantee_probability > 0 else 0.0
    share = _living_share(contract, extent.is_reduced)
    amount = guaranteed + (out.payment[index] - guaranteed) * share
    return float(np.floor(100 * amount + 0.5) / 100)


@compiled
def _living_share(contract: Record, is_reduced: bool) -> float:
    """How much of a payment that is not guaranteed goes to those who are alive."""
    has_primary = contract.primary_age_months != UNSET
    has_secondary = contract.secondary_age_months != UNSET
    if is_reduced or (has_primary and has_secondary):
        return 1.0
    if has_primary:
        return float(contract.primary_survivor_share)
    return float(contract.secondary_survivor_share) if has_secondary else 0.0
