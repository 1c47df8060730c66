"""The valuation basis: a date, a curve and a mortality table, tabulated by month."""

from datetime import date
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from income_value.actuarial import HORIZON_YEARS
from income_value.actuarial.compiling import Floats
from income_value.actuarial.dates import EARLIEST_DATE, LATEST_DATE

HORIZON_MONTHS = 12 * HORIZON_YEARS
OLDEST_AGE = 150
_MONTHS_OF_A_CURVE = 360
_MOST_YEARS_BACK = 2  # an age set on a birthday or an anniversary lags the cohort's by no more


class Gender(IntEnum):
    M = 0
    F = 1


class Basis(NamedTuple):
    valuation_day: int
    discount: Floats  # v at each whole month from the valuation date
    force_of_interest: Floats  # per month, constant within each year
    first_flat_year: int  # from which that force no longer changes
    survivors: Floats  # l by gender, cohort and month of age; zero outside the table
    end_age_months: Floats  # by gender, the age at which l reaches zero


def make_basis(
    valuation_date: date,
    monthly_forward_rates: ArrayLike,
    male_mortality: ArrayLike,
    female_mortality: ArrayLike,
    male_improvement: ArrayLike = (),
    female_improvement: ArrayLike = (),
) -> Basis:
    """Tabulate a basis.

    `monthly_forward_rates` has one rate for each year from the valuation date; the last serves
    all later years. Each mortality list has q by age from 0 and ends in 1, with NaN for any
    ages before the table starts. With yearly improvement rates by age the table is generational:
    the rates are those of the valuation year, and each year of birth is a cohort.
    """
    day = np.datetime64(valuation_date, "D")
    if not EARLIEST_DATE <= day <= LATEST_DATE:
        raise ValueError(f"the valuation date must lie between {EARLIEST_DATE} and {LATEST_DATE}")
    force = _force_of_interest(np.asarray(monthly_forward_rates, dtype=float))
    tables = [np.asarray(rates, dtype=float) for rates in (male_mortality, female_mortality)]
    cohorts = [
        [_monthly_survivors(cohort) for cohort in cohort_rates(rates, improvement)]
        for rates, improvement in zip(tables, (male_improvement, female_improvement), strict=True)
    ]
    return Basis(
        valuation_day=int(day.astype(np.int64)),
        discount=np.exp(-np.concatenate([[0.0], np.cumsum(np.repeat(force, 12))])),
        force_of_interest=force,
        first_flat_year=int(max(np.flatnonzero(force != force[-1]), default=-1)) + 1,
        survivors=np.array(cohorts),
        end_age_months=np.array([12 * len(rates) for rates in tables]),
    )


def cohort_rates(mortality: Floats, improvement: ArrayLike) -> Floats:
    """q by cohort and attained age, to the six places of the 2012 IAR table.

    A cohort goes by the age that it reaches in the year of `mortality`. Its rate at each age is
    that of the year in which it reaches that age.
    """
    yearly = np.nan_to_num(np.asarray(improvement, dtype=float))
    if len(yearly) == 0:
        return mortality[None, :]
    years_on = np.arange(len(mortality)) - np.arange(OLDEST_AGE)[:, None]
    improved = mortality * (1 - yearly) ** np.maximum(years_on, -_MOST_YEARS_BACK)
    rates: Floats = np.where(mortality == 1, 1, improved).round(6)
    return rates


def _force_of_interest(monthly_forward_rates: Floats) -> Floats:
    if len(monthly_forward_rates) == 0 or not np.all(np.abs(monthly_forward_rates) < 1):
        raise ValueError("the curve needs a monthly forward rate between -1 and 1 for each year")
    changes = np.flatnonzero(np.diff(monthly_forward_rates))
    changes_yearly = len(changes) > 1 and not (np.diff(changes) % 12).any()
    if changes_yearly or (len(changes) and len(monthly_forward_rates) >= _MONTHS_OF_A_CURVE):
        raise ValueError(
            f"the curve has {len(monthly_forward_rates)} forward rates, which look like one for "
            "each month; give one monthly rate for each year"
        )
    years = np.minimum(np.arange(HORIZON_YEARS + 1), len(monthly_forward_rates) - 1)
    force: Floats = np.log1p(monthly_forward_rates[years])
    return force


def _monthly_survivors(mortality: Floats) -> Floats:
    if not 0 < len(mortality) <= OLDEST_AGE or mortality[-1] != 1:
        raise ValueError(f"a mortality table must end in a rate of 1 before age {OLDEST_AGE}")
    first_age = int(np.argmax(~np.isnan(mortality)))
    rates = mortality[first_age:]
    unusable = ~((rates >= 0) & (rates <= 1))
    if unusable.any():
        age = first_age + int(np.argmax(unusable))
        raise ValueError(f"the mortality rate at age {age} is missing or outside 0 to 1")
    whole_ages = 12 * np.arange(first_age, len(mortality) + 1)
    at_whole_ages = np.concatenate([[1.0], np.cumprod(1 - rates)])
    months = np.arange(12 * OLDEST_AGE + HORIZON_MONTHS + 12)
    survivors: Floats = np.interp(months, whole_ages, at_whole_ages, left=0.0, right=0.0)
    return survivors
