"""The text of the statements that a month with every kind of trouble gives."""

import re
from decimal import Decimal

import pandas as pd
import pytest
from PIL import Image
from pypdf import PdfReader, PdfWriter
from pypdf.annotations import Text

from support import clients, query, read_text_table, write_csv
from support.clients import DATES, ODD_ID, SEPTEMBER, text_of
from support.close import DECEMBER, NOVEMBER, Desk

AMOUNT = r"([+\N{MINUS SIGN}]?)\$([\d,]+\.\d\d)"


@pytest.fixture(scope="module")
def texts(quarter, built_once):
    """By firm and household."""
    out = built_once("statements", lambda folder: Desk(quarter)("statements", "--out", folder))
    return {
        (path.parent.name, path.stem.removeprefix(f"statement_{DECEMBER}_")): text_of(path)
        for path in out.rglob("*.pdf")
    }


def value(quarter, contract, day=DECEMBER):
    [(amount,)] = query(
        quarter / "income_value.duckdb",
        "select income_value from marts.fct_income_values "
        "where contract_id = ? and valuation_date = ?",
        *(contract, day),
    )
    return amount


def movements(text):
    """The opening value, each part, and the closing value."""
    section = text.partition("Why your INCOME VALUE moved")[2]
    section = re.split("INCOME VALUE over|INCOME VALUE is an|has been restated", section)[0]
    return [
        Decimal(digits.replace(",", "")) * (-1 if sign not in "+" else 1)
        for sign, digits in re.findall(AMOUNT, section)
    ]


def test_a_statement_has_the_income_the_value_and_why_it_moved(quarter, texts):
    text = texts["Ours", "PLAIN"]
    assert "$12,000.00 $1,000.00 Jan 1, 2026" in text
    assert f"${value(quarter, 'PLAIN'):,} as of Dec 31, 2025" in text
    assert "Payments were made to you \N{MINUS SIGN}$1,000.00" in text
    assert "Interest rates rose \N{MINUS SIGN}" in text
    assert all(month in text for month in ("Sep 2025", "Oct 2025", "Nov 2025", "Dec 2025"))
    assert "Our own words" in text
    assert not re.search("incomplete|premium|standard basis", text)


def test_every_statements_movement_adds_up(texts):
    told = {key: movements(text) for key, text in texts.items() if key[0] != "Quiet"}
    assert not told.pop(("Ours", "LEFT")) and not told.pop(
        ("Ours", "MOVED")
    )  # gone before November
    assert len(told) == 13
    for key, (*parts, closing) in told.items():
        assert sum(parts) == closing, key


def test_a_quarters_movement_shows_what_came_and_went(firm):
    firm("statements", "--since", SEPTEMBER, "--household", "SHARED", "--out", "out")
    [text] = map(text_of, (firm.folder / "out").rglob("*.pdf"))
    opening, *parts, closing = movements(text)
    assert opening == value(firm.folder, "SHARED", SEPTEMBER)
    assert opening + sum(parts) == closing
    assert f"moved into this household +${value(firm.folder, 'MOVED', '2025-10-31'):,}" in text


def test_the_next_payment_follows_increases_and_deaths(texts):
    assert "$1,030.00 Jan 5, 2026" in texts["Ours", "RISING"]
    assert "$600.00 Jan 1, 2026" in texts["Ours", "WIDOW"]
    assert "None left" in texts["Ours", "DIED"]


def test_a_new_contract_is_set_against_its_premium_and_has_its_death_benefit(quarter, texts):
    text, worth = texts["Ours", "NEW"], value(quarter, "NEW")
    assert "You paid a premium of $150,000.00" in text
    assert f"${abs(worth + 1000 - 150_000):,} {'more' if worth > 149_000 else 'less'} than" in text
    assert "beneficiaries now stands at $149,000.00" in text


def test_included_separate_and_hidden_are_obeyed(quarter, texts):
    rich, rival = value(quarter, "RICH"), value(quarter, "RIVAL-1")
    assert f"Total assets ${rich + 900_000:,}" in texts["Ours", "RICH"]
    assert f"{rich / (rich + 900_000):.1%} of your wealth" in texts["Ours", "RICH"]

    assert "Other assets $1,000.00" in texts["Rival", "PLAIN"]
    assert f"{rival + 1000:,}" not in texts["Rival", "PLAIN"]
    assert "heirs" not in texts["Rival", "PLAIN"]

    hidden = texts["Quiet", "HUSH"]
    assert {digits for _, digits in re.findall(AMOUNT, hidden)} == {"12,000.00", "1,000.00"}
    assert "INCOME VALUE" not in hidden


