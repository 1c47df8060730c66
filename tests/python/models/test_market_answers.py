"""Sizing by each dimension, the estimate of the market, rate risk and the user's own shocks."""

from datetime import date

import pytest

from support import frame, pov, read_text_table, write_csv
from support.close import ACME, BIRCH, CEDAR, DECEMBER, FILES, NOVEMBER, OCTOBER, Desk
from support.random_books import random_book
from support.reference import Reference

TENORS = (1, 5, 10, 30)
OCTOBER_SPOT_PCT = (3.89, 4.21, 4.86, 5.34)  # of data/close/curves.csv
SHOCKS = """shock,rate_shift_bp,shift_1y_bp,shift_5y_bp,shift_10y_bp,shift_30y_bp,mortality_factor
steeper,10,-50,-25,,75,
O'Brien's pandemic,,,,,,10
far down,-1000,,,,,0
"""


def written(desk, name, text):
    (desk.folder / name).write_text(text)
    return name


def industry(desk, measure="reserves", **amounts):
    rows = "".join(f"{name.replace('_', ' ')},{x}\n" for name, x in amounts.items())
    return ["--industry", written(desk, "industry.csv", f"carrier,{measure}\n{rows}")]


def notes(done):
    return " ".join((done.stdout + done.stderr).split())


def segments(desk, dimension, amount="contracts_valued"):
    rows = f"select segment, sum({amount}) from marts.fct_carrier_shares where dimension = ?"
    return dict(desk.query(f"{rows} group by all", dimension))


def values(desk, day=OCTOBER):
    rows = "select carrier, sum(income_value) from marts.fct_positions where valuation_date = ?"
    return dict(desk.query(f"{rows} group by all", day))


def market(desk, day=OCTOBER):
    """The whole market's row, once every dimension and the carriers are seen to add up to it."""
    on_day = f"where valuation_date = '{day}'"
    [(estimate, _)] = desk.query(
        "select distinct sum(estimated_value), sum(estimated_contracts) "
        f"from marts.fct_market_estimates {on_day} group by dimension"
    )
    carriers = f"from marts.fct_market_coverage {on_day}"
    assert desk.one(f"select sum(estimated_value) {carriers}") == estimate
    whole = frame(desk.warehouse, f"from marts.fct_market_estimates {on_day} and dimension = 'all'")
    standings = dict(desk.query(f"select carrier, standing {carriers}"))
    return whole.iloc[0].to_dict() | {"estimated_value": estimate, "standings": standings}


def test_the_book_is_sized_by_each_dimension(desk):
    book = read_text_table(desk.folder / "acme.csv")[:6].assign(
        primary_gender=["F", "F", "M", "M", "M", "?"],
        premium=["50000", "50000.01", "200000", "1000000.01", None, "1"],
        issue_date=["2010-12-31", "2011-01-01", "2011-12-31", None, None, None],
        distributor=["Our Wealth", "OUR WEALTH", "Our Wealth", None, "Our Wealth", "Our Wealth"],
        reported_value="1000",
    )
    book.loc[0, ["lives_type", "secondary_gender", "secondary_birth_date"]] = "J", "M", "1950-01-01"
    book.loc[4, ["payout_option", "certain_period"]] = "PC", "30"
    book.loc[2, "payment_start_date"] = "2030-01-15"
    roster = written(desk, "roster.csv", f"carrier,contract_id,distributor\n{ACME},A003,Other")
    desk.run(OCTOBER, write_csv(desk.folder / "book.csv", book), "--prefer", "reported")
    assert segments(desk, "distributor") == {"Our Wealth": 4, "unassigned": 1}

    desk("rebuild", "--as-of", OCTOBER, "--roster", roster)

    assert segments(desk, "distributor") == {"Our Wealth": 3, "Other": 1, "unassigned": 1}
    assert segments(desk, "gender") == {"F": 2, "M": 2, "certain only": 1}
    assert segments(desk, "lives") == {"joint": 1, "single": 3, "certain only": 1}
    assert segments(desk, "issue_year") == {"2010": 1, "2011": 2, "unspecified": 2}
    assert segments(desk, "premium_band") == {
        "1: up to 50,000": 1,
        "2: over 50,000 to 100,000": 1,
        "3: over 100,000 to 200,000": 1,
        "6: over 1,000,000": 1,
        "unspecified": 1,
    }
    by_age = "select age_band, sum(income_value) from marts.fct_market_segments group by all"
    assert segments(desk, "age_band", "income_value") == dict(desk.query(by_age))
    sums = "select sum(income_value), sum(annual_income), sum(deferred_income) from marts"
    [whole] = desk.query(f"{sums}.fct_market_segments")
    assert desk.query(f"{sums}.fct_carrier_shares group by dimension") == [whole] * 11
    assert all(whole)

    desk("undo")
    assert "Other" not in segments(desk, "distributor")


