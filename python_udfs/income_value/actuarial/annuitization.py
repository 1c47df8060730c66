"""What a deferred annuity's fund is worth if it buys income at the guaranteed purchase rates.

The income is monthly, from the day of purchase. It is discounted at one rate, from each payment
back to the valuation date, which goes by the years from issue to the purchase.
"""

from typing import NamedTuple

import numpy as np

from income_value.actuarial import deferred_annuity as annuity
from income_value.actuarial.basis import OLDEST_AGE
from income_value.actuarial.compiling import Floats, Record, Records, compiled, fill
from income_value.actuarial.deferred_annuity import INSTALLMENT_YEARS, ReserveBasis
from income_value.actuarial.records import floats

# For 1 of fund: the present value, the yearly income, and the valuation rate.
_PURCHASES = floats("value", "income", "rate")


class Purchases(NamedTuple):
    """Reused from one contract to the next."""

    best: Records  # on the valuation date, and then at the end of each step
    alive: Floats  # at each anniversary, from the last
    for_life: Floats  # the value there of 1 a year, times `alive`


def empty_purchases() -> Purchases:
    size = OLDEST_AGE + 2
    return Purchases(np.zeros(size, _PURCHASES), np.zeros(size), np.zeros(size))


@compiled
def tabulate_purchases(contract: Record, basis: ReserveBasis, out: Purchases) -> None:
    """The most valuable option on each date."""
    gender, cohort, age = annuity.life_of(contract, basis, False)
    mortality = basis.mortality[gender, cohort, age:]
    steps, gone = len(mortality), contract.year_fraction
    fill(out.alive, 0.0)
    out.alive[0] = 1.0
    for step in range(steps):
        out.alive[step + 1] = out.alive[step] * (1 - mortality[step])

    band, type_a, certain = -1, 0.0, (0.0, 0.0, 0.0)
    for at in range(steps + 1):
        year = contract.years_elapsed + (at if at else int(gone > 0))
        if annuity.band_of(year) != band:
            band = annuity.band_of(year)
            type_a = annuity.type_a_rate(contract, band)
            _tabulate_life_annuity(mortality, type_a, out)
            certain = _best_certain(contract, basis, band, 0.0)
        wait = max(at - gone, 0.0)
        if basis.shortest_certain_years < INSTALLMENT_YEARS:  # two rates, so the wait may tell
            certain = _best_certain(contract, basis, band, wait)
        factor = _life_annuity(contract, type_a, at, out)
        if at == 0:  # the valuation date lies between two anniversaries
            factor += gone * (_life_annuity(contract, type_a, 1, out) - factor)

        value, income, rate = certain
        value *= (1 + rate) ** -wait
        life_income = basis.life_annuity_rates[age + at]
        life_value = life_income * factor * (1 + type_a) ** -wait
        if life_value > value:
            value, income, rate = life_value, life_income, type_a
        best = out.best[at]
        best.value, best.income, best.rate = value, income, rate
    for best in out.best[steps + 1 :]:  # a younger joint life may outlast these
        best.value = 0.0


@compiled
def _best_certain(
    contract: Record, basis: ReserveBasis, band: int, wait: float
) -> tuple[float, float, float]:
    """Of those bought after a wait: its value when bought, its income and its rate."""
    best, greatest = (0.0, 0.0, 0.0), 0.0
    for years in range(basis.shortest_certain_years, len(basis.certain_annuity_rates)):
        income = basis.certain_annuity_rates[years]
        if income > 0:
            rate = annuity.type_a_rate(contract, band)
            if years < INSTALLMENT_YEARS:
                rate = annuity.type_c_rate(contract, band)
            value = income * _certain_annuity(rate, years)
            if value * (1 + rate) ** -wait > greatest:
                best, greatest = (value, income, rate), value * (1 + rate) ** -wait
    return best


@compiled
def _certain_annuity(rate: float, years: int) -> float:
    if rate == 0 or years == 0:
        return float(years)
    return float((1 - (1 + rate) ** -years) / (12 * (1 - (1 + rate) ** (-1 / 12))))


@compiled
def _life_annuity(contract: Record, rate: float, at: int, out: Purchases) -> float:
    """1 a year from an anniversary, for the certain years and then for life."""
    if out.alive[at] == 0:
        return 0.0
    years = contract.annuity_certain_years
    later = out.for_life[min(at + years, len(out.for_life) - 1)] / out.alive[at]
    return float(_certain_annuity(rate, years) + later * (1 + rate) ** -years)


@compiled
def _tabulate_life_annuity(mortality: Floats, rate: float, out: Purchases) -> None:
    """Deaths are spread evenly over each year."""
    monthly, discount = (1 + rate) ** (-1 / 12), 1.0
    in_a_year = lost_by_death = 0.0
    for month in range(12):
        in_a_year += discount / 12
        lost_by_death += discount / 12 * month / 12
        discount *= monthly
    fill(out.for_life, 0.0)
    for at in range(len(mortality) - 1, -1, -1):
        this_year = out.alive[at] * (in_a_year - lost_by_death * mortality[at])
        out.for_life[at] = this_year + discount * out.for_life[at + 1]
