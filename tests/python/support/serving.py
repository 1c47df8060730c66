"""`income-value serve` in a process of its own, and a client that has its token."""

import contextlib
import shutil
import subprocess
from decimal import Decimal
from http.client import HTTPConnection
from urllib.parse import urljoin, urlsplit

import pytest
import requests
from playwright.sync_api import sync_playwright

from support import BIN


class Served:
    def __init__(self, address):
        self.address = address
        self.root, self.token = address.split("?token=")

    def request(self, method, page, headers=None, **options):
        headers = {"Authorization": f"Bearer {self.token}"} if headers is None else headers
        with requests.Session() as session:
            session.trust_env = False  # no proxy
            return session.request(method, urljoin(self.root, page), headers=headers, **options)

    def connection(self):
        return contextlib.closing(HTTPConnection(urlsplit(self.root).netloc))

    def get(self, page, /, **query):
        return self.request("GET", page, params=query)

    def page(self, name, /, **query):
        """Its tiles' values and its tables' rows, by name."""
        response = self.get(f"api/{name}", **query)
        assert response.status_code == 200, response.text
        page = response.json()
        tiles = {x["name"]: x["value"] and Decimal(x["value"]) for x in page["tiles"]}
        return page | tiles | {x["name"]: x["rows"] for x in page["tables"]}

    def every_page(self):
        """Opens one of each kind, and gives the values on the way down to a contract."""
        for name in ("close", "market", "search?q=1", "quote?payment=1&age=70&gender=F"):
            assert self.get(name).status_code == 200, name
        link, values = "book", []
        while link:
            assert self.get(link).status_code == 200, link
            page = self.page(link)
            values.append(page["income_value"])
            below = page.get("holders") or (page["title"].startswith("House") and page["contracts"])
            link = below and below[0]["link"]
        return values


@contextlib.contextmanager
def serving(warehouse, *arguments):
    command = [BIN / "income-value", "serve", "--port", "0", "--no-browser", *arguments]
    with subprocess.Popen(
        [*command, "--warehouse", warehouse],
        stdout=subprocess.PIPE,
        text=True,
        cwd=warehouse.parent,
    ) as process:
        try:
            yield Served(process.stdout.readline().strip())
        finally:
            process.terminate()


@contextlib.contextmanager
def browsing():
    if not (chromium := shutil.which("chromium") or shutil.which("google-chrome")):
        pytest.skip("needs Chromium on the PATH")
    offline = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=offline).new_page()
