"""Bills for a quarter in which contracts come, go, change hands and are rejected."""

from decimal import ROUND_HALF_UP, Decimal

import pytest

from support import read_text_table, replace_in, write_csv
from support.clients import DATES, SEPTEMBER, text_of
from support.close import DECEMBER, NOVEMBER, OCTOBER

PERCENT = Decimal("0.01")


def cents(amount):
    return amount.quantize(Decimal("0.01"), ROUND_HALF_UP)


def value(firm, contract, day=DECEMBER):
    return firm.one(
        "select income_value from marts.fct_positions where contract_id = ? and valuation_date = ?",
        *(contract, day),
    )


def billed(firm, period, *options, distributor="Ours"):
    """The firm's three files."""
    firm("invoices", "--period", period, "--out", "out", *options)
    return [
        read_text_table(firm.folder / "out" / distributor / f"{name}_{period}.csv")
        for name in ("billing", "debits", "held")
    ]


def lines(billing, contract):
    rows = billing[billing["contract_id"] == contract]
    return [(x.kind, int(x.days), Decimal(x.fee)) for x in rows.itertuples()]


def test_arrears_are_prorated_for_what_came_and_went(firm):
    billing, _, held = billed(firm, "2025-Q4")

    def part(contract, days, day=DECEMBER):
        return "arrears", days, cents(value(firm, contract, day) * PERCENT / 4 * days / 92)

    assert lines(billing, "PLAIN") == [part("PLAIN", 92)]
    assert lines(billing, "MENDED") == [part("MENDED", 92)]
    assert lines(billing, "NEW") == [part("NEW", 46)]
    assert lines(billing, "LEFT") == [part("LEFT", 31, OCTOBER)]
    assert lines(billing, "DIED") == [part("DIED", 41, OCTOBER)]
    assert [days for _, days, _ in lines(billing, "MOVED")] == [31, 61]
    assert list(held["reason"]) == [f"Contract BROKEN of Acme was rejected for {DECEMBER}."]
    assert "BROKEN" not in set(billing["household_id"])


def test_other_assets_set_the_rate(firm):
    billing, _, _ = billed(firm, "2025-Q4")
    assets = (rich := value(firm, "RICH")) + 900_000
    yearly = 500_000 * PERCENT + (assets - 500_000) * PERCENT / 2
    assert lines(billing, "RICH") == [("arrears", 92, cents(yearly * rich / assets / 4))]


def test_the_files_of_documents_are_project_keys_that_flags_override(firm):
    files = {
        "paying_accounts": "distributor,household_id,paying_account\nOurs,PLAIN,007",
        "advisor_shares": "share_pct\n40",
        "trails": "carrier,annual_rate_pct\nAcme,0.5",
        "letterheads": "distributor,name\nOurs,Our Wealth LLC",
        "flagged": "share_pct\n100",
    }
    for name, text in files.items():
        (firm.folder / f"{name}.csv").write_text(text)
    with (firm.folder / "income_value.yml").open("a") as file:
        file.writelines(f"{name}: {name}.csv\n" for name in files if name != "flagged")

    billing, debits, _ = billed(firm, "2025-Q4")
    plain = billing.set_index("contract_id").loc["PLAIN"]
    assert Decimal(plain["advisor_fee"]) == cents(Decimal(plain["fee"]) * Decimal("0.4"))
    assert Decimal(plain["trail"]) > 0
    assert debits.set_index("household_id")["paying_account"]["PLAIN"] == "007"
    firm("statements", "--household", "RICH", "--out", "out")
    for kind in ("invoice_2025-Q4", f"statement_{DECEMBER}"):
        assert "Our Wealth LLC" in text_of(firm.folder / "out" / "Ours" / f"{kind}_RICH.pdf")
    billing, *_ = billed(firm, "2025-Q4", "--advisor-shares", "flagged.csv")
    assert billing["advisor_fee"].equals(billing["fee"])

    with (firm.folder / "income_value.yml").open("a") as file:
        file.write("logo: absent.png\n")
    error = firm("statements", "--household", "RICH", "--out", "out", expect=2).stderr
    assert "absent.png" in error


def test_a_whole_quarter_with_other_assets_is_the_marts_fee(firm):
    _, debits, _ = billed(firm, "2025-Q4", "--bill-other-assets")
    for household in ("RICH", "PLAIN", "LATE", "TOLD"):
        in_mart = firm.one(
            "select quarterly_fee from marts.fct_advisory_fees "
            "where valuation_date = ? and distributor = 'Ours' and household_id = ?",
            *(DECEMBER, household),
        )
        assert debits.set_index("household_id")["fee"][household] == str(in_mart), household


def test_an_average_needs_every_month_whole(firm):
    billing, _, held = billed(firm, "2025-Q4", "--value", "average")
    average = cents(sum(value(firm, "PLAIN", day) for day in DATES) / 4)
    assert lines(billing, "PLAIN") == [("arrears", 92, cents(average * PERCENT / 4))]
    assert set(held["household_id"]) == {"BROKEN", "MENDED"}


