"""Mistakes come out, and nothing is lost with them."""

import duckdb
import pytest

from support import read_text_table
from support.close import ACME, BIRCH, CEDAR, DECEMBER, FEES, FILES, NOVEMBER, OCTOBER


def total(desk, day, mart="fct_income_values"):
    return desk.one(f"select sum(income_value) from marts.{mart} where valuation_date = ?", day)


def test_undo_goes_back_a_run_at_a_time_and_each_run_can_still_be_read(october):
    good_run, good, value = october.latest_run(), october.marts(), total(october, OCTOBER)
    october.run(OCTOBER, "acme_cents.csv", *FEES)
    bad_run, bad = october.latest_run(), october.marts()
    october.run(NOVEMBER, "acme_inc.csv")

    assert "Nothing was written" in october("undo", "--dry-run").words
    october("undo")
    assert october.marts() == bad
    assert f"Taken back {bad_run}" in october("undo", "--reason", "in cents").words
    assert october.marts() == good

    for run_id, factor in [(good_run, 1), (bad_run[:8], 100)]:
        explained = october("explain", "A001", "--run", run_id).stdout
        assert f"${768.73 * factor:,.2f} MO" in explained and run_id in explained
    october("export", "--run", bad_run, "--out", "then.csv")
    then = read_text_table(october.folder / "then.csv").astype({"income_value": float})
    assert len(then) == 60 and then["income_value"].sum() > 30 * value
    assert "has no run" in october("explain", "A001", "--run", "ffffffff", expect=2).stderr

    october("undo")
    assert october.marts() == {}
    assert "no run to take back" in october("undo", expect=2).stderr
    assert "holds no values" in october("report", expect=2).stderr


def test_a_renamed_carrier_and_a_stray_date_can_be_withdrawn(october):
    october.run(DECEMBER, "acme.csv")
    before = october.marts()
    october.run(OCTOBER, "acme_inc.csv")
    october.run("2025-12-01", "acme.csv", *FEES)
    assert (OCTOBER, "Acme Life Inc", "other_carrier") in october.doubts()

    refusal = october("withdraw", "--as-of", OCTOBER, "--carrier", "Acme Inc", expect=2)
    assert 'Is it "Acme Life Inc"?' in refusal.stderr
    assert "has no values of" in october("withdraw", "--as-of", NOVEMBER, expect=2).stderr
    october("withdraw", "--as-of", OCTOBER, "--carrier", "Acme Life Inc")
    october("withdraw", "--as-of", "2025-12-01")

    assert october.marts() == before
    assert october.one("select count(*) from history.fct_income_values") == 40


def test_parts_are_added_and_a_part_sent_twice_counts_once(october):
    whole = october.marts()
    spoilt = october.edited(
        "acme_half.csv", lambda x: x.assign(primary_gender=["?", *x["primary_gender"][1:]])
    )
    october.run(OCTOBER, spoilt)
    october.run(OCTOBER, "acme_part2.csv", "--add")
    loads = "select contracts_valued, rows_rejected from marts.carrier_loads where carrier = ?"
    assert october.query(loads, ACME) == [(19, 1)]

    done = october.run(OCTOBER, "acme_half.csv", "--add", "--strict")

    assert "Rows read 10 Valued 10 Rejected 0" in done.words
    assert october.marts() == whole
    assert "INCOME VALUE = $" in october("explain", "A011").stdout


def test_a_date_remembers_its_groups_and_tables(desk):
    def fee():
        return desk.query(
            "select annual_fee from marts.fct_advisory_fees where household_id = 'HH01'"
        )

    statutory = ["--statutory-rate", 5, "--statutory-table", "A2000"]
    desk.run(OCTOBER, "acme.csv", *FEES, "--commutation-rate", 4, *statutory)
    for name in ("fees.csv", "assets.csv"):
        (desk.folder / name).unlink()
    desk.run(OCTOBER, *FILES[BIRCH])
    assets = desk.one(
        "select 800000 + sum(income_value) from marts.fct_income_values where household_id = 'HH01'"
    )
    assert float(fee()[0][0]) == round(10_000 + 0.0075 * (float(assets) - 1e6), 2)
    assert desk.query("select distinct commutation_rate_pct from marts.fct_contract_measures") == [
        (4,)
    ]
    assert desk.one("select count(statutory_reserve) from marts.fct_payout_reserves") == 40

    (desk.folder / "flat.csv").write_text("from_assets,annual_rate_pct\n0,0.5")
    desk("rebuild", "--as-of", OCTOBER, "--fee-schedules", "flat.csv")
    assert float(fee()[0][0]) == round(0.005 * float(assets), 2)

    desk.run(OCTOBER, *FILES[CEDAR], "--without", "statements")
    assert fee() == []
    desk("rebuild", "--as-of", OCTOBER, "--with", "statements")
    assert fee() == [(None,)]