def test_the_books_are_grossed_up_by_their_share_of_the_industry(october):
    table = industry(october, ACME_LIFE=100, Birch_Life=50, Cedar_Life=50, Dune=200, All_others=400)
    said = notes(october("rebuild", "--as-of", OCTOBER, *table))

    whole, loaded = market(october), sum(values(october).values())
    assert (whole["estimated_value"], whole["coverage"]) == (4 * loaded, 0.25)
    assert whole["estimated_contracts"] == 4 * 60
    assert whole["standings"] == dict.fromkeys(FILES, "loaded") | {
        "Dune": "not_loaded",
        "all other": "all_other",
    }
    by_gender = "select segment, estimated_value / 4 from marts.fct_market_estimates"
    assert dict(october.query(f"{by_gender} where dimension = 'gender'")) == {
        name: float(x) for name, x in segments(october, "gender", "income_value").items()
    }
    assert "3 carriers cover 25.0% of the reserves" in whole["assumption"]
    assert f"estimated at ${4 * loaded:,.0f}" in said and whole["assumption"] in said


@pytest.mark.parametrize(
    ("rest", "times_acme", "are_added", "words"),
    [
        ({}, 1, True, "added as loaded"),
        ({"Other": 900}, 10, False, 'part of its "all other"'),
        ({"Top_20": 100, "Total_industry": 1000}, 10, False, 'part of its "all other"'),
        ({"Other": 1}, 1, True, 'part of its "all other"'),  # less than they are seen to hold
    ],
)
def test_a_carrier_that_the_table_lacks_is_counted_once(
    october, rest, times_acme, are_added, words
):
    october("rebuild", "--as-of", OCTOBER, *industry(october, "sales", Acme_Life=100, **rest))
    whole, of = market(october), values(october)
    assert whole["estimated_value"] == times_acme * of[ACME] + are_added * (of[BIRCH] + of[CEDAR])
    assert f"{words}: {BIRCH}, {CEDAR}." in whole["assumption"]
    assert "Sales understate" in whole["assumption"]


def test_a_table_that_matches_nothing_gives_no_estimate_until_it_is_respelled(october):
    table = industry(october, Acme_Inc=1, Dune=1)
    assert "There is no estimate" in notes(october("rebuild", "--as-of", OCTOBER, *table))
    assert market(october)["estimated_value"] is None

    written(october, "income_value.yml", f"carriers: {{{ACME}: {{also_spelled: Acme Inc}}}}")
    october("rebuild", "--as-of", OCTOBER, *table)
    assert market(october)["coverage"] == 0.5


def test_late_carried_reported_and_rejected(october):
    def received_and_rejected(book):
        book.loc[0, "payout_type":"premium"] = None
        book.loc[0, "reported_value"] = "70000"
        book.loc[1, "primary_gender"] = "?"
        return book

    table = industry(october, Acme_Life=100, Birch_Life=100, Cedar_Life=100, Other=300)
    october.run(NOVEMBER, october.edited("acme.csv", received_and_rejected), *table)

    whole = market(october, NOVEMBER)
    assert whole["estimated_value"] == 6 * values(october, NOVEMBER)[ACME]
    assert f"Late, and so estimated: {BIRCH}, {CEDAR}." in whole["assumption"]
    assert "too low: 1." in whole["assumption"]
    of_no_age = "dimension = 'age_band' and segment = 'unspecified'"
    estimated = f"select estimated_value from marts.fct_market_estimates where {of_no_age}"
    assert october.one(estimated) == 6 * 70_000

    october("rebuild", "--as-of", NOVEMBER, "--carry-forward", 45)
    whole = market(october, NOVEMBER)
    assert whole["estimated_value"] == 2 * sum(values(october, NOVEMBER).values())
    assert (whole["coverage"], whole["standings"][BIRCH]) == (0.5, "carried")


