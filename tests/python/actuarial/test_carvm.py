"""Every stream against Exhibit B, written out payment by payment, with A and C far apart."""

import numpy as np
import pytest

from income_value.actuarial.carvm import Stream, value_reserves
from income_value.actuarial.deferred_annuity import (
    BANDS,
    DEFERRED_ANNUITIES,
    Waiver,
    make_reserve_basis,
)

MORTALITY = np.append(np.minimum(0.0002 * 1.1 ** (np.arange(110) - 20), 0.6), 1)
INCIDENCE, PAYOUT, FREE = 0.02, 0.06, 0.1
CHARGES = [0, *np.linspace(0.12, 0.01, 12), 0]
TYPE_A = {5: 0.08, 10: 0.075, 20: 0.065, 999: 0.055}
CLAIMS, TYPE_C = 0.07, 0.03
BASIS = make_reserve_basis(
    MORTALITY, MORTALITY, [], [], [INCIDENCE], [INCIDENCE], CHARGES, [PAYOUT]
)
CONTRACT = {
    "issue_age": 62,
    "years_elapsed": 1,
    "year_fraction": 0.25,
    "account_value": 100_000,
    "benefit_base": 110_000,
    "credited_rate": 0.02,
    "guarantee_years": 6,
    "minimum_rate": 0.01,
    "rollup_rate": 0.05,
    "rollup_years": 8,
    "rider_charge_rate": 0.01,
    "free_withdrawal_rate": FREE,
    "claims_rate": CLAIMS,
    "surrender_rate": TYPE_C,
    **{f"income_rate_{band}": rate for band, rate in zip(BANDS, TYPE_A.values(), strict=True)},
}


def valued(basis=BASIS, **changes):
    contract = DEFERRED_ANNUITIES.blank(1)
    for name, value in (CONTRACT | changes).items():
        contract[name] = value
    reserves, streams = value_reserves(contract, basis)
    return reserves[0], streams


def cash_flows(takes_free, exercise_year, surrender_year, share, charges=CHARGES):
    """Each as its kind, year and expected amount; and the year in which the account runs out."""
    account, base, income, in_force, flows, emptied = 100_000, 110_000, 0, 1, [], None
    for year in range(2, len(MORTALITY) - 62 + 1):
        gone = 0.25 if year == 2 else 0
        base *= 1.05 if year <= 8 and not income else 1
        account = max(account * (1.02 if year <= 6 else 1.01) ** (1 - gone) - 0.01 * base, 0)
        rates = [MORTALITY[62 + year - 1], INCIDENCE if year <= 12 and account else 0]
        claims = in_force * (1 - np.prod([1 - x * (1 - gone) / (1 - gone * x) for x in rates]))
        flows.append(("claim", year, claims * account))
        in_force -= claims
        income = PAYOUT * base if year == exercise_year else income
        flows.append(("income", year, in_force * income))
        free, account = max(FREE * account - income, 0), max(account - income, 0)
        emptied = emptied or (None if account else year)
        if year == surrender_year:
            charge = charges[min(year, 13)] * max(share * account - free, 0)
            flows.append(("withdrawal", year, in_force * (share * account - charge)))
            account, base, income = (x * (1 - share) for x in (account, base, income))
        elif takes_free and not income:
            flows.append(("withdrawal", year, in_force * FREE * account))
            account, base = account * (1 - FREE), base * (1 - FREE)
    return flows, emptied


def discount(rate, year):
    return (1 + rate) ** -(year - 1.25)


def exhibit_b(stream, interpretation):
    kind, exercise, surrender = (
        Stream(stream["stream"]),
        stream["exercise_year"],
        stream["surrender_year"],
    )
    share = 0.5 if kind is Stream.income_then_partial_surrender else 1
    flows, _ = cash_flows(stream["takes_free_withdrawals"], exercise, surrender, share)
    s = cash_flows(stream["takes_free_withdrawals"], exercise, 0, 0)[1] or 999
    type_a = next(rate for years, rate in TYPE_A.items() if s <= years)

    def lifelong(year):
        if interpretation in (1, 3) or (interpretation == 4 and year > s):
            return discount(type_a, year)
        return discount(TYPE_C, min(year, s)) * (1 + type_a) ** -max(year - s, 0)

    def for_income(year):
        if year > surrender:
            return lifelong(year)
        is_type_a = interpretation == 3 and surrender - exercise >= 4
        return share * discount(type_a if is_type_a else TYPE_C, year) + (1 - share) * lifelong(
            year
        )

    rates = {"claim": CLAIMS, "withdrawal": TYPE_C}
    return sum(
        amount * (for_income(year) if name == "income" else discount(rates[name], year))
        for name, year, amount in flows
    )


