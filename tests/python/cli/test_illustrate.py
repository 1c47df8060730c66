import pandas as pd
import pytest

from income_value import value_contracts
from income_value.errors import InputError
from income_value.feeds.mortality import read_mortality_table
from support import AS_OF, JOINT, book, frame, income_value, public_file, query, write_csv

BALANCES = "account_id,balance,birth_date\nyoung,125000,1982-06-30\nold,125000,1937-02-14\n"


def illustrate(folder, *arguments, **options):
    (folder / "balances.csv").write_text(BALANCES)
    return income_value("illustrate", "balances.csv", *arguments, cwd=folder, **options)


def test_the_departments_example(tmp_path):
    table = public_file("417e-published.csv")
    done = illustrate(tmp_path, "--as-of", "2019-12-31", "--mortality", table, "--rate", "1.83")
    assert query(
        tmp_path / "income_value.duckdb",
        "select basis, single_life_income::varchar, joint_income::varchar "
        "from marts.fct_income_illustrations where account_id = 'young'",
    ) == [("regulation", "645.21", "532.87")]
    assert "no curve for this date" in done.stderr


def test_each_income_is_worth_the_balance(worked_warehouse, tmp_path):
    """On a table of women's rates, so that the main job can value the same annuities."""
    table = frame(
        worked_warehouse,
        'select age, projected_rate as "2012" '
        "from marts.fct_projected_mortality where gender = 'F'",
    )
    treasury = pd.DataFrame({"Date": ["1/31/12", "2/1/12", "2/14/12"], "10 Yr": [1.83, 1.87, 1.92]})
    illustrate(
        *(tmp_path, "--as-of", AS_OF, "--mortality", write_csv(tmp_path / "table.csv", table)),
        "--treasury",
        write_csv(tmp_path / "t.csv", treasury.assign(**{"1 Yr": 0.1, "5 Yr": 0.8, "30 Yr": 3})),
        *("--out", "out.csv"),
    )

    rows = pd.read_csv(tmp_path / "out.csv")
    assert rows[["account_id", "age", "basis"]].values.tolist() == [
        ["old", 75, "regulation"],
        ["old", 75, "curve"],
        ["young", 67, "regulation"],
        ["young", 67, "curve"],
    ]
    contracts = [
        JOINT
        | dict.fromkeys(
            ["primary_birth_date", "secondary_birth_date"], f"{2012 - row['age']}-02-14"
        )
        | {
            "primary_gender": "F",
            "lives_type": lives[0].upper(),
            "payment_start_date": AS_OF,
            "payment_amount": row[f"{lives}{form}_income"],
            "payout_option": option,
            "certain_period": 10,
            "premium": 125_000,
            "payout_type": "V" if row["basis"] == "regulation" else "F",
            "assumed_interest_rate_pct": 1.87,
        }
        for row in rows.to_dict("records")
        for lives in ("single_life", "joint")
        for form, option in [("", "LO"), ("_certain", "LC"), ("_cash_refund", "CR")]
    ]
    values = value_contracts(book(*contracts), AS_OF)["income_value"]
    assert values.tolist() == pytest.approx([125_000] * 24, abs=1.3)  # half a cent, 260 times
    assert (rows["single_life_cash_refund_cost_pct"] > rows["joint_cash_refund_cost_pct"]).all()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Age,2019\n67,0.5\n68,1", "lacks qx, or a column 2020"),
        ("Age,2020\n67,0.5\n69,1", "no rate for age 68"),
        ("Age,qx\n67,0.5\n68,0.6", "stops at age 68"),
        ("Age,qx\n67,12.5\n68,1000", "12.5 is outside 0 to 1"),
    ],
)
def test_an_unusable_table_is_refused(text, message, tmp_path):
    (tmp_path / "table.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        read_mortality_table(tmp_path / "table.csv", 2020)