def test_carried_reported_and_missing_values_are_marked(quarter, texts):
    assert "carried forward from November 30, 2025" in texts["Ours", "LATE"]
    assert f"{value(quarter, 'LATE', NOVEMBER):,} a as of Nov 30, 2025" in texts["Ours", "LATE"]
    assert "$1,000.00 Jan 1, 2026" in texts["Ours", "LATE"]
    assert "As reported by the insurer" in texts["Ours", "TOLD"]
    assert "This statement is incomplete" in texts["Ours", "BROKEN"]
    assert "Not available" in texts["Ours", "BROKEN"]
    assert "A contract's value is missing from this date" in texts["Ours", "MENDED"]


def test_values_in_doubt_or_off_the_standard_are_marked(firm):
    book = read_text_table(firm.folder / "book.csv")
    write_csv(firm.folder / "book.csv", book.assign(payment_amount="100000"))
    firm.run(DECEMBER, "book.csv", "--mortality-table", "IAM2012")
    done = firm("statements", "--household", "RICH", "--out", "out")
    [text] = map(text_of, (firm.folder / "out").rglob("*.pdf"))
    assert "Not on the standard basis" in text
    assert "Provisional" in text
    assert "Acme" in done.stderr


def test_no_statement_has_anything_of_another(texts):
    for (firm, household), text in texts.items():
        named = {x for x in clients.CONTRACTS if re.search(rf"(Acme|Life) {x}\b", text)}
        own = {"SHARED": {"SHARED", "MOVED"}, "BROKEN": {"BROKEN", "WHOLE"}, "TOLD": set()}
        assert len(named) == 1 if household not in own else named == own[household]
        assert "SECRET" not in text
        assert ("Rival" in text or "777.77" in text) == (firm == "Rival")


def test_a_users_text_stays_text_and_stays_in_the_folder(texts):
    [text] = [text for (_, name), text in texts.items() if "panic" in name]
    assert f"Household {ODD_ID}" in text


def test_an_advisors_statements_leave_out_shared_households(firm):
    done = firm("statements", "--advisor", "ANN", "--distributor", "ours", "--out", "out")
    assert 'such as "SHARED"' in done.stderr
    written = {path.name for path in (firm.folder / "out").rglob("*.pdf")}
    assert f"statement_{DECEMBER}_PLAIN.pdf" in written
    assert not any("SHARED" in name for name in written)


def test_each_firm_has_its_own_letterhead(firm):
    Image.new("RGB", (120, 30), "navy").save(firm.folder / "ours.png")
    (firm.folder / "heads.csv").write_text(
        "distributor,name,contact,logo\nOURS,Our Wealth LLC,1 Main St,ours.png"
    )
    done = firm("statements", "--letterheads", "heads.csv", "--out", "out")
    assert "2 firms have no letterhead" in done.stderr
    ours, rival = (
        firm.folder / "out" / name / f"statement_{DECEMBER}_PLAIN.pdf" for name in ("Ours", "Rival")
    )
    assert "Our Wealth LLC 1 Main St" in text_of(ours)
    assert [len(PdfReader(x).pages[0].images) for x in (ours, rival)] == [1, 0]


def test_a_statement_follows_its_household_and_a_users_file_is_left_alone(firm):
    firm("statements", "--out", "out")
    old = firm.folder / "out" / "Ours" / f"statement_{DECEMBER}_RICH.pdf"
    theirs = old.with_name(f"statement_{DECEMBER}_signed.pdf")
    theirs.write_bytes(old.read_bytes())
    (firm.folder / "roster.csv").write_text("carrier,contract_id,distributor\nAcme,RICH,Rival")
    firm("rebuild", "--as-of", DECEMBER, "--roster", "roster.csv")

    firm("statements", "--out", "out")  # it is still billed for October and November
    assert "Last shown for this household on Nov 30, 2025" in text_of(old)
    assert "Rival" not in text_of(old)
    moved = text_of(firm.folder / "out" / "Rival" / old.name)
    assert "Ours" not in moved
    assert "Nov 2025" not in moved
    for day in DATES[:-1]:
        firm("rebuild", "--as-of", day, "--roster", "roster.csv")

    assert "Removed" in firm("statements", "--out", "out").stderr
    assert (old.exists(), theirs.exists()) == (False, True)

    plain = old.with_name(f"statement_{DECEMBER}_PLAIN.pdf")
    editor = PdfWriter(clone_from=plain)
    editor.add_annotation(0, Text(rect=(0, 0, 50, 50), text="Call her"))
    editor.write(plain)
    annotated = plain.read_bytes()
    refusal = firm("statements", "--out", "out", expect=2).stderr
    assert f"{plain.name} is there already, and is not as we wrote it" in refusal
    assert plain.read_bytes() == annotated


