"""The figures of each page, as JSON and CSV."""

import csv
import io
import json
from decimal import Decimal

import pytest
from pypdf import PdfReader

from support import LIFE_ONLY, curve_on, income_value, query, write_csv
from support.close import ACME, NOVEMBER, OCTOBER
from support.serving import serving
from support.story import DECEMBER, JANUARY, SHIFTS


def total(rows, column="income_value"):
    return sum(Decimal(x[column] or 0) for x in rows)


def one(warehouse, sql, *parameters):
    return query(warehouse, sql, *parameters)[0][0]


def test_the_close_shows_who_is_late_and_what_was_rejected(site, history):
    close = site.page("close")
    states = {x["carrier"]: x["state"] for x in close["carriers"]}
    assert (states["Same"], states["Tardy"]) == ("In doubt", "Late")
    for day in (DECEMBER, JANUARY):
        sql = "select sum(income_value) from marts.fct_positions where valuation_date = ?"
        assert total(close["carriers"], day) == one(history, sql, day)
    assert {x["contract_id"] for x in close["rejections"]} == {"spoilt", "theirs"}
    assert {x["carrier"] for x in close["doubts"]} >= {"Same"}
    assert "Tardy is missing from this date." in [x["headline"] for x in close["cautions"]]


def test_a_rejected_or_vanished_contract_can_be_found_and_says_why_it_has_no_value(site):
    [rejected], [gone] = (site.page("search", q=x)["matches"] for x in ("spoilt", "gone"))
    assert "Rejected: primary_gender" in site.get(rejected["link"]).text
    assert gone["kind"] == "Former contract"
    assert "not in force" in (page := site.get(gone["link"]).text) and "vanished" in page


def test_the_trace_adds_up_to_the_value(site):
    page = site.page("contract", carrier="Acme", id="refund", table="years", page_size=200)
    assert total(page["years"], "present_value") == page["income_value"]


@pytest.mark.parametrize("by", ["distributor", "state", "product_type", "age_band", "fund_type"])
def test_any_two_dimensions_add_up_to_the_book(site, by):
    page = site.page("market", by=by, and_by="payout_option", table="slices", page_size=500)
    assert total(page["slices"]) == page["income_value"] == site.page("book")["income_value"]


def test_rate_risk_and_deaths_are_the_marts_and_the_commands(site, history):
    sql = "select sum(dv01) from marts.fct_rate_risk where valuation_date = ?"
    assert total(site.page("market", as_of=DECEMBER)["rate_risk"], "dv01") == one(
        history, sql, DECEMBER
    )
    study = json.loads(income_value("deaths", "--warehouse", history, "--json").stdout)
    assert site.page("deaths")["deaths"][0]["deaths"] == study["totals"][0]["deaths"] > 0


def test_a_table_sorts_pages_and_downloads_whole(site):
    whose = {"distributor": "unassigned", "household": "unassigned", "table": "contracts"}
    text = site.get("book", **whose, sort="-contract_id", csv=True).content.decode("utf-8-sig")
    rows = list(csv.DictReader(io.StringIO(text)))
    ids = [x["contract_id"] for x in rows]
    second = site.page("book", **whose, sort="-contract_id", page=2, page_size=7)

    assert len(ids) == 400 and ids == sorted(ids, reverse=True)
    assert [x["contract_id"] for x in second["contracts"]] == ids[7:14]
    assert total(rows) == second["income_value"]


def test_a_quote_is_the_commands_on_that_dates_curve(site, tmp_path):
    curve = write_csv(tmp_path / "curve.csv", curve_on(JANUARY, shift=SHIFTS[JANUARY]))
    terms = ["--age", 70, "--gender", "M", "--payment", 1000, "--as-of", JANUARY, "--curve", curve]
    quoted = json.loads(income_value("quote", *terms, "--json").stdout, parse_float=Decimal)
    shown = site.page("quote", age=70, gender="M", payment=1000)
    assert shown["income_value"] == Decimal(quoted["income_value"])


def test_posted_contracts_get_the_books_values_or_their_reasons(site):
    contracts = [LIFE_ONLY, LIFE_ONLY | {"contract_id": "A2", "primary_gender": None}]
    good, bad = site.request("POST", "api/values", json={"contracts": contracts}).json()[
        "contracts"
    ]
    stored = site.page("contract", carrier="Acme", id="steady")
    assert Decimal(good["income_value"]) == stored["income_value"]
    assert (bad["income_value"], bad["reasons"]) == (None, "primary_gender is missing")


def test_the_description_has_every_page(site):
    paths = site.get("api/openapi.json").json()["paths"]
    assert {"/api/book", "/api/contract", "/api/close", "/api/values"} <= set(paths)
    assert "household" in [x["name"] for x in paths["/api/book"]["get"]["parameters"]]


def test_a_correction_a_restatement_and_a_bill(november):
    contract, value = november.query(
        "select contract_id, income_value from marts.fct_positions "
        "where valuation_date = ? and household_id is not null order by 1",
        NOVEMBER,
    )[0]
    (november.folder / "fix.csv").write_text(
        f"carrier,contract_id,column,value,reason\n{ACME},{contract},payment_amount,1,A slip"
    )
    fees = ["--fee-schedules", "fees.csv"]
    november.run(NOVEMBER, "acme.csv", "--corrections", "fix.csv", "--accept", "Known", *fees)
    restatement = november.latest_run()
    november("rebuild", "--as-of", OCTOBER, *fees)
    november("rebuild", "--as-of", NOVEMBER, "--carry-forward", 45)
    november("invoices", "--period", "2025-11", "--issue", "--out", "bills")

    with serving(november.warehouse) as site:
        close, now = site.page("close"), site.page("contract", carrier=ACME, id=contract)
        assert [(x["contract_id"], x["reason"]) for x in close["corrections"]] == [
            (contract, "A slip")
        ]
        run = site.page("run", id=restatement)
        assert run["difference"] == now["income_value"] - value
        assert site.page("run", id=close["runs"][-1]["run"])["notices"] == []
        assert site.page("book", as_of=OCTOBER)["change"] is None

        invoices = november.query(
            "select starts_with(household_id, carrier) as has_no_household, distributor, "
            "household_id, invoice_number, sum(fee) from marts.fct_invoice_lines "
            "group by all order by all"
        )
        assert (invoices[0][0], invoices[-1][0]) == (False, True)
        for _, firm, _, number, _ in (invoices[0], invoices[-1]):
            above = site.page("invoice", distributor=firm, number=number)["above"]
            assert site.get(above[-1]["href"]).status_code == 200

        _, firm, household, number, fee = invoices[0]
        page = site.page("book", distributor=firm, household=household)
        assert [(x["invoice_number"], Decimal(x["fee"])) for x in page["invoices"]] == [
            (number, fee)
        ]
        assert total(site.page("invoice", distributor=firm, number=number)["lines"], "fee") == fee
        assert "Invoice" in [x["kind"] for x in site.page("search", q=number)["matches"]]
        pdf = PdfReader(io.BytesIO(site.get(page["links"][0]["href"]).content))
        assert f"{page['income_value']:,}" in pdf.pages[0].extract_text()


def test_a_snapshot_is_served(site, history, tmp_path):
    income_value("snapshot", "--warehouse", history, "--out", tmp_path / "copy.duckdb")
    with serving(tmp_path / "copy.duckdb") as copy:
        assert copy.every_page() == site.every_page()