def test_a_partly_loaded_carrier_is_estimated(october):
    row = read_text_table(october.folder / "acme.csv").iloc[0].to_dict()
    lines = pov.transmission([pov.contract(row)], day="20251130")
    pov.write(october.folder / "part.txt", lines)
    written(october, "income_value.yml", f"carriers: {{{BIRCH}: {{also_spelled: '0123'}}}}")
    table = industry(october, Acme_Life=100, Birch_Life=300)
    october.run(NOVEMBER, "acme.csv", "part.txt", *table)

    whole = market(october, NOVEMBER)
    assert whole["standings"][BIRCH] == "partial"
    assert whole["estimated_value"] == 4 * values(october, NOVEMBER)[ACME]


@pytest.mark.parametrize(
    ("flag", "text", "message"),
    [
        ("--industry", "carrier,assets\nA,1", "the header lacks reserves"),
        ("--industry", "carrier,reserves,sales\nA,1,\nB,,2", "reserves on every row, or else"),
        ("--industry", "carrier,sales\nA Life,1\nA-LIFE,2", 'both "A Life" and "A-LIFE"'),
        ("--industry", "carrier,sales\nA,5\nB,5\nIndustry total,9", "more than its total"),
        ("--industry", "carrier,sales\nA,-5", "row 2, column sales: -5 is outside"),
        ("--shocks", "shock,shift_2y_bp\nup,100", 'row 2: the shock "up" gives none of'),
        ("--shocks", "shock,rate_shift_bp\nup,0.01", "Give basis points"),
        ("--shocks", "shock,mortality_factor\nlight,90", "For 10% lighter, give 0.9"),
        ("--shocks", "shock,shift_5y_bp\nnone,1", "must move nothing"),
        ("--shocks", "shock,mortality_table\nnew,IAM2099", "one of these mortality tables: A2000"),
        ("--shocks", "shock,improvement_scale\nnew,G2", "one of these mortality tables"),
        ("--shocks", "shock,rate_shift_bp\nup,1\nup,2", "duplicate"),
    ],
)
def test_a_faulty_table_changes_nothing(october, flag, text, message):
    before = october.contents()
    refused = october(
        "rebuild", "--as-of", OCTOBER, flag, written(october, "t.csv", text), expect=2
    )
    assert message in notes(refused)
    assert october.contents() == before


def mixed_book():
    """Each contract is a distributor, so that the marts show it alone."""
    book = random_book(16, date.fromisoformat(OCTOBER), seed=7)
    return book.assign(carrier=ACME, distributor=book["contract_id"])


@pytest.fixture(scope="module")
def shocked(built_once):
    def build(folder):
        desk = Desk.with_files(folder / "desk")
        book = write_csv(desk.folder / "book.csv", mixed_book())
        desk.run(OCTOBER, book, "--cpi-rate", 2, "--shocks", written(desk, "shocks.csv", SHOCKS))

    return Desk(built_once("shocked", build) / "desk")


def reference_value(row, shifts_bp=(0, 0, 0, 0)):
    spot = [rate + bp / 100 for rate, bp in zip(OCTOBER_SPOT_PCT, shifts_bp, strict=True)]
    return Reference(date.fromisoformat(OCTOBER), spot, cpi_pct=2).value(row)


def test_rate_risk_agrees_with_moving_each_tenor_alone_in_the_reference(shocked):
    risks = frame(shocked.warehouse, "from marts.fct_rate_risk").set_index("distributor")
    moves = {f"dv01_{x}y": [int(x == y) for y in TENORS] for x in TENORS} | {"dv01": [1] * 4}
    assert (risks["dv01_30y"] > 1).any()
    for row in mixed_book().to_dict("records"):
        risk = risks.loc[row["contract_id"]]
        for column, move in moves.items():
            up, down = (reference_value(row, [sign * x for x in move]) for sign in (1, -1))
            assert risk[column] == pytest.approx((down - up) / 2, abs=0.0101), (column, row)
        if value := reference_value(row):
            duration, convexity = (down - up) / 2e-4 / value, (up + down - 2 * value) / 1e-8 / value
            assert risk["effective_duration"] == pytest.approx(duration, abs=1e-8)
            assert risk["effective_convexity"] == pytest.approx(convexity, abs=1e-4)


