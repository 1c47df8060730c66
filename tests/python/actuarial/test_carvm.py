"""Every stream against Exhibit B, written out payment by payment, with A and C far apart."""

import numpy as np
import pytest

from income_value.actuarial.carvm import Stream, value_reserves
from income_value.actuarial.deferred_annuity import DEFERRED_ANNUITIES, Waiver, make_reserve_basis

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
    "rollup_rate": 0.05,
    "rollup_years": 8,
    "rider_charge_rate": 0.01,
    "free_withdrawal_rate": FREE,
    "claims_rate": CLAIMS,
    "surrender_rate": TYPE_C,
    **{
        f"income_rate_{band}": rate
        for band, rate in zip(["to_5", "to_10", "to_20", "over_20"], TYPE_A.values(), strict=True)
    },
}


def valued(**changes):
    contract = DEFERRED_ANNUITIES.blank(1)
    for name, value in (CONTRACT | changes).items():
        contract[name] = value
    reserves, streams = value_reserves(contract, BASIS)
    return reserves[0], streams


def cash_flows(takes_free, exercise_year, surrender_year, share):
    """Each as its kind, year and expected amount; and the year in which the account runs out."""
    account, base, income, in_force, flows, emptied = 100_000, 110_000, 0, 1, [], None
    for year in range(2, len(MORTALITY) - 62 + 1):
        gone = 0.25 if year == 2 else 0
        base *= 1.05 if year <= 8 and not income else 1
        account = max(account * 1.02 ** (1 - gone) - 0.01 * base, 0)
        rates = [MORTALITY[62 + year - 1], INCIDENCE if year <= 12 and account else 0]
        claims = in_force * (1 - np.prod([1 - x * (1 - gone) / (1 - gone * x) for x in rates]))
        flows.append(("claim", year, claims * account))
        in_force -= claims
        income = PAYOUT * base if year == exercise_year else income
        flows.append(("income", year, in_force * income))
        free, account = max(FREE * account - income, 0), max(account - income, 0)
        emptied = emptied or (None if account else year)
        if year == surrender_year:
            charge = CHARGES[min(year, 13)] * max(share * account - free, 0)
            flows.append(("withdrawal", year, in_force * (share * account - charge)))
            account, base, income = (x * (1 - share) for x in (account, base, income))
        elif takes_free and not income:
            flows.append(("withdrawal", year, in_force * FREE * account))
            account, base = account * (1 - FREE), base * (1 - FREE)
    return flows, emptied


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

    def discount(rate, year):
        return (1 + rate) ** -(year - 1.25)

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
    assert set(streams["stream"]) == set(Stream)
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
