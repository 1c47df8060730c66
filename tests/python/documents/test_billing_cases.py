"""The two worked cases, to the cent. Every contract of the half year counts at $400,000."""

import shutil
from decimal import Decimal

import pytest

from support import DATA, read_text_table
from support.clients import SEPTEMBER, text_of
from support.close import DECEMBER, OCTOBER, Desk

HALF_YEAR = {
    "STEADY0": ("1000.00", "1000.00"),
    "LATE_DEATH": ("1000.00", "-532.61"),
    "FREE_LOOK": ("97.83", "-97.83"),
    "RESTATED": ("1000.00", "800.00"),
    "RENUMBERED": ("1000.00", "1000.00"),
    "TAKEOVER": ("1000.00", "1000.00"),
    "NEW_ADVISOR": ("1000.00", "1000.00"),
    "NEGOTIATED": ("600.00", "600.00"),
    "FEE_CHANGE": ("1000.00", "1067.39"),
}


@pytest.fixture(scope="module")
def half_year(built_once):
    def build(folder):
        desk = Desk(shutil.copytree(DATA / "half_year", folder / "desk"))
        desk("run", "--as-of", "2025-06-30", "--through", SEPTEMBER)
        desk("invoices", "--period", "2025-Q3", "--issue", "--out", "bills")
        desk("statements", "--household", "RESTATED", "--out", "statements")
        said = desk("run", "later/book_2025-09-30_corrected.csv", "--as-of", SEPTEMBER).stdout
        (desk.folder / "said.txt").write_text(said)
        desk("run", "--as-of", OCTOBER, "--through", DECEMBER, "--events", "later/events.csv")
        desk("invoices", "--period", "2025-Q4", "--issue", "--out", "bills")
        desk("statements", "--since", SEPTEMBER, "--out", "statements")

    return Desk(built_once("half year", build) / "desk")


@pytest.fixture(scope="module")
def leavers(built_once):
    def build(folder):
        desk = Desk(shutil.copytree(DATA / "leavers", folder / "desk"))
        said = desk("run", "--as-of", "2023-12-31", "--through", "2024-03-31").stderr
        (desk.folder / "said.txt").write_text(said)
        desk("invoices", "--period", "2024-Q1", "--out", "bills")
        desk("invoices", "--period", "2024-Q1", "--out", "others", "--bill-other-assets")
        desk("statements", "--out", "statements")

    return Desk(built_once("leavers", build) / "desk")


def document(desk, name):
    [path] = desk.folder.rglob(f"{name}.*pdf")
    return text_of(path)


def lines_of(desk, folder="bills"):
    return read_text_table(desk.folder / folder / "Juniper_Wealth" / "billing_2024-Q1.csv")


@pytest.mark.parametrize("household", HALF_YEAR)
def test_the_half_year(half_year, household):
    fees = half_year.query(
        "select sum(fee)::varchar from marts.fct_invoice_lines where household_id = ? "
        "group by period order by period",
        household,
    )
    assert tuple(fee for (fee,) in fees) == HALF_YEAR[household]
    debits = [read_text_table(x) for x in half_year.folder.glob("bills/*/debits_2025-Q4.csv")]
    found = [fee for x in debits for fee in x[x["household_id"] == household]["fee"]]
    assert found == [HALF_YEAR[household][1]]


def test_a_new_advisor_has_the_days_from_the_effective_date(half_year):
    query = "select sum(advisor_fee) from marts.fct_invoice_lines where advisor_id = 'ADV2'"
    assert half_year.one(query) == Decimal("43.48")


def test_a_restatement_says_what_it_does_to_the_issued_quarter(half_year):
    said = (half_year.folder / "said.txt").read_text()
    assert "2025-Q3 has been issued, and its fees change by -$100.00" in said
    assert "restated from $400,000.00 to $360,000.00" in document(half_year, "*2025-Q4_RESTATED")
    assert "An earlier statement may show $400,000.00" in document(
        half_year, f"*{DECEMBER}_RESTATED"
    )
    assert "restated" not in document(half_year, f"*{DECEMBER}_STEADY0")


def test_a_late_death_has_a_credit_note_and_no_payments_after_it(half_year):
    note = document(half_year, "invoice_2025-Q4_LATE_DEATH")
    assert "credit note" in note and "Credit to you $532.61" in note and "2025-08-12" in note
    statement = document(half_year, f"statement_{DECEMBER}_LATE_DEATH")
    assert "Ended on Aug 12, 2025" in statement and "made to you" not in statement
    assert "a death was reported \N{MINUS SIGN}$400,000.00" in statement
    assert "cancelled from its start" in document(half_year, f"statement_{DECEMBER}_FREE_LOOK")


def test_the_analyses_of_fees(half_year):
    owed = half_year("query", "whom_do_we_owe", "--csv").stdout
    assert [x.split(",")[1].strip('"') for x in owed.splitlines()[1:]] == [
        "LATE_DEATH",
        "FREE_LOOK",
    ]
    pay = half_year("query", "fees_and_advisors_pay", "--csv").stdout
    assert "2025,Larch Wealth,ADV1,2067.39,0.00,2067.39,0.00" in pay


@pytest.mark.parametrize(
    ("household", "fee"),
    [
        ("DIED_DROPPED", "209.03"),
        ("DIED_KEPT", "209.03"),
        ("GONE", "362.64"),
        ("FROM", "187.36"),
        ("NEW_LATE", "24.18"),
        ("GAP", "1000.00"),
    ],
)
def test_the_leavers(leavers, household, fee):
    assert list(lines_of(leavers).set_index("household_id").loc[[household], "fee"]) == [fee]


def test_the_leavers_days_and_advisors(leavers):
    lines = lines_of(leavers).set_index("household_id")
    assert lines.loc["TERM_YEARLY", "days"] == "20"
    assert 'advisor_id "NA" is read as blank' in (leavers.folder / "said.txt").read_text()
    others = lines_of(leavers, "others")
    others = others[others["carrier"].isna() | (others["carrier"] == "")].set_index("household_id")
    assert others["days"][["NEW_LATE", "GONE", "STAY0"]].tolist() == ["4", "60", "91"]


def test_each_household_that_is_billed_has_a_statement(leavers):
    def households(folder):
        return {x.name.split("_", 2)[2] for x in leavers.folder.glob(f"{folder}/*/*.pdf")}

    assert len(households("bills")) > 12 and households("bills") <= households("statements")
