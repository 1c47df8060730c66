"""CARVM under AG33: the greatest present value over a contract's integrated benefit streams.

A stream is one path of the owner's choices, with the death and waiver claims along it. Each
benefit is discounted at its own rate. docs/concepts/reserves.md sets out the streams and the rates.
"""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from income_value.actuarial import deferred_annuity as annuity
from income_value.actuarial.annuitization import Purchases, empty_purchases, tabulate_purchases
from income_value.actuarial.basis import OLDEST_AGE
from income_value.actuarial.compiling import Floats, Record, Records, cached_kernel, compiled
from income_value.actuarial.deferred_annuity import INSTALLMENT_YEARS, ReserveBasis, Waiver

PARTIAL_SURRENDER_SHARE = 0.5
CURRENT_RATES_SHARE = 0.93  # of the fund: the least reserve, if it can buy at current rates
_BANDS = len(annuity.BANDS)
_DUST = 1e-6  # of streams this close, the simpler one wins


class Stream(IntEnum):
    surrender = 0
    income_for_life = 1
    income_then_surrender = 2
    income_then_partial_surrender = 3
    annuitization = 4
    income_then_annuitization = 5
    annuitization_now = 6
    current_purchase_rates = 7


_ABOUT_A_STREAM = [
    ("present_value", np.float64),
    ("stream", np.int64),
    ("takes_free_withdrawals", np.int64),
    ("exercise_year", np.int64),  # each year is zero where it does not apply
    ("surrender_year", np.int64),
    ("exhaustion_year", np.int64),
    ("annual_income", np.float64),
    ("income_rate", np.float64),
]
STREAMS = np.dtype(_ABOUT_A_STREAM)
RESERVES = np.dtype(
    [
        *_ABOUT_A_STREAM,  # the greatest
        ("cash_value", np.float64),
        ("best_exercise_year", np.int64),  # of the income streams, even if none of them wins
        ("best_annual_income", np.float64),
    ]
)


class _Work(NamedTuple):
    """Reused from one contract to the next. Arrays are by step: step 0 is the current year."""

    growth: Floats  # of the account
    death: Floats
    incidence: Floats
    claims_discount: Floats
    surrender_discount: Floats
    income_discount: Floats  # by band of guarantee duration
    later_income: Floats  # by band: the value at a step of 1 a year after it, with no account
    streams: Records
    purchases: Purchases


class _Path(NamedTuple):
    """Where a stream stands at the end of a year, after its claims and before any choice."""

    step: int
    account: float
    base: float
    death_benefit: float  # the guaranteed one
    in_force: float
    value: float  # of all that has been paid along it
    takes_free: int
    emptied_in: int  # the contract year in which the account ran out, if it has


def value_reserves(contracts: Records, basis: ReserveBasis) -> tuple[Records, Records]:
    """Each contract's greatest stream, and all the streams of the last one."""
    annuity.require_usable(contracts, basis)
    steps = OLDEST_AGE + 1
    streams = np.empty(2 * len(Stream) * steps, STREAMS)
    by_step, by_band = np.zeros((5, steps)), np.zeros((2, _BANDS, steps))
    work = _Work._make([*by_step, *by_band, streams, empty_purchases()])
    reserves = np.zeros(len(contracts), RESERVES)
    return reserves, streams[: _value_each(contracts, basis, work, reserves)]


@cached_kernel
def _value_each(contracts: Records, basis: ReserveBasis, work: _Work, reserves: Records) -> int:
    count = 0
    for row in range(len(contracts)):
        contract, reserve = contracts[row], reserves[row]
        waiver = contract.waiver_approach
        if basis.can_annuitize:
            tabulate_purchases(contract, basis, work.purchases)
        if waiver == Waiver.A:
            count = _list_streams(contract, basis, Waiver.lifetime.value, work)
            with_incidence = work.streams[_greatest(work.streams, count, False)].present_value
            count = _list_streams(contract, basis, Waiver.B.value, work)
            if with_incidence > work.streams[_greatest(work.streams, count, False)].present_value:
                count = _list_streams(contract, basis, Waiver.lifetime.value, work)
        else:
            count = _list_streams(contract, basis, waiver, work)

        best = work.streams[_greatest(work.streams, count, False)]
        reserve.present_value, reserve.stream = best.present_value, best.stream
        reserve.takes_free_withdrawals = best.takes_free_withdrawals
        reserve.exercise_year, reserve.surrender_year = best.exercise_year, best.surrender_year
        reserve.exhaustion_year, reserve.annual_income = best.exhaustion_year, best.annual_income
        reserve.income_rate = best.income_rate
        best = work.streams[_greatest(work.streams, count, True)]
        reserve.best_exercise_year, reserve.best_annual_income = (
            best.exercise_year,
            best.annual_income,
        )
        # On an anniversary, the charge is still that of the year just ended.
        year = contract.years_elapsed + (contract.year_fraction > 0)
        free = contract.free_withdrawal_rate if year > 0 else 0.0  # at issue nothing is free
        reserve.cash_value = contract.account_value * annuity.proceeds(basis, year, 1.0, free)
    return count


