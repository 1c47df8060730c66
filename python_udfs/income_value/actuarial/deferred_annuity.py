"""A deferred annuity with or without a lifetime income benefit, and how its account moves.

Contract years count from 1, and everything in a year happens at its end.
"""

from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from income_value.actuarial.basis import OLDEST_AGE, Gender, cohort_rates
from income_value.actuarial.compiling import Floats, Record, Records, cached_kernel, compiled
from income_value.actuarial.records import RecordType, floats, refuse_any

INSTALLMENT_YEARS = 5  # income for fewer years than this is not Plan Type A
BANDS = ("to_5", "to_10", "to_20", "over_20")  # of guarantee duration


class Waiver(IntEnum):
    """When incidence of the waiver benefit stops."""

    A = 0  # the greater of B and `lifetime`: the paper's double calculation
    B = 1  # at once
    C = 2  # with the surrender charges
    D = 3  # at a given contract year
    E = 4  # when the account is empty
    lifetime = 5  # never


DEFERRED_ANNUITIES = RecordType(
    {
        "gender": Gender.M,
        "issue_age": -1,
        "years_elapsed": 0,
        "age_reached_in_year": -1,  # the valuation year less the birth year; not given: the age
        "year_fraction": 0.0,  # of the current contract year
        "account_value": np.nan,
        "benefit_base": 0.0,  # at the last anniversary; zero without an income benefit
        "annual_income": 0.0,  # more than zero once income has started
        "income_start_year": 0,
        "credited_rate": 0.0,
        "guarantee_years": 0,  # from issue
        "minimum_rate": np.nan,  # credited after them; not given: the credited rate goes on
        "rollup_rate": 0.0,
        "rollup_years": 0,
        "rider_charge_rate": 0.0,
        "free_withdrawal_rate": 0.0,
        "claims_rate": np.nan,  # Plan Type A
        "surrender_rate": np.nan,  # Plan Type C, or B with a market value adjustment
        # Plan Type A for income, by the years from issue until the account is empty or annuitized.
        **{f"income_rate_{band}": np.nan for band in BANDS},
        # Likewise Plan Type C, for a product with a certain annuity of under five years.
        **{f"short_income_rate_{band}": np.nan for band in BANDS},
        "annuity_certain_years": 0,  # of the life annuity that the fund can buy
        "guarantees_current_purchase_rates": False,
        "interpretation": 4,
        "waiver_approach": Waiver.C,
        "waiver_cutoff_year": 0,
        "tests_free_withdrawals": True,
    }
)
STATES = floats("account_value", "benefit_base", "annual_income")


class ReserveBasis(NamedTuple):
    """A product's schedules, with the tables that it is valued on."""

    mortality: Floats  # by gender, cohort and attained age
    incidence: Floats  # by gender and age
    surrender_charges: Floats  # by contract year
    payout_rates: Floats  # by age; zero where income cannot start
    last_charge_year: int
    # The guaranteed purchase rates, as a year's income for 1 of fund; zero where there is none.
    life_annuity_rates: Floats  # by age
    certain_annuity_rates: Floats  # by the years that it pays
    shortest_certain_years: int
    can_annuitize: bool


def make_reserve_basis(
    male_mortality: ArrayLike,
    female_mortality: ArrayLike,
    male_improvement: ArrayLike,
    female_improvement: ArrayLike,
    male_incidence: ArrayLike,
    female_incidence: ArrayLike,
    surrender_charges: ArrayLike,
    payout_rates: ArrayLike,
    life_annuity_rates: ArrayLike | None = None,
    certain_annuity_rates: ArrayLike | None = None,
) -> ReserveBasis:
    """Each list is from age 0 or year 0. A gap takes the rate before it, or else zero.

    A gap among the certain annuities is a period that is not offered.
    """
    tables = [(male_mortality, male_improvement), (female_mortality, female_improvement)]
    charges = _filled(surrender_charges)
    life, certain = (
        np.asarray(() if rates is None else rates, dtype=float)
        for rates in (life_annuity_rates, certain_annuity_rates)
    )
    life, certain = _filled(life), np.nan_to_num(certain)
    return ReserveBasis(
        np.array([cohort_rates(np.asarray(q, dtype=float), g) for q, g in tables]),
        np.array([_filled(male_incidence), _filled(female_incidence)]),
        charges,
        _filled(payout_rates),
        int(max(np.flatnonzero(charges), default=0)),
        life,
        certain,
        int(min(np.flatnonzero(certain[1:]) + 1, default=OLDEST_AGE)),
        bool(life.any() or certain.any()),
    )


