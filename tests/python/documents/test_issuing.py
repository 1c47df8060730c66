"""An issued invoice never changes, and no household is debited twice."""

from decimal import Decimal

import openpyxl
import pandas as pd
import pytest
from pypdf import PdfReader

from income_value.feeds.document_folders import DocumentFolder
from income_value.jobs.documents import invoices, issuing
from support import read_text_table, replace_in, write_csv
from support.clients import DATES, text_of
from support.close import DECEMBER, JANUARY, NOVEMBER

Q4 = ["invoices", "--period", "2025-Q4", "--out", "out"]
LINES = "from marts.fct_invoice_lines order by all"


@pytest.fixture
def issued(firm):
    firm(*Q4, "--issue", "--issue-date", "2026-01-05")
    return firm


def debits(desk, folder="out"):
    return {x.name: read_text_table(x) for x in desk.folder.glob(f"{folder}/Ours/debits_*")}


def rerun_december(desk, contract, *options, **cells):
    book = read_text_table(desk.folder / "book.csv")
    for column, cell in cells.items():
        book.loc[book["contract_id"] == contract, column] = cell
    return desk.run(
        DECEMBER, write_csv(desk.folder / "book.csv", book), "--accept", "Known", *options
    )


def pending(desk):
    return desk.one("select coalesce(sum(fee), 0) from marts.fct_pending_adjustments")


def test_drafts_record_nothing_and_have_the_issued_figures(firm):
    before = firm.contents()
    firm(*Q4)
    drafted = debits(firm)["debits_2025-Q4.csv"]
    assert firm.contents() == before
    assert "Not yet issued" in text_of(firm.folder / "out/Ours/invoice_2025-Q4_PLAIN.pdf")
    firm(*Q4, "--issue")
    sent = debits(firm)["debits_2025-Q4.csv"]
    assert sent["fee"].equals(drafted["fee"]) and sent["invoice"].str.match(r"2025-Q4-\d{6}$").all()


def test_no_change_to_the_facts_changes_an_invoice(issued):
    lines, pdf = issued.query(LINES), issued.folder / "out/Ours/invoice_2025-Q4_PLAIN.pdf"
    written = pdf.read_bytes()
    dry = rerun_december(issued, "PLAIN", "--dry-run", payment_amount="500")
    assert "its fees change by -$" in dry.stdout and pending(issued) == 0
    rerun_december(issued, "PLAIN", payment_amount="500")
    credit = pending(issued)
    assert credit < 0 and f"change by +${-credit:,}" in issued("undo").stdout
    assert pending(issued) == 0
    assert "2025-Q4 loses values" in issued("withdraw", "--as-of", DECEMBER).stdout

    pdf.unlink()
    assert "these are copies" in issued(*Q4).stderr
    assert (issued.query(LINES), pdf.read_bytes(), pending(issued)) == (lines, written, 0)


def test_a_new_schedule_reaches_an_issued_period_only_by_repricing(issued):
    replace_in(issued.folder / "tiers.csv", "Rival,0,2", "Rival,0,3")
    assert "INVOICED" not in issued("rebuild", "--as-of", DECEMBER).stdout
    assert "keeps the options" in issued(*Q4, "--value", "average").stderr
    fee = issued.one("select sum(fee) from marts.fct_invoice_lines where distributor = 'Rival'")

    reprice = ["invoices", "--period", "2025-Q4", "--reprice"]
    assert "Nothing was recorded" in issued(*reprice).stdout and pending(issued) == 0
    issued(*reprice, "--issue")
    assert abs(pending(issued) - fee / 2) <= Decimal("0.01")


def test_issuing_again_issues_only_those_held_back(issued):
    first = debits(issued)["debits_2025-Q4.csv"]
    assert "0 invoices are new" in issued(*Q4, "--issue").stderr
    rerun_december(issued, "BROKEN", primary_gender="M")
    issued(*Q4)
    held = read_text_table(issued.folder / "out/Ours/held_2025-Q4.csv")
    assert list(held["reason"]) == ["It can now be billed. Issue the period again."]

    issued(*Q4[:-1], "again", "--issue")
    [(name, second)] = debits(issued, "again").items()
    assert (name, list(second["household_id"])) == ("debits_2025-Q4_2.csv", ["BROKEN"])
    issued(*Q4, "--issue")
    assert debits(issued)["debits_2025-Q4.csv"].equals(first) and pending(issued) == 0


