"""Deferred annuities and life rates against the law. The worked values are model-computed."""

import gzip
import io
from datetime import date

import pandas as pd
import pytest

from income_value.errors import InputError
from income_value.feeds.reserves import read_product_schedules, read_products
from income_value.feeds.tables.reader import ReadOptions
from income_value.jobs.explain import explain_contract
from support import DATA, frame, income_value, models_of, query, write_csv

YEAR_END = date(2025, 12, 31)
MYGA = {
    "product_code": "MYGA",
    "issue_date": "2025-12-31",
    "birth_date": "1965-12-31",
    "gender": "M",
    "account_value": "100000",
}
PRODUCTS = """\
product_code,credited_rate_pct,guarantee_years,minimum_rate_pct,adds_single_premium_weight,\
annuity_certain_years,guarantees_current_purchase_rates
MYGA,5.5,5,1,,,
NO_MINIMUM,5.5,5,,,,
SINGLE,5.5,5,1,yes,,
INCOME,5.5,5,1,,10,
SHORT,1,1,1,,,
CURRENT,1,1,1,,,yes
"""
SCHEDULES = "\n".join(
    [
        "product_code,schedule,from_year_or_age,rate_pct",
        *(
            f"{product},surrender_charge,{year},{rate}"
            for product in ("MYGA", "NO_MINIMUM", "SINGLE", "INCOME", "SHORT", "CURRENT")
            for year, rate in enumerate([9, 8, 7, 6, 5, 0], start=1)
        ),
        "INCOME,life_annuity,65,8",
        "SHORT,certain_annuity,4,26",
    ]
)
# Type A is 5.00% and Type C 4.25% for 2025. With 2024, its life rate is 3.75%.
YIELDS = "year,avg_12m_pct,avg_36m_pct\n2025,5.6,5.4"
TWO_YEARS = f"{YIELDS}\n2024,5.4,5.2"
AVERAGES = DATA / "reserves" / "corporate_yield_averages.csv"


def table(text):
    return pd.read_csv(io.StringIO(text), dtype=str)


def deferred(contracts):
    return pd.DataFrame(MYGA | {"contract_id": name} | row for name, row in contracts.items())


def models(folder, contracts, *names, yields=YIELDS, **options):
    texts = {"products": PRODUCTS, "product_schedules": SCHEDULES, "reference_yields": yields}
    files = {name: write_csv(folder / f"{name}.csv", table(text)) for name, text in texts.items()}
    options = {"valuation_date": YEAR_END} | files | options
    return models_of("reserves", deferred(contracts), *names, **options)


def reserves(folder, contracts, **options):
    [rows] = models(folder, contracts, "fct_statutory_reserves", **options)
    return rows.set_index("contract_id").fillna({"warnings": ""})


CONTRACTS = {
    "worked": {},
    "no minimum": {"product_code": "NO_MINIMUM"},
    "own minimum": {"product_code": "NO_MINIMUM", "minimum_rate_pct": "1%"},
    "low credit": {"product_code": "NO_MINIMUM", "credited_rate_pct": "1", "guarantee_years": "9"},
    "single premium": {"product_code": "SINGLE"},
    "own table": {"statutory_table": "iam1983"},
    "income": {"product_code": "INCOME"},
    "short": {"product_code": "SHORT"},
    "current": {"product_code": "CURRENT"},
}


@pytest.fixture(scope="module")
def folder(built_once):
    """Those contracts through the command, into a warehouse that an earlier release began."""

    def build(folder):
        stored = gzip.decompress((DATA / "reserves" / "format_2.duckdb.gz").read_bytes())
        for name in ("stored", "income_value"):
            (folder / f"{name}.duckdb").write_bytes(stored)
        done = income_value(
            *("reserves", write_csv(folder / "book.csv", deferred(CONTRACTS)), "--as-of", YEAR_END),
            *("--products", write_csv(folder / "p.csv", table(PRODUCTS))),
            *("--product-schedules", write_csv(folder / "s.csv", table(SCHEDULES))),
            *("--reference-yields", write_csv(folder / "y.csv", table(YIELDS))),
            cwd=folder,
        )
        (folder / "printed.txt").write_text(done.output)

    return built_once("reserve_rules", build)


@pytest.fixture(scope="module")
def rows(folder):
    sql = f"from marts.fct_statutory_reserves where valuation_date = '{YEAR_END}'"
    return frame(folder / "income_value.duckdb", sql).set_index("contract_id")