def test_a_carrier_is_missing_everywhere_until_it_reports_or_is_gone(november):
    def missing():
        [(aum, value)] = november.query(
            "select missing_carriers, unreported_value from marts.fct_distributor_aum "
            f"where valuation_date = '{DECEMBER}'"
        )
        november("report")
        page = (november.folder / "income_value_report.html").read_text()
        december = november.json("status")["dates"][-1]
        states = {x["carrier"]: x["state"] for x in december["carriers"]}
        names = [x for x in (BIRCH, CEDAR) if x in (aum or "")]
        assert names == [x for x in (BIRCH, CEDAR) if f"{x} is missing" in page]
        assert names == [x for x in (BIRCH, CEDAR) if states[x] == "late"]
        for mart in ("fct_statement_lines", "fct_advisory_fees"):
            complete = f"select bool_and(is_complete) from marts.{mart} where valuation_date = ?"
            assert november.one(complete, DECEMBER) == (not names)
        return names, value

    def load_value(day, carrier):
        sql = (
            "select income_value from marts.carrier_loads where valuation_date = ? and carrier = ?"
        )
        return november.one(sql, day, carrier)

    assert f"MISSING {BIRCH}" in november.run(DECEMBER, "acme.csv", *FEES).words
    fees = november.marts()["fct_advisory_fees"]
    assert missing() == ([BIRCH, CEDAR], load_value(OCTOBER, BIRCH) + load_value(OCTOBER, CEDAR))

    november("mark-gone", CEDAR, "--as-of", NOVEMBER)
    assert f"Also rebuilt {DECEMBER}" in november.run(NOVEMBER, *FILES[BIRCH]).words
    assert missing() == ([BIRCH], load_value(NOVEMBER, BIRCH))
    assert set(november.marts()["fct_advisory_fees"]) <= set(fees)

    november.run(DECEMBER, *FILES[BIRCH])
    assert missing() == ([], 0)
    assert total(november, DECEMBER, "fct_statement_lines") == total(november, DECEMBER)
    november("withdraw", "--as-of", NOVEMBER, "--carrier", CEDAR)
    assert missing()[0] == [CEDAR]


def test_a_restatement_rebuilds_no_further_than_it_reaches(november):
    november.run(DECEMBER, "acme.csv")
    done = november.json("run", "acme_newadv.csv", "--as-of", OCTOBER, "--curve", "curves.csv")
    assert done["other_dates"] == [NOVEMBER]


def test_diff_shows_a_restatement_by_contract_and_advisor(october):
    assert "has been restated" in october("diff", expect=2).stderr
    first = october.latest_run()
    by_advisor = "select advisor_id, income_value from marts.fct_advisor_aum"
    before = dict(october.query(by_advisor))
    edited = october.edited("acme_newadv.csv", lambda x: x[:-1].replace("768.73", "800"))
    october.run(OCTOBER, edited)
    after = dict(october.query(by_advisor))
    october.run(NOVEMBER, "acme.csv")

    words = october("diff", "--out", "diff.csv").words

    assert "Changed 5 contracts" in words and "Removed 1 contract," in words
    assert "A001 payment_amount 768.73 to 800; advisor_id ADV2 to ADV9" in words
    moved = {x: after.get(x, 0) - before.get(x, 0) for x in after}
    for advisor in ("ADV1", "ADV2", "ADV9"):
        assert f"{'+' if moved[advisor] > 0 else '-'}${abs(moved[advisor]):,}" in words
    rows = read_text_table(october.folder / "diff.csv")
    assert round(rows["difference"].astype(float).sum(), 2) == float(sum(moved.values()))
    october.run(OCTOBER, "acme.csv")
    for flag in ("--since-run", "--since"):
        assert "No contract differs" in october("diff", flag, first).words


def test_forget_leaves_no_trace_of_old_dates_and_keeps_the_users_own(desk, tmp_path):
    secret = "ONLY-IN-OCTOBER-7"
    old = desk.edited(
        "acme.csv", lambda x: x.replace("A001", secret).replace("HH01", "HH" + secret)
    )
    (desk.folder / "old_assets.csv").write_text(
        f"distributor,household_id,other_assets\n,{secret},1"
    )
    for _ in range(2):
        desk.run(OCTOBER, old, "--other-assets", "old_assets.csv")
    desk.run(NOVEMBER, "acme.csv", *FEES)
    with duckdb.connect(desk.warehouse) as connection:
        connection.execute("create table mine as select 7; create view marts.my_view as from mine")
    desk.warehouse.chmod(0o640)
    assert secret in str(desk.contents())

    assert "--yes" in desk("forget", "--before", NOVEMBER, expect=2).stderr
    assert f"Would drop {OCTOBER}" in desk("forget", "--before", NOVEMBER, "--dry-run").words
    assert f"Dropped {OCTOBER}." in desk("forget", "--before", NOVEMBER, "--yes").words

    assert secret not in str(desk.contents()) and "2025, 10, 31" not in str(desk.contents())
    assert secret.encode() not in desk.warehouse.read_bytes()
    assert (desk.query("from marts.my_view"), desk.warehouse.stat().st_mode & 0o777) == (
        [(7,)],
        0o640,
    )
    assert "cannot be taken back" in desk("undo", expect=2).stderr
    fresh = desk.with_files(tmp_path / "fresh")
    fresh.run(NOVEMBER, "acme.csv", *FEES)
    desk("rebuild", "--as-of", NOVEMBER)
    assert desk.marts() == fresh.marts()


def test_an_rmd_run_is_kept_and_taken_back_like_any_other(desk):
    desk.uses_dbt = True
    runs = []
    for seed in (1, 2):
        desk("sample", "--book", "rmd", "--size", 30, "--seed", seed, "--out", "rmd.csv")
        desk("rmd", "rmd.csv", "--as-of", DECEMBER)
        runs.append((desk.latest_run(), desk.marts()))
    contract = desk.one("select min(contract_id) from marts.fct_entire_interests")
    carrier = desk.one(
        "select carrier from marts.fct_entire_interests where contract_id = ?", contract
    )
    explained = desk("explain", contract, "--carrier", carrier).stdout

    desk("undo")

    assert desk.marts() == runs[0][1] != runs[1][1]
    assert desk("explain", contract, "--carrier", carrier, "--run", runs[1][0]).stdout == explained


@pytest.mark.parametrize("command", [["undo"], ["withdraw", "--as-of", OCTOBER], ["status"]])
def test_no_warehouse_is_made_by_a_correction(desk, command):
    assert "There is no warehouse" in desk(*command, expect=3).stderr
    assert list(desk.folder.glob("*.duckdb*")) == []
