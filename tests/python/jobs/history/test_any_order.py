"""After any order of changes, the marts are those of the surviving files loaded in date order."""

import copy
import random

import pandas as pd
import pytest

from support import read_text_table, write_csv
from support.close import DECEMBER, FEES, JANUARY, NOVEMBER, OCTOBER, Desk

DAYS = [OCTOBER, NOVEMBER, DECEMBER, JANUARY]
CARRIERS = ["Acme Life", "O'Birch", "Cedar"]
CHOICES = {
    "none": [],
    "fees": FEES,
    "shocks": ["--with", "shocks", "--prefer", "reported"],
    "carried": ["--carry-forward", 45],
    "roster": ["--roster", "roster.csv", "--carry-forward", 45],
}


def write_roster(desk):
    """Some of each carrier's contracts, of which half change advisor in December."""
    rows = [
        f"{carrier},{carrier[0]}A{n:03},OUR WEALTH,{advisor},{since}"
        for carrier in CARRIERS
        for n in range(1, 15)
        for advisor, since in [("R1", ""), ("R2", "2025-12-01")][: 1 + n % 2]
    ]
    header = "carrier,contract_id,distributor,advisor_id,effective_date"
    (desk.folder / "roster.csv").write_text("\n".join([header, *rows]))


def write_corrections(desk):
    """Of the cells that the story changes, and of some that it does not.

    None is of a contract that is renumbered: a load keeps the corrections that it was read with.
    """
    rows = [
        f"{carrier},{carrier[0]}A{n:03},{cell}"
        for carrier in CARRIERS
        for n, cell in enumerate(
            [
                "payment_amount,750,Agreed,,",
                f"primary_gender,F,Confirmed,{NOVEMBER},{DECEMBER}",
                "advisor_id,blank,Retired,,",
                f"reported_value,5000,Restated,,{NOVEMBER}",
            ]
            * 4,
            start=1,
        )
        if carrier != "O'Birch" and n > 2
    ]
    header = "carrier,contract_id,column,value,reason,from_date,through_date"
    (desk.folder / "corrections.csv").write_text("\n".join([header, *rows]))
    return ["--corrections", "corrections.csv"]


EVENTS = f"""carrier,contract_id,event,event_date,new_carrier,new_contract_id
Acme Life,AA001,renumbered,{NOVEMBER},,X1
Acme Life,X1,renumbered,2025-12-15,,X2
Acme Life,AA002,renumbered,2025-12-15,Cedar,
O'Birch,,renumbered,2026-01-10,Cedar,
Acme Life,AA003,cancelled,2025-11-05,,
Cedar,CA004,ended,2025-12-05,,
"""


def with_new_ids(book, day):
    """As the events have it, though a file of Acme's cannot speak for Cedar."""
    new = {"AA001": "X2" if day >= DECEMBER else "X1" if day == NOVEMBER else "AA001"}
    new |= {"CA002": "AA002"} if day >= DECEMBER else {}
    new |= {f"CA{n:03}": f"OA{n:03}" for n in range(5, 12) if day == JANUARY}
    return book.assign(contract_id=book["contract_id"].replace(new))


def write_events(desk):
    (desk.folder / "events.csv").write_text(EVENTS)
    return ["--events", "events.csv"]


