"""`size-market`, against a simulation of single contracts."""

from datetime import date

import numpy as np
import pandas as pd
import pytest

from income_value import value_contracts
from income_value.catalogue.options import Market
from income_value.catalogue.settings import Settings
from income_value.jobs.steps.describe import market_inputs
from income_value.warehouse.direct_build import built_directly
from support import curve_on, seed_rows, write_csv
from support.close import Desk

AS_OF = date(2025, 12, 31)
SALES = pd.DataFrame(
    [(2005, "SPIA", 6e9), (2014, "SPIA", 9.7e9), (2014, "DIA", 2.7e9), (2022, "DIA", 1e9)],
    columns=["year", "product_type", "premium"],
)
CURVES = pd.concat(
    curve_on(day, shift=shift)
    for day, shift in [("2005-07-01", 2), ("2014-07-01", 0.5), ("2022-07-01", 1), (AS_OF, 1.5)]
).astype({"curve_date": str})


@pytest.fixture
def analyst(tmp_path):
    write_csv(tmp_path / "sales.csv", SALES)
    write_csv(tmp_path / "curves.csv", CURVES)
    return Desk(tmp_path)


def sized(analyst, *flags, day=AS_OF, **options):
    return analyst.json(
        "size-market", "sales.csv", "--as-of", day, "--curve", "curves.csv", *flags, **options
    )


def on(day, months):
    return pd.to_datetime(
        {
            "year": day.year + (day.month - 1 + months) // 12,
            "month": (day.month - 1 + months) % 12 + 1,
            "day": 1,
        }
    )


def priced(forms, sold_on):
    """As contracts of a book, each with the payment at which its value is its premium."""
    rows = pd.DataFrame(
        {
            "contract_id": forms.index,
            "payout_type": "F",
            "payment_frequency": "MO",
            "payout_option": forms["payout_option"],
            "certain_period": forms["certain_years"].where(forms["certain_years"] > 0),
            "premium": forms["average_premium"].round(2),
            "payment_start_date": on(sold_on, forms["first_payment_months"]),
            "lives_type": np.where(forms["joint_age"].isna(), "S", "J"),
            "deferral_death_benefit": np.where(forms["payout_option"] == "LO", "NONE", "PREMIUM"),
            "primary_gender": forms["gender"],
            "secondary_gender": forms["joint_gender"],
            "primary_birth_date": on(sold_on, -12 * forms["age"]),
            "secondary_birth_date": on(sold_on, -12 * forms["age"]).where(
                forms["joint_age"].notna()
            ),
        }
    )
    low, high = rows["premium"] / 2000, rows["premium"] / 5
    for _ in range(14):
        rows["payment_amount"] = np.sqrt(low * high).round(2)
        values = value_contracts(rows, sold_on, curve=CURVES)["income_value"].astype(float)
        is_dear = values > rows["premium"]
        low, high = (
            low.where(is_dear, rows["payment_amount"]),
            high.where(~is_dear, rows["payment_amount"]),
        )
    return rows


def death_dates(genders, ages, sold_on, rng):
    """A2000, improved by Scale G to each year: in full for men, and by half for women."""
    rates = {
        (x["gender"], int(x["age"])): float(x["qx"])
        for x in seed_rows("mortality_rates")
        if x["mortality_table"] == "A2000"
    }
    scale = {
        (x["gender"], int(x["age"])): float(x["rate"])
        for x in seed_rows("improvement_scales")
        if x["improvement_scale"] == "G"
    }
    lives = pd.DataFrame({"gender": genders, "age": ages}).dropna()
    lasted = pd.Series(np.nan, genders.index)
    for (gender, age), alike in lives.groupby(["gender", "age"]):
        strength, years = 1 if gender == "M" else 0.5, range(AS_OF.year - sold_on.year + 1)
        dying = [
            rates.get((gender, age + n), 1)
            * (1 - strength * scale.get((gender, age + n), 0)) ** (sold_on.year + n - 2000)
            for n in years
        ]
        dead_by = np.append(0, 1 - np.cumprod(1 - np.array(dying)))
        lasted[alike.index] = np.interp(
            rng.random(len(alike)), dead_by, range(len(dead_by)), right=np.nan
        )
    died = pd.Timestamp(sold_on) + pd.to_timedelta((lasted * 365.25).round(), "D")
    return died.where(died <= pd.Timestamp(AS_OF))


