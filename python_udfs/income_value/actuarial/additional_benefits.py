"""The present value of a deferred annuity's additional benefits, for its entire interest.

One yearly projection serves every benefit: a contract's riders share its account, its
withdrawals and its chance of being in force. docs/concepts/rmd.md has the formulas.
"""

from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from income_value.actuarial.compiling import Floats, Record, Records, cached_kernel, compiled
from income_value.actuarial.records import RecordType, floats, refuse_any


class Benefit(IntEnum):
    none = 0
    gmdb = 1
    eedb = 2
    gmab = 3
    gmib = 4
    gmwb = 5
    two_tier = 6
    annuitization_bonus = 7
    persistency_bonus = 8
    indexed_interest = 9
    glwb = 10


class Timing(IntEnum):
    mid_year = 0
    year_end = 1
    dated = 2


class Reduction(IntEnum):
    none = 0
    pro_rata_opening = 1
    pro_rata_closing = 2
    dollar = 3


class FeeBasis(IntEnum):
    average_account = 0
    opening_base = 1


CONTRACTS = RecordType(
    {
        "age": -1,
        "account_value": np.nan,
        "growth_rate": 0.0,
        "discount_rate": 0.0,
        "lapse_rate": 0.0,
        "mortality_age_weight": 0.0,  # the weight of the next age's death rate
        "years_to_first_distribution": 1,
        # A beneficiary's: the first year's, which falls by one a year in place of the table's.
        "first_divisor": np.nan,
        "years_to_final_distribution": 999,  # which takes all that is left
    }
)
RIDERS = RecordType(
    {
        "benefit_type": Benefit.none,
        "years": 0,
        "timing": Timing.mid_year,
        "year_fraction": 0.0,
        "base": 0.0,
        "base_reduction": Reduction.none,
        "fee_basis": FeeBasis.average_account,
        "annual_withdrawal": 0.0,
        "rollup_rate": 0.0,
        "fee_rate": 0.0,
        "election_rate": 0.0,
        "benefit_share": 0.0,
        "cap": 1e9,  # a multiple of the base
        "payout_ratio": 0.0,
        "utilization": 0.0,
    }
)
TOTALS = floats("apv", "pv_benefits", "pv_fees")
YEARS = floats(
    "age",  # reached in the year
    "opening_account",
    "opening_base",  # the largest, if there are several
    "account_before_withdrawal",
    "withdrawal",
    "closing_account",
    "in_force",  # at the start of the year
    "death_rate",
    "pv_benefits",
    "pv_fees",
)


class RmdBasis(NamedTuple):
    mortality: Floats  # by age, and 1 past the table
    divisors: Floats  # by age


class _Year(NamedTuple):
    """What all of a contract's riders share in one year."""

    number: int
    account: float  # A
    grown: float  # A', before the withdrawal
    withdrawal: float  # W
    death_rate: float  # q


def make_rmd_basis(mortality: ArrayLike, divisors: ArrayLike) -> RmdBasis:
    """Both are by age from 0. The divisors run one age further than the death rates."""
    rates, divisors = np.asarray(mortality, dtype=float), np.asarray(divisors, dtype=float)
    if len(divisors) != len(rates) + 1 or not (divisors >= 1).all():
        raise ValueError("there must be a divisor of at least 1 for each age, and one age more")
    return RmdBasis(np.append(rates, 1.0), divisors)


def value_additional_benefits(
    contracts: Records, riders: Records, starts: Floats, basis: RmdBasis
) -> tuple[Records, Records]:
    """Each contract's totals, and the last contract's years.

    `starts` has a row per contract: where its riders start and end in `riders`.
    """
    ages = contracts["age"]
    refuse_any({"age is outside the mortality table": (ages < 0) | (ages >= len(basis.mortality))})
    totals, years = np.empty(len(contracts), TOTALS), np.empty(len(basis.mortality), YEARS)
    year_count = _value_each(contracts, riders.copy(), starts, basis, totals, years)
    refuse_any({"a term or a death rate is missing": np.isnan(totals["pv_benefits"])})
    return totals, years[:year_count]


@cached_kernel
def _value_each(
    contracts: Records,
    riders: Records,
    starts: Floats,
    basis: RmdBasis,
    totals: Records,
    years: Records,
) -> int:
    year_count = 0
    for row in range(len(contracts)):
        own_riders = riders[starts[row, 0] : starts[row, 1]]
        year_count = _project(contracts[row], own_riders, basis, years)
        benefits = fees = 0.0
        for year in years[:year_count]:
            benefits += year.pv_benefits
            fees += year.pv_fees
        total = totals[row]
        total.pv_benefits, total.pv_fees, total.apv = benefits, fees, max(benefits - fees, 0.0)
    return year_count


