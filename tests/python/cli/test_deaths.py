"""One warehouse serves most of these. Each case is a carrier of its own, so `--by` parts them."""

import math
import shutil
from datetime import date, timedelta
from functools import cache

import numpy as np
import pandas as pd
import pytest

from income_value.jobs.deaths.ratios import ratio_of
from support import (
    DATA,
    JOINT,
    LIFE_ONLY,
    VALUES_ONLY,
    book,
    curve_on,
    pov,
    read_text_table,
    seed_rows,
    write_csv,
)
from support.close import Desk

LOADS = FIRST, SECOND, THIRD, LAST = "2023-12-31", "2024-06-30", "2024-12-31", "2025-06-30"
TRUE_RATIO = 1.5
ALIVE, GONE, SKIPPED = {}, None, "skipped"
REJECTED = {"payment_amount": "0"}
CERTAIN = {"payout_option": "PC", "certain_period": "40"}
VALUE = dict.fromkeys(set(LIFE_ONLY) - {"contract_id"}) | {"reported_value": "1000"}
SURVIVOR = {"primary_birth_date": JOINT["secondary_birth_date"], "primary_gender": "F"}
TEMPORARY = {"payout_option": "TI", "payment_start_date": "2019-10-01", "certain_period": "5"}
HOME = {"distributor": "Firm", "household_id": "H1"}
AT_TWO = {"distributor": "Firm", "household_id": "H2"}
MIDWAY = "2024-09-30"  # from the second load to the third


def died(day):
    return {"primary_death_date": day}


# By carrier: its contracts in the four loads, the days after and through which each life was
# watched, its deaths and its unexplained exits.
CASES = {
    "steady": ([[ALIVE] * 4], [(FIRST, LAST)], 0, 0),
    "new": ([[GONE, GONE, ALIVE, ALIVE]], [(THIRD, LAST)], 0, 0),
    "died": ([[ALIVE, died("2024-03-10"), GONE, GONE]], [(FIRST, "2024-03-10")], 1, 0),
    "told late": ([[ALIVE] * 3 + [died("2024-03-10")]], [(FIRST, "2024-03-10")], 1, 0),
    "told early": ([[ALIVE, died("2024-07-02"), GONE, GONE]], [(FIRST, "2024-07-02")], 1, 0),
    "taken back": ([[ALIVE, died("2024-03-10"), ALIVE, ALIVE]], [(FIRST, LAST)], 0, 0),
    "dead before": ([[ALIVE, ALIVE, died("2023-11-01"), GONE]], [], 0, 0),
    "vanished": ([[ALIVE, ALIVE, GONE, GONE]], [(FIRST, MIDWAY)], 0, 1),
    "came back": ([[ALIVE, GONE, ALIVE, ALIVE]], [(FIRST, LAST)], 0, 0),
    "skipped": ([[ALIVE, SKIPPED, SKIPPED, died("2024-08-01")]], [(FIRST, "2024-08-01")], 1, 0),
    "late": ([[ALIVE] * 3 + [SKIPPED]], [(FIRST, THIRD)], 0, 0),
    "rejected once": ([[ALIVE, REJECTED, ALIVE, ALIVE]], [(FIRST, LAST)], 0, 0),
    "rejected since": ([[ALIVE, ALIVE, REJECTED, REJECTED]], [(FIRST, SECOND)], 0, 0),
    "rejected then gone": ([[ALIVE, ALIVE, REJECTED, GONE]], [(FIRST, MIDWAY)], 0, 1),
    "values since": ([[ALIVE, ALIVE, VALUE, VALUE]], [(FIRST, SECOND)], 0, 0),
    "values only": ([[VALUE, VALUE, GONE, GONE]], [], 0, 0),
    "certain": ([[CERTAIN, CERTAIN, GONE, GONE]], [], 0, 0),
    "matured": ([[TEMPORARY, TEMPORARY, GONE, GONE]], [(FIRST, "2024-09-01")], 0, 0),
    "corrected": ([[{"primary_birth_date": "1954-09-20"}] + [ALIVE] * 3], [(FIRST, LAST)], 0, 0),
    "widowed": (
        [[JOINT, JOINT | died("2024-03-10"), SURVIVOR, SURVIVOR]],
        [(FIRST, "2024-03-10"), (FIRST, LAST)],
        *(1, 0),
    ),
    "dropped": ([[JOINT, JOINT, SURVIVOR, SURVIVOR]], [(FIRST, MIDWAY), (FIRST, LAST)], 0, 1),
    "succeeded": (
        [[ALIVE, died("2024-03-10"), SURVIVOR, SURVIVOR]],
        [(FIRST, "2024-03-10"), (THIRD, LAST)],
        *(1, 0),
    ),
    "two contracts": (
        [[HOME, HOME, HOME | died("2024-08-01"), GONE], [GONE, HOME, GONE, GONE]],
        [(FIRST, "2024-08-01")],
        *(1, 0),
    ),
    "one carrier": ([[AT_TWO] * 4], [(FIRST, LAST)], 0, 0),
    "and another": ([[AT_TWO, AT_TWO, GONE, GONE]], [(FIRST, MIDWAY)], 0, 0),
}


