"""Contracts change their ids, are cancelled, and go missing for a month."""

import shutil

import pytest

from support import DATA, read_text_table
from support.clients import SEPTEMBER, text_of
from support.close import ACME, BIRCH, CEDAR, DECEMBER, JANUARY, NOVEMBER, OCTOBER, Desk

HEADER = "carrier,contract_id,event,event_date,new_carrier,new_contract_id,reason\n"


def events(desk, *rows):
    filled = (row + "," * (6 - row.count(",")) for row in rows)
    (desk.folder / "events.csv").write_text(HEADER + "\n".join(filled))
    return "--events", "events.csv"


def told(desk, contract):
    return desk.query(
        "select event, event_date::varchar, known_on::varchar from marts.fct_contract_events "
        "where contract_id = ? and "
        "known_on > (select min(known_on) from marts.fct_contract_events) order by known_on, event",
        contract,
    )


def kinds(desk, day):
    """The contracts that did not simply go on."""
    query = "select contract_id, movement_type from marts.fct_value_movements "
    return dict(
        desk.query(f"{query} where valuation_date = ? and movement_type != 'continuing'", day)
    )


def renamed(desk, **new_ids):
    return desk.edited("acme.csv", lambda rows: rows.replace({"contract_id": new_ids}))


def without(desk, *ids):
    return desk.edited("acme.csv", lambda rows: rows[~rows["contract_id"].isin(ids)])


def acme_kinds(desk, day):
    return {x: kind for x, kind in kinds(desk, day).items() if not kind.startswith("carrier")}


@pytest.fixture(scope="module")
def until_october(built_once):
    def build(folder):
        desk = Desk(shutil.copytree(DATA / "half_year", folder / "desk"))
        desk("run", "--as-of", "2025-08-31", "--through", OCTOBER)

    return built_once("half year until october", build) / "desk"


@pytest.fixture
def half_year(until_october, tmp_path):
    return Desk(shutil.copytree(until_october, tmp_path / "desk"))


def test_the_half_years_november_has_nothing_to_report(half_year):
    half_year.uses_dbt = True
    result = half_year.json("run", "--as-of", NOVEMBER, "--events", "later/events.csv")

    assert (result["missing"], result["doubts"], result["other_dates"]) == ([], [], [OCTOBER])
    assert half_year.query(
        "select sum(abs(new_business)), sum(abs(deaths_and_exits)), sum(abs(reporting_gaps)) "
        "from marts.fct_value_movements where valuation_date = ?",
        NOVEMBER,
    ) == [(0, 0, 0)]
    assert told(half_year, "A103") == [("renumbered", "2025-11-10", NOVEMBER)]
    assert told(half_year, "A101")[:2] == [
        (event, "2025-08-12", OCTOBER) for event in ("died", "paid_out")
    ]
    assert half_year.query(
        "select valuation_date::varchar, new_business, deaths_and_exits "
        "from marts.fct_value_movements where contract_id = 'A104' order by 1"
    ) == [(SEPTEMBER, 400_000, 0), (OCTOBER, -400_000, 0)]
    [birch] = (
        x for x in half_year.json("status")["dates"][-2]["carriers"] if x["carrier"] == BIRCH
    )
    assert birch["state"] == "gone"

    half_year("statements", "--household", "TAKEOVER", "--out", "out")
    [text] = map(text_of, half_year.folder.rglob("*.pdf"))
    assert "Formerly contract A103 of Birch Life" in text
    assert "You bought" not in text and "Oct 2025" in text


def test_likely_pairs_are_named_and_only_the_users_word_links_them(half_year):
    before = half_year.marts()
    said = half_year("run", "--as-of", NOVEMBER, "--new-ids-out", "found.csv").stderr
    assert "A102 of Alder Life has the same terms as A102-X of Alder Life" in said
    assert f"\nAlder Life,A102,renumbered,{NOVEMBER},,A102-X,Same terms\n" in said
    assert f"\nBirch Life,,renumbered,{NOVEMBER},Cedar Life,,Same terms" in said
    unlinked = half_year.marts()
    assert kinds(half_year, NOVEMBER)["A102-X"] == "new"

    said = half_year("rebuild", "--as-of", NOVEMBER, "--events", "found.csv").stderr
    assert kinds(half_year, NOVEMBER) == {"A101": "exited"} and "same terms" not in said
    assert "events: added" in half_year("diff").stdout
    half_year("undo")
    assert half_year.marts() == unlinked
    half_year("undo")
    assert half_year.marts() == before