@pytest.mark.parametrize("interpretation", [1, 2, 3, 4])
def test_each_stream_follows_exhibit_b(interpretation):
    reserve, streams = valued(interpretation=interpretation)
    assert set(streams["stream"]) == set(range(Stream.annuitization))
    assert streams["present_value"].tolist() == pytest.approx(
        [exhibit_b(stream, interpretation) for stream in streams], rel=1e-10
    )
    assert reserve["present_value"] == pytest.approx(streams["present_value"].max())


def test_the_best_surrender_after_income_is_the_one_listed():
    _, streams = valued()
    listed = streams[
        (streams["stream"] == Stream.income_then_surrender) & (streams["exercise_year"] == 4)
    ][0]
    fields = dict(zip(streams.dtype.names, listed, strict=True))
    years = range(4, listed["exhaustion_year"])
    assert listed["present_value"] == pytest.approx(
        max(exhibit_b(fields | {"surrender_year": y}, 4) for y in years)
    )


def test_the_interpretations_rank_as_their_rates_do():
    one, two, three, four = (
        valued(interpretation=n, benefit_base=250_000)[0]["present_value"] for n in (1, 2, 3, 4)
    )
    assert three == one < four < two


def test_incidence_lowers_a_rich_benefits_reserve_and_raises_a_plain_ones():
    def by_approach(**changes):
        return {
            waiver.name: valued(waiver_approach=waiver, waiver_cutoff_year=5, **changes)[0][
                "present_value"
            ]
            for waiver in Waiver
        }

    rich, plain = by_approach(benefit_base=250_000), by_approach(benefit_base=0, claims_rate=TYPE_C)
    assert rich["A"] == rich["B"] > rich["D"] > rich["C"] >= rich["E"] > rich["lifetime"]
    assert plain["A"] == plain["lifetime"] > plain["B"]


def test_a_reserve_runs_smoothly_through_an_anniversary():
    """The day before, with the year's roll-up and charge still to come; and the day itself."""
    before, _ = valued(years_elapsed=2, year_fraction=1 - 1e-9, rollup_rate=0.2)
    after, _ = valued(
        years_elapsed=3,
        year_fraction=0,
        rollup_rate=0.2,
        benefit_base=132_000,
        account_value=98_680,
    )
    assert before["exercise_year"] == after["exercise_year"] > 3
    assert before["present_value"] == pytest.approx(after["present_value"])


SHORT_RATES = dict(zip(TYPE_A, [0.05, 0.045, 0.04, 0.035], strict=True))
# Each option's years certain and yearly income; that for life goes by age.
OPTIONS = {"life": (10, None), "certain": (12, 0.11), "short": (3, 0.35)}


def life_income(age):
    return 0.05 + 0.002 * (age - 60)


def with_options(*names, **changes):
    certain = np.full(13, np.nan)
    for name in set(names) - {"life"}:
        certain[OPTIONS[name][0]] = OPTIONS[name][1]
    life = np.maximum(life_income(np.arange(111)), 0) if "life" in names else []
    basis = make_reserve_basis(
        MORTALITY, MORTALITY, [], [], [INCIDENCE], [INCIDENCE], CHARGES, [PAYOUT], life, certain
    )
    rates = {f"short_income_rate_{x}": y for x, y in zip(BANDS, SHORT_RATES.values(), strict=True)}
    return valued(basis, annuity_certain_years=10, **rates | changes)


def bought(name, year):
    """The value today of what 1 buys at the end of a year, month by month."""
    years, income = OPTIONS[name]
    rates = SHORT_RATES if name == "short" else TYPE_A
    rate = next(rate for limit, rate in rates.items() if year <= limit)
    months = np.arange(12 * 60)
    paid = 1.0 * (months < 12 * years)
    if name == "life":
        alive = np.cumprod([1, *(1 - MORTALITY[62 + year :])])
        paid = np.maximum(paid, np.interp(months / 12, range(len(alive)), alive))
        income = life_income(62 + year)
    return (income / 12 * paid * discount(rate, year + months / 12)).sum()