class Story:
    """Makes changes at random, and keeps its own plain account of what should survive them."""

    def __init__(self, desk, seed):
        self.desk, self.random = desk, random.Random(seed)
        self.contracts = read_text_table(desk.folder / "acme.csv")
        write_roster(desk)
        self.now = {"books": {}, "choices": {}, "gone": set(), "events": False}
        self.earlier, self.told = [], []

    def step(self, action):
        if not self.now["books"]:
            action = "load"
        if action == "undo":
            self.command("undo")
            self.now = self.earlier.pop()
            return
        self.earlier.append(copy.deepcopy(self.now))
        anywhere = self.random.choice(DAYS), self.random.choice(CARRIERS)
        loaded = self.random.choice(sorted(self.now["books"]) or [anywhere])
        getattr(self, action)(*anywhere if action == "load" else loaded)

    def command(self, *arguments):
        self.told.append(arguments)
        self.desk(*arguments)

    def load(self, day, carrier, *more):
        book = self.contracts.sample(self.random.randint(8, 20), random_state=len(self.told))
        book = book.assign(carrier=carrier, contract_id=carrier[0] + book["contract_id"])
        book = with_new_ids(book, day)
        book.iloc[0, book.columns.get_loc("payment_amount")] = str(self.random.randint(1, 9) * 500)
        book.iloc[1, book.columns.get_loc("primary_gender")] = self.random.choice("MF?")
        book["reported_value"] = [None] * 3 + [str(1000 * len(self.told))] * (len(book) - 3)
        if not more:  # the last has only its value
            book.iloc[-1, book.columns.get_loc("payout_type") : -1] = None
        name, choice = f"{len(self.told)}.csv", self.random.choice(list(CHOICES))
        write_csv(self.desk.folder / name, book)
        # They are given only with the first book, and must outlast all that follows.
        options = [*CHOICES[choice], *more, *write_corrections(self.desk) * (not self.told)]
        self.command("run", name, "--as-of", day, "--curve", "curves.csv", *options)
        if more:
            book = pd.concat([book, self.now["books"][day, carrier]]).drop_duplicates("contract_id")
        self.now["books"][day, carrier] = book
        self.now["choices"].setdefault(day, set()).add(choice)

    restate = load

    def add(self, day, carrier):
        self.load(day, carrier, "--add")

    def withdraw(self, day, carrier):
        only = ["--carrier", carrier] * (self.random.random() < 0.7)
        self.command("withdraw", "--as-of", day, *only)
        books = self.now["books"]
        for key in [(day, carrier)] if only else [key for key in books if key[0] == day]:
            del books[key]
        if all(key[0] != day for key in books):
            del self.now["choices"][day]

    def choose(self, day, _):
        choice = self.random.choice(["roster", "carried"])
        self.command("rebuild", "--as-of", day, *CHOICES[choice])
        self.now["choices"][day].add(choice)

    def tell(self, day, _):
        self.command("rebuild", "--as-of", day, *write_events(self.desk))
        self.now["events"] = True

    def gone(self, _, carrier):
        day = self.random.choice(DAYS[1:])
        self.command("mark-gone", carrier, "--as-of", day)
        self.now["gone"].add((day, carrier))

    def told_in_order(self, fresh):
        write_roster(fresh)
        books = self.now["books"]
        for day in sorted({day for day, _ in books}):
            of_day = pd.concat(book for key, book in books.items() if key[0] == day)
            options = [x for choice in self.now["choices"][day] for x in CHOICES[choice]]
            fresh.run(
                day,
                write_csv(fresh.folder / "book.csv", of_day),
                *options,
                *write_corrections(fresh),
                *write_events(fresh) * self.now["events"],
            )
        for day, carrier in self.now["gone"]:
            if carrier in {name for _, name in books}:
                fresh("mark-gone", carrier, "--as-of", day)
        return fresh


def comparable(desk):
    """Only a re-run can drop what it replaces."""
    marts = desk.marts()
    marts["load_checks"] = [row for row in marts["load_checks"] if row[2] != "replacement"]
    return marts


@pytest.mark.parametrize(("seed", "uses_dbt"), [(1, False), (2, False), (3, True)])
def test_any_order_of_changes(desk, tmp_path, seed, uses_dbt):
    story = Story(desk, seed)
    actions = ["restate", "add", "withdraw", "undo", "gone", "choose"]
    actions += [] if uses_dbt else ["load", "load", "load", "restate", "withdraw", "undo", "undo"]
    story.random.shuffle(actions)
    for action in ["load"] * 4:
        story.step(action)
    desk.uses_dbt = uses_dbt
    for action in [*actions[:3], "tell", "load", *actions[3:], "load"]:
        story.step(action)

    expected = comparable(story.told_in_order(Desk.with_files(tmp_path / "fresh")))

    found = comparable(desk)
    assert {"fct_roster_gaps", "fct_reconciliation", "fct_advisor_movements"} <= set(expected)
    assert "applied" in {row[4] for row in expected["fct_corrections"]}
    assert [x for x in {*expected, *found} if found.get(x) != expected.get(x)] == [], story.told