def test_an_event_does_nothing_until_its_date(october):
    early = events(
        october, f"{BIRCH},,renumbered,2025-12-10,{ACME},,", f"{ACME},A001,ended,{JANUARY}"
    )
    result = october.json("run", "acme.csv", "--as-of", NOVEMBER, "--curve", "curves.csv", *early)
    assert [x["carrier"] for x in result["missing"]] == [BIRCH, CEDAR]
    assert result["other_dates"] == [] and told(october, "A001") == []


def test_a_roster_row_and_a_correction_follow_a_chain_of_ids(october):
    (october.folder / "roster.csv").write_text(
        f"carrier,contract_id,advisor_id,effective_date\n{ACME},A001,OLD,\n{ACME},Z,NEW,{DECEMBER}"
    )
    (october.folder / "fixes.csv").write_text(
        f"carrier,contract_id,column,value,reason\n{ACME},A001,payment_amount,800,Agreed"
    )
    chain = events(
        october, "ACME LIFE,A001,renumbered,2025-11-03,,Y,", f"{ACME},Y,renumbered,2025-11-20,,Z,"
    )
    book, tables = renamed(october, A001="Z"), ["--roster", "roster.csv"]
    said = october.run(NOVEMBER, book, *chain, *tables, "--corrections", "fixes.csv").stderr
    october.run(DECEMBER, book, *tables)

    assert "changed nothing" not in said and "no contract" not in said and "no file" not in said
    assert october.query(
        "select held.advisor_id, payment_amount from marts.fct_positions as held "
        "join marts.fct_income_values using (valuation_date, carrier, contract_id) "
        "where contract_id = 'Z' order by valuation_date"
    ) == [("OLD", 800), ("NEW", 800)]
    assert acme_kinds(october, NOVEMBER) == {}
    assert told(october, "Z")[-1] == ("transferred", DECEMBER, DECEMBER)


def test_a_renumbered_book_raises_no_doubt_and_is_still_checked(october):
    ids = read_text_table(october.folder / "acme.csv")["contract_id"]
    rows = events(october, *(f"{ACME},{x},renumbered,{NOVEMBER},,N{x}," for x in ids))
    book = renamed(october, **{x: f"N{x}" for x in ids})
    october.run(NOVEMBER, book, *rows)
    assert october.doubts() == {}

    october.run(NOVEMBER, october.edited(book, lambda x: x.assign(primary_gender="F")))
    assert (NOVEMBER, ACME, "genders") in october.doubts()


def test_a_late_carriers_contract_does_not_count_twice_under_its_new_carrier(october):
    total = "select count(*) from marts.fct_positions where valuation_date = ?"
    ids = [f"A{n:03}" for n in range(1, 11)]
    moved = events(october, *(f"{ACME},{x},renumbered,2025-11-10,Elm Life,," for x in ids))
    book = october.edited("acme.csv", lambda rows: rows[:10].assign(carrier="Elm Life"))
    october.run(NOVEMBER, book, *moved, "--carry-forward", 45)
    assert october.one(total, NOVEMBER) == october.one(total, OCTOBER)
    assert set(kinds(october, NOVEMBER).values()) == {"carried"} and october.doubts() == {}


def test_a_contract_that_comes_back_was_held_throughout(october):
    october.run(NOVEMBER, without(october, "A001", "A002"))
    october.run(DECEMBER, without(october, "A001", "A002"))
    as_exits = october.marts()
    assert acme_kinds(october, NOVEMBER) == {"A001": "exited", "A002": "exited"}

    assert NOVEMBER in october.run(JANUARY, without(october, "A002")).stdout
    assert acme_kinds(october, NOVEMBER) == {"A001": "left_out", "A002": "exited"}
    assert acme_kinds(october, JANUARY) == {"A001": "returned"}
    assert [x[0] for x in told(october, "A001")] == ["left_out", "returned"]
    assert october.query(
        "select sum(new_business), sum(deaths_and_exits) from marts.fct_value_movements "
        "where contract_id = 'A001'"
    ) == [(0, 0)]
    october("undo")
    assert october.marts() == as_exits


