from datetime import date

import pytest

from income_value import value_contracts
from support import AS_OF, curve_on
from support.random_books import random_book


@pytest.fixture(scope="module")
def contracts():
    return random_book(2_000, date.fromisoformat(AS_OF), seed=7)


def values(contracts, **options):
    results = value_contracts(contracts, AS_OF, cpi_rate_pct=3, **options)
    assert results["income_value"].notna().all()
    return results["income_value"]


@pytest.mark.parametrize("guarantee", ["LC", "IR", "CR", "LR"])
def test_a_guarantee_never_lowers_a_value(contracts, guarantee):
    # After a death, a guarantee changes what payment_amount means: full, or already reduced.
    living = contracts.drop(columns=["primary_death_date", "secondary_death_date"])
    gain = values(living.assign(payout_option=guarantee)) - values(
        living.assign(payout_option="LO")
    )
    assert gain.min() >= 0
    assert gain.max() > 0


@pytest.mark.parametrize("tenors", [[1], [5], [10], [30], [1, 5, 10, 30]])
def test_a_higher_curve_never_raises_a_value(contracts, tenors):
    higher = curve_on(AS_OF)
    higher.loc[higher["tenor_years"].isin(tenors), "spread_pct"] += 0.25
    change = values(contracts, curve=higher) - values(contracts)
    assert change.max() <= 0
    assert change.min() < 0
    assert (change[contracts["payout_type"] == "V"] == 0).all()


def test_value_is_linear_in_the_payment_where_no_refund_applies(contracts):
    plain = contracts[
        contracts["payout_option"].isin(["LO", "LC", "PC", "TI"])
        & (contracts["deferral_death_benefit"] != "PREMIUM")
        & (contracts["payout_change_qualifier"] != "DO")
    ]
    tripled = plain.assign(payment_amount=(plain["payment_amount"].astype(float) * 3).round(2))
    # Three half cents of rounding on one side, and one on the other.
    assert (values(tripled) - 3 * values(plain)).abs().max() <= 0.02


def test_row_order_changes_nothing(contracts):
    shuffled = contracts.sample(frac=1, random_state=1)
    assert values(shuffled).sort_index().equals(values(contracts))
