"""Whose each contract is, and what it counts for."""

import json
from itertools import pairwise

import pytest

from income_value import value_contracts
from support import AS_OF, ROOT, book, read_text_table, write_csv
from support.close import ACME, BIRCH, CEDAR, DECEMBER, FEES, FILES, NOVEMBER, OCTOBER

HEADER = "carrier,contract_id,advisor_id,effective_date,end_date\n"


def assert_movements_tie(desk):
    dates = [
        day
        for (day,) in desk.query(
            "select distinct valuation_date from marts.carrier_loads order by 1"
        )
    ]
    for owner in ("advisor", "household"):
        for before, day in pairwise(dates):
            for side, on in [("opening_value", before), ("closing_value", day)]:
                sql = (
                    "select distributor, {0}_id, {1} from marts.fct_{0}_{2} "
                    "where valuation_date = ? and {1} != 0 order by all"
                )
                moved = desk.query(sql.format(owner, side, "movements"), day)
                assert moved == desk.query(sql.format(owner, "income_value", "aum"), on) != []
        rows = desk.query(
            "select columns(lambda x: not regexp_matches(x, 'date|distributor|_id|_key')) "
            f"from marts.fct_{owner}_movements"
        )
        assert [row for row in rows if sum(row[:-1]) != row[-1]] == []


def test_a_roster_is_applied_to_a_stored_date_and_shows_its_gaps(october):
    october.run(NOVEMBER, *FILES[CEDAR], *FEES)
    october.edited(
        "crm.csv", lambda x: x[1:].replace({"C020": "C999", CEDAR: "cedar life"}), "crm.csv"
    )

    done = october("run", "--as-of", OCTOBER, "--roster", "crm.csv")

    assert (
        "42 contracts have no roster row" in done.stderr and "1 roster rows have no" in done.stderr
    )
    gaps = (
        "select contract_id, gap from marts.fct_roster_gaps where contract_id like 'C%' order by 1"
    )
    assert october.query(gaps) == [
        ("C001", "no_roster_row"),
        ("C020", "no_roster_row"),
        ("C999", "no_contract"),
    ]
    unassigned = (
        "select contracts_valued from marts.fct_advisor_aum where advisor_id = 'unassigned'"
    )
    assert sorted(october.query(unassigned)) == [(2,), (20,)]
    assert_movements_tie(october)
    october("export", "--as-of", OCTOBER, "--out", "out.csv")
    assert read_text_table(october.folder / "out.csv")["advisor_id"].isna().sum() == 2

    october("rebuild", "--as-of", OCTOBER, "--without", "roster")
    assert (october.query(unassigned), october.query(gaps)) == ([(20,), (20,)], [])


def test_a_roster_row_holds_from_its_date_and_only_where_it_is_filled(october):
    rows = [f"{ACME},A001,OLD,,", f"{ACME},A001,NEW,11/15/2025,", f"{ACME},A002,TEMP,,{OCTOBER}"]
    (october.folder / "r.csv").write_text(HEADER + "\n".join(rows))
    october("rebuild", "--as-of", OCTOBER, "--roster", "r.csv")
    october.run(NOVEMBER, "acme.csv", "--roster", "r.csv")
    assert october.query(
        "select advisor_id, household_id from marts.fct_positions "
        "where contract_id in ('A001', 'A002') order by contract_id, valuation_date"
    ) == [("OLD", "HH01"), ("NEW", "HH01"), ("TEMP", "HH02"), ("ADV3", "HH02")]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("A,1,X,,\nB,1,X,,\na.,1,Y,,", "row 4: contract 1 of a. is also on row 2, and neither has"),
        ("A,1,X,2025-01-01,\nA,1,Y,1/1/2025,", "also on row 2, with the same effective_date"),
        ("A,1,X,,2025-06-01\nA,1,Y,2025-06-01,", "row 2, which overlaps it until 2025-06-01"),
        ("A,1,X,2025-06-01,2025-01-01", "row 2: end_date is before effective_date"),
        ("A,1,X,2025-02-30,", "row 2: effective_date"),
        ("A,1,X,soon,", 'row 2: effective_date "soon"'),
        ("A,,X,,", "row 2: contract_id is missing"),
        ("A,1,,,", "gives none of distributor"),
        ("", "no rows"),
    ],
)
def test_a_bad_roster_is_refused_and_nothing_changes(october, rows, message):
    before = october.warehouse.read_bytes()
    (october.folder / "r.csv").write_text(HEADER + rows)
    assert message in october.run(OCTOBER, "acme.csv", "--roster", "r.csv", expect=2).stderr
    assert october.warehouse.read_bytes() == before