def cases_on(at):
    rows = []
    for carrier, (contracts, *_) in CASES.items():
        sent = [CERTAIN, *(contract[at] for contract in contracts)]  # the first keeps it loading
        if SKIPPED not in sent:
            rows += [
                row | {"carrier": carrier, "contract_id": f"C{n}"}
                for n, row in enumerate(sent)
                if row is not GONE
            ]
    return book(*rows)


@cache
def rates_of(seed, table):
    rows = (list(row.values()) for row in seed_rows(seed))
    return {(gender, int(age)): float(rate) for name, gender, age, rate in rows if name == table}


def a2000(gender, age, year):
    """The force of mortality, from the standard's formula."""
    improvement = rates_of("improvement_scales", "G")[gender, age] * (1 if gender == "M" else 0.5)
    rate = rates_of("mortality_rates", "A2000")[gender, age] * (1 - improvement) ** (year - 2000)
    return -math.log(1 - rate)


def simulated(size=8000):
    """Lives that die at `TRUE_RATIO` times the table, and are reported up to 90 days late."""
    rng, days = np.random.default_rng(1), pd.date_range("2024-01-01", LAST)
    born = pd.Timestamp("1928-01-01") + pd.to_timedelta(rng.integers(0, 5000, size), "D")
    gender, death = rng.integers(0, 2, size), np.full(size, np.datetime64("NaT", "D"))
    birthday, birth_year = np.array(100 * born.month + born.day), np.array(born.year)
    for year in (2024, 2025):
        force = np.array([[a2000(x, max(age, 5), year) for age in range(100)] for x in "MF"])
        for day in days[days.year == year]:
            age = year - birth_year - (birthday > 100 * day.month + day.day)
            dies = rng.random(size) < TRUE_RATIO * force[gender, age] / (365 + day.is_leap_year)
            death[dies & np.isnat(death)] = day.date()
    return pd.DataFrame(
        {
            "life": [f"S{n}" for n in range(size)],
            "gender": np.array(["M", "F"])[gender],
            "birth_date": born.strftime("%Y-%m-%d"),
            "first_load": rng.choice(LOADS[:2], size, p=[0.8, 0.2]),
            "death_date": pd.Series(death).dt.strftime("%Y-%m-%d"),
            "told_on": pd.Series(death + rng.integers(0, 90, size)).dt.strftime("%Y-%m-%d"),
            "amount": rng.lognormal(6.5, 0.8, size).round(2).astype(str),
        }
    )


def lives_on(day, lives, carrier):
    lives = lives[lives["first_load"] <= day]
    is_told = lives.get("told_on", lives["death_date"]).fillna("9999") <= day
    return pd.DataFrame(
        LIFE_ONLY
        | {
            "carrier": carrier,
            "contract_id": lives["life"],
            "primary_gender": lives["gender"],
            "primary_birth_date": lives["birth_date"],
            "primary_death_date": lives["death_date"].where(is_told),
            "payment_amount": lives.get("amount", "1000"),
        }
    )