@compiled
def _greatest(streams: Records, count: int, income_only: bool) -> int:
    """The first stream is a surrender, which serves if there is no income stream."""
    best, greatest = 0, -1.0
    for at in range(count):
        is_eligible = streams[at].stream == Stream.income_for_life or not income_only
        if is_eligible and streams[at].present_value > greatest + _DUST:
            best, greatest = at, streams[at].present_value
    return best


@compiled
def _list_streams(contract: Record, basis: ReserveBasis, waiver: int, work: _Work) -> int:
    steps = _tabulate(contract, basis, waiver, work)
    is_paying = contract.annual_income > 0
    free = contract.free_withdrawal_rate
    has_free = contract.tests_free_withdrawals and free > 0
    count = 0
    for takes_free in range(2 if has_free and not is_paying else 1):
        account, base, in_force, value = contract.account_value, contract.benefit_base, 1.0, 0.0
        death_benefit = contract.death_benefit_base
        emptied_in = max(contract.years_elapsed, 1) if account == 0 else 0
        for step in range(1 if is_paying else steps):
            year = contract.years_elapsed + 1 + step
            base = base if is_paying else annuity.rolled_up(contract, base, year)
            account = annuity.credited(contract, account, work.growth[step], base)
            emptied_in = year if account == 0 and emptied_in == 0 else emptied_in
            death_benefit = annuity.death_benefit_in(contract, death_benefit, account, year)
            claim_rate = _claim_rate(work, step, account, waiver)
            value += in_force * _claims_value(work, step, claim_rate, account, death_benefit)
            in_force -= in_force * claim_rate

            path = _Path(
                step, account, base, death_benefit, in_force, value, takes_free, emptied_in
            )
            withdrawn = in_force * account * work.surrender_discount[step]
            if step > 0 or not takes_free:  # else no withdrawal has yet set the two paths apart
                surrender = value + withdrawn * annuity.proceeds(basis, year, 1.0, free)
                count = _add(work, count, Stream.surrender.value, surrender, path, year)
                count = _add_income_streams(contract, basis, waiver, steps, path, work, count)
                if basis.can_annuitize and not is_paying:
                    count = _add_annuitization(work, count, Stream.annuitization.value, path, year)
            if takes_free:  # a withdrawal cuts each guarantee in proportion
                value += withdrawn * free
                account *= 1 - free
                base *= 1 - free
                death_benefit *= 1 - free

    today = _Path(-1, contract.account_value, contract.benefit_base, 0.0, 1.0, 0.0, 0, 0)
    if basis.can_annuitize:
        count = _add_annuitization(work, count, Stream.annuitization_now.value, today, 0)
    if contract.guarantees_current_purchase_rates:
        least = CURRENT_RATES_SHARE * contract.account_value
        count = _add(work, count, Stream.current_purchase_rates.value, least, today, 0)
    return count


@compiled
def _add_annuitization(work: _Work, count: int, kind: int, path: _Path, year: int) -> int:
    purchase = work.purchases.best[path.step + 1]
    bought = path.in_force * path.account * purchase.value
    if bought == 0:
        return count
    stream = work.streams[count]
    count = _add(work, count, kind, path.value + bought, path, 0)
    stream.exercise_year, stream.annual_income = year, path.account * purchase.income
    stream.income_rate = purchase.rate
    return count