def test_a_firm_in_capitals_is_the_same_firm_and_is_billed(october):
    october("rebuild", "--as-of", OCTOBER, *FEES)
    unless = ["fct_income_values"]  # which holds what was sent
    before = october.marts(unless)
    (october.folder / "fees.csv").write_text(
        (october.folder / "fees.csv").read_text().replace("Our Wealth", "our-wealth")
    )
    done = october.run(OCTOBER, "birch.csv", "--mapping", "birch_caps.yml", "--strict", *FEES)
    assert '"OUR WEALTH" is counted as "Our Wealth"' in done.stderr
    assert october.marts(unless) == before


def test_states_are_normalised():
    given = ["tx", "Texas", "N.Y.", "new  york", "US-CA", "Calif.", "Ontario"]
    states = value_contracts(book(*({"state": x} for x in given)), AS_OF)["state"]
    assert states.tolist() == ["TX", "TX", "NY", "NY", "CA", "CA", "Ontario"]


def test_own_columns_pass_through_only_on_request_and_stay_text(october):
    assert "Client HH01" not in str(october.contents())
    awkward = 'a "b" \\ \t{c}\'); --é'
    write_csv(
        october.folder / "r.csv",
        book({"carrier": BIRCH, "contract_id": "B001", 'Tier "x"': awkward}),
    )
    names = [x for name in ("client name", 'Tier "x"', "absent") for x in ("--own-column", name)]
    done = october.run(OCTOBER, *FILES[BIRCH], "--roster", "r.csv", *names)
    own = october.one("select own_columns from marts.fct_positions where contract_id = 'B001'")
    assert json.loads(own) == {"client name": "Client HH01", 'Tier "x"': awkward}
    assert done.stderr.count("No file has anything") == 1


def test_transfers_explain_why_an_advisor_fell(october):
    october.load_all(NOVEMBER)
    october.run(NOVEMBER, "acme_newadv.csv")
    assert_movements_tie(october)
    sql = (ROOT / "analyses" / "why_advisors_aum_fell.sql").read_text()
    rows = october.query(sql)
    change = (
        "select sum(if(valuation_date = ?, 1, -1) * income_value) "
        "from marts.fct_advisor_aum where advisor_id = 'ADV1'"
    )
    [adv1] = [row for row in rows if row[1] == "ADV1"]
    assert adv1[2] == sum(adv1[3:]) == october.one(change, NOVEMBER) < -250_000


def test_carriers_that_value_on_different_days_add_up(desk):
    third, carried = "2025-11-03", ["--carry-forward", 30, *FEES]
    desk.run(OCTOBER, "acme.csv", *carried)
    done = desk.run(third, *FILES[BIRCH], *carried)
    assert f"on {OCTOBER}; carried forward" in done.words

    values = dict(
        desk.query(
            "select carrier, income_value from marts.fct_income_values where household_id = 'HH01'"
        )
    )
    for mart in ("fct_household_aum", "fct_statement_lines", "fct_advisory_fees"):
        assert desk.query(
            f"select income_value, carried_value, oldest_valued_on::varchar from marts.{mart} "
            f"where household_id = 'HH01' and valuation_date = '{third}'"
        ) == [(sum(values.values()), values[ACME], OCTOBER)]
    assert desk.one("select bool_and(is_complete) from marts.fct_statement_lines")
    desk("report")
    assert "and are carried forward" in (desk.folder / "income_value_report.html").read_text()

    desk.run(DECEMBER, "acme.csv", *carried)  # Birch is now too old to carry
    assert desk.query(
        "select contracts_valued, contracts_unreported from marts.fct_distributor_aum "
        f"where valuation_date = '{DECEMBER}'"
    ) == [(20, 20)]
    assert_movements_tie(desk)


def test_a_late_carriers_movement_runs_from_its_own_last_valuation(october, tmp_path):
    alone = october.with_files(tmp_path / "alone")
    alone.run(OCTOBER, *FILES[BIRCH])
    alone.run(DECEMBER, *FILES[BIRCH])
    october.run(NOVEMBER, "acme.csv", "--carry-forward", 45)
    october.load_all(DECEMBER)

    sql = (
        f"from marts.fct_value_movements where carrier = '{BIRCH}' "
        "and valuation_date = ? order by all"
    )
    assert october.query(sql, DECEMBER) == alone.query(sql, DECEMBER) != []
    assert october.query(
        f"select distinct movement_type, closing_value - opening_value, payments from ({sql})",
        NOVEMBER,
    ) == [("carried", 0, 0)]
    assert_movements_tie(october)
