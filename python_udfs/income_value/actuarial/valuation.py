"""INCOME VALUE: the present value of each contract's expected benefits."""

import math

import numpy as np

from income_value.actuarial import benefits
from income_value.actuarial.basis import Basis
from income_value.actuarial.compiling import Records, cached_kernel
from income_value.actuarial.projection import (
    Projection,
    empty_projection,
    expected_benefits,
    project,
)
from income_value.actuarial.records import floats
from income_value.actuarial.terms import require_usable

VALUES = floats(
    "income_value",
    "guaranteed_value",
    "life_contingent_value",
    "death_benefit_value",
    "duration_years",  # Macaulay; zero when nothing is left to pay
    "payments_to_date",
)


def value_annuities(terms: Records, basis: Basis) -> Records:
    """Unrounded values, a record per contract. NaN where a guarantee outlasts the horizon."""
    require_usable(terms, basis)
    values = np.empty(len(terms), dtype=VALUES)
    _value_each(terms, basis, empty_projection(), values)
    return values


@cached_kernel
def _value_each(terms: Records, basis: Basis, projection: Projection, values: Records) -> None:
    for row in range(len(terms)):
        contract, value = terms[row], values[row]
        extent = project(contract, basis, projection)

        guaranteed = life_contingent = death_benefit = step_weighted = 0.0
        for index in range(extent.date_count):
            certain, on_life, on_death = expected_benefits(projection, extent, index)
            discount = projection.discount[index]
            guaranteed += discount * certain
            life_contingent += discount * on_life
            death_benefit += discount * on_death
            step_weighted += discount * (certain + on_life + on_death) * np.int32(index)

        total = guaranteed + life_contingent + death_benefit
        months = extent.first_months + extent.step_months * step_weighted / total
        value.income_value = math.nan if extent.is_beyond_horizon else total
        value.guaranteed_value = guaranteed
        value.life_contingent_value = life_contingent
        value.death_benefit_value = death_benefit
        value.duration_years = months / 12 if total > 0 else 0.0
        value.payments_to_date = benefits.paid_to_date(
            contract, basis.valuation_day, extent.first_step
        )