def test_a_rate_guarantee_ends(rows):
    assert rows["reserve"][["worked", "own minimum", "no minimum"]].tolist() == [
        102_773.34,
        102_773.34,
        128_665.67,
    ]
    assert rows.loc["worked", ["claims_rate_pct", "surrender_rate_pct"]].tolist() == [5, 4.25]


def test_what_is_missing_is_said_beside_the_figure_and_counted(rows, folder):
    def warned(words):
        return set(rows.index[rows["warnings"].str.contains(words)])

    assert warned("no minimum_rate_pct") == {"no minimum"}
    assert warned("annuitization was not tested") == CONTRACTS.keys() - {"income", "short"}
    assert warned("guarantee_years stands for") == warned("no incidence") == CONTRACTS.keys()
    printed = " ".join((folder / "printed.txt").read_text().split())
    assert "1 there is no minimum_rate_pct" in printed
    assert "7 the product has no purchase rates" in printed


def test_a_single_premium_may_add_to_the_weight(rows):
    """3 + 0.85 x 2.6 and 3 + 0.55 x 2.6."""
    rates = rows.loc["single premium", ["claims_rate_pct", "surrender_rate_pct"]]
    assert rates.tolist() == [5.25, 4.5]


def test_a_contract_names_its_table(rows, tmp_path):
    assert rows["mortality_table"][["worked", "own table"]].tolist() == ["IAM2012", "IAM1983"]
    assert rows["reserve"]["own table"] != rows["reserve"]["worked"]
    both = {name: CONTRACTS[name] for name in ("worked", "own table")}
    tables = reserves(tmp_path, both, statutory_table="A2000")["mortality_table"]
    assert tables.to_dict() == {"worked": "A2000", "own table": "IAM1983"}


def test_the_fund_may_buy_income(rows):
    won = rows[["winning_stream", "income_rate_pct"]]
    assert won.loc["income"].tolist() == ["annuitization", 5]
    assert rows["exercise_year"]["income"] == 5
    assert rows["annual_income"]["income"] == round(0.08 * 100_000 * 1.055**5, 2)
    assert won.loc["short"].tolist() == ["annuitization_now", 4.25]
    assert rows["reserve"]["short"] == round(
        sum(26_000 / 12 * 1.0425 ** (-month / 12) for month in range(48)), 2
    )
    assert rows.loc["current", ["winning_stream", "reserve"]].tolist() == [
        "current_purchase_rates",
        93_000,
    ]


def test_the_comparison_values_the_same_terms(rows, folder):
    [(total,)] = query(
        folder / "income_value.duckdb",
        "select sum(reserve) from marts.fct_reserve_comparison "
        "where interpretation = 4 and waiver_approach = 'C'",
    )
    assert float(total) == pytest.approx(rows["reserve"].sum(), abs=0.001)


@pytest.mark.parametrize(
    ("warehouse", "contracts"),
    [("stored", ["glib", "plain"]), ("income_value", ["glib", "worked", "income", "current"])],
)
def test_explain_retraces_the_reserves_of_this_release_and_the_last(folder, warehouse, contracts):
    for contract_id in contracts:
        found = explain_contract(folder / f"{warehouse}.duckdb", contract_id)
        best = found.trace.to_pylist()[0]
        assert f"{best['present_value']:.2f}" == str(found.contract["greatest_present_value"])
        assert best["stream"] == found.contract["winning_stream"]


def test_the_guarantee_duration_counts_the_years_above_the_life_rate(tmp_path):
    def terms(credited, years, minimum):
        names = ("credited_rate_pct", "guarantee_years", "minimum_rate_pct")
        return dict(zip(names, map(str, (credited, years, minimum)), strict=True))

    contracts = {
        "above": terms(5.5, 12, 1),
        "level with it": terms(3.75, 12, 1),
        "below": terms(3, 12, 1),
        "for life": terms(5.5, 5, 4.5),
    }
    columns = ["guarantee_duration_years", "surrender_rate_pct", "claims_rate_pct"]
    known = reserves(tmp_path, contracts, yields=TWO_YEARS)
    assert set(known["life_rate_pct"]) == {3.75}
    assert known.loc[list(contracts), columns].values.tolist() == [
        [12, 4, 5],
        [0, 4.25, 5],
        [0, 4.25, 5],
        [61, 3.75, 5],
    ]
    assert known.index[known["warnings"].str.contains("life rate")].tolist() == ["level with it"]
    assert reserves(tmp_path, contracts).loc["below", columns].tolist() == [12, 4, 5]


