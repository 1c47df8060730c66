"""A warehouse of each released format still opens whole. Never regenerate these files."""

import gzip

import pytest

from support import DATA, WORKED, contents, income_value, query, run
from support.close import ACME, BIRCH, CEDAR, DECEMBER, FEES, FILES, NOVEMBER, OCTOBER
from support.serving import serving


def unpacked(name, path):
    path.write_bytes(gzip.decompress((DATA / f"{name}.duckdb.gz").read_bytes()))
    return path


def lost_rows(before, after):
    """A mart may gain columns at its end. `audit_results` holds only the latest."""
    return [
        name
        for name in before.keys() - {"marts.audit_results", "meta.format"}
        for row in before[name]
        if row not in [now[: len(row)] for now in after[name]]
    ]


def test_format_1_opens_whole_and_takes_a_new_month(tmp_path):
    warehouse = unpacked("format_1", tmp_path / "w.duckdb")
    before = contents(warehouse)

    assert "$169,060.93" in income_value("explain", "W01", "--warehouse", warehouse).stdout
    run(warehouse, WORKED, "--carrier", "Acme", "--cpi-rate", 3, as_of="2012-02-20")

    after = contents(warehouse)
    assert (before["meta.format"], after["meta.format"]) == ([(1,)], [(4,)])
    assert len(before["marts.fct_income_values"]) == 58
    assert lost_rows(before, after) == []
    continuing = "select count(*) from marts.fct_value_movements where movement_type = 'continuing'"
    assert query(warehouse, continuing) == [(58,)]


# Made at 905adc7 from data/close: Acme in cents, Birch, and then Acme with fees, on October; and
# Acme with fees on November.
QUARTER = "format_1_quarter"


def test_format_1_is_read_without_being_changed(desk):
    stored = unpacked(QUARTER, desk.warehouse).read_bytes()
    status = desk.json("status")
    assert [x["state"] for x in status["dates"][1]["carriers"]] == ["ok", "late"]
    in_cents, _, mended, _ = (run["run_id"] for run in status["runs"])

    assert "$768.73 MO" in desk("explain", "A001", "--run", mended).stdout
    assert "were replaced before" in desk("explain", "A001", "--run", in_cents, expect=2).stderr
    assert "(payments)" in desk.run(DECEMBER, "acme_cents.csv", "--dry-run").words
    assert desk.warehouse.read_bytes() == stored


def test_format_1_migrates_and_its_dates_remember_their_fees(desk, tmp_path):
    before = contents(unpacked(QUARTER, desk.warehouse))
    desk.run(DECEMBER, "acme.csv")
    assert lost_rows(before, desk.contents()) == []
    desk("undo")

    desk.run(OCTOBER, *FILES[CEDAR])

    fresh = desk.with_files(tmp_path / "fresh")
    fresh.load_all(OCTOBER, *FEES)
    fresh.run(NOVEMBER, "acme.csv", *FEES)
    unless = ["fct_income_values"]  # whose stored rows have no `file_kind`
    assert desk.marts(unless) == fresh.marts(unless)
    desk("undo")
    desk("undo")
    assert desk.one("select max(valuation_date)::varchar from marts.carrier_loads") == OCTOBER
    assert "use `withdraw" in desk("undo", expect=2).stderr


def test_fees_that_format_1_did_not_store_are_never_guessed(desk):
    before = contents(unpacked(QUARTER, desk.warehouse))
    (desk.folder / "fees.csv").rename(desk.folder / "moved.csv")
    refusal = desk.run(NOVEMBER, *FILES[BIRCH], expect=2).stderr
    assert f"rebuild --as-of {NOVEMBER}` with --fee-schedules FILE" in refusal
    assert desk.contents() == before
    desk("rebuild", "--as-of", NOVEMBER, "--fee-schedules", "moved.csv")
    desk.run(NOVEMBER, *FILES[BIRCH])


def test_format_2_opens_whole_with_its_history(desk, tmp_path):
    """From data/close: all three with fees on October; on November, Cedar marked as gone, half of
    Acme accepted, its other half added, and then the file in cents."""
    before = contents(unpacked("format_2", desk.warehouse))
    status = desk.json("status")
    assert [x["state"] for x in status["dates"][1]["carriers"]] == ["doubtful", "late", "gone"]
    assert "payment_amount 768.73 to 76873" in desk("diff").words

    desk.run(DECEMBER, "acme.csv")
    assert lost_rows(before, desk.contents()) == []

    desk("undo")
    desk("undo")
    fresh = desk.with_files(tmp_path / "fresh")
    fresh.load_all(OCTOBER, *FEES)
    fresh.run(NOVEMBER, "acme.csv")
    fresh("mark-gone", CEDAR, "--as-of", NOVEMBER)
    # A stored date gains later marts, dimensions and wording when it is rebuilt.
    unless = [
        "fct_carrier_shares",
        "fct_statement_contracts",
        "fct_fee_tiers",
        "fct_other_assets",
        "fct_statement_lines",
    ]
    assert desk.marts(unless) == fresh.marts(unless)
    desk("rebuild", "--as-of", OCTOBER)
    assert desk.marts() == fresh.marts()
    assert desk.one("select count(*) from history.loads where carrier = ?", ACME) == 4


def test_format_3_opens_whole_with_its_views(desk):
    """From data/close: all three with fees on October, and Acme with a roster on November."""
    before = contents(unpacked("format_3", desk.warehouse))
    latest = "select valuation_date::varchar, count(*) from marts.fct_latest_positions group by 1"
    assert desk.query(latest) == [(NOVEMBER, 20)]
    desk("statements", "--as-of", OCTOBER, "--household", "HH01", "--out", "out")

    desk.run(DECEMBER, "acme.csv")
    assert lost_rows(before, desk.contents()) == []
    assert desk.query(latest) == [(DECEMBER, 20)]


@pytest.mark.parametrize("name", sorted(x.name.split(".")[0] for x in DATA.glob("format_*.gz")))
def test_the_explorer_opens_each_format_without_changing_it(name, tmp_path):
    stored = (warehouse := unpacked(name, tmp_path / "w.duckdb")).read_bytes()
    with serving(warehouse) as site:
        values = site.every_page()
    assert len(values) == 5 and values == sorted(values, reverse=True)
    assert warehouse.read_bytes() == stored