def test_key_rates_add_up_and_variable_payouts_have_no_rate_risk(shocked):
    parts = ", ".join(f"dv01_{x}y" for x in TENORS)
    for *key_rates, parallel in shocked.query(f"select {parts}, dv01 from marts.fct_rate_risk"):
        assert sum(key_rates) == parallel
    assert shocked.query(
        f"select distinct {parts}, effective_duration, effective_convexity, "
        "income_value - variable_value from marts.fct_rate_risk where variable_value > 0"
    ) == [(0,) * 7]


def test_a_shock_on_another_table_is_the_book_valued_on_it(desk):
    book, flags = write_csv(desk.folder / "book.csv", mixed_book()), ["--cpi-rate", 2]
    desk.run(OCTOBER, book, *flags, "--mortality-table", "IAM2012_BASIC")
    on_iam = desk.query("select contract_id, income_value from marts.fct_income_values order by 1")
    desk.run(OCTOBER, book, *flags)
    shocks = written(desk, "shocks.csv", "shock,mortality_table\n2012 IAM,iam2012_basic")
    desk.uses_dbt = True
    desk("rebuild", "--as-of", OCTOBER, "--shocks", shocks)
    rows = "from marts.fct_value_shocks where shock = '2012 IAM'"
    assert desk.query(f"select distributor, shocked_value {rows} order by 1") == on_iam
    named = f"select distinct mortality_table, improvement_scale {rows} and value_change != 0"
    assert desk.query(named) == [("IAM2012_BASIC", "G2")]


def test_own_shocks_replace_the_seeds(shocked):
    rows = frame(shocked.warehouse, "from marts.fct_value_shocks")
    under = rows.pivot(index="distributor", columns="shock", values="shocked_value")
    assert set(under) == {"none", "steeper", "O'Brien's pandemic", "far down"}
    assert not rows[rows["shock"] == "none"]["value_change"].any()
    for row in mixed_book().to_dict("records"):
        expected = reference_value(row, [-40, -15, 10, 85])
        assert under["steeper"][row["contract_id"]] == pytest.approx(expected, abs=0.005001)
    assert under["O'Brien's pandemic"].sum() < under["none"].sum() < under["far down"].sum()


def test_each_date_keeps_its_own_tables_whatever_the_order(desk, tmp_path):
    def tables(of, day):
        size = int(day[5:7])
        shocks = written(of, "shocks.csv", f"shock,shift_10y_bp\nup {size},{size}")
        figures = industry(of, Acme_Life=1, Birch_Life=2, Other=size)
        return [*figures, "--shocks", shocks, "--carry-forward", 45]

    desk.run(NOVEMBER, "acme.csv", *tables(desk, NOVEMBER))
    desk.run(OCTOBER, "acme.csv", *tables(desk, OCTOBER))
    before = desk.marts()
    desk("rebuild", "--as-of", NOVEMBER, *tables(desk, DECEMBER))
    assert desk.marts() != before
    desk("undo")
    assert desk.marts() == before
    desk.uses_dbt = True
    desk.run(OCTOBER, *FILES[BIRCH])  # which November then carries

    fresh = Desk.with_files(tmp_path / "fresh")
    fresh.run(OCTOBER, *FILES[BIRCH], *tables(fresh, OCTOBER))
    fresh.run(OCTOBER, "acme.csv")
    fresh.run(NOVEMBER, "acme.csv", *tables(fresh, NOVEMBER))
    assert desk.marts() == fresh.marts()
    assert market(desk, NOVEMBER)["coverage"] == pytest.approx(3 / 14)

    fresh("rebuild", "--as-of", NOVEMBER, "--without", "industry", "--without", "shocks")
    fresh("rebuild", "--as-of", NOVEMBER, "--with", "shocks")
    assert (
        fresh.one("select max(valuation_date)::varchar from marts.fct_market_coverage") == OCTOBER
    )
    shocks = "select list(distinct shock) from marts.fct_value_shocks where valuation_date = ?"
    assert "rates up 100 bp" in fresh.one(shocks, NOVEMBER)
