"""The explorer as people use it, in Chromium."""

import re
from decimal import Decimal

import pytest
from axe_playwright_python.sync_playwright import Axe

from support import query
from support.serving import browsing
from support.story import DECEMBER, JANUARY, RIVAL


@pytest.fixture
def tab(site):
    with browsing() as page:
        page.goto(site.address)
        yield page


def amounts(locator):
    text = " ".join(locator.all_inner_texts()).replace("\N{MINUS SIGN}$", "$-").replace(",", "")
    return [Decimal(x) for x in re.findall(r"\$(-?\d+\.\d\d)\b(?![KMB])", text)]


def held(warehouse, whose, day=JANUARY):
    sql = f"select sum(income_value) from marts.fct_positions where valuation_date = ? and {whose}"
    return query(warehouse, sql, day)[0][0]


def test_from_the_total_to_a_payment_and_each_page_ties_to_the_marts(tab, history):
    whose = "true"
    for table, link, condition in [
        ("holders", "Ours", "distributor = 'Ours'"),
        ("holders", "V1", "advisor_id = 'V1'"),
        ("holders", "H1", "household_id = 'H1'"),
        ("contracts", "steady", "contract_id = 'steady'"),
        ("years", "1", None),
    ]:
        value = held(history, whose)
        assert amounts(tab.locator("#tile-income_value")) == [value]
        opening, *parts, closing = amounts(tab.locator("#movements td.money"))
        assert opening == held(history, whose, DECEMBER)
        assert opening + sum(parts) == closing == value
        assert amounts(tab.locator("#trend td.money"))[:2] == [value, opening]
        if condition:
            assert sum(amounts(tab.locator(f"#{table} td.money"))) == value
        first_row = amounts(tab.locator(f"#{table} tbody tr").first)
        tab.locator(f"#{table}").get_by_role("link", name=link, exact=True).click()
        whose += f" and {condition}"

    assert amounts(tab.locator("#payments td:nth-child(2)")) == [1000] * 12
    assert sum(amounts(tab.locator("#payments td:last-child"))) == first_row[0]


def test_the_date_picker_gives_an_address_that_can_be_shared(tab, site, history):
    tab.get_by_role("link", name="Ours").click()
    tab.get_by_label("As of").select_option(DECEMBER)
    tab.get_by_role("button", name="Show").click()

    assert tab.url == f"{site.root}book?distributor=Ours&as_of={DECEMBER}"
    shown = amounts(tab.locator("#tile-income_value"))
    assert shown == [held(history, "distributor = 'Ours'", DECEMBER)]


def test_the_forms_search_slice_and_quote(tab, history):
    tab.get_by_role("searchbox").fill("WIDOW")
    tab.keyboard.press("Enter")
    tab.get_by_role("link", name="widowed").click()
    assert "died" in tab.locator("#events").inner_text()

    tab.get_by_role("link", name="Market").click()
    tab.locator("select[name=and_by]").select_option("distributor")
    tab.get_by_role("button", name="Slice").click()
    tab.get_by_role("heading", name="By carrier and firm").wait_for()
    assert sum(amounts(tab.locator("#slices td:nth-child(3)"))) == held(history, "true")

    tab.get_by_role("link", name="Quote").click()
    tab.get_by_label("Premium").fill("100000")
    tab.get_by_role("button", name="Quote").click()
    assert "age" in tab.locator(".caution").inner_text()
    tab.get_by_label("Age", exact=True).fill("70")
    tab.locator("select[name=gender]").select_option("F")
    tab.get_by_role("button", name="Quote").click()
    tab.locator("#tile-income_value").wait_for()
    assert abs(amounts(tab.locator("#tile-income_value"))[0] - 100_000) < 2  # a cent of income


def test_a_name_that_is_markup_stays_text(tab):
    tab.get_by_role("link", name=RIVAL).click()
    tab.get_by_role("link", name="<img src=x>").click()
    assert tab.locator("h1").inner_text() == "Advisor <img src=x>"
    assert tab.locator("script, img").count() == 0


def test_every_kind_of_page_is_accessible_fits_a_phone_and_loads_nothing_else(tab, site):
    contract, run = "contract?carrier=Acme&id=steady", site.page("close")["runs"][0]["link"]
    pages = ["book", "book?distributor=Ours&household=H1", contract, f"{contract}&year=1", "close"]
    pages += [run, "market", "deaths", "quote?payment=1&age=70&gender=F", "search?q=e", "nothing"]
    fetched, faults = [], {}
    tab.on("request", lambda x: fetched.append(x.url))
    tab.set_viewport_size({"width": 375, "height": 700})
    for page in pages:
        assert tab.goto(site.root + page).status == (404 if page == "nothing" else 200)
        found = Axe().run(tab).response["violations"]
        faults[page] = [x["id"] for x in found if x["impact"] in ("serious", "critical")]
        faults[page] += ["too wide"] * tab.evaluate("document.body.scrollWidth > innerWidth")

    assert faults == {page: [] for page in pages}
    assert fetched == [site.root + page for page in pages]
