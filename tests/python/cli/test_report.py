import html
import os
import re
import shutil
import subprocess
from decimal import Decimal

import jinja2
import pytest
from jinja2 import nodes

from income_value.reports.amounts import short_dollars
from income_value.reports.figures import TOP, Figures
from income_value.warehouse.store import chosen_date, open_for_reading
from support import income_value, query
from support.story import DECEMBER, JANUARY, RIVAL

OFFLINE = [
    *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update"),
]
# Added to a copy of the page, to report what the browser made of it.
PROBE = """<script>addEventListener("load", () => { document.body.dataset.probe = JSON.stringify([
    [...document.querySelectorAll("svg")].filter(x => x.clientHeight > 100).length,
    document.documentElement.scrollWidth > innerWidth,
    performance.getEntriesByType("resource").length,
    document.images.length,
]) })</script>"""
# A frame, since a headless window cannot be this narrow.
PHONE = """<iframe width="375" srcdoc="PAGE"></iframe><script>addEventListener("load", () => {
    const page = frames[0].document, all = name => [...page.querySelectorAll(name)];
    const heights = all("svg text").map(x => x.getBoundingClientRect().height).filter(Boolean);
    document.body.dataset.probe = [
        all("html, section").filter(x => x.scrollWidth > x.clientWidth).length,
        Math.floor(Math.min(...heights)),
    ];
})</script>"""


def report(warehouse, folder, *arguments):
    income_value("report", "--warehouse", warehouse, *arguments, cwd=folder)
    return (folder / "income_value_report.html").read_text(encoding="utf-8")


def total(warehouse, day, distributor=None):
    sql = "select sum(income_value) from marts.fct_income_values where valuation_date = $1"
    return query(warehouse, f"{sql} and coalesce(distributor = $2, $2 is null)", day, distributor)[
        0
    ][0]


def in_a_browser(folder, page):
    if not (chromium := shutil.which("chromium") or shutil.which("google-chrome")):
        pytest.skip("needs Chromium on the PATH")
    (folder / "probed.html").write_text(page, encoding="utf-8")
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    profile, address = f"--user-data-dir={folder / 'profile'}", (folder / "probed.html").as_uri()
    command = [chromium, *OFFLINE, *as_root, profile, "--dump-dom", address]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def test_the_page_in_a_browser(history, tmp_path):
    # Without its content policy, so that only the escaping stands between a name and a script.
    page = re.sub("<meta http-equiv.*>", "", report(history, tmp_path))

    shown = in_a_browser(tmp_path, page + PROBE)

    assert 'data-probe="[3,false,0,0]"' in shown  # three charts, no overflow, nothing fetched
    assert f"<title>INCOME VALUE at {JANUARY}</title>" in shown
    assert html.escape(RIVAL, quote=False) in shown
    assert f"${total(history, JANUARY):,}" in shown
    for words in ("Tardy is missing", "primary_gender is not a known code", "12 of 12"):
        assert words in shown


@pytest.mark.parametrize("arguments", [[], ["--advisor", "V1"]])
def test_the_page_can_be_read_on_a_phone(history, tmp_path, arguments):
    page = html.escape(report(history, tmp_path, *arguments))
    shown = in_a_browser(tmp_path, PHONE.replace("PAGE", page))
    overflow, smallest_text = re.search(r'data-probe="(\d+),(\d+)"', shown).groups()
    assert int(overflow) == 0 and int(smallest_text) >= 12


def test_each_list_adds_up_to_its_total(history, tmp_path):
    lists = re.findall(r"<h2>Top (\w+)(.*?)</table>", report(history, tmp_path), re.DOTALL)
    assert [name for name, _ in lists] == ["firms", "advisors", "carriers", "states", "products"]
    for _, rows in lists:
        *parts, whole = (Decimal(x.replace(",", "")) for x in re.findall(r"\$([\d,.]+)", rows))
        assert sum(parts) == whole == total(history, JANUARY)


def test_a_long_list_ends_in_the_others_and_the_unnamed(history):
    with open_for_reading(history) as connection:
        figures = Figures(connection, chosen_date(connection, None), None)
        rows, totals = figures.largest("nullif(contract_id, 'steady')"), figures.totals()
    others = totals["contracts"] - TOP - 1
    assert [(x["names"], x["contracts"]) for x in rows[TOP:]] == [
        (["Other", f"({others})"], others),
        (["Unassigned"], 1),
    ]
    assert sum(x["income_value"] for x in rows) == totals["income_value"]


def test_the_templates_compute_nothing():
    jinja = jinja2.Environment(loader=jinja2.PackageLoader("income_value.reports"))
    for name in jinja.list_templates(["html"]):
        tree = jinja.parse(jinja.loader.get_source(jinja, name)[0])
        sums = (nodes.Add, nodes.Sub, nodes.Mul, nodes.Div, nodes.FloorDiv, nodes.Neg)
        assert list(tree.find_all(sums)) == []
        filters = {node.name for node in tree.find_all(nodes.Filter)}
        assert not filters & {"sum", "max", "min", "abs", "round", "length", "count"}


def test_a_distributors_page_holds_nothing_of_anothers(history, tmp_path):
    page = report(history, tmp_path, "--distributor", "Ours")
    assert f"${total(history, JANUARY, 'Ours'):,}" in page
    others = ["Rival", "img src", "Hidden Life", "payout_option is not", "Same", "unassigned"]
    others += [f"{total(history, day):,.0f}"[:7] for day in (DECEMBER, JANUARY)]
    assert [text for text in others if text in page] == []


def test_a_distributors_waterfall_runs_between_its_own_totals(history):
    with open_for_reading(history) as connection:
        change = Figures(connection, chosen_date(connection, None), "Ours").change()
    assert change.opening_value == total(history, DECEMBER, "Ours")
    assert change.opening_value + sum(change.parts.values()) == total(history, JANUARY, "Ours")
    assert change.parts["Transfers"] > 0


def test_the_pages_totals_are_the_aum_marts(history):
    with open_for_reading(history) as connection:
        totals = Figures(connection, chosen_date(connection, None), "Ours").totals()
    assert [(totals["income_value"], totals["annual_income"])] == query(
        history,
        "select income_value, annual_income from marts.fct_distributor_aum "
        f"where distributor = 'Ours' and valuation_date = '{JANUARY}'",
    )


def test_a_first_date_has_a_page_without_a_waterfall(worked_warehouse, tmp_path):
    page = report(worked_warehouse, tmp_path)
    assert "No movements for this date" in page
    assert page.count("<svg") == 2


def test_an_unknown_distributor_is_an_error(history, tmp_path):
    done = income_value(
        "report", "--warehouse", history, "--distributor", "X", cwd=tmp_path, expect=2
    )
    assert 'no contracts of "X"' in done.stderr


@pytest.mark.parametrize(
    ("amount", "said"), [(999_999, "+$1.00M"), (-25_000, "\N{MINUS SIGN}$25.0K"), (-0.2, "$0")]
)
def test_amounts_as_they_are_said(amount, said):
    assert short_dollars(amount, signed=True) == said
