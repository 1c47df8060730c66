from datetime import date

import numpy as np
import pandas as pd
import pytest

from income_value.catalogue.options import Market
from income_value.catalogue.settings import Settings
from income_value.errors import InputError
from income_value.feeds.market.quotes import read_quotes
from income_value.jobs.calibrate import calibrate
from income_value.jobs.steps.describe import market_inputs
from support import AS_OF, WORKED, curve_on, income_value, query, run, seed_rows, write_csv
from support.quotes import SPREADS, TREASURY, priced_scenarios, quoted, with_noise

BASIS_POINT = 0.01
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


def test_four_spreads_fit_the_real_survey_premiums():
    survey = pd.DataFrame(seed_rows("survey_premiums")).assign(carrier="Average", deferral_years=0)
    options = {"quotes_dropped": 0, "quotes_averaged": 1}
    _, scenarios = fit(survey, None, date(2011, 7, 1), JULY_2011, **options)
    assert scenarios["error_pct"].abs().max() < 1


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
        (lambda x: x[(x["age"] == 60) & (x["deferral_years"] < 3)], "4 scenarios are too few"),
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
