"""Discount and survival factors at evenly spaced times: `offset` months, then one step apart."""

import math

from income_value.actuarial.basis import Basis
from income_value.actuarial.compiling import Floats, compiled
from income_value.actuarial.terms import UNSET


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
    # A monthly grid is the same part of a month past every whole month, which saves the
    # exponentials: one serves a year, or all years once the curve is flat.
    force, part_month = 0.0, 1.0
    for year in range((len(discount) + 11) // 12):
        if basis.force_of_interest[year] != force:
            force = basis.force_of_interest[year]
            part_month = math.exp(-force * offset)
        at_whole_months = basis.discount[12 * year :]
        of_year = discount[12 * year : 12 * year + 12]
        for month in range(len(of_year)):
            of_year[month] = at_whole_months[month] * part_month


@compiled
def discount_at_rate(annual_rate: float, offset: float, step: float, discount: Floats) -> None:
    factor = (1 + annual_rate) ** (-offset / 12)
    per_step = (1 + annual_rate) ** (-step / 12)
    for index in range(len(discount)):
        discount[index] = factor
        factor *= per_step


@compiled
def survive(
    basis: Basis, gender: int, age_months: int, offset: float, step: float, survival: Floats
) -> None:
    """p(t) = l(age + t) / l(age), with l linear between months as it is between ages."""
    if age_months == UNSET:
        survival[:] = 0.0
        return
    survivors = basis.survivors[
        gender, min(age_months // 12, basis.survivors.shape[1] - 1), age_months:
    ]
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
def months_of_life_left(basis: Basis, gender: int, age_months: int) -> int:
    """The months until the table runs out."""
    return 0 if age_months == UNSET else int(basis.end_age_months[gender] - age_months)