@pytest.mark.parametrize(
    ("owner", "step"),
    [(issuing, "replace_pending"), (DocumentFolder, "writing"), (invoices, "record_debits")],
)
def test_issuing_that_is_cut_short_debits_each_household_once(firm, monkeypatch, owner, step):
    def stop(*arguments):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(owner, step, stop)
        firm(*Q4, "--issue", expect=130)
    firm(*Q4, "--issue")

    sent = pd.concat(debits(firm).values())
    assert sent["household_id"].is_unique and "PLAIN" in set(sent["household_id"])
    assert sum(map(Decimal, sent["fee"])) == firm.one(
        "select sum(fee) from marts.fct_invoice_lines where distributor = 'Ours'"
    )


def test_a_month_of_an_issued_quarter_is_refused(issued):
    again = ["invoices", "--period", "2025-12", "--issue", "--out", "out"]
    assert "would bill the same days again" in issued(*again, expect=2).stderr
    assert not list(issued.folder.glob("out/*/*2025-12*"))


def test_a_voided_invoice_is_credited_and_can_be_issued_anew(issued):
    plain = "from marts.fct_invoice_lines where distributor = 'Ours' and household_id = 'PLAIN'"
    [(number, fee)] = issued.query(f"select invoice_number, fee {plain}")
    void = ["invoices", "--void", number, "--out", "out"]
    assert "with --reason" in issued(*void, expect=2).stderr
    issued(*void, "--reason", "Wrong account")
    assert "has been voided" in issued(*void, "--reason", "Again", expect=2).stderr
    assert pending(issued) == fee
    issued(*Q4, "--issue")

    rows = issued.query(f"select invoice_number, kind, fee {plain} order by issued_at")
    assert [x[1:] for x in rows] == [("arrears", fee), ("void", -fee), ("arrears", fee)]
    assert len({x[0] for x in rows}) == 3 and pending(issued) == 0
    assert list(debits(issued)["debits_2025-Q4_2.csv"]["fee"]) == [str(-fee)]
    texts = [text_of(x) for x in sorted(issued.folder.glob("out/Ours/invoice_2025-Q4_PLAIN*"))]
    assert len(texts) == 3 and f"Invoice {number} is void: Wrong account" in texts[0]


def test_shares_and_trails_are_adjusted_at_the_rates_that_were_issued(firm):
    (firm.folder / "shares.csv").write_text("share_pct\n40")
    (firm.folder / "trails.csv").write_text("carrier,annual_rate_pct\nAcme,0.5")
    firm(*Q4, "--issue", "--advisor-shares", "shares.csv", "--trails", "trails.csv")
    assert "called a trail, on contract PLAIN" in text_of(
        firm.folder / "out/Ours/invoice_2025-Q4_PLAIN.pdf"
    )
    rerun_december(firm, "PLAIN", payment_amount="500")
    [(fee, advisors, trail)] = firm.query(
        "select fee, advisor_fee, trail from marts.fct_pending_adjustments"
    )
    assert fee < 0 and [advisors / fee, trail / fee] == pytest.approx(
        [Decimal("0.4"), Decimal("0.5")], rel=Decimal("0.001")
    )


def test_forget_keeps_the_invoices_and_what_is_pending(issued):
    rerun_december(issued, "PLAIN", payment_amount="500")
    lines, credit = issued.query(LINES), pending(issued)
    said = issued("forget", "--before", NOVEMBER, "--yes").stderr
    assert "issued invoices stay" in said and "Those of 2025-Q4 lose values" in said
    assert (issued.query(LINES), pending(issued)) == (lines, credit)

    issued.run(JANUARY, "book.csv", "--max-curve-age", 40, "--accept", "Known")
    issued("invoices", "--period", "2026-01", "--issue", "--out", "out")
    adjusted = "select sum(fee) from marts.fct_invoice_lines "
    adjusted += "where household_id = 'PLAIN' and kind = 'adjustment'"
    assert (issued.one(adjusted), pending(issued)) == (credit, 0)


