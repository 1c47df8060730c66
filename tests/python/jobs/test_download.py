"""`download`, against a server of the test's own. The publishers' addresses are never asked."""

import json
import threading
import time
from datetime import date, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import pandas as pd
import pytest

from income_value.feeds.market import publishers
from support.close import Desk

TODAY = date.today()
LAST_YEAR = TODAY.year - 1


def feed(days):
    rates = "".join(f"<d:BC_{n}YEAR>{4 + n / 100}</d:BC_{n}YEAR>" for n in (1, 2, 5, 10, 30))
    entries = "".join(
        f"<entry><content><m:properties><d:NEW_DATE>{day}T00:00:00</d:NEW_DATE>{rates}"
        "</m:properties></content></entry>"
        for day in days
    )
    return f'<?xml version="1.0"?><feed xmlns:m="urn:m" xmlns:d="urn:d">{entries}</feed>'.encode()


def business_days(year):
    return list(pd.bdate_range(date(year, 1, 1), min(date(year, 12, 31), TODAY)).date)


def index(first, last):
    months = pd.date_range(
        f"{first}-01-01", min(date(last, 12, 1), TODAY - timedelta(45)), freq="MS"
    )
    data = [
        {
            "year": str(x.year),
            "period": f"M{x.month:02}",
            "value": "-"
            if (x.year, x.month) == (LAST_YEAR - 1, 10)
            else f"{1.03 ** (x.year - 1850):.3f}",
        }
        for x in months[::-1]
    ]
    series = [{"seriesID": "CUUR0000SA0", "data": data}]
    return json.dumps({"status": "REQUEST_SUCCEEDED", "Results": {"series": series}}).encode()


class Publisher(BaseHTTPRequestHandler):
    def do_GET(self):
        query = parse_qs(urlsplit(self.path).query)
        assert query["data"] == ["daily_treasury_yield_curve"]
        self.answer(year := int(query["field_tdr_date_value"][0]), feed(business_days(year)))

    def do_POST(self):
        query = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        first, last = int(query["startyear"]), int(query["endyear"])
        assert last - first < 10 and query["seriesid"] == ["CUUR0000SA0"]
        self.answer("cpi", index(first, last))

    def answer(self, asked, body):
        self.server.asked.append(asked)
        faults = self.server.faults.get(asked, [])
        fault = faults.pop(0) if faults else None
        body = fault if isinstance(fault, bytes) else body
        self.send_response(fault if isinstance(fault, int) else 200)
        self.send_header("Content-Length", len(body))
        self.end_headers()
        for at in range(20 if fault == "slow" else 0):
            time.sleep(0.2)
            self.wfile.write(body[at : at + 1])
        self.wfile.write(body[: len(body) // 2] if fault == "cut" else body)

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setattr(publishers, "FIRST_PAUSE_SECONDS", 0)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Publisher) as running:
        running.asked, running.faults, running.handle_error = [], {}, lambda *_: None
        threading.Thread(target=running.serve_forever, args=[0.01], daemon=True).start()
        yield running
        running.shutdown()


@pytest.fixture
def download(server, tmp_path):
    url = f"http://127.0.0.1:{server.server_port}"
    mirrors = ["--treasury-url", url, "--cpi-url", url]
    return lambda *flags, **options: Desk(tmp_path)("download", *mirrors, *flags, **options)


def files_in(folder):
    return {x: x.read_bytes() for x in folder.rglob("*") if x.is_file()}


def test_what_is_downloaded_values_a_contract(download, server, tmp_path):
    desk = Desk(tmp_path)
    desk("init")
    assert "`treasury: market/treasury/*`" in download("--from-year", TODAY.year - 9).stdout
    assert server.asked == [*range(TODAY.year - 9, TODAY.year + 1), "cpi", "cpi"]
    (tmp_path / "income_value.yml").write_text(
        "treasury: market/treasury/*\ncpi: market/cpi.csv\nspreads_pct: 0.55"
    )
    man = ["--age", 70, "--gender", "M", "--payment", 1000, "--cpi-linked"]
    quote = desk("quote", *man, "--as-of", f"{LAST_YEAR}-06-30").words
    assert f"treasury plus spread curve of {LAST_YEAR}-06-" in quote and "CPI 3%" in quote

    before = files_in(tmp_path)
    download()  # which asks for fewer years, and keeps the others
    assert files_in(tmp_path) == before


def test_a_passing_fault_is_tried_again(download, server, tmp_path):
    server.faults = {LAST_YEAR: [503, "cut"], "cpi": [429]}
    download()
    assert server.asked == [LAST_YEAR] * 3 + [TODAY.year] + ["cpi"] * 2
    assert (tmp_path / "market" / "treasury" / f"treasury_{LAST_YEAR}.csv").exists()


REFUSAL = b'{"status": "REQUEST_NOT_PROCESSED", "message": ["Daily threshold reached"]}'


@pytest.mark.parametrize(
    ("asked", "faults", "message"),
    [
        (LAST_YEAR, [500] * 3, "answered 500, in each of 3 attempts"),
        (LAST_YEAR, [404], "answered 404"),
        (LAST_YEAR, ["cut"] * 3, "broke off"),
        (LAST_YEAR, ["slow"] * 3, "took more than 1.5 seconds"),
        (LAST_YEAR, [b"<html>Down for maintenance</html>"], "The reply is a web page"),
        (LAST_YEAR, [feed(business_days(LAST_YEAR))[:-9]], "not whole XML"),
        (LAST_YEAR, [feed(business_days(LAST_YEAR)[:-1])], "which the file has"),
        (LAST_YEAR, [feed(business_days(LAST_YEAR - 1))], "which was not asked for"),
        (LAST_YEAR, [feed([])], "which the file has"),
        ("cpi", [REFUSAL], "The BLS refused: Daily threshold reached"),
        ("cpi", [b"[]"], "not the BLS's JSON"),
        ("cpi", [index(LAST_YEAR, TODAY.year)], "which the file has"),
    ],
    ids=lambda x: x if isinstance(x, str) else "",
)
def test_a_bad_reply_never_replaces_a_good_file(download, server, tmp_path, asked, faults, message):
    download()
    before, server.faults, server.asked = files_in(tmp_path), {asked: [*faults]}, []
    done = download("--timeout", 1.5 if "slow" in faults else 60, expect=2)
    assert message in done.stderr and "was left as it was" in done.stderr
    assert server.asked.count(asked) == len(faults) and "Wrote" in done.stdout
    assert files_in(tmp_path) == before


def test_a_partial_first_reply_and_a_users_own_file_are_refused(download, server, tmp_path):
    (own := tmp_path / "market" / "cpi.csv").parent.mkdir()
    own.write_text("Date,Index\n2020-01-01,250\n")
    server.faults = {LAST_YEAR: [feed(business_days(LAST_YEAR)[:100])]}
    errors = download(expect=2).stderr
    assert "The reply is partial" in errors and "It is not as `download` wrote it" in errors
    assert own.read_text() == "Date,Index\n2020-01-01,250\n" and "cpi" not in server.asked
    assert not list(tmp_path.rglob(f"*{LAST_YEAR}*"))