@pytest.mark.parametrize("names", [["life"], ["certain"], ["short"], list(OPTIONS)])
def test_each_annuitization_is_its_payments_at_its_own_rate(names):
    def expected(stream):
        is_direct = stream["stream"] == Stream.annuitization
        exercise = 0 if is_direct else stream["exercise_year"]
        year = stream["exercise_year" if is_direct else "surrender_year"]
        # The flows of a surrender in that year, with the fund in place of the cash value.
        flows, _ = cash_flows(stream["takes_free_withdrawals"], exercise, year, 1, charges=[0] * 14)
        return sum(
            amount * max(bought(name, year) for name in names)
            if (kind, when) == ("withdrawal", year)
            else amount * discount(CLAIMS if kind == "claim" else TYPE_C, when)
            for kind, when, amount in flows
        )

    _, streams = with_options(*names)
    kinds = [Stream.annuitization, Stream.income_then_annuitization]
    streams = streams[np.isin(streams["stream"], kinds)]
    streams = streams[streams["exercise_year"] < len(MORTALITY) - 62]
    assert set(streams["stream"]) == set(kinds)
    assert streams["present_value"].tolist() == pytest.approx(
        [expected(stream) for stream in streams], rel=1e-10
    )


def test_annuitizing_today_runs_smoothly_through_an_anniversary():
    def greatest(years, fraction):
        plain = {"benefit_base": 0, "years_elapsed": years, "year_fraction": fraction}
        _, streams = with_options("life", free_withdrawal_rate=0, **plain)
        return streams["present_value"][streams["stream"] >= Stream.annuitization].max()

    assert greatest(2, 1 - 1e-9) == pytest.approx(greatest(3, 0))
    assert greatest(3, 1e-9) == pytest.approx(greatest(3, 0))


def test_a_short_annuity_needs_its_rates():
    with pytest.raises(ValueError, match="short_income_rate_to_5 is missing"):
        with_options("short", short_income_rate_to_5=np.nan)


JOINT_PAYOUT = 0.05
RIDERS_BASIS = make_reserve_basis(
    MORTALITY, MORTALITY, [], [], [0], [0], CHARGES, [PAYOUT], joint_payout_rates=[JOINT_PAYOUT]
)
ON_ANNIVERSARY = {"year_fraction": 0, "rider_charge_rate": 0, "guarantee_years": 99}


def income_from(year, **changes):
    _, streams = valued(RIDERS_BASIS, **ON_ANNIVERSARY | changes)
    is_wanted = (streams["stream"] == Stream.income_for_life) & (streams["exercise_year"] == year)
    return streams[is_wanted][0]


@pytest.mark.parametrize(
    ("changes", "drawn_on"),
    [
        ({"benefit_base": 50_000}, 100_000 * 1.02**4),  # the account has outgrown it
        ({}, 110_000 * 1.05**4),
        ({"is_rollup_simple": True, "benefit_base": 105_000}, 125_000),
        ({"base_bonus_rate": 0.1, "base_bonus_year": 3}, 110_000 * 1.05**4 * 1.1),
        ({"base_bonus_rate": 0.1, "base_bonus_year": 1}, 110_000 * 1.05**4),  # it has had it
    ],
)
def test_income_is_a_share_of_the_greater_of_account_and_base(changes, drawn_on):
    assert income_from(5, **changes)["annual_income"] == pytest.approx(PAYOUT * drawn_on)


def by_hand(ages, payout, death_benefit):
    """Income from year 2, with every benefit discounted at 4%."""
    lives = [np.append(1, np.cumprod(1 - MORTALITY[age + 1 :])) for age in ages]
    either = 1 - np.prod([1 - np.pad(x, (0, 120 - len(x))) for x in lives], axis=0)
    account, income, value = 100_000, payout * 110_000 * 1.05, 0
    for year in range(1, 120):
        account, death_benefit = account * 1.02, death_benefit * (1.03 if year < 6 else 1)
        deaths = either[year - 1] - either[year]
        value += (deaths * max(account, death_benefit) + either[year] * income) / 1.04**year
        left = max(account - income, 0)
        account, death_benefit = left, left and death_benefit * left / account
    return value


@pytest.mark.parametrize("death_benefit", [0, 90_000, 150_000])
@pytest.mark.parametrize("joint_age", [None, 41, 80])
def test_a_joint_income_and_a_guaranteed_death_benefit(joint_age, death_benefit):
    rates = ["claims_rate", "surrender_rate", *(f"income_rate_{band}" for band in BANDS)]
    stream = income_from(
        2,
        **dict.fromkeys(rates, 0.04),
        joint_issue_age=joint_age or -1,
        death_benefit_base=death_benefit,
        death_benefit_rollup_rate=0.03,
        death_benefit_rollup_years=6,
    )
    ages, payout = ([62, joint_age], JOINT_PAYOUT) if joint_age else ([62], PAYOUT)
    assert stream["present_value"] == pytest.approx(by_hand(ages, payout, death_benefit), rel=1e-10)