@compiled
def _add_income_streams(
    contract: Record,
    basis: ReserveBasis,
    waiver: int,
    steps: int,
    path: _Path,
    work: _Work,
    count: int,
) -> int:
    """Income from this year: for life, and with the best of each way to end or cut it."""
    first_year = contract.years_elapsed + 1
    income, exercise_year = contract.annual_income, contract.income_start_year
    if income == 0:
        exercise_year = first_year + path.step
        income = annuity.first_income(contract, basis, path.account, path.base, exercise_year)
    if income == 0:
        return count

    # The step at which the account runs out (the paper's s) sets the Type A rate.
    growth, last, account = work.growth, path.step, path.account - income
    while account > 0 and last < steps - 1:
        last += 1
        account = annuity.credited(contract, account, growth[last], path.base) - income
    exhaustion_year = path.emptied_in or first_year + last
    band = annuity.band_of(exhaustion_year)
    type_a, type_c = work.income_discount[band], work.surrender_discount
    # Exhibit B: the rate for income while there is an account, if it goes on for life.
    lifelong = type_a if contract.interpretation in (1, 3) else type_c
    if path.emptied_in:
        lifelong = type_c if contract.interpretation == 2 else type_a

    account, in_force, claims_value = path.account, path.in_force, path.value
    death_benefit = path.death_benefit
    at_type_a = at_type_c = at_lifelong = 0.0
    best_full = best_partial = best_annuitized = -1.0
    full_year = partial_year = annuitized_year = 0
    for step in range(path.step, last + 1):
        if step > path.step:
            account = annuity.credited(contract, account, growth[step], path.base)
            year = first_year + step
            death_benefit = annuity.death_benefit_in(contract, death_benefit, account, year)
            claim_rate = _claim_rate(work, step, account, waiver)
            claims_value += in_force * _claims_value(work, step, claim_rate, account, death_benefit)
            in_force -= in_force * claim_rate
        at_type_a += in_force * income * type_a[step]
        at_type_c += in_force * income * type_c[step]
        at_lifelong += in_force * income * lifelong[step]
        account -= income
        if account <= 0:
            break

        death_benefit *= account / (account + income)
        year, weight = first_year + step, in_force * type_c[step]
        free = contract.free_withdrawal_rate * (account + income) - income  # income counts first
        is_installments = year - exercise_year + 1 >= INSTALLMENT_YEARS
        so_far = at_type_a if contract.interpretation == 3 and is_installments else at_type_c
        so_far += claims_value
        full = so_far + weight * annuity.proceeds(basis, year, account, free)
        if full > best_full:
            best_full, full_year = full, year
        # The share that is surrendered has been a stream like that; the rest goes on for life.
        share = PARTIAL_SURRENDER_SHARE
        partial = share * so_far + weight * annuity.proceeds(basis, year, share * account, free)
        if partial > best_partial:
            best_partial, partial_year = partial, year
        if basis.can_annuitize:
            bought = in_force * account * work.purchases.best[step + 1].value
            if bought > 0 and so_far + bought > best_annuitized:
                best_annuitized, annuitized_year = so_far + bought, year

    back_from_exhaustion = type_c[last] if contract.interpretation == 2 else type_a[last]
    after_exhaustion = in_force * income * work.later_income[band, last] * back_from_exhaustion
    for_life = claims_value + at_lifelong + after_exhaustion

    first = count
    count = _add(work, count, Stream.income_for_life.value, for_life, path, 0)
    if full_year:
        count = _add(work, count, Stream.income_then_surrender.value, best_full, path, full_year)
        best_partial += (1 - PARTIAL_SURRENDER_SHARE) * for_life
        kind = Stream.income_then_partial_surrender.value
        count = _add(work, count, kind, best_partial, path, partial_year)
    if annuitized_year:
        kind = Stream.income_then_annuitization.value
        count = _add(work, count, kind, best_annuitized, path, annuitized_year)
    for stream in work.streams[first:count]:
        stream.exercise_year, stream.annual_income = exercise_year, income
        stream.exhaustion_year = exhaustion_year
        stream.income_rate = annuity.type_a_rate(contract, band)
    return count


