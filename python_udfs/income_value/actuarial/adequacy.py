"""The 1979 interest-adequacy model, for an immediate annuity paid yearly in arrears.

Assets are kept equal to reserves, and each year's spare cash buys a new tranche. The model finds
the valuation rate at which the interest available just covers the interest required.
"""

from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from income_value.actuarial.compiling import Floats

_FIRST_REFERENCE_RATE = 0.09
_FORMULA_BASE_RATE = 0.03
_TREND_YEARS = 20
_YIELD_MARGIN = -0.001
_FIRST_TRANCHE_MARGIN = 0.0045
_PREPAYMENT_PENALTY_YEARS = 0.5
_CORPORATE_TAX_RATE = 0.46


class Investments(NamedTuple):
    outstanding: Floats  # the share of a tranche at the start of each of its years
    rate_falls: Floats
    not_prepaid: Floats  # the share that escapes prepayment after each of those falls


class Annuity(NamedTuple):
    mortality: Floats  # from the issue age
    expense_rate: float
    tax_rate: float  # of reserves; NaN for the non-qualified formula
    yearly_trend: float  # of the reference rate


class Adequacy(NamedTuple):
    valuation_rate: float
    weighting_factor: float
    average_excess: float
    worst_average_excess: float
    average_deficiency: float
    worst_average_deficiency: float


def adequate_rate(annuity: Annuity, investments: Investments) -> Adequacy:
    def total_excess(rate: float) -> float:
        return float(_project(annuity, investments, rate)[0].sum())

    rate = float(brentq(total_excess, 0.01, 0.2))
    excess, reserves = _project(annuity, investments, rate)
    running, exposure = excess.cumsum(), reserves.cumsum()
    averages = running / exposure
    deficiencies = (np.maximum.accumulate(np.maximum(running, 0)) - running) / exposure
    weight = (rate - _FORMULA_BASE_RATE) / (_FIRST_REFERENCE_RATE - _FORMULA_BASE_RATE)
    return Adequacy(
        rate, weight, averages[-1], averages.min(), deficiencies[-1], deficiencies.max()
    )


def _project(annuity: Annuity, investments: Investments, rate: float) -> tuple[Floats, Floats]:
    """Each year's interest available less interest required, and its opening reserve."""
    survivors = np.cumprod(1 - annuity.mortality)[:-1]
    years = np.arange(len(survivors))
    discount = (1 + rate) ** -(years + 1.0)
    reserves = (survivors * discount)[::-1].cumsum()[::-1] * (1 + rate) ** years

    times = np.arange(len(years) + 1)
    reference = _FIRST_REFERENCE_RATE + annuity.yearly_trend * np.minimum(times, _TREND_YEARS)
    yields = reference[years] + _YIELD_MARGIN + _FIRST_TRANCHE_MARGIN * (years == 0)
    # By time and tranche.
    held_for = times[:, None] - years
    schedule = np.append(investments.outstanding, 0.0)
    scheduled = np.where(held_for < 0, 0, schedule[np.clip(held_for, 0, len(schedule) - 1)])
    kept = np.interp(
        reference[years] - reference[:, None], investments.rate_falls, investments.not_prepaid
    )
    held = scheduled * kept
    bought = np.linalg.solve(held[:-1], reserves)
    prepaid = np.tril(scheduled[1:] * (kept[:-1] - kept[1:]))
    earned = (held[:-1] + _PREPAYMENT_PENALTY_YEARS * prepaid) @ (bought * yields) / reserves

    tax = annuity.tax_rate
    if np.isnan(tax):
        tax = _CORPORATE_TAX_RATE * 10 * earned * (earned - rate)
    return (earned - annuity.expense_rate - tax - rate) * reserves, reserves
