"""The contracts of the 1979 interest-adequacy model, and the net premium reserves they hold."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from income_value.actuarial.compiling import Floats


class Contract(NamedTuple):
    """Premiums fall at the start of a year and benefits at its end.

    The defaults make an immediate annuity.
    """

    mortality: Floats  # from the issue age
    expense_rate: float
    tax_rate: float  # of reserves; NaN for the non-qualified formula
    yearly_trend: float  # of the reference rate
    years_to_maturity: float = 0
    death_benefit: float = 0
    maturity_value: float = 0
    income: float = 1  # yearly for life, from a year after maturity
    first_premium: float = 1  # only the ratio of the two premiums counts
    renewal_premium: float = 0  # until maturity
    preliminary_term_years: float = 0
    lapses: Floats | Sequence[float] = (0,)  # by year; the last goes on for ever
    projection_years: float = np.nan  # NaN for as long as there is a reserve


def opening_reserves(contract: Contract, rate: float) -> Floats:
    """Each projected year's reserve just after its premium, for each contract issued."""
    years = np.arange(len(contract.mortality))
    reserves = _reserves_without_lapses(contract, rate) * _persisting(contract, years)
    if np.isnan(contract.projection_years):
        return np.trim_zeros(reserves, "b")
    period = int(contract.projection_years)
    return np.pad(reserves, (0, period))[:period]


def _reserves_without_lapses(contract: Contract, rate: float) -> Floats:
    years = np.arange(len(contract.mortality))
    alive = np.cumprod(np.append(1, 1 - contract.mortality[:-1]))
    survivors = np.append(alive[1:], 0)
    maturity = contract.years_to_maturity
    paid_to_survivors = np.select(
        [years + 1 == maturity, years + 1 > maturity], [contract.maturity_value, contract.income]
    )
    paid = (alive - survivors) * contract.death_benefit + survivors * paid_to_survivors
    discount = (1.0 + rate) ** -years
    benefits = paid * discount / (1 + rate)

    pattern = np.select(
        [years == 0, years < maturity], [contract.first_premium, contract.renewal_premium]
    )
    # A year of preliminary term pays for its own claims, and the later premiums for the rest.
    is_term = years < contract.preliminary_term_years
    level = pattern * alive * discount
    net_premium = benefits[~is_term].sum() / level[~is_term].sum()
    premiums = np.where(is_term, benefits, net_premium * level)

    later_premiums = np.append(_from_each_year_on(premiums)[1:], 0)
    return np.asarray((_from_each_year_on(benefits) - later_premiums) / discount)


def _persisting(contract: Contract, years: Floats) -> Floats:
    """A lapse takes its reserve with it, so it shrinks the block and leaves the premium alone."""
    lapses = np.take(contract.lapses, years[:-1], mode="clip")
    return np.cumprod(np.append(1, 1 - lapses))


def _from_each_year_on(amounts: Floats) -> Floats:
    return amounts[::-1].cumsum()[::-1]