def test_it_agrees_with_a_simulation_of_single_contracts(analyst):
    with built_directly(market_inputs(Market(), Settings(), print)) as models:
        mix = models.select("int_market_size__mix").df().sort_values(["product_type", "weight"])
    rng, totals, count = np.random.default_rng(1), np.zeros(3), 30_000
    for year, product, premium in SALES.itertuples(index=False):
        forms, sold_on = mix[mix["product_type"] == product].reset_index(), date(year, 7, 1)
        weights = forms["weight"] / forms["average_premium"]
        drawn = rng.choice(len(forms), count, p=weights / weights.sum())
        rows = priced(forms, sold_on).iloc[drawn].reset_index(drop=True)
        rows["contract_id"], ages = rows.index, forms["age"].iloc[drawn].reset_index(drop=True)
        deaths = {
            f"{x}_death_date": death_dates(rows[f"{x}_gender"], ages, sold_on, rng)
            for x in ("primary", "secondary")
        }
        valued = value_contracts(rows.assign(**deaths), AS_OF, curve=CURVES)
        assert "rejected" not in set(valued["status"])
        # A carrier drops a contract whose last life died before it paid, with its premium returned.
        first, second = (x < rows["payment_start_date"] for x in deaths.values())
        is_gone = first & (second | (rows["lives_type"] == "S")) & (rows["payout_option"] != "PC")
        left = valued[~is_gone & (valued["income_value"] > 0)]
        paying = left[left["status"] != "deferred"]
        found = [left["income_value"].sum(), paying["annual_payment"].sum(), len(left)]
        totals += np.array(found, float) * premium / rows["premium"].sum()

    size = sized(analyst)
    figures = [float(size[x]) for x in ("income_value", "annual_income", "contracts")]
    assert figures == pytest.approx(totals, rel=0.01)
    assert int(size["low"]) < figures[0] < int(size["high"])
    for breakdown in ("by_year_of_sale", "by_age", "by_product"):
        assert sum(int(x["income_value"]) for x in size[breakdown]) == pytest.approx(
            figures[0], abs=10
        )


def test_what_was_just_sold_is_worth_its_premium_and_a_mix_can_be_ones_own(analyst):
    (analyst.folder / "sales.csv").write_text(
        "year,product_type,premium,source\n2005,SPIA,1000000,<b>us"
    )
    (analyst.folder / "mix.csv").write_text(
        "product_type,share,average_premium,gender,age,payout_option,certain_years,first_payment_months\n"
        "SPIA,3,50000,F,70,CR,,1\nSPIA,1,250000,,,PC,10,1"
    )
    size = sized(
        analyst, "--mix", "mix.csv", "--max-curve-age", 400, "--out", "m.html", day="2006-01-01"
    )
    assert [x["age"] for x in size["by_age"]] == ["70 to 74", "not given"]
    assert size["contracts"] == 16 and 0.96 < int(size["income_value"]) / 1e6 < 0.99
    page = (analyst.folder / "m.html").read_text()
    assert page.count("<svg") == 2 and "&lt;b&gt;us" in page and "your own mix" in page


def test_the_sample_says_that_it_is_made_up(analyst):
    analyst("sample", "--book", "sales", "--out", "sales.csv", "--as-of", "2012-02-14")
    printed = analyst("size-market", "sales.csv", "--as-of", "2012-02-14").words
    assert "The sales' source: Made up" in printed and "Range $" in printed


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("1999,SPIA,1000000", "No curve is dated in 1999"),
        ("2014,SPIA,9.7", "Give dollars, not millions"),
        ("2014,VA,1000000", "is not one of SPIA, DIA"),
        ("2030,SPIA,1000000", "no sales in 2025 or before"),
    ],
)
def test_unusable_sales_are_refused(analyst, row, message):
    (analyst.folder / "sales.csv").write_text(f"year,product_type,premium\n{row}")
    assert message in sized(analyst, expect=2)["error"]
