"""The summary, `diff` and `status` say what a change did to the published figures."""

import os
import time

import pytest

from income_value.cli.display import dollars
from income_value.jobs.history.diff import difference
from support import read_text_table
from support.close import ACME, BIRCH, CEDAR, FEES, FILES, NOVEMBER, OCTOBER

ROSTER = "carrier,contract_id,advisor_id\nAcme Life,A001,{}\n"


def by_advisor(desk):
    return dict(
        desk.query(
            "select (distributor, advisor_id), income_value from marts.fct_advisor_aum "
            "where valuation_date = ?",
            NOVEMBER,
        )
    )


def roster(desk, advisor):
    (desk.folder / "roster.csv").write_text(ROSTER.format(advisor))
    return ["--roster", "roster.csv"]


def with_values(desk, **columns):
    return desk.edited("acme.csv", lambda rows: rows.assign(reported_value="1000", **columns))


@pytest.mark.parametrize(
    ("change", "choices"),
    [
        (lambda desk: desk.run(NOVEMBER, *FILES[BIRCH]), []),
        (lambda desk: desk.run(NOVEMBER, "acme_cents.csv"), []),
        (lambda desk: desk("withdraw", "--as-of", NOVEMBER), None),
        (lambda desk: desk("mark-gone", CEDAR, "--as-of", NOVEMBER), [f"{CEDAR}: marked as gone"]),
        (
            lambda desk: desk("rebuild", "--as-of", NOVEMBER, *roster(desk, "R2")),
            ["roster: replaced"],
        ),
        (
            lambda desk: desk("rebuild", "--as-of", NOVEMBER, "--carry-forward", 0),
            ["carry_forward_days: 45 to 0"],
        ),
    ],
    ids=["late", "restated", "withdrawn", "gone", "roster", "setting"],
)
def test_diff_is_the_change_in_each_advisors_positions(october, change, choices):
    october.run(NOVEMBER, "acme.csv", "--carry-forward", 45, *roster(october, "R1"))
    before = by_advisor(october)
    change(october)
    after = by_advisor(october)

    found = difference(october.warehouse)

    moved = {x: after.get(x, 0) - before.get(x, 0) for x in {*before, *after}}
    assert found.advisors
    assert {(x["distributor"], x["advisor_id"]): x["difference"] for x in found.advisors} == {
        x: amount for x, amount in moved.items() if amount
    }
    assert f"Total {dollars(sum(moved.values()), signed=True)}" in october("diff").words
    assert choices is None or found.choices == choices


def test_a_run_says_when_it_replaces_a_dates_table(october):
    printed = [
        october.run(OCTOBER, "acme.csv", *roster(october, advisor), *FEES).words
        for advisor in ("R1", "R1", "R2")
    ]
    assert ["Replaced the date's roster" in x for x in printed] == [False, False, True]
    assert "Replaced the date's fee" not in printed[-1]


def test_status_names_a_table_that_is_newer_than_a_date_used(desk):
    (desk.folder / "income_value.yml").write_text("roster: roster.csv\ncorrections: fixes.csv")
    fixes = desk.folder / "fixes.csv"
    fixes.write_text("carrier,contract_id,column,value,reason\n")
    roster(desk, "R1")
    desk.run(OCTOBER, "acme.csv")
    os.utime(fixes, (time.time() + 60,) * 2)
    assert "NEWER" not in desk("status").words

    roster(desk, "R2")
    fixes.write_text(fixes.read_text() + f"{ACME},A001,premium,1000,Agreed\n")
    assert f"NEWER roster.csv is newer than what {OCTOBER} used; `rebuild`" in desk("status").words
    desk("rebuild", "--as-of", OCTOBER)
    assert desk.json("status")["dates"][0]["newer_tables"] == {"corrections": "fixes.csv"}
    desk.run(OCTOBER, "acme.csv")
    assert "NEWER" not in desk("status").words


def test_the_summary_leads_with_the_total_of_the_values_that_are_preferred(desk):
    printed = desk.run(OCTOBER, with_values(desk), "--prefer", "reported").words
    assert printed.startswith(f"As of {OCTOBER} Total value $20,000.00")
    assert f"{ACME} 20 $20,000.00" in printed

    printed = desk.run(NOVEMBER, *FILES[BIRCH], "--prefer", "reported").words
    assert f"MISSING {ACME}, last $20,000.00" in printed
    last = "select last_reported_value from marts.fct_carrier_coverage where is_missing"
    assert desk.one(last) == 20_000


@pytest.mark.parametrize(
    ("dated", "doubts"), [("2025-11-28", []), (OCTOBER, ["value_dates"]), (None, [])]
)
def test_reported_values_show_their_age(desk, dated, doubts):
    desk.run(OCTOBER, with_values(desk, reported_value_date=dated and OCTOBER))
    desk.run(NOVEMBER, with_values(desk, reported_value_date=dated))
    assert [check for *_, check in desk.doubts()] == doubts


@pytest.mark.parametrize(("paid", "doubts"), [("9000", ["payments_to_date"]), ("9900", [])])
def test_payments_to_date_show_a_file_that_is_sent_again(desk, paid, doubts):
    desk.run(OCTOBER, with_values(desk, payments_to_date="9000"))
    desk.run(NOVEMBER, with_values(desk, payments_to_date=paid))
    assert [check for *_, check in desk.doubts()] == doubts


def test_a_doubt_names_a_few_contracts_and_a_held_run_lists_them_all(october):
    cut_short = october.edited("acme.csv", lambda rows: rows[:10])
    held = october.run(NOVEMBER, cut_short, "--strict", "--doubts-out", "doubts.csv", expect=1)
    assert "Contracts: A011, A012, A013 and 7 more" in held.words
    listed = read_text_table(october.folder / "doubts.csv")
    assert listed["contract_id"].tolist() == [f"A{n:03}" for n in range(11, 21)]

    october.run(NOVEMBER, cut_short)
    assert "Contracts: A011" in october("status").words
    assert october.one("select count(*) from marts.doubted_contracts") == 10
    october("undo")
    assert october.one("select count(*) from marts.doubted_contracts") == 0