@pytest.fixture(scope="module")
def loaded(built_once):
    def build(folder):
        desk = Desk(folder)
        others = {"census": read_text_table(DATA / "deaths/census.csv"), "simulated": simulated()}
        write_csv(folder / "curves.csv", curve_on(*LOADS))
        for at in (0, 2, 1, 3):  # the second comes late
            books = [cases_on(at), *(lives_on(LOADS[at], x, name) for name, x in others.items())]
            desk.run(LOADS[at], write_csv(folder / "book.csv", pd.concat(books)), *VALUES_ONLY)

    return Desk(built_once("deaths", build))


@pytest.fixture(scope="module")
def study(loaded):
    return loaded.json("deaths", "--by", "carrier")


def of(study, carrier, table="A2000"):
    rows = [x for x in study["groups"] if x["mortality_table"] == table]
    return [x for x in rows if x["group"]["carrier"] == carrier]


def days_of(after, through):
    first, last = date.fromisoformat(after), date.fromisoformat(through)
    return [first + timedelta(n + 1) for n in range((last - first).days)]


def part_of_year(day):
    return 1 / (366 if day.year == 2024 else 365)


@pytest.mark.parametrize("carrier", CASES)
def test_each_life_is_watched_for_its_own_days(study, carrier):
    _, spells, deaths, exits = CASES[carrier]
    years = sum(part_of_year(day) for spell in spells for day in days_of(*spell))
    found = [
        (x["lives"], x["life_years"], x["deaths"], x["unexplained_exits"])
        for x in of(study, carrier)
    ]
    assert found == [(len(spells), round(years, 6), deaths, exits)] * bool(spells)


@pytest.mark.parametrize("carrier", ["steady", "corrected"])
def test_expected_deaths_follow_the_birthday_and_the_year(study, carrier):
    expected = sum(
        a2000("M", day.year - 1944 - ((day.month, day.day) < (9, 20)), day.year) * part_of_year(day)
        for day in days_of(FIRST, LAST)
    )
    [row] = of(study, carrier)
    assert row["expected_deaths"] == round(expected, 6)
    assert row["expected_amount"] == f"{12_000 * expected:.2f}"


def test_a_person_dies_once_with_the_income_of_every_contract(study):
    assert of(study, "two contracts")[0]["amount_of_deaths"] == "24000.00"
    by_carrier = [x["lives"] for x in study["groups"] if x["mortality_table"] == "A2000"]
    assert study["totals"][0]["lives"] == sum(by_carrier) - 1  # one person is at two carriers


def test_an_exit_is_no_death_but_its_ratio_is_shown(study):
    [row] = of(study, "vanished")
    for ratio in (row["by_count"], row["by_amount"]):
        assert ratio["ratio"] == 0
        assert ratio["with_exits"] == pytest.approx(1 / row["expected_deaths"], rel=1e-4)


def test_what_was_left_out_is_counted(study):
    caveats = study["caveats"]
    assert caveats["contracts_without_lives"] == len(CASES) + 1
    assert (caveats["contracts_without_terms"], caveats["lives_out_of_sight"]) == (1, 2)
    assert caveats["longest_delay_days"] == len(days_of("2024-03-10", LAST))
    silent = ["dropped", "rejected then gone", "vanished"]
    assert caveats["carriers_with_exits_but_no_deaths"] == silent


def test_the_exposures_are_those_of_actxps(loaded):
    found = loaded.json("deaths", *(f"--by={x}" for x in ("carrier", "gender", "year", "age")))
    ours = {tuple(x["group"].values())[1:]: x for x in of(found, "census")}
    theirs = pd.read_csv(DATA / "deaths/actxps_exposures.csv", index_col=[0, 1, 2])
    theirs = theirs[theirs["life_years"] > 0]
    assert {key: x["deaths"] for key, x in ours.items()} == theirs["deaths"].to_dict()
    assert {key: x["life_years"] for key, x in ours.items()} == pytest.approx(
        theirs["life_years"].to_dict(), abs=1e-6
    )


def test_a_simulated_book_shows_its_true_ratio(loaded):
    found = loaded.json("deaths", "--by", "carrier", "--through", "2025-03-31")  # all are told
    [row] = of(found, "simulated")
    for ratio in (row["by_count"], row["by_amount"]):
        assert 0.85 * TRUE_RATIO < ratio["low"] < TRUE_RATIO < ratio["high"] < 1.15 * TRUE_RATIO
    assert row["by_amount"]["high"] - row["by_amount"]["low"] > 1.2 * (
        row["by_count"]["high"] - row["by_count"]["low"]
    )
    assert of(found, "simulated", "IAM2012")[0]["expected_deaths"] != row["expected_deaths"]