def _filled(rates: ArrayLike) -> Floats:
    given = np.asarray(rates, dtype=float)
    known = np.flatnonzero(~np.isnan(given))
    steps: Floats = np.append(given[known], 0.0)[
        np.searchsorted(known, np.arange(OLDEST_AGE + 2), "right") - 1
    ]
    return steps


def require_usable(contracts: Records, basis: ReserveBasis) -> None:
    age = contracts["issue_age"] + contracts["years_elapsed"]
    unneeded = ["minimum_rate"]
    if basis.shortest_certain_years >= INSTALLMENT_YEARS:
        unneeded += [f"short_income_rate_{band}" for band in BANDS]
    numbers = [
        name
        for name, kind in DEFERRED_ANNUITIES.defaults.items()
        if isinstance(kind, float) and name not in unneeded
    ]
    refuse_any(
        {
            "issue_age or years_elapsed is missing or negative": (
                np.minimum(contracts["issue_age"], contracts["years_elapsed"]) < 0
            ),
            "the age is outside the mortality table": age >= basis.mortality.shape[2],
            "annuity_certain_years is negative": contracts["annuity_certain_years"] < 0,
            "interpretation is not 1 to 4": ~np.isin(contracts["interpretation"], (1, 2, 3, 4)),
            **{f"{name} is missing": np.isnan(contracts[name]) for name in numbers},
        }
    )


@compiled
def cohort_of(contract: Record, basis: ReserveBasis) -> int:
    cohort = contract.age_reached_in_year
    if cohort < 0:
        cohort = contract.issue_age + contract.years_elapsed
    return int(min(cohort, basis.mortality.shape[1] - 1))


@compiled
def band_of(years: int) -> int:
    return (years > 5) + (years > 10) + (years > 20)


@compiled
def type_a_rate(contract: Record, band: int) -> float:
    rates = (
        contract.income_rate_to_5,
        contract.income_rate_to_10,
        contract.income_rate_to_20,
        contract.income_rate_over_20,
    )
    return float(rates[band])


@compiled
def type_c_rate(contract: Record, band: int) -> float:
    rates = (
        contract.short_income_rate_to_5,
        contract.short_income_rate_to_10,
        contract.short_income_rate_to_20,
        contract.short_income_rate_over_20,
    )
    return float(rates[band])


@compiled
def growth_in(contract: Record, year: int) -> float:
    is_at_minimum = year > contract.guarantee_years and not np.isnan(contract.minimum_rate)
    return float(1 + (contract.minimum_rate if is_at_minimum else contract.credited_rate))


@compiled
def rolled_up(contract: Record, base: float, year: int) -> float:
    return float(base * (1 + contract.rollup_rate)) if year <= contract.rollup_years else base


@compiled
def credited(contract: Record, account: float, growth: float, base: float) -> float:
    """The account after the year's interest and rider charge: what a claim is paid."""
    return float(max(account * growth - contract.rider_charge_rate * base, 0.0))


@compiled
def first_income(contract: Record, basis: ReserveBasis, base: float, year: int) -> float:
    return float(base * basis.payout_rates[contract.issue_age + year - 1])


@compiled
def proceeds(basis: ReserveBasis, year: int, amount: float, free: float) -> float:
    """What surrendering an amount pays, when so much of it is free of charge."""
    return float(amount - basis.surrender_charges[max(year, 1)] * max(amount - max(free, 0.0), 0.0))


def advance(contracts: Records, basis: ReserveBasis, years: Floats, exercise: Floats) -> Records:
    """New contracts as they will stand after some `years`, if income starts in year `exercise`."""
    require_usable(contracts, basis)
    refuse_any({"the years pass the table's end": contracts["issue_age"] + years > OLDEST_AGE})
    states = np.empty(len(contracts), STATES)
    _advance_each(contracts, basis, years, exercise, states)
    return states


@cached_kernel
def _advance_each(
    contracts: Records, basis: ReserveBasis, years: Floats, exercise: Floats, states: Records
) -> None:
    for row in range(len(contracts)):
        contract, state = contracts[row], states[row]
        account, base, income = contract.account_value, contract.benefit_base, 0.0
        for year in range(1, years[row] + 1):
            base = base if income else rolled_up(contract, base, year)
            income = first_income(contract, basis, base, year) if year == exercise[row] else income
            account = max(credited(contract, account, growth_in(contract, year), base) - income, 0)
        state.account_value, state.benefit_base, state.annual_income = account, base, income
