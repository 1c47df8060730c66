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
        "is_rollup_simple": False,
        "base_bonus_rate": 0.0,
        "base_bonus_year": 0,  # at whose end the base gains it
        # With a second life, the contract and its income last until both have died.
        "joint_gender": Gender.F,
        "joint_issue_age": -1,
        "joint_age_reached_in_year": -1,
        "death_benefit_base": 0.0,  # the least that a death pays, at the last anniversary
        "death_benefit_rollup_rate": 0.0,
        "death_benefit_rollup_years": 0,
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
    joint_payout_rates: Floats  # by the younger life's age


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
    joint_payout_rates: ArrayLike | None = None,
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
        _filled(() if joint_payout_rates is None else joint_payout_rates),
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
    oldest_age = np.maximum(age, contracts["joint_issue_age"] + contracts["years_elapsed"])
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
            "the age is outside the mortality table": oldest_age >= basis.mortality.shape[2],
            "annuity_certain_years is negative": contracts["annuity_certain_years"] < 0,
            "interpretation is not 1 to 4": ~np.isin(contracts["interpretation"], (1, 2, 3, 4)),
            **{f"{name} is missing": np.isnan(contracts[name]) for name in numbers},
        }
    )


@compiled
def is_joint(contract: Record) -> bool:
    return bool(contract.joint_issue_age >= 0)


@compiled
def life_of(contract: Record, basis: ReserveBasis, of_joint_life: bool) -> tuple[int, int, int]:
    """Its place in the mortality table: gender, cohort and age in the current contract year."""
    gender, issue_age, cohort = contract.gender, contract.issue_age, contract.age_reached_in_year
    if of_joint_life:
        gender, issue_age = contract.joint_gender, contract.joint_issue_age
        cohort = contract.joint_age_reached_in_year
    age = issue_age + contract.years_elapsed
    cohort = min(cohort if cohort >= 0 else age, basis.mortality.shape[1] - 1)
    return int(gender), int(cohort), int(age)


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
    """Simple interest is on the base as it began, which withdrawals cut in the same proportion."""
    rate = contract.rollup_rate if year <= contract.rollup_years else 0.0
    if contract.is_rollup_simple:
        rate /= 1 + contract.rollup_rate * (year - 1)
    bonus = contract.base_bonus_rate if year == contract.base_bonus_year else 0.0
    return float(base * (1 + rate) * (1 + bonus))


@compiled
def death_benefit_in(contract: Record, guarantee: float, account: float, year: int) -> float:
    """The guarantee at the year's end. It ends with the account."""
    rate = contract.death_benefit_rollup_rate if year <= contract.death_benefit_rollup_years else 0
    return float(guarantee * (1 + rate)) if account > 0 else 0.0


@compiled
def credited(contract: Record, account: float, growth: float, base: float) -> float:
    """The account after the year's interest and rider charge: what a claim is paid."""
    return float(max(account * growth - contract.rider_charge_rate * base, 0.0))


@compiled
def first_income(
    contract: Record, basis: ReserveBasis, account: float, base: float, year: int
) -> float:
    """A share of the greater of the two, if the contract has an income benefit at all."""
    rates, age = basis.payout_rates, contract.issue_age
    if is_joint(contract):
        rates, age = basis.joint_payout_rates, min(age, contract.joint_issue_age)
    return float(max(account, base) * rates[age + year - 1]) if contract.benefit_base else 0.0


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
            account = credited(contract, account, growth_in(contract, year), base)
            if year == exercise[row]:
                income = first_income(contract, basis, account, base, year)
            account = max(account - income, 0)
        state.account_value, state.benefit_base, state.annual_income = account, base, income
