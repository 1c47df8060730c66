from datetime import date

import duckdb
import numpy as np
import pandas as pd
import pytest

from income_value import value_contracts
from income_value.catalogue.options import Market
from income_value.catalogue.settings import Settings
from income_value.errors import InputError
from income_value.feeds.market.quotes import read_quotes
from income_value.jobs.calibrate import calibrate
from income_value.jobs.steps.describe import market_inputs
from support import (
    AS_OF,
    DATA,
    JOINT,
    WORKED,
    book,
    curve_on,
    income_value,
    query,
    read_text_table,
    run,
    seed_rows,
    write_csv,
)
from support.quotes import SPREADS, TREASURY, priced_scenarios, quoted, with_noise

BASIS_POINT = 0.01
MARKET = DATA / "market"
JULY_2011 = pd.DataFrame(
    [{"Date": "7/1/11", "1 Yr": 0.2, "5 Yr": 1.8, "10 Yr": 3.22, "30 Yr": 4.4}]
)


@pytest.fixture(scope="module")
def exact():
    return priced_scenarios()


def fit(quotes, method=None, as_of=date(2012, 2, 14), treasury=TREASURY, **settings):
    inputs = market_inputs(
        Market(treasury=[treasury], spreads_pct=[0]),
        Settings(as_of, calibration_method=method, **settings),
        print,
    )
    result = calibrate(inputs.with_table("quotes", read_quotes(quotes, as_of, inputs.read_options)))
    return pd.DataFrame(result.curve)["spread_pct"].to_numpy(), pd.DataFrame(result.scenarios)


@pytest.mark.parametrize("method", [None, "surface"])
def test_exact_premiums_give_back_the_published_spreads(exact, method):
    spreads, scenarios = fit(quoted(exact), method)
    assert np.abs(spreads - SPREADS).max() < 0.1 * BASIS_POINT
    assert len(scenarios) == 192


@pytest.mark.parametrize(("method", "seed"), [(None, 1), (None, 2), (None, 3), ("surface", 1)])
def test_noise_of_a_tenth_of_a_percent_leaves_the_fit_stable(exact, method, seed):
    spreads, scenarios = fit(quoted(with_noise(exact, seed)), method)
    both = scenarios.merge(exact, on=["gender", "age", "deferral_years"])
    assert scenarios["error_pct"].abs().max() < 0.5
    assert (both["fitted_premium"].astype(float) / both["premium"] - 1).abs().max() < 0.001
    assert np.abs(spreads - SPREADS)[2:].max() < 5 * BASIS_POINT


def test_a_fixed_spread_is_recovered():
    spreads, _ = fit(
        quoted(priced_scenarios(curve_on(AS_OF).assign(spread_pct=0.7))), "fixed-spread"
    )
    assert spreads == pytest.approx([0.7] * 4, abs=0.1 * BASIS_POINT)


def test_rates_by_duration_recover_a_flat_curve():
    flat = curve_on(AS_OF).assign(treasury_rate_pct=4, spread_pct=0)
    spreads, _ = fit(quoted(priced_scenarios(flat)), "duration")
    assert spreads + TREASURY.iloc[0, 1:].to_numpy() == pytest.approx(
        [4] * 4, abs=0.1 * BASIS_POINT
    )


def test_the_survey_premiums_get_no_more_spreads_than_they_determine():
    survey = pd.DataFrame(seed_rows("survey_premiums")).assign(deferral_years=0)
    spreads, scenarios = fit(survey, None, date(2011, 7, 1), JULY_2011)
    assert spreads == pytest.approx([0.54] * 4, abs=0.05)  # the position paper's is 0.50
    assert scenarios["error_pct"].abs().max() < 1.6


def published(name, **settings):
    quotes = read_text_table(MARKET / f"{name}.csv")
    day = date.fromisoformat(quotes["quote_date"][0])
    return fit(quotes, None, day, MARKET / "treasury.csv", **settings)


def test_todays_prices_are_repriced_on_todays_mortality():
    _, scenarios = published("immediate_2025", mortality_table="IAM2012_BASIC")
    assert len(scenarios) == 15 and scenarios["error_pct"].abs().max() < 0.7


@pytest.mark.parametrize(
    "name", ["immediate_2025", "pay_index_2017", "deferred_joint_2015", "period_certain_2015"]
)
def test_each_published_table_gives_a_sane_curve(name):
    spreads, scenarios = published(name)
    assert 0.3 < spreads.min() <= spreads.max() < 0.8
    assert scenarios["error_pct"].abs().max() < 6


def test_a_published_form_is_priced_as_the_same_contract_in_a_book():
    columns = "gender,age,joint_gender,joint_age,survivor_pct,payout_option,certain_years"
    forms = ["M,70,F,65,50,LO,", "F,65,,,,CR,", ",,,,,PC,10", "M,60,,,,LC,20"]
    quotes = pd.DataFrame([x.split(",") for x in forms], columns=columns.split(","))
    halves = {f"{x}_survivor_type": "P" for x in ("primary", "secondary")}
    halves |= {f"{x}_survivor_pct": 50 for x in ("primary", "secondary")}
    man, woman = "1942-02-14", "1947-02-14"
    contracts = book(
        JOINT | halves | {"primary_birth_date": man, "secondary_birth_date": woman},
        {"primary_birth_date": woman, "primary_gender": "F", "payout_option": "CR"},
        {"payout_option": "PC", "certain_period": 10},
        {"primary_birth_date": "1952-02-14", "payout_option": "LC", "certain_period": 20},
    ).assign(payment_start_date="2012-05-14", payment_amount=500, premium=100_000)
    level = curve_on(AS_OF).assign(spread_pct=0.7)
    for _ in range(12):  # a refund's value depends on its premium
        contracts["premium"] = value_contracts(contracts, AS_OF, curve=level)["income_value"]
    quotes = quotes.assign(first_payment_months=3, monthly_income=500, premium=contracts["premium"])
    spreads, _ = fit(quotes, "fixed-spread")
    assert spreads == pytest.approx([0.7] * 4, abs=0.1 * BASIS_POINT)


