"""The 1979 interest-adequacy model, for life insurance and annuities.

Assets are kept equal to reserves, and each year's spare cash buys a new tranche. The model finds
the valuation rate at which the interest available just covers the interest required.
"""

from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from income_value.actuarial.adequacy_contracts import Contract, opening_reserves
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


Annuity = Contract  # which is an immediate annuity unless it says otherwise


class Adequacy(NamedTuple):
    valuation_rate: float
    weighting_factor: float
    average_excess: float
    worst_average_excess: float
    average_deficiency: float
    worst_average_deficiency: float


def adequate_rate(annuity: Contract, investments: Investments) -> Adequacy:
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


def _project(contract: Contract, investments: Investments, rate: float) -> tuple[Floats, Floats]:
    """Each year's interest available less interest required, and its opening reserve."""
    reserves = opening_reserves(contract, rate)
    years = np.arange(len(reserves))

    times = np.arange(len(years) + 1)
    reference = _FIRST_REFERENCE_RATE + contract.yearly_trend * np.minimum(times, _TREND_YEARS)
    yields = reference[years] + _YIELD_MARGIN + _FIRST_TRANCHE_MARGIN * (years == 0)
    # By time and tranche.
    held_for = times[:, None] - years
    schedule = np.append(investments.outstanding, 0.0)
    scheduled = np.where(held_for < 0, 0, schedule[np.clip(held_for, 0, len(schedule) - 1)])
    kept = np.interp(
        reference[years] - reference[:, None], investments.rate_falls, investments.not_prepaid
    )
    held = scheduled * kept
    # A tranche is negative where cash is short. So interest still flows after a maturity, when
    # what is held and what is owed cancel but their yields differ.
    bought = np.linalg.solve(held[:-1], reserves)
    prepaid = np.tril(scheduled[1:] * (kept[:-1] - kept[1:]))
    income = (held[:-1] + _PREPAYMENT_PENALTY_YEARS * prepaid) @ (bought * yields)

    available = income - contract.expense_rate * reserves - _tax(contract, income, reserves, rate)
    return available - rate * reserves, reserves


def _tax(contract: Contract, income: Floats, reserves: Floats, rate: float) -> Floats:
    """Non-qualified income is taxed past the interest on reserves restated by Menge's rule."""
    if not np.isnan(contract.tax_rate):
        return contract.tax_rate * reserves
    earned = np.divide(income, reserves, out=np.zeros_like(income), where=reserves > 0)
    restated = reserves * (1 - 10 * (earned - rate))
    return np.asarray(_CORPORATE_TAX_RATE * (income - earned * restated))
