"""`revalue` against a run of the book as its carrier would have updated it."""

import pandas as pd

from income_value import value_contracts
from support import JOINT, book, curve_on, write_csv
from support.close import ACME, BIRCH, DECEMBER, FILES, NOVEMBER, OCTOBER

HALF = JOINT | {"secondary_survivor_type": "P", "secondary_survivor_pct": "50"}
WIDOWED = HALF | {"primary_death_date": "2015-01-01"}
CHANGE = {"payout_change_date": "2020-01-03", "payout_change_direction": "D"}
NEW_YEAR = {"payment_start_date": "2010-01-01"}
REFUND = NEW_YEAR | {"payout_option": "CR", "premium": "200000"}
# Each contract on 2019-11-30, and what its carrier has changed by 2020-01-05.
CONTRACTS = [
    ({}, {}),
    (
        NEW_YEAR | {"payment_increase_pct": "3", "payment_amount": "1234.57"},
        {"payment_amount": "1271.61"},
    ),
    (NEW_YEAR | {"payment_increase_type": "CPI"}, {"payment_amount": "1020"}),
    (
        CHANGE | {"payout_change_amount": "25", "payout_change_qualifier": "P1"},
        {"payment_amount": "750"},
    ),
    (
        CHANGE | {"payout_change_amount": "99", "payout_change_qualifier": "DO"},
        {"payment_amount": "901"},
    ),
    (REFUND, {}),
    (REFUND | {"payments_to_date": "100000"}, {"payments_to_date": "102000"}),
    (
        REFUND | {"payout_option": "IR", "payments_to_date": "90000", "payment_increase_pct": "2"},
        {"payments_to_date": "92020", "payment_amount": "1020"},
    ),
    (WIDOWED, {}),
    (
        WIDOWED | NEW_YEAR | {"payout_option": "LC", "certain_period": "10"},
        {"payment_amount": "500"},
    ),
    (WIDOWED | {"payment_start_date": "2019-12-15"}, {"payment_amount": "500"}),
    (HALF | {"primary_death_date": "2019-12-20"}, {"payment_amount": "500"}),
    ({"payment_start_date": "2019-12-15", "deferral_death_benefit": "PREMIUM", "premium": "9"}, {}),
    (NEW_YEAR | {"payout_option": "PC", "certain_period": "10"}, {}),
    ({"payout_type": "V", "assumed_interest_rate_pct": "4", "payment_frequency": "BW"}, {}),
]


def daily(desk, day, mart="fct_daily_values"):
    sql = f"select contract_id, income_value::double from marts.{mart} where valuation_date = ?"
    return dict(desk.query(sql, day))


def test_it_equals_a_run_of_the_updated_book_and_leaves_the_months_alone(desk):
    curves = pd.concat([curve_on("2019-11-30"), curve_on("2019-12-27", "2020-01-03", shift=0.4)])
    write_csv(desk.folder / "curves.csv", curves)
    write_csv(desk.folder / "book.csv", book(*(terms for terms, _ in CONTRACTS)))
    desk.run("2019-11-30", "book.csv", "--cpi-rate", 2)
    before, desk.uses_dbt = desk.marts(), True

    done = desk(
        *("revalue", "--as-of", "2019-12-30", "--through", "2020-01-05"),
        *("--curve", "curves.csv", "--cpi-rate", 2),
    )

    updated = book(*(terms | changes for terms, changes in CONTRACTS))
    expected = value_contracts(updated, "2020-01-05", curve=curves, cpi_rate_pct=2)
    assert daily(desk, "2020-01-05") == expected.set_index("contract_id")["income_value"].to_dict()
    assert f"2020-01-05 15 ${expected['income_value'].sum():,.2f} 2019-11-30" in done.words
    assert (
        desk.one("select count(*) from marts.fct_daily_values semi join marts.runs using (run_id)")
        == 7 * 15
    )
    assert desk.marts(unless=["fct_daily_values"]) == before


def test_each_day_stands_on_each_carriers_latest_terms_for_as_long_as_they_stand(november):
    def terms_as_of():
        return november.query(
            "select distinct valuation_date::varchar, carrier, terms_as_of::varchar "
            "from marts.fct_daily_values where carrier != 'Cedar Life' order by all"
        )

    november.run(
        NOVEMBER,
        november.edited("birch.csv", lambda x: x[["POL_NO"]].assign(INV="1")),
        "--mapping",
        "birch.yml",
    )
    revalue = ["revalue", "--curve", "curves.csv", "--max-curve-age", 30, "--as-of"]
    assert "no contracts' terms" in november(*revalue, "2025-10-30", expect=2).stderr
    assert (
        "--through must be" in november(*revalue, DECEMBER, "--through", OCTOBER, expect=2).stderr
    )
    november.uses_dbt = True
    november(*revalue, "2025-11-29", "--through", NOVEMBER)
    november.uses_dbt = False

    day_before = [("2025-11-29", ACME, OCTOBER), ("2025-11-29", BIRCH, OCTOBER)]
    assert terms_as_of() == [*day_before, (NOVEMBER, ACME, NOVEMBER), (NOVEMBER, BIRCH, OCTOBER)]
    assert (
        daily(november, NOVEMBER, "fct_income_values").items() < daily(november, NOVEMBER).items()
    )

    november.run(NOVEMBER, *FILES[BIRCH])
    assert terms_as_of() == [*day_before, (NOVEMBER, ACME, NOVEMBER)]