def test_the_next_month_leaves_a_settled_gap_alone(october):
    october.run(NOVEMBER, without(october, "A001"))
    october.run(DECEMBER, "acme.csv")
    assert "Also rebuilt" not in october.run(JANUARY, "acme.csv").stdout


def test_surrenders_raise_no_doubt_and_events_that_the_files_deny_are_noted(october):
    ended = [f"A{n:03}" for n in range(1, 12)]
    rows = [f"{ACME},{x},ended,2025-11-12,,,Commuted" for x in [*ended, "A020", "A999"]]
    rows.append(f"{ACME},A021,renumbered,2025-11-12,,NOWHERE,")
    said = october.run(NOVEMBER, without(october, *ended), *events(october, *rows)).stderr

    assert october.doubts() == {} and set(acme_kinds(october, NOVEMBER).values()) == {"exited"}
    assert told(october, "A001") == [(x, "2025-11-12", NOVEMBER) for x in ("dropped", "ended")]
    assert "for as long as a file has them, such as A020" in said
    assert "no file had then, such as A999" in said
    assert "no file shows yet, such as that of A021" in said


def test_the_study_of_deaths_follows_the_events(october):
    october.run(NOVEMBER, "acme.csv")
    plain = october.json("deaths")["totals"][0]
    book = october.edited(renamed(october, A001="Z"), lambda rows: rows.drop(index=[5, 9]))
    october.run(NOVEMBER, book)
    assert october.json("deaths")["totals"][0]["unexplained_exits"] == 2

    rows = ["A001,renumbered,2025-11-10,,Z,", "A006,cancelled,2025-11-10", "A010,ended,2025-11-10"]
    october("rebuild", "--as-of", NOVEMBER, *events(october, *(f"{ACME},{x}" for x in rows)))
    found = october.json("deaths")["totals"][0]
    assert (found["unexplained_exits"], found["lives"]) == (0, plain["lives"] - 1)
    assert plain["life_years"] - found["life_years"] == pytest.approx((30 + 20) / 365, abs=1e-5)


@pytest.mark.parametrize(
    ("rows", "refusal"),
    [
        (["A,1,renumbered,2025-11-01,,2", "A,2,renumbered,2026-11-01,,1"], "part of a circle"),
        (["A,,renumbered,2025-11-01,B", "B,7,renumbered,2025-11-01,A"], "part of a circle"),
        ([f"{ACME},,renumbered,2025-11-01,B", f"B,,renumbered,2025-11-01,{ACME}"], "a circle"),
        (["A,1,renumbered,2025-11-01,,2", "A,1,renumbered,2025-11-02,,3"], "renumbers it twice"),
        (["A,1,renumbered,2025-11-01,,3", "A,2,renumbered,2025-11-02,,3"], "the same new id"),
        (["A,1,renumbered,2025-11-01"], "contract 1 of A needs a new_carrier or"),
        (["A,,cancelled,2025-11-01"], "Only a takeover may leave that blank"),
        (["A,1,ended,2025-11-01,,2"], "has a new id"),
        (["A,1,died,2025-11-01"], 'row 2, column event: "died" is not one of'),
        (["A,1,ended,2025-11-31"], "is not a day of the calendar"),
    ],
)
def test_a_bad_row_is_refused_and_nothing_changes(october, rows, refusal):
    before = october.contents()
    assert refusal in october.run(NOVEMBER, "acme.csv", *events(october, *rows), expect=2).stderr
    assert october.contents() == before


def test_a_warehouse_from_before_the_events_gains_those_of_every_date(november):
    november.run(DECEMBER, without(november, "A001"))
    november.run(JANUARY, "acme.csv")
    expected = november.marts()["fct_contract_events"]
    november("undo")
    november.execute("drop table marts.fct_contract_events")
    november.run(JANUARY, "acme.csv")
    assert november.marts()["fct_contract_events"] == expected
