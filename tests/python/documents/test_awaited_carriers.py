"""A carrier of the project file that has never sent a file."""

from support import read_text_table
from support.clients import text_of
from support.close import DECEMBER

NOTE = f"Heron Life is missing from {DECEMBER}, and has sent nothing yet"
ROSTER = """carrier,contract_id,distributor,advisor_id,household_id,end_date
HERON LIFE,H1,Ours,ANN,PLAIN,
Heron Life,H2,,ANN,RICH,
Heron Life,H3,Ours,ANN,WIDOW,2025-11-30
Heron Life,H4,Ours,ANN,ONLY,
Heron Life,H5,,ANN,PLAIN,
Unlisted Life,U1,Ours,ANN,RISING,
"""


def incomplete_and_held(firm, is_missing):
    """The households of each, after all three commands have said whether Heron is missing."""
    for command in (["statements"], ["invoices", "--period", "2025-Q4"], ["report"]):
        out = "page.html" if command == ["report"] else "out"
        assert (NOTE in firm(*command, "--out", out).stderr) == is_missing, command
    assert ("Heron Life is missing" in (firm.folder / "page.html").read_text()) == is_missing
    incomplete = {
        (path.parent.name, path.stem.rpartition("_")[2])
        for path in firm.folder.glob("out/*/statement*.pdf")
        if "This statement is incomplete" in text_of(path)
    }
    held = read_text_table(firm.folder / "out/Ours/held_2025-Q4.csv")
    return incomplete, set(held["household_id"])


def page(firm, *whose):
    firm("report", *whose, "--out", "page.html")
    return (firm.folder / "page.html").read_text()


def test_it_is_named_and_the_rosters_households_wait_until_it_is_marked_as_gone(firm):
    with (firm.folder / "income_value.yml").open("a") as file:
        file.write("carriers: {Acme: , Heron Life: }\n")
    assert NOTE in firm("statements", "--household", "RICH", "--out", "out").stderr

    (firm.folder / "roster.csv").write_text(ROSTER)
    firm("rebuild", "--as-of", DECEMBER, "--roster", "roster.csv")
    assert incomplete_and_held(firm, is_missing=True) == (
        {("Ours", "BROKEN"), ("Ours", "PLAIN"), ("Ours", "RICH")},
        {"BROKEN", "PLAIN", "RICH", "ONLY"},
    )
    plain = text_of(firm.folder / f"out/Ours/statement_{DECEMBER}_PLAIN.pdf")
    assert "what you hold with Heron Life, which has not yet reported" in plain
    assert page(firm, "--advisor", "ANN", "--distributor", "Ours").count("1 not sent") == 3
    rivals = page(firm, "--distributor", "Rival")
    assert "Heron Life is missing" in rivals
    assert "Incomplete" not in rivals

    firm("mark-gone", "--as-of", DECEMBER, "Heron Life")
    assert incomplete_and_held(firm, is_missing=False) == ({("Ours", "BROKEN")}, {"BROKEN"})


def test_the_whole_books_value_is_incomplete_without_a_roster(october):
    assert "Incomplete" not in page(october)
    (october.folder / "income_value.yml").write_text("carriers: {Heron Life: }")
    assert "Incomplete" in page(october)
