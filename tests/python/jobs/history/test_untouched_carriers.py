"""One carrier's file leaves the others' rows alone, unless it changes what they say."""

import pandas as pd
import pytest

from support import read_text_table, write_csv
from support.close import ACME, NOVEMBER, OCTOBER, after_a_shared_step

LATE = "Late Life"
MARKED = {
    "fct_positions": "branch",
    "fct_value_movements": "movement_type",
    "fct_contract_events": "reason",
    "load_checks": "message",
}


def late_book(desk, copies=1, **columns):
    book = read_text_table(desk.folder / "acme.csv").assign(carrier=LATE, **columns)
    books = [book.assign(contract_id=f"L{n}" + book["contract_id"]) for n in range(copies)]
    return write_csv(desk.folder / "late.csv", pd.concat(books))


@pytest.fixture
def november(built_once, october):
    """From Acme alone, which has lost A001."""

    def step(desk):
        desk.run(NOVEMBER, desk.edited("acme.csv", lambda x: x[x["contract_id"] != "A001"]))

    return after_a_shared_step(built_once, "november_less_one", october, step)


def mark(desk):
    for mart, column in MARKED.items():
        desk.execute(f"update marts.{mart} set {column} = 'marked'")


def marked(desk):
    return {
        desk.one(
            f"select count(*) > 0 from marts.{mart} "
            f"where {column} = 'marked' and valuation_date = '{NOVEMBER}'"
        )
        for mart, column in MARKED.items()
    }


def assert_is_as_if_rebuilt(desk):
    found = desk.marts()
    desk("rebuild", "--as-of", NOVEMBER)
    assert desk.marts() == found


@pytest.mark.parametrize("day", [OCTOBER, NOVEMBER])
def test_a_late_file_and_its_undoing_write_no_other_carriers_rows(november, day):
    mark(november)
    november.run(day, late_book(november))
    november("undo")
    assert marked(november) == {True}

    november("rebuild", "--as-of", NOVEMBER)
    assert marked(november) == {False}


def test_a_file_that_comes_with_a_new_setting_reaches_every_carrier(november):
    mark(november)
    november.run(NOVEMBER, late_book(november), "--carry-forward", 45)
    assert marked(november) == {False}


@pytest.mark.parametrize("day", [OCTOBER, NOVEMBER])
def test_a_late_file_can_settle_how_the_others_distributor_is_spelt(november, day):
    [(firm,), *_] = november.query(
        f"select distributor from marts.fct_positions where carrier = '{ACME}' order by 1"
    )
    november.run(day, late_book(november, copies=4, distributor=f"{firm}."))

    spellings = "select distinct distributor from marts.fct_positions where valuation_date = ?"
    assert (f"{firm}.",) in november.query(spellings, day)
    assert (firm,) not in november.query(spellings, day)
    assert_is_as_if_rebuilt(november)


def test_a_late_file_can_hold_a_contract_that_another_carrier_has_lost(october):
    (october.folder / "events.csv").write_text(
        "carrier,contract_id,event,event_date,new_carrier,new_contract_id\n"
        f"{ACME},A001,renumbered,2025-11-10,{LATE},L0A001"
    )
    without = october.edited("acme.csv", lambda book: book[book["contract_id"] != "A001"])
    october.run(NOVEMBER, without, "--events", "events.csv")
    october.run(NOVEMBER, late_book(october))

    assert october.query(
        "select carrier, movement_type from marts.fct_value_movements "
        "where contract_id in ('A001', 'L0A001')"
    ) == [(LATE, "continuing")]
    assert_is_as_if_rebuilt(october)


def test_the_others_keep_their_doubts_and_can_gain_one_from_a_late_file(october):
    october.run(NOVEMBER, "acme_cents.csv")
    doubts = october.doubts()
    named = october.query("from marts.doubted_contracts order by all")
    assert named and (NOVEMBER, ACME, "payments") in doubts

    october.run(NOVEMBER, october.edited("acme.csv", lambda book: book.assign(carrier=LATE)))

    gained = october.doubts().items() - doubts.items()
    assert {key for key, _ in gained} == {(NOVEMBER, x, "other_carrier") for x in (ACME, LATE)}
    assert october.query("from marts.doubted_contracts order by all") == named
    assert_is_as_if_rebuilt(october)


def test_a_late_file_is_told_which_of_the_others_lost_contracts_it_seems_to_hold(november):
    said = november.run(NOVEMBER, late_book(november)).stderr
    assert f"A001 of {ACME} has the same terms as L0A001 of {LATE}" in said


@pytest.mark.parametrize("spelling", [ACME, ACME.upper()])
def test_an_event_that_matches_no_contract_is_there_once_after_a_late_file(october, spelling):
    (october.folder / "events.csv").write_text(
        f"carrier,contract_id,event,event_date\n{spelling},A999,ended,2025-11-10"
    )
    october.run(NOVEMBER, "acme.csv", "--events", "events.csv")
    october.run(NOVEMBER, late_book(october))

    details = "select detail from marts.fct_contract_events where contract_id = 'A999'"
    assert october.query(details) == [("not_in_files",)]