def test_the_roster_can_leave_a_contract_out_of_the_fee_and_its_tiers(firm):
    (firm.folder / "roster.csv").write_text(
        "carrier,contract_id,is_billable,effective_date\nAcme,MOVED,no,\nAcme,PLAIN,N,2025-12-11"
    )
    for day in DATES:
        firm("rebuild", "--as-of", day, "--roster", "roster.csv")
    firm(*Q4)
    lines = read_text_table(firm.folder / "out/Ours/billing_2025-Q4.csv").set_index("contract_id")
    assert "MOVED" not in lines.index and lines.loc["PLAIN", "days"] == "71"
    assert firm.query(
        "select billable_assets::varchar from marts.fct_advisory_fees "
        "where valuation_date = ? and household_id = 'SHARED'",
        DECEMBER,
    ) == [(lines.loc["SHARED", "billed_value"],)]
    replace_in(firm.folder / "roster.csv", "MOVED,no", "MOVED,maybe")
    refusal = firm("rebuild", "--as-of", DECEMBER, "--roster", "roster.csv", expect=2).stderr
    assert 'row 2: is_billable "maybe" is not yes or no' in refusal


def test_a_contract_with_no_schedule_or_no_distributor_is_listed_as_held(firm):
    rerun_december(firm, "PLAIN", distributor=None)
    firm(*Q4)
    reasons = {
        x.parent.name: list(read_text_table(x)["reason"]) for x in firm.folder.glob("out/*/held_*")
    }
    assert reasons["Quiet"] == [
        "Contract HUSH of Acme is not billed from 2025-10-01, since no fee schedule covers it."
    ]
    assert "nor the roster names its distributor" in reasons["unassigned"][0]


def test_an_invoice_can_go_in_an_envelope_and_be_checked(firm):
    files = {
        "households": "distributor,household_id,name,address,city,state,zip\n"
        'OURS,RICH,#emph[Rich] & Co,"1 Example Street\nSuite 2",Boston,MA,02110',
        "advisors": "advisor_id,name\nANN,Example Advisor",
        "paying-accounts": "distributor,household_id,account\nOurs,RICH,0001234567",
        "letterheads": "distributor,how_to_pay\nOurs,Send a check to Box 9.",
    }
    for name, text in files.items():
        (firm.folder / f"{name}.csv").write_text(text)
    options = [x for name in files for x in (f"--{name}", f"{name}.csv")]
    said = firm(*Q4, "--issue", "--issue-date", "2026-01-05", "--format", "xlsx", *options).stderr
    firm("statements", "--household", "RICH", "--out", "out", *options[:4])

    assert "households have no address" in said
    for name in ("invoice_2025-Q4_RICH", f"statement_{DECEMBER}_RICH"):
        places = {}

        def note(text, matrix, within, *_, places=places):
            places[text.strip()] = (matrix[4] + within[4]) / 72, 11 - (matrix[5] + within[5]) / 72

        PdfReader(firm.folder / f"out/Ours/{name}.pdf").pages[0].extract_text(visitor_text=note)
        (left, top), (_, bottom) = places["#emph[Rich] & Co"], places["Boston, MA 02110"]
        assert 0.9 < left < 1.2 and 2.1 < top < bottom < 3.0  # inches, for a No. 10 window
    rich = text_of(firm.folder / "out/Ours/invoice_2025-Q4_RICH.pdf")
    for words in [
        *("Issued January 5, 2026", "Due February 4, 2026", "Example Advisor", "••••4567"),
        *("$900,000.00 of other assets", "1.00% on the first $500,000.00 and 0.50% on the next"),
    ]:
        assert words in rich
    assert "0001234567" not in rich
    assert "Send a check to Box 9." in text_of(firm.folder / "out/Ours/invoice_2025-Q4_PLAIN.pdf")
    assert "carried forward" in text_of(firm.folder / "out/Ours/invoice_2025-Q4_LATE.pdf")
    sheet = openpyxl.load_workbook(firm.folder / "out/Ours/debits_2025-Q4.xlsx").active
    assert "0001234567" in {cell.value for cell in sheet["E"]}
    assert b"Example Street" not in firm.warehouse.read_bytes() and "Example" not in str(
        firm.contents()
    )