@compiled
def _add(work: _Work, count: int, kind: int, value: float, path: _Path, surrender_year: int) -> int:
    stream = work.streams[count]
    stream.present_value, stream.stream, stream.surrender_year = value, kind, surrender_year
    stream.takes_free_withdrawals = path.takes_free
    stream.exercise_year = stream.exhaustion_year = 0
    stream.annual_income = stream.income_rate = np.nan
    return count + 1


@compiled
def _claim_rate(work: _Work, step: int, account: float, waiver: int) -> float:
    incidence = work.incidence[step] if account > 0 or waiver == Waiver.lifetime else 0.0
    return float(1 - (1 - work.death[step]) * (1 - incidence))


@compiled
def _claims_value(
    work: _Work, step: int, claim_rate: float, account: float, death_benefit: float
) -> float:
    """Each claim pays the account, and a death any more that is guaranteed."""
    paid = claim_rate * account + work.death[step] * max(death_benefit - account, 0.0)
    return float(paid * work.claims_discount[step])


@compiled
def _tabulate_deaths(contract: Record, basis: ReserveBasis, deaths: Floats) -> int:
    """The chance in each year that the last life dies. Returns the steps until that is certain."""
    gender, cohort, age = annuity.life_of(contract, basis, False)
    first = basis.mortality[gender, cohort, age:]
    gender, cohort, age = annuity.life_of(contract, basis, annuity.is_joint(contract))
    second = basis.mortality[gender, cohort, age:]
    first_alive, second_alive = 1.0, 1.0 if annuity.is_joint(contract) else 0.0
    steps = max(len(first), len(second))
    for step in range(steps):
        first_dies = _death_rate(first, step, contract.year_fraction)
        second_dies = _death_rate(second, step, contract.year_fraction)
        both = first_alive * second_alive
        either = first_alive + second_alive - both
        dying = (
            (first_alive - both) * first_dies
            + (second_alive - both) * second_dies
            + both * first_dies * second_dies
        )
        deaths[step] = dying / either if either > 0 else 1.0
        first_alive *= 1 - first_dies
        second_alive *= 1 - second_dies
    return steps


@compiled
def _death_rate(rates: Floats, step: int, year_gone: float) -> float:
    return _rest_of_year(rates[min(step, len(rates) - 1)], year_gone if step == 0 else 0.0)


@compiled
def _rest_of_year(rate: float, gone: float) -> float:
    """A year's decrements are spread evenly over it."""
    return rate * (1 - gone) / (1 - gone * rate)


@compiled
def _tabulate(contract: Record, basis: ReserveBasis, waiver: int, work: _Work) -> int:
    """Fills in the decrements and discounts. Returns the steps until the table ends."""
    age = contract.issue_age + contract.years_elapsed
    steps, gone = _tabulate_deaths(contract, basis, work.death), contract.year_fraction
    last_year = 2 * OLDEST_AGE
    if waiver == Waiver.B:
        last_year = 0
    elif waiver == Waiver.C:
        last_year = basis.last_charge_year
    elif waiver == Waiver.D:
        last_year = contract.waiver_cutoff_year
    for step in range(steps):
        applies = contract.years_elapsed + 1 + step <= last_year
        work.growth[step] = annuity.growth_in(contract, contract.years_elapsed + 1 + step)
        incidence = basis.incidence[contract.gender, min(age + step, OLDEST_AGE)]
        work.incidence[step] = incidence if applies else 0.0
    work.incidence[0] = _rest_of_year(work.incidence[0], gone)
    work.growth[0] **= 1 - gone

    _discount(contract.claims_rate, 1 - gone, work.claims_discount[:steps])
    _discount(contract.surrender_rate, 1 - gone, work.surrender_discount[:steps])
    for band in range(_BANDS if contract.benefit_base or contract.annual_income else 0):
        rate = annuity.type_a_rate(contract, band)
        yearly_discount = 1 / (1 + rate)
        _discount(rate, 1 - gone, work.income_discount[band, :steps])
        later = 0.0
        for step in range(steps - 1, -1, -1):
            work.later_income[band, step] = later
            later = (1 - _claim_rate(work, step, 0.0, waiver)) * yearly_discount * (1 + later)
    return steps


@compiled
def _discount(rate: float, first_years: float, factors: Floats) -> None:
    factor, yearly = (1 + rate) ** -first_years, 1 / (1 + rate)
    for step in range(len(factors)):
        factors[step] = factor
        factor *= yearly