@compiled
def _project(contract: Record, riders: Records, basis: RmdBasis, years: Records) -> int:
    """Fills in `years`, and moves each rider's base on as it goes."""
    year_count = 0
    for rider in riders:
        year_count = max(year_count, min(rider.years, len(basis.mortality) - 1 - contract.age))
    year_count = min(year_count, int(contract.years_to_final_distribution))
    account, in_force, discount = contract.account_value, 1.0, 1.0
    yearly_discount = 1 / (1 + contract.discount_rate)
    half_year_discount = np.sqrt(yearly_discount)

    for number in range(1, year_count + 1):
        age, weight = contract.age + number, contract.mortality_age_weight
        death_rate = (1 - weight) * basis.mortality[age - 1] + weight * basis.mortality[age]
        lapse_rate, grown = contract.lapse_rate, account * (1 + contract.growth_rate)
        is_required = number >= contract.years_to_first_distribution
        withdrawal = account / _divisor(contract, basis, number) if is_required else 0.0
        for rider in riders:
            if _is_withdrawal_benefit(rider) and number <= rider.years:
                withdrawal = _guaranteed_withdrawal(rider, account, withdrawal)
                lapse_rate = 0.0 if withdrawal >= grown else lapse_rate  # the guarantee is paying
                if rider.benefit_type == Benefit.gmwb and account == 0 and rider.base > 0:
                    death_rate = 0.0  # a beneficiary collects the rest
        year = _Year(number, account, grown, withdrawal, death_rate)

        persistence = (1 - death_rate) * (1 - lapse_rate)
        for rider in riders:
            if number <= rider.years:
                persistence *= 1 - _election_rate(contract, rider, year)

        benefits = fees = largest_base = 0.0
        for rider in riders:
            if number > rider.years:
                continue
            largest_base = max(largest_base, rider.base)
            if rider.timing == Timing.mid_year:
                survival, delay = 1.0, half_year_discount
            elif rider.timing == Timing.year_end:
                survival, delay = persistence, yearly_discount
            else:
                survival = 1 - rider.year_fraction * death_rate
                delay = yearly_discount**rider.year_fraction
            benefits += _payoff(contract, rider, year, survival) * delay
            if rider.fee_basis == FeeBasis.opening_base:
                fees += rider.fee_rate * rider.base
            else:
                fees += rider.fee_rate * (account + grown) / 2 * half_year_discount
            rider.base = _next_base(rider, year)

        row = years[number - 1]
        row.age, row.opening_account, row.opening_base = age, account, largest_base
        row.account_before_withdrawal, row.withdrawal = grown, withdrawal
        row.in_force, row.death_rate = in_force, death_rate
        row.pv_benefits, row.pv_fees = benefits * in_force * discount, fees * in_force * discount
        account = row.closing_account = max(grown - withdrawal, 0.0)
        in_force *= persistence
        discount *= yearly_discount
    return year_count


@compiled
def _divisor(contract: Record, basis: RmdBasis, number: int) -> float:
    if number >= contract.years_to_final_distribution:
        return 1.0
    if np.isnan(contract.first_divisor):
        return float(basis.divisors[contract.age + number])
    return float(max(contract.first_divisor - (number - 1), 1.0))


@compiled
def _is_withdrawal_benefit(rider: Record) -> bool:
    return bool(rider.benefit_type == Benefit.gmwb or rider.benefit_type == Benefit.glwb)


@compiled
def _allowance(rider: Record) -> float:
    """A lifetime benefit's base is no cap."""
    if rider.benefit_type == Benefit.glwb:
        return float(rider.annual_withdrawal)
    return float(min(rider.annual_withdrawal, rider.base))


@compiled
def _guaranteed_withdrawal(rider: Record, account: float, required: float) -> float:
    allowance = _allowance(rider)
    if account == 0:
        return allowance
    return float(required + rider.utilization * max(allowance - required, 0.0))


@compiled
def _next_base(rider: Record, year: _Year) -> float:
    base = float(rider.base * (1 + rider.rollup_rate))
    if rider.base_reduction == Reduction.none or year.withdrawal == 0:
        return base
    if rider.base_reduction == Reduction.dollar:
        return max(base - year.withdrawal, 0.0)
    account = year.account if rider.base_reduction == Reduction.pro_rata_opening else year.grown
    return base * (1 - year.withdrawal / account) if year.withdrawal < account else 0.0


@compiled
def _account_and_base(contract: Record, rider: Record, year: _Year) -> tuple[float, float]:
    """Both as they stand when the benefit is measured."""
    if rider.timing == Timing.mid_year:
        return (year.account + year.grown) / 2, rider.base * (1 + rider.rollup_rate / 2)
    if rider.timing == Timing.year_end:
        return max(year.grown - year.withdrawal, 0.0), _next_base(rider, year)
    return (
        year.account * (1 + contract.growth_rate) ** rider.year_fraction,
        rider.base * (1 + rider.rollup_rate) ** rider.year_fraction,
    )


@compiled
def _election_rate(contract: Record, rider: Record, year: _Year) -> float:
    kind = rider.benefit_type
    if kind == Benefit.gmib:
        account, base = _account_and_base(contract, rider, year)
        return float(rider.election_rate) if rider.payout_ratio * base > account else 0.0
    is_elective = kind == Benefit.two_tier or kind == Benefit.annuitization_bonus
    return float(rider.election_rate) if is_elective else 0.0


@compiled
def _payoff(contract: Record, rider: Record, year: _Year, survival: float) -> float:
    """The benefit expected in the year, for a contract that is in force at its start."""
    kind = rider.benefit_type
    account, base = _account_and_base(contract, rider, year)
    if kind == Benefit.gmdb:
        return year.death_rate * max(base - account, 0.0)
    if kind == Benefit.eedb:
        earnings = max(account - base, 0.0)
        return float(year.death_rate * min(rider.benefit_share * earnings, rider.cap * base))

    extra, is_last_year = 0.0, year.number == rider.years
    if _is_withdrawal_benefit(rider):
        extra = min(year.withdrawal, _allowance(rider)) - year.grown
    elif kind == Benefit.gmib:
        extra = rider.election_rate * (rider.payout_ratio * base - account)
    elif kind == Benefit.two_tier:
        extra = rider.election_rate * (base - account)
    elif kind == Benefit.annuitization_bonus:
        extra = rider.election_rate * rider.benefit_share * account
    elif kind == Benefit.gmab and is_last_year:
        extra = base - account
    elif kind == Benefit.persistency_bonus and is_last_year:
        extra = rider.benefit_share * account
    elif kind == Benefit.indexed_interest and is_last_year:
        extra = base
    return survival * max(extra, 0.0)