@pytest.mark.parametrize("product", ["MYGA", "INCOME"])
def test_a_higher_minimum_rate_never_lowers_a_reserve(tmp_path, product):
    contracts = {
        f"{born} {step:02}": {
            "product_code": product,
            "issue_date": "2025-03-17",
            "birth_date": f"{born}-08-09",
            "minimum_rate_pct": str(step / 4),
        }
        for born in (1940, 1960, 1980)
        for step in range(29)
    }
    rows = reserves(tmp_path, contracts, yields=TWO_YEARS).sort_index()
    for by_minimum in rows["reserve"].to_numpy().reshape(3, 29):
        assert list(by_minimum) == sorted(by_minimum) and by_minimum[0] < by_minimum[-1]


def test_a_reserve_moves_smoothly_over_new_year(tmp_path):
    """The account stands still, so a day adds only about a day's discount."""
    contracts = {
        born: {"product_code": "SAMPLE_GLIB", "issue_date": "2025-09-01", "birth_date": born}
        | {"benefit_base": "150000"}
        for born in ("1955-06-15", "1955-11-15")
    }
    before, after = (
        reserves(tmp_path, contracts, valuation_date=day, products=None, product_schedules=None)
        for day in (YEAR_END, date(2026, 1, 1))
    )
    assert (after["reserve"] - before["reserve"]).between(10, 30).tolist() == [True, True]
    assert after["warnings"].str.contains("VM-V sets the rate once the account is empty").all()


REJECTED = {
    "credited_rate_pct is outside 0% to 25%": {"credited_rate_pct": "550"},
    'credited_rate_pct "0.055" looks like a fraction': {"credited_rate_pct": "0.055"},
    "minimum_rate_pct is outside 0% to 25%": {"minimum_rate_pct": "-1"},
    'minimum_rate_pct "low" is not a number': {"minimum_rate_pct": "low"},
    "guarantee_years is not a whole number": {"guarantee_years": "2.5"},
    "guarantee_years is outside 0 to 100": {"guarantee_years": "2147483647"},
    '"GAM94" is not one of A2000, IAM1983, IAM2012': {"statutory_table": "GAM94"},
}


def test_bad_rows_are_rejected_with_reasons(tmp_path):
    marts = "fct_statutory_reserves", "int_rejections__reserves"
    contracts = {"good": {}} | REJECTED
    valued, rejected = models(tmp_path, contracts, *marts, yields=TWO_YEARS)
    assert valued["contract_id"].tolist() == ["good"]
    assert [x for x, why in rejected[["contract_id", "reasons"]].values if x not in why] == []
    assert len(rejected) == len(REJECTED)


@pytest.mark.parametrize(
    ("reader", "text", "message"),
    [
        (read_products, f"{PRODUCTS}X,5.5,5,0.01,,,", "row 8 has minimum rates under 0.15"),
        (read_product_schedules, f"{SCHEDULES}\nX,payout,60,70", "at most 50 percent"),
        (read_product_schedules, f"{SCHEDULES}\nX,certain_annuity,10,0.11", "under half"),
        (read_product_schedules, SCHEDULES.replace("65,8", "65,0.08"), "look like fractions"),
    ],
    ids=["minimum", "payout", "certain", "life"],
)
def test_bad_products_are_refused(tmp_path, reader, text, message):
    with pytest.raises(InputError, match=message):
        reader(write_csv(tmp_path / "p.csv", table(text)), ReadOptions())


def life_rates(folder, yields):
    [rates] = models(folder, {"A": {}}, "fct_valuation_rates", yields=yields.to_csv(index=False))
    life = rates.query("law == 'svl' and product_class == 'life'")
    return life.set_index(["duration_over_years", "rate_year"]).sort_index()


def test_new_yorks_life_rates(tmp_path):
    published = pd.read_csv(DATA / "reserves" / "ny_life_valuation_rates.csv")
    rates = life_rates(tmp_path, pd.read_csv(AVERAGES))
    found = [
        rates["valuation_rate_pct"][x.duration_over_years, x.issue_year]
        for x in published.itertuples()
    ]
    assert (len(found), found) == (9, published["published_rate_pct"].tolist())
    assert rates["warnings"].isna().all()
    assert set(rates.loc[20].loc[1988:1992, "valuation_rate_pct"]) == {5.5}


