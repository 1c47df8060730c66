"""One carrier's file leaves the others' rows alone, unless it changes what they say."""

import pandas as pd
import pytest

from support import read_text_table, write_csv
from support.close import ACME, NOVEMBER, OCTOBER

LATE = "Late Life"
MARKED = {"fct_positions": "branch", "fct_value_movements": "movement_type"}


def late_book(desk, copies=1, **columns):
    book = read_text_table(desk.folder / "acme.csv").assign(carrier=LATE, **columns)
    books = [book.assign(contract_id=f"L{n}" + book["contract_id"]) for n in range(copies)]
    return write_csv(desk.folder / "late.csv", pd.concat(books))


def mark(desk):
    for mart, column in MARKED.items():
        desk.execute(f"update marts.{mart} set {column} = 'marked' where carrier = '{ACME}'")


def marked(desk):
    return [
        desk.one(
            f"select count(*) > 0 from marts.{mart} "
            f"where {column} = 'marked' and valuation_date = '{NOVEMBER}'"
        )
        for mart, column in MARKED.items()
    ]


def assert_is_as_if_rebuilt(desk):
    found = desk.marts()
    desk("rebuild", "--as-of", NOVEMBER)
    assert desk.marts() == found


@pytest.mark.parametrize("day", [OCTOBER, NOVEMBER])
def test_a_late_file_and_its_undoing_write_no_other_carriers_rows(november, day):
    mark(november)
    november.run(day, late_book(november))
    november("undo")
    assert marked(november) == [True, True]

    november("rebuild", "--as-of", NOVEMBER)
    assert marked(november) == [False, False]


def test_a_file_that_comes_with_a_new_setting_reaches_every_carrier(november):
    mark(november)
    november.run(NOVEMBER, late_book(november), "--carry-forward", 45)
    assert marked(november) == [False, False]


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