def test_a_table_with_no_lives_is_stored_beside_an_earlier_releases_fit(tmp_path):
    warehouse = tmp_path / "w.duckdb"
    own = ["--mortality", write_csv(tmp_path / "own.csv", _own_table()), "--base-year", 2012]
    arguments = ["--treasury", MARKET / "treasury.csv", "--out", tmp_path / "c.csv", *own]
    arguments += ["--warehouse", warehouse]
    income_value("calibrate", MARKET / "pay_index_2017.csv", "--as-of", "2017-03-29", *arguments)
    with duckdb.connect(warehouse) as earlier:
        earlier.execute("alter table marts.fct_calibration_errors drop first_payment_months")
        earlier.execute("alter table marts.fct_calibration_errors alter age set not null")
    done = income_value(
        "calibrate", MARKET / "period_certain_2015.csv", "--as-of", "2015-04-01", *arguments
    )
    assert "the curve has one for all tenors" in done.stdout
    stored = "select count(*), count(age) from marts.fct_calibration_errors"
    assert query(warehouse, stored) == [(9, 3)]
    assert query(warehouse, "select distinct mortality_table from marts.runs") != [("A2000",)]


def _own_table():
    rates = pd.DataFrame(seed_rows("mortality_rates"))
    return rates[rates["mortality_table"] == "IAM2012"].drop(columns="mortality_table")


def test_only_carriers_rated_a_or_better_count(exact):
    ratings = ["A++", "aa-", "A", "Aa3", "A2", "AAA", "A+"] * 2
    strong = quoted(exact).assign(rating=lambda x: [ratings[int(c[8:])] for c in x["carrier"]])
    cheap = [
        exact.assign(carrier=f"Weak {x}", rating=x, premium=50_000) for x in ("A-", "A3", None)
    ]
    spreads, scenarios = fit(pd.concat([strong, *cheap]))
    assert np.abs(spreads - SPREADS).max() < 0.1 * BASIS_POINT
    assert set(zip(scenarios["quotes_read"], scenarios["quotes_eligible"], strict=True)) == {
        (17, 14)
    }


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (
            lambda x: x[(x["age"] != 60) | (x["carrier"] > "Carrier 10")],
            "Too few quotes in 12 of the scenarios. .60 deferred . certain 0 has 11 that count",
        ),
        (lambda x: x.assign(rating="Superb"), "has the rating Superb"),
        (lambda x: pd.concat([x, x[:1]]), "duplicate: DataFrame, row 1 also has carrier"),
        (lambda x: x.assign(premium=x["premium"] / 1000), r"price of \$1,000 a month"),
        (lambda x: x.assign(first_payment_months=1), "deferral_years or first_payment_months"),
        (lambda x: x.assign(joint_age=60), "joint_gender and joint_age go together"),
        (lambda x: x.assign(payout_option="PC"), "needs its certain_years"),
        (lambda x: x.assign(quote_date="2012-02-13"), "no quotes dated 2012-02-14"),
    ],
)
def test_unusable_quotes_are_refused(exact, spoil, message):
    with pytest.raises(InputError, match=message):
        fit(spoil(quoted(exact)))


def command(tmp_path, quotes, *arguments, **options):
    return income_value(
        *("calibrate", write_csv(tmp_path / "quotes.csv", quotes), "--as-of", AS_OF),
        *("--treasury", write_csv(tmp_path / "treasury.csv", TREASURY)),
        *("--out", tmp_path / "curve.csv", *arguments),
        **options,
    )


def test_the_command_stores_a_surface_and_writes_a_curve_that_run_reads(exact, tmp_path):
    warehouse = tmp_path / "w.duckdb"
    done = command(
        tmp_path, quoted(with_noise(exact, 4)), "--method", "surface", "--warehouse", warehouse
    )
    run(warehouse, WORKED, "--curve", tmp_path / "curve.csv")

    assert "192 scenarios; the largest error is 0." in done.stdout
    written = pd.read_csv(tmp_path / "curve.csv")["spread_pct"].tolist()
    stored = "select avg(spread_pct) from marts.{} group by tenor_years order by tenor_years"
    for mart in ("fct_calibrated_curves", "fct_yield_surface"):
        assert [x for (x,) in query(warehouse, stored.format(mart))] == pytest.approx(
            written, abs=1e-8
        )
    assert query(warehouse, "select count(distinct spread_pct) from marts.fct_yield_surface") == [
        (128,)
    ]
    assert query(warehouse, "select count(*) from marts.fct_calibration_errors") == [(192,)]
    assert query(
        warehouse, "select distinct curve_source, is_standard_basis from marts.fct_income_values"
    ) == [("calibrated_surface", False)]


def test_a_fit_that_misses_badly_writes_nothing(exact, tmp_path):
    wrong = exact.assign(premium=exact["premium"].mask(exact.index == 7, 20_000))
    assert "The fit misses" in command(tmp_path, quoted(wrong), expect=1).stderr
    assert not (tmp_path / "curve.csv").exists()
