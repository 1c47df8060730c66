"""Who is let in, how much they may ask for, and what they see while a run publishes."""

import html
import re
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor

import duckdb
import pytest

from income_value.explorer import limits
from income_value.warehouse.store import open_for_reading
from income_value.warehouse.time_limits import limiting_queries
from support import BIN, LIFE_ONLY, income_value, query
from support.close import NOVEMBER
from support.serving import serving
from support.story import DATES, JANUARY, RIVAL


@pytest.fixture(scope="module")
def ours(history):
    with serving(history, "--distributor", "Ours", "--allow-host", "Values.test") as served:
        yield served


def test_no_route_answers_without_the_token(site):
    described = site.get("api/openapi.json").json()["paths"]
    pages = [*described, *(x.removeprefix("/api") for x in described), "/", "/api/openapi.json"]
    wrong = [{}, {"Authorization": "Bearer é"}, {"Authorization": f"Bearer {site.token[:-1]}"}]
    answers = {
        site.request(method, page, headers).status_code
        for page in pages
        for method in ("GET", "POST")
        for headers in wrong
    }
    assert answers == {401}


def test_the_printed_address_is_local_and_its_token_becomes_a_cookie(site):
    assert site.root.startswith("http://127.0.0.1:")
    answer = site.request("GET", f"close?as_of={JANUARY}&token={site.token}", {})
    assert (answer.status_code, answer.url) == (200, f"{site.root}close?as_of={JANUARY}")
    assert "HttpOnly" in answer.history[0].headers["set-cookie"]
    assert answer.headers["cache-control"] == "no-store"


def test_a_foreign_host_is_refused_unless_it_was_named(site, ours):
    for served, expected in [(site, 400), (ours, 200)]:
        headers = {"Authorization": f"Bearer {served.token}", "Host": "values.test"}
        assert served.request("GET", "book", headers).status_code == expected


def test_a_crawl_of_one_firm_finds_nothing_of_another(ours, history):
    """Sorting shows no new rows, since each table's CSV has them all."""
    waiting = {f"{page}as_of={day}" for day in DATES for page in ("book?", "close?", "market?")}
    waiting |= {f"search?q={x}" for x in "aeiouy1<"} | {"market?by=distributor&and_by=carrier"}
    seen = {}
    while waiting:
        answer = ours.get(link := waiting.pop())
        assert answer.status_code == 200 or link.startswith("statement"), link
        seen[link] = html.unescape(answer.text)
        if not (link.startswith("contract") and "id=moved" not in link):  # it was theirs
            found = {html.unescape(x) for x in re.findall(r'<a href="([^"#]*)"', answer.text)}
            waiting |= {x for x in found if "year=" not in x} - set(seen)

    sql = "select sum(income_value) from marts.fct_positions where distributor is distinct from ?"
    totals = query(history, f"{sql} group by valuation_date", "")
    theirs = ["Rival", "img src", "H9", "Hidden Life", "SECRET", "loyal", "their late", '"Same"']
    theirs += [">Same<", *(f"{x:{mark}}" for (x,) in totals for mark in ("", ","))]
    assert len(seen) > 100 and any("id=moved" in x for x in seen)
    assert [(x, link) for link, text in seen.items() for x in theirs if x in text] == []


def test_another_firms_page_looks_like_one_that_does_not_exist(ours, site):
    for page, theirs, nobodys in [
        ("api/book", {"distributor": RIVAL}, {"distributor": "Nobody"}),
        ("api/book", {"household": "H9"}, {"household": "H8"}),
        ("api/contract", {"carrier": "Acme", "id": "loyal"}, {"carrier": "Acme", "id": "none"}),
        ("api/contract", {"carrier": "Acme", "id": "theirs"}, {"carrier": "Acme", "id": "none"}),
        ("statement", *({"distributor": x, "household": "H9"} for x in (RIVAL, "Nobody"))),
    ]:
        refused, absent = ours.get(page, **theirs), ours.get(page, **nobodys)
        assert (refused.status_code, refused.text) == (404, absent.text)
    for page in ("deaths", site.page("close")["runs"][0]["link"]):
        assert (site.get(page).status_code, ours.get(page).status_code) == (200, 404)


@pytest.mark.parametrize(
    ("asked", "status", "words"),
    [
        ({"page_size": limits.LARGEST_PAGE_SIZE + 1}, 422, "page_size"),
        ({"as_of": "soon"}, 422, "as_of"),
        ({"as_of": "2001-01-01"}, 404, "no values of 2001-01-01"),
        ({"table": "holders", "sort": '1"; --'}, 404, "has no column"),
        ({"distributor": "' or true --"}, 404, "Nothing is held"),
        ({"distributor": "a\0b"}, 422, "distributor"),
        ({"household": "H1"}, 400, "needs its distributor"),
        ({"csv": True}, 404, "Name one of this page's tables"),
    ],
)
def test_a_bad_request_is_told_its_fault(site, asked, status, words):
    answer = site.get("api/book", **asked)
    assert answer.status_code == status and words in answer.json()["error"]


def test_a_body_has_limits(site):
    many = {"contracts": [LIFE_ONLY] * (limits.MOST_CONTRACTS_POSTED + 1)}
    assert site.request("POST", "api/values", json=many).status_code == 422
    claimed = {"Authorization": f"Bearer {site.token}"}
    claimed["Content-Length"] = str(limits.LARGEST_BODY_BYTES + 1)
    with site.connection() as connection:
        connection.request("POST", "/api/values", headers=claimed)
        assert connection.getresponse().status == 413


def test_an_overdue_query_is_stopped(history):
    with limiting_queries(0.1), pytest.raises(duckdb.InterruptException):  # noqa: SIM117
        with open_for_reading(history) as connection:
            connection.execute("select sum(hash(range)) from range(10000000000000)").fetchall()


@pytest.mark.parametrize(
    ("arguments", "token", "words"),
    [(["--distributor", "Nobody"], "x" * 16, "Nobody"), ([], "short", "16 or more")],
)
def test_a_wrong_start_is_refused(history, arguments, token, words):
    command = ["serve", "--port", 0, "--no-browser", "--warehouse", history, *arguments]
    assert words in income_value(*command, env={"INCOME_VALUE_TOKEN": token}, expect=2).stderr


def test_twenty_readers_during_a_run_see_the_old_figures_or_the_new(october):
    def read(reader):
        seen = set()
        while not is_over.wait(0.2):
            page = site.page("book", page=reader + len(seen) + 1)
            seen.add((page["as_of"], page["income_value"]))
        return seen

    is_over = threading.Event()
    run = [BIN / "income-value", "run", "acme.csv", "--as-of", NOVEMBER, "--curve", "curves.csv"]
    with serving(october.warehouse) as site, ThreadPoolExecutor(20) as readers:
        reading = readers.map(read, range(20))
        try:
            subprocess.run(run, cwd=october.folder, check=True, capture_output=True)
        finally:
            is_over.set()
        after = site.page("book")
        seen = {(after["as_of"], after["income_value"])}.union(*reading)

    published = "select valuation_date::varchar, sum(income_value) from marts.fct_positions"
    assert seen == set(october.query(f"{published} group by all"))
