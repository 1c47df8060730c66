"""Whatever ids the contracts take, with the events given, every figure is as it would have been."""

import random

import pandas as pd
import pytest

from support import read_text_table, write_csv
from support.close import DECEMBER, JANUARY, NOVEMBER, OCTOBER, Desk

DAYS = [OCTOBER, NOVEMBER, DECEMBER, JANUARY]
STAYING = 3  # a contract for each carrier, so that each has a file to send
FIGURES = [
    "select columns(* exclude (missing_carriers)) from marts.fct_advisor_aum",
    "from marts.fct_advisor_movements",
    "from marts.fct_household_movements",
    "select valuation_date, movement_type, count(*) from marts.fct_value_movements group by all",
    "select known_on, event, event_date, detail, count(*) from marts.fct_contract_events "
    "where event != 'renumbered' group by all",
]


def lives(contracts, chance):
    """Each date's book. Contracts come, go, skip a file, are rejected, die and change hands."""
    contracts = contracts.assign(carrier=["ABC"[at % 3] for at in contracts.index])
    contracts = contracts.assign(primary_death_date=None, issue_date="2025-10-15")
    books = {}
    for day in DAYS:
        contracts = contracts.copy()
        contracts.loc[chance.choice(contracts.index), "primary_death_date"] = day[:8] + "05"
        contracts.loc[chance.choice(contracts.index), "advisor_id"] = f"ADV{day}"
        book = contracts.drop(index=chance.sample(list(contracts.index[STAYING:]), 6))
        book.loc[chance.sample(list(book.index[STAYING:]), 2), "primary_gender"] = "?"
        books[day] = book
    return books


def renumbered(books, chance):
    """Some new ids each month, some with another carrier, and one takeover."""
    ids = {x.Index: (x.carrier, x.contract_id) for b in books.values() for x in b.itertuples()}
    events, renumbered_books = [], {OCTOBER: books[OCTOBER]}
    takeover, buyer = chance.choice(DAYS[1:]), chance.choice("BD")
    for day in DAYS[1:]:
        for at in chance.choices(sorted(ids), k=15):
            carrier, contract_id = ids[at]
            ids[at] = chance.choice([carrier, "B"]) if at >= STAYING else carrier, f"{contract_id}x"
            events.append((carrier, contract_id, "renumbered", day[:8] + "10", *ids[at]))
        if day == takeover:
            events.append(("A", None, "renumbered", day[:8] + "20", buyer, None))
            ids = {at: (buyer if x == "A" else x, y) for at, (x, y) in ids.items()}
        book = books[day].copy()
        book[["carrier", "contract_id"]] = [ids[at] for at in book.index]
        renumbered_books[day] = book
    columns = ["carrier", "contract_id", "event", "event_date", "new_carrier", "new_contract_id"]
    return renumbered_books, pd.DataFrame(events, columns=columns)


def figures(desk, books, *options):
    for day, book in books.items():
        desk.run(day, write_csv(desk.folder / "book.csv", book), *options, "--roster", "owners.csv")
    deaths = desk.json("deaths")["totals"]
    return [*(desk.query(f"{query} order by all") for query in FIGURES), deaths]


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_new_ids_change_no_total_and_no_part_of_a_movement(desk, tmp_path, seed):
    chance, other = random.Random(seed), Desk.with_files(tmp_path / "other")
    books = lives(read_text_table(desk.folder / "acme.csv"), chance)
    new_books, events = renumbered(books, chance)
    roster = books[OCTOBER][["carrier", "contract_id"]][::3].assign(advisor_id="ROSTERED")
    for folder in (desk.folder, other.folder):
        write_csv(folder / "owners.csv", roster)

    expected = figures(desk, books)
    found = figures(other, new_books, "--events", write_csv(other.folder / "events.csv", events))

    assert {"new", "exited", "left_out", "returned", "rejected"} <= {x[1] for x in expected[3]}
    for found_rows, expected_rows in zip(found, expected, strict=True):
        assert found_rows == expected_rows
