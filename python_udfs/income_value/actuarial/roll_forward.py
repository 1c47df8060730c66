"""Moves contracts on to a later date, and splits the change in value by its cause.

Each part is its own sum over the opening projection. The closing values come from the moved-on
terms, so any disagreement between the two is left to show.
"""

import numpy as np

from income_value.actuarial import benefits, grid
from income_value.actuarial.basis import Basis
from income_value.actuarial.compiling import Record, Records, cached_kernel, compiled
from income_value.actuarial.projection import (
    Extent,
    Projection,
    empty_projection,
    expected_benefits,
    project,
)
from income_value.actuarial.records import RecordType, floats
from income_value.actuarial.terms import UNSET, require_usable

# What has become of the annuitants by the later date. An age is as if they had lived.
LIVES = RecordType(
    {
        "primary_age_months": UNSET,
        "secondary_age_months": UNSET,
        "primary_has_died": False,
        "secondary_has_died": False,
    }
)
MOVEMENTS = floats("payments", "interest", "survivorship", "value_if_alive", "value_after_deaths")


def roll_forward(terms: Records, lives: Records, opening: Basis, closing: Basis) -> Records:
    require_usable(terms, opening)
    if closing.valuation_day < opening.valuation_day:
        raise ValueError("the closing date is before the opening date")
    alive = terms.copy()
    for age in ("primary_age_months", "secondary_age_months"):
        alive[age] = np.where(terms[age] == UNSET, UNSET, lives[age])
    require_usable(alive, closing)
    movements = np.empty(len(terms), dtype=MOVEMENTS)
    scratch = empty_projection(), empty_projection()
    _roll_each(terms, alive, lives, opening, closing, *scratch, movements)
    return movements


@cached_kernel
def _roll_each(
    terms: Records,
    moved_on: Records,
    lives: Records,
    opening: Basis,
    closing: Basis,
    before: Projection,
    after: Projection,
    movements: Records,
) -> None:
    for row in range(len(terms)):
        contract, later, movement = terms[row], moved_on[row], movements[row]
        then = project(contract, opening, before)
        elapsed = grid.first_step_from(contract, closing.valuation_day) - then.first_step
        # Never negative; saying so spares each index a check, and lets the sums vectorise.
        passed = max(min(elapsed, then.date_count), 0)

        # The dates that have passed: what was paid, against what was expected.
        share_paid = _share_in_force(contract, then)
        scheduled = payments = interest = survivorship = 0.0
        for index in range(passed):
            certain, on_life, on_death = expected_benefits(before, then, index)
            expected, guaranteed = certain + on_life + on_death, before.guaranteed[index]
            paid = guaranteed * (then.guarantee_probability > 0)
            paid += (before.payment[index] - guaranteed) * share_paid
            scheduled += before.payment[index]
            payments += paid
            interest += expected * (1 - before.discount[index])
            survivorship += paid - expected

        later.payments_to_date = scheduled + benefits.paid_to_date(
            contract, opening.valuation_day, then.first_step
        )
        full_payment = benefits.payment_in_force(
            contract, opening.valuation_day, closing.valuation_day
        )
        now, reduction = project_moved_on(later, full_payment, then.is_reduced, closing, after)

        # The dates still to come: each is nearer, and likelier to be reached.
        for index in range(min(now.date_count, then.date_count - passed)):
            was = passed + index
            certain, on_life, on_death = expected_benefits(before, then, was)
            expected, guaranteed = certain + on_life + on_death, before.guaranteed[was]
            given_survival = (
                guaranteed * now.guarantee_probability
                + (before.payment[was] - guaranteed) * after.life_share[index] * reduction
                + before.death_benefit[was]
                * (after.anyone_alive[index] - after.anyone_alive[index + 1])
            )
            interest += expected * (after.discount[index] - before.discount[was])
            survivorship += (given_survival - expected) * after.discount[index]

        movement.payments, movement.interest = payments, interest
        movement.survivorship = survivorship
        movement.value_if_alive = movement.value_after_deaths = present_value(after, now)
        if lives[row].primary_has_died or lives[row].secondary_has_died:
            if lives[row].primary_has_died:
                later.primary_age_months = UNSET
            if lives[row].secondary_has_died:
                later.secondary_age_months = UNSET
            now, _ = project_moved_on(later, full_payment, then.is_reduced, closing, after)
            movement.value_after_deaths = present_value(after, now)


@compiled
def project_moved_on(
    later: Record, full_payment: float, was_reduced: bool, basis: Basis, out: Projection
) -> tuple[Extent, float]:
    """If a survivor's reduction has come into force since, it is applied, and returned."""
    later.payment_amount = full_payment
    now = project(later, basis, out)
    reduction = _survivor_share(later) if now.is_reduced and not was_reduced else 1.0
    if reduction != 1.0:
        later.payment_amount = full_payment * reduction
        later.payout_change_amount *= reduction
        now = project(later, basis, out)
    return now, reduction


@compiled
def _share_in_force(contract: Record, extent: Extent) -> float:
    return 1.0 if extent.is_reduced else _survivor_share(contract)


@compiled
def _survivor_share(contract: Record) -> float:
    """The share of a life payment that is made while those now alive stay so."""
    has_primary = contract.primary_age_months != UNSET
    if contract.secondary_age_months == UNSET:
        return float(contract.primary_survivor_share) if has_primary else 0.0
    return 1.0 if has_primary else float(contract.secondary_survivor_share)


@compiled
def present_value(projection: Projection, extent: Extent) -> float:
    total = 0.0
    for index in range(extent.date_count):
        certain, on_life, on_death = expected_benefits(projection, extent, index)
        total += projection.discount[index] * (certain + on_life + on_death)
    return total