@pytest.mark.parametrize(
    ("arguments", "refusal"),
    [
        (["--household", "PLAIN"], 'Ours and Rival each have household "PLAIN"'),
        (["--household", "NOBODY"], 'no contract of household "NOBODY"'),
        (["--distributor", "Ourz"], "Did you mean Ours?"),
        (["--firm-name", "Mine"], "one firm's, and these documents are of 3"),
        (["--distributor", "Ours", "--logo", "book.csv"], "not a whole PNG, JPEG or SVG"),
        (["--since", "2025-10-01"], "is not a valuation date"),
        (["--as-of", "2026-01-31"], "no values of 2026-01-31"),
    ],
)
def test_what_cannot_be_written_is_refused(firm, arguments, refusal):
    assert refusal in firm("statements", "--out", "out", *arguments, expect=2).stderr
    assert not (firm.folder / "out").exists()


def test_a_date_without_the_marts_says_how_to_build_them(october):
    assert "--with statements" in october("statements", "--out", "out", expect=2).stderr


def test_a_statement_has_the_notices_and_the_questions(texts):
    for words in ("not the official statement", "not covered by SIPC", "insurer's ability to pay"):
        assert words in texts["Ours", "RICH"] and words in texts["Quiet", "HUSH"]
    assert "Can I withdraw it?" in texts["Ours", "RICH"]


def test_no_statement_counts_a_payment_that_was_not_made_to_its_client(firm):
    """Each pays $1,000 on the first of the month. December's file tells of the deaths."""
    certain = {"payout_option": "LC", "certain_period": "30"}
    cases = {
        "SOON": ({}, "2025-11-01"),
        "HEIRS": (certain, "2025-10-20"),
        "VARIES": (certain | {"payout_type": "V", "assumed_interest_rate_pct": "4"}, None),
        "CERTAIN": (certain | {"reported_value": "1", "reported_commuted_value": "54321"}, None),
    }
    for day in DATES:
        rows = [
            clients.BASE
            | terms
            | {"carrier": "Elm", "contract_id": name, "household_id": name}
            | {"primary_death_date": died if day == DECEMBER else None}
            for name, (terms, died) in cases.items()
        ]
        rows.append(
            {"carrier": "Elm", "contract_id": "BARE", "reported_value": 9000 - int(day[5:7])}
            | {"distributor": "Ours", "household_id": "CERTAIN"}
        )
        firm.run(day, write_csv(firm.folder / "elm.csv", pd.DataFrame(rows)), "--accept", "Small")
    firm("statements", "--since", SEPTEMBER, "--distributor", "Ours", "--out", "out")
    firm("statements", "--as-of", NOVEMBER, "--household", "SOON", "--out", "out")
    soon, heirs, varies, certain = (
        text_of(firm.folder / f"out/Ours/statement_{DECEMBER}_{name}.pdf") for name in cases
    )

    assert "made to you \N{MINUS SIGN}$2,000.00" in soon
    assert "made to you \N{MINUS SIGN}$1,000.00" in heirs
    assert "scheduled after a death \N{MINUS SIGN}$2,000.00" in heirs
    assert "Not guaranteed" in varies and "guaranteed until" not in varies
    assert "not as a lump sum" in certain and "stands at" not in certain
    assert "commuted value of $54,321.00" in certain
    assert "A value from the insurer changed, after any payments \N{MINUS SIGN}$3.00" in certain
    assert all(sum(movements(x)[:-1]) == movements(x)[-1] for x in (soon, heirs, varies, certain))
    then = text_of(firm.folder / f"out/Ours/statement_{NOVEMBER}_SOON.pdf")
    assert (
        "Ended on Nov 1, 2025" in then and "does not yet show that the contract has ended" in then
    )
    measures = (
        "select commuted_value from marts.fct_contract_measures where contract_id = 'CERTAIN'"
    )
    assert set(firm.query(measures)) == {(54_321,)}
