import pandas as pd
import pytest

from support import AS_OF, curve_on, income_value, query, seed_rows, write_csv


def test_ones_own_options_against_ones_own_premiums(tmp_path):
    curve = curve_on(AS_OF)
    rates = dict(
        zip(curve["tenor_years"], curve["treasury_rate_pct"] + curve["spread_pct"], strict=True)
    )
    standard = {f"rate_{tenor}y_pct": rate for tenor, rate in rates.items()} | {
        "valuation_date": AS_OF,
        "spread_pct": 0,
        "mortality_table": "a2000",
        "improvement_scale": "G",
    }
    options = [
        standard | {"option_name": "standard"},
        standard | {"option_name": "unisex", "is_unisex": "yes"},
        standard | {"option_name": "full scale", "female_strength": 1},
    ]
    premiums = pd.DataFrame(seed_rows("audit_valuations")).rename(
        columns={"income_value": "premium"}
    )

    done = income_value(
        *("compare", "--options", write_csv(tmp_path / "o.csv", pd.DataFrame(options))),
        *("--premiums", write_csv(tmp_path / "p.csv", premiums)),
        cwd=tmp_path,
    )

    values = {
        (option, gender): float(value)
        for option, gender, value in query(
            tmp_path / "income_value.duckdb",
            "select option_name, gender, income_value from marts.fct_methodology_comparison "
            "where age = 70 and certain_years = 0",
        )
    }
    assert values["standard", "M"] == values["full scale", "M"] == pytest.approx(157_148.04)
    assert values["standard", "M"] < values["unisex", "M"] == values["unisex", "F"]
    assert values["unisex", "F"] < values["standard", "F"] < values["full scale", "F"]
    assert done.stdout.splitlines()[-1].split()[-2] == "0.0"
