import html
import os
import re
import shutil
import subprocess

import pytest

from income_value.reports.amounts import short_dollars
from income_value.reports.figures import Figures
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


def report(warehouse, folder, *arguments):
    income_value("report", "--warehouse", warehouse, *arguments, cwd=folder)
    return (folder / "income_value_report.html").read_text(encoding="utf-8")


def total(warehouse, day, distributor=None):
    sql = "select sum(income_value) from marts.fct_income_values where valuation_date = $1"
    return query(warehouse, f"{sql} and coalesce(distributor = $2, $2 is null)", day, distributor)[
        0
    ][0]


def test_the_page_in_a_browser(history, tmp_path):
    if not (chromium := shutil.which("chromium") or shutil.which("google-chrome")):
        pytest.skip("needs Chromium on the PATH")
    # Without its content policy, so that only the escaping stands between a name and a script.
    page = re.sub("<meta http-equiv.*>", "", report(history, tmp_path))
    (tmp_path / "probed.html").write_text(page + PROBE, encoding="utf-8")
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    profile, address = (
        f"--user-data-dir={tmp_path / 'profile'}",
        (tmp_path / "probed.html").as_uri(),
    )

    command = [chromium, *OFFLINE, *as_root, profile, "--dump-dom", address]
    shown = subprocess.run(command, capture_output=True, text=True, check=True).stdout

    assert 'data-probe="[3,false,0,0]"' in shown  # three charts, no overflow, nothing fetched
    assert f"<title>INCOME VALUE at {JANUARY}</title>" in shown
    assert html.escape(RIVAL, quote=False) in shown
    assert f"${total(history, JANUARY):,}" in shown
    for words in ("Tardy is missing", "primary_gender is not a known code", "12 of 12"):
        assert words in shown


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