def test_a_bill_in_advance_settles_the_one_before(firm):
    before, _, _ = billed(firm, "2025-Q4", "--timing", "advance")
    billing, _, _ = billed(firm, "2026-Q1", "--timing", "advance")
    prepaid, new = value(firm, "DIED", SEPTEMBER) * PERCENT / 4, value(firm, "NEW") * PERCENT / 4

    assert lines(before, "DIED") == [("advance", 92, cents(prepaid))]
    assert lines(billing, "DIED") == [("refund", 51, -cents(prepaid * 51 / 92))]
    assert [x[:2] for x in lines(billing, "NEW")] == [("advance", 90), ("catch-up", 46)]
    assert sum(x[2] for x in lines(billing, "NEW")) == cents(new * (1 + Decimal(46) / 92))
    assert "Advisory fee credit" in text_of(firm.folder / "out/Ours/invoice_2026-Q1_DIED.pdf")


def test_a_month_is_a_twelfth(firm):
    billing, _, _ = billed(firm, "2025-11")
    fee = cents(value(firm, "PLAIN", NOVEMBER) * PERCENT / 12)
    assert lines(billing, "PLAIN") == [("arrears", 30, fee)]
    assert lines(billing, "LEFT") == []


def test_the_files_and_the_invoices_tie_to_the_cent(firm):
    files = {
        "paying-accounts": "distributor,household_id,account\nOurs,SHARED,=007\nRival,PLAIN,999",
        "advisor-shares": "advisor_id,share_pct\nBOB,33.33\n,80",
        "trails": "carrier,annual_rate_pct\nACME,0.25\nAcne,1",
    }
    for name, text in files.items():
        (firm.folder / name).write_text(text)
    options = [x for name in files for x in (f"--{name}", name)]
    billing, debits, _ = billed(firm, "2025-Q4", *options)

    money = billing.set_index("household_id").filter(regex="fee|trail").map(Decimal)
    for name in ("fee", "trail"):
        assert (money[f"advisor_{name}"] + money[f"firm_{name}"] == money[name]).all()
    fees = money["fee"].groupby(level=0).sum()
    assert dict(zip(debits["household_id"], map(Decimal, debits["fee"]), strict=True)) == dict(fees)
    [bobs] = billing[billing["advisor_id"] == "BOB"].itertuples()
    assert Decimal(bobs.advisor_fee) == cents(Decimal(bobs.fee) * Decimal("0.3333"))
    assert Decimal(bobs.trail) == cents(value(firm, "MOVED") * PERCENT / 16 * 61 / 92)
    assert bobs.paying_account == "'=007"

    shared = text_of(firm.folder / "out/Ours/invoice_2025-Q4_SHARED.pdf")
    assert f"Amount due ${fees['SHARED']:,}" in shared
    assert "so it is paid from account ••••07" in shared and "=007" not in shared
    assert "999" not in set(billing["paying_account"])
    assert "RIVAL-1" not in set(billing["contract_id"])
    assert "Acme" in text_of(firm.folder / "out/Rival/invoice_2025-Q4_PLAIN.pdf")
    assert not list((firm.folder / "out" / "Quiet").glob("*.pdf"))
    assert (
        "1 trails match no"
        in firm("invoices", "--period", "2025-Q4", "--out", "x", *options).stderr
    )


def test_a_load_in_doubt_holds_its_households_and_takes_back_their_invoices(firm):
    billed(firm, "2025-Q4")
    book = read_text_table(firm.folder / "book.csv")
    write_csv(firm.folder / "book.csv", book.assign(payment_amount="100000"))
    firm.run(DECEMBER, "book.csv")
    _, debits, held = billed(firm, "2025-Q4")
    assert set(debits["household_id"]) == {"LATE", "TOLD"}
    assert f"The file of Acme for {DECEMBER} is in doubt." in set(held["reason"])
    assert len(list((firm.folder / "out" / "Ours").glob("*.pdf"))) == 2
    assert "PLAIN" in set(billed(firm, "2025-Q4", "--despite-doubts")[1]["household_id"])


def test_an_edited_billing_file_stops_the_run_before_anything_is_written(firm):
    billed(firm, "2025-Q4")
    replace_in(firm.folder / "out/Ours/debits_2025-Q4.csv", "Q4 RICH", "Q4 RICH waived")
    before = {path: path.read_bytes() for path in firm.folder.glob("out/*/*")}
    again = ["invoices", "--period", "2025-Q4", "--out", "out", "--value", "average"]
    assert "debits_2025-Q4.csv is there already" in firm(*again, expect=2).stderr
    assert {path: path.read_bytes() for path in firm.folder.glob("out/*/*")} == before


@pytest.mark.parametrize(
    ("arguments", "refusal"),
    [
        (["--period", "2025-13"], "is not a quarter such as"),
        (["--period", "2026-Q1"], "needs the values of 2026-03-31"),
        (["--period", "2025-Q3", "--value", "average"], "needs the values of 2025-07-31"),
        (["--period", "2025-Q4", "--distributor", "Quiet"], "No firm here has a fee schedule"),
        (["--period", "2025-Q4", "--advisor-shares", "shares.csv"], 'no row for "ANN"'),
        (["--period", "2025-Q4", "--trails", "trails.csv"], "look like fractions"),
    ],
)
def test_what_cannot_be_billed_is_refused(firm, arguments, refusal):
    (firm.folder / "shares.csv").write_text("advisor_id,share_pct\nBOB,50")
    (firm.folder / "trails.csv").write_text("carrier,annual_rate_pct\nAcme,0.0025")
    assert refusal in firm("invoices", "--out", "out", *arguments, expect=2).stderr
    assert not (firm.folder / "out").exists()