def test_the_half_point_rule_chains_from_1980(tmp_path):
    yields = pd.read_csv(AVERAGES)
    late = life_rates(tmp_path, yields.query("year >= 1987"))
    assert set(late.loc[20].loc[1988:1992, "valuation_rate_pct"]) == {5.25}
    assert late["warnings"].str.contains("chains from 1980").all()

    gap = life_rates(tmp_path, yields.query("year != 1990")).loc[20]
    assert gap["warnings"].dropna().index.min() == 1992

    earlier = pd.DataFrame([{"year": 1978, "avg_12m_pct": 8.2, "avg_36m_pct": 8.2}])
    first = life_rates(tmp_path, pd.concat([earlier, yields])).loc[20]
    assert first.loc[1979:1980, "valuation_rate_pct"].tolist() == [4.75, 5]


def test_the_rates_command_counts_the_life_rates_that_may_differ(tmp_path):
    yields = write_csv(tmp_path / "y.csv", pd.read_csv(AVERAGES).query("year >= 1987"))
    notes = income_value("rates", yields, cwd=tmp_path).stderr
    assert "27 life insurance rates have a warning: the half-point rule chains from 1980" in notes


RIDER_PRODUCTS = """\
product_code,credited_rate_pct,guarantee_years,rollup_rate_pct,rollup_years,rollup_interest,\
base_bonus_pct,base_bonus_year,death_benefit_rollup_pct,death_benefit_rollup_years
PLAIN,2,1,7,10,,,,,
SIMPLE,2,1,7,10,simple,,,,
BONUS,2,1,7,10,,20,2,,
LEGACY,2,1,7,10,,,,5,10
"""
RIDER_SCHEDULES = "\n".join(
    [
        "product_code,schedule,from_year_or_age,rate_pct",
        *(f"{x},payout,70,6" for x in ("PLAIN", "SIMPLE", "BONUS", "LEGACY")),
        "PLAIN,joint_payout,65,5.5",
    ]
)


def test_riders_reach_the_reserve_and_its_trace(desk):
    plain = {"product_code": "PLAIN", "benefit_base": "100000"}
    joint = {"joint_birth_date": "1970-12-31", "joint_gender": "F"}
    changes = {
        "plain": {},
        "outgrown": {"benefit_base": "10000"},
        "simple": {"product_code": "SIMPLE"},
        "bonus": {"product_code": "BONUS"},
        "joint": joint,
        "legacy": {"product_code": "LEGACY", "death_benefit_base": "100000"},
        "no base": {"product_code": "LEGACY"},
        "no rates": joint | {"product_code": "SIMPLE"},
        "no gender": {"joint_birth_date": "1970-12-31"},
    }
    book = deferred({name: plain | x for name, x in changes.items()})
    tables = {"products": RIDER_PRODUCTS, "product-schedules": RIDER_SCHEDULES}
    flags = [
        x
        for name, text in (tables | {"reference-yields": YIELDS}).items()
        for x in (f"--{name}", write_csv(desk.folder / f"{name}.csv", table(text)))
    ]
    desk.uses_dbt = True
    desk("reserves", write_csv(desk.folder / "b.csv", book), "--as-of", YEAR_END, *flags)

    def first_income(name):
        streams = explain_contract(desk.warehouse, name).trace.to_pandas()
        incomes = streams[streams["stream"] == "income_for_life"].sort_values("exercise_year")
        assert round(streams["present_value"].max(), 2) == float(values[name])
        return round(incomes[incomes["takes_free_withdrawals"] == 0]["annual_income"].iloc[0], 2)

    values = dict(
        desk.query("select contract_id, greatest_present_value from marts.fct_statutory_reserves")
    )
    rolled = 100_000 * 1.07**10
    assert {x: first_income(x) for x in ("plain", "outgrown", "simple", "bonus", "joint")} == {
        "plain": round(0.06 * rolled, 2),
        "outgrown": round(0.06 * 100_000 * 1.02**11, 2),
        "simple": 0.06 * 170_000,
        "bonus": round(0.06 * rolled * 1.2, 2),
        "joint": round(0.055 * rolled, 2),
    }
    assert values["legacy"] > values["plain"] > values["simple"]
    assert dict(desk.query("select contract_id, reasons from marts.rejected_contracts")) == {
        "no base": "death_benefit_base is missing",
        "no rates": "a joint life is given, but the product has no joint_payout rates",
        "no gender": "joint_gender is missing",
    }
