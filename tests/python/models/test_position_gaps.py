"""What a date's positions lack, and whose it is."""

from datetime import date

import duckdb
import pytest

from income_value.warehouse.later_marts import position_gaps
from income_value.warehouse.store import open_for_reading
from support.close import ACME, BIRCH, CEDAR, DECEMBER, NOVEMBER

ROSTER = """carrier,contract_id,distributor,advisor_id,household_id
Acme Life,A001,Ours,ANN,H1
BIRCH LIFE,{birch},Ours,BOB,H2
Heron Life,N1,OURS,CAL,H3
Heron Life,N2,,DEB,HH03
Heron Life,N3,,EVE,NOBODYS
"""


@pytest.fixture
def gaps(october):
    """In November, Acme has a rejected row, Birch and Cedar are late, and Heron has never sent."""
    birch = october.one("select min(contract_id) from marts.fct_positions where carrier = ?", BIRCH)
    (october.folder / "roster.csv").write_text(ROSTER.format(birch=birch))
    book = october.edited("acme.csv", lambda rows: rows.iloc[[0, *rows.index]])  # A001 twice
    october.run(NOVEMBER, book, "--roster", "roster.csv")
    return october


def rows_on(desk, day):
    with open_for_reading(desk.warehouse) as connection:
        return connection.sql(f"from {position_gaps(connection, date.fromisoformat(day))}").df()


def test_each_gap_has_the_rosters_owner_and_adds_up_to_the_aum_marts(gaps):
    rows = rows_on(gaps, NOVEMBER)
    owned = rows[rows["advisor_id"].isin(["ANN", "BOB", "CAL", "DEB", "EVE"])]
    household_of = "select min(distributor) from marts.fct_positions where household_id = 'HH03'"
    assert sorted(zip(owned["advisor_id"], owned["gap"], owned["distributor"], strict=True)) == [
        *[("ANN", "rejected", "Ours")] * 2,
        ("BOB", "unreported", "Ours"),
        ("CAL", "awaited", "Ours"),
        ("DEB", "awaited", gaps.one(household_of)),
    ]
    assert set(rows["carrier"]) == {ACME, BIRCH, CEDAR, "Heron Life"}
    assert gaps.query(
        "select advisor_key, count(reasons), coalesce(sum(unreported_value), 0) "
        "from marts.fct_position_gaps where gap != 'awaited' group by all order by all"
    ) == gaps.query(
        "select advisor_key, rows_rejected, unreported_value from marts.fct_advisor_aum "
        "where rows_rejected + contracts_unreported > 0 order by all"
    )


def test_a_warehouse_from_before_the_mart_reads_the_same_and_then_gains_it(gaps):
    def november():
        rows = rows_on(gaps, NOVEMBER).sort_index(axis=1).astype(str)
        return sorted(map(str, rows.to_numpy().tolist()))

    built = november()
    with duckdb.connect(gaps.warehouse) as connection:
        connection.execute("drop table marts.fct_position_gaps")
    assert november() == built
    gaps.run(DECEMBER, "acme.csv")
    stored = "select count(*) from marts.fct_position_gaps where valuation_date = ?"
    assert gaps.one(stored, NOVEMBER) == len(built) and november() == built
