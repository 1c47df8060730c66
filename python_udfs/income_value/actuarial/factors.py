"""Discount and survival factors at evenly spaced times: `offset` months, then one step apart."""

import math

import numpy as np

from income_value.actuarial.basis import Basis
from income_value.actuarial.compiling import Floats, compiled, fill
from income_value.actuarial.dates import month_of
from income_value.actuarial.terms import NO_DATE, UNSET


@compiled
def discount_on_curve(basis: Basis, offset: float, step: float, discount: Floats) -> None:
    """The forward rate is constant within each year."""
    if step != 1.0:
        for index in range(len(discount)):
            months = offset + index * step
            whole = int(months)
            force = basis.force_of_interest[whole // 12]
            discount[index] = basis.discount[whole] * math.exp(-force * (months - whole))
        return
    # A monthly grid is the same part of a month past every whole month, so one factor takes a
    # whole year's discounts to it. Once the curve is flat, one serves all the years left.
    years = min(len(discount) // 12, basis.first_flat_year)
    for year in range(years):
        part_month = _exp_of_small(-basis.force_of_interest[year] * offset)
        for month in range(12):
            at = np.uint64(12 * year + month)  # unsigned, so not checked for wrapping round
            discount[at] = basis.discount[at] * part_month
    part_month = _exp_of_small(-basis.force_of_interest[years] * offset)
    rest, at_whole_months = discount[12 * years :], basis.discount[12 * years :]
    for month in range(len(rest)):
        rest[month] = at_whole_months[month] * part_month


@compiled
def _exp_of_small(x: float) -> float:
    """A month's interest is small enough for the series, which is exact to the last bit or two."""
    if abs(x) > 0.02:
        return math.exp(x)
    return 1 + x * (
        1 + x * (1 / 2 + x * (1 / 6 + x * (1 / 24 + x * (1 / 120 + x * (1 / 720 + x / 5040)))))
    )


@compiled
def discount_at_rate(annual_rate: float, offset: float, step: float, discount: Floats) -> None:
    factor = (1 + annual_rate) ** (-offset / 12)
    per_step = (1 + annual_rate) ** (-step / 12)
    for index in range(len(discount)):
        discount[index] = factor
        factor *= per_step


@compiled
def survive(
    basis: Basis,
    gender: int,
    age_months: int,
    offset: float,
    step: float,
    survival: Floats,
    birth_day: int = NO_DATE,
) -> None:
    """p(t) = l(age + t) / l(age), with l linear between months as it is between ages."""
    if age_months == UNSET:
        fill(survival, 0.0)
        return
    survivors = basis.survivors[gender, _cohort(basis, age_months, birth_day), age_months:]
    a_month_on = survivors[1:]
    scale = 1 / survivors[0]
    if step == 1.0:
        early, late = (1 - offset) * scale, offset * scale
        for index in range(len(survival)):
            survival[index] = early * survivors[index] + late * a_month_on[index]
        return
    for index in range(len(survival)):
        months = offset + index * step
        whole = int(months)
        part = months - whole
        survival[index] = ((1 - part) * survivors[whole] + part * a_month_on[whole]) * scale


@compiled
def _cohort(basis: Basis, age_months: int, birth_day: int) -> int:
    """The age reached in the valuation year. With no birth date, the birthday counts as past."""
    last = basis.survivors.shape[1] - 1
    if last == 0 or birth_day == NO_DATE:
        return int(min(age_months // 12, last))
    return int(min(max(month_of(basis.valuation_day) // 12 - month_of(birth_day) // 12, 0), last))


@compiled
def months_of_life_left(basis: Basis, gender: int, age_months: int) -> int:
    """The months until the table runs out."""
    return 0 if age_months == UNSET else int(basis.end_age_months[gender] - age_months)