def test_periods_and_groups_add_up(loaded, study):
    halves = [loaded.json("deaths", *x) for x in (["--through", MIDWAY], ["--from", "2024-10-01"])]
    bands = loaded.json("deaths", "--by", "age-band", "--mortality-table", "a2000")["groups"]
    assert "90 and over" in [x["group"]["age_band"] for x in bands]
    for parts in ([x["totals"][0] for x in halves], bands):
        for name in ("life_years", "deaths", "unexplained_exits", "expected_deaths"):
            assert sum(x[name] for x in parts) == pytest.approx(study["totals"][0][name], abs=1e-5)


def test_the_screen_and_the_csv_have_the_same_figures(loaded, study, tmp_path):
    done, total = loaded("deaths", "--by", "year", "--out", tmp_path / "ae.csv"), study["totals"][0]
    assert f"{total['expected_deaths']:,.1f} {total['by_count']['ratio']:.0%}" in done.words
    rows = pd.read_csv(tmp_path / "ae.csv").query("mortality_table == 'A2000'").set_index("year")
    assert list(rows.index) == ["2024", "2025", "all"]
    assert rows.loc["all", "high_by_amount"] == total["by_amount"]["high"]
    loaded("deaths", "--by", "year", "--csv", tmp_path / "earlier.xlsx")  # CSV, whatever its ending
    assert (tmp_path / "earlier.xlsx").read_bytes() == (tmp_path / "ae.csv").read_bytes()


def test_it_follows_an_undo(loaded, tmp_path):
    desk = Desk(shutil.copytree(loaded.folder, tmp_path / "desk"))
    desk("undo")
    found = desk.json("deaths", "--by", "carrier")
    assert (found["last_day"], of(found, "told late")[0]["deaths"]) == (THIRD, 0)


def test_another_distributors_pov_file_makes_no_exits(desk):
    def send(day, firm, *ids):
        contracts = [pov.contract(LIFE_ONLY | {"contract_id": x}) for x in ids]
        lines = pov.transmission(contracts, firm=firm, day=day.replace("-", ""))
        return pov.write(desk.folder / f"{firm}.pov", lines)

    both = [send("2025-10-31", "0001", "A", "B"), send("2025-10-31", "0002", "C")]
    desk.run("2025-10-31", *both, *VALUES_ONLY)
    assert "on at least two dates" in desk("deaths", expect=2).stderr
    desk.run("2025-11-30", send("2025-11-30", "0001", "A"), *VALUES_ONLY)
    total = desk.json("deaths")["totals"][0]
    assert (total["lives"], total["unexplained_exits"]) == (2, 1)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--from", "2030-01-01"], f"The history runs from 2024-01-01 to {LAST}"),
        (["--from", LAST, "--through", FIRST], "before it starts"),
        (["--mortality-table", "X"], "Choose from A2000"),
        (["--confidence", "0.95"], "a percentage such as 95"),
    ],
)
def test_what_cannot_be_studied_is_refused(loaded, arguments, cause):
    assert cause in loaded("deaths", *arguments, expect=2).stderr


def test_the_interval_of_a_count_is_the_exact_poisson_one():
    ten, none = ratio_of(10, 0, 1, 1, 0.95), ratio_of(0, 0, 1, 1, 0.95)
    assert (round(ten.low, 3), round(ten.high, 3)) == (4.795, 18.390)
    assert (none.low, none.high) == (0, round(-math.log(0.025), 6))


@pytest.mark.parametrize("rate", [0.005, 0.1])
def test_the_interval_by_amount_covers_the_truth_as_often_as_it_says(rate):
    rng = np.random.default_rng(2)
    amounts = rng.lognormal(9, 1, 2000)
    expected, variance = rate * amounts.sum(), rate * (amounts**2).sum()
    actuals = rng.poisson(TRUE_RATIO * rate, (2000, len(amounts))) @ amounts
    ratios = [ratio_of(actual, 0, expected, variance, 0.95) for actual in actuals]
    assert 0.94 < np.mean([x.low < TRUE_RATIO < x.high for x in ratios]) < 0.99
