"""Asks the Treasury for its yields, and the Bureau of Labor Statistics for CPI-U.

The addresses and limits are from "Treasury Daily Interest Rate XML Feed", and from the BLS Public
Data API's pages of signatures (version 1.0) and of frequently asked questions.
"""

import json
import time
from collections.abc import Mapping
from datetime import date
from decimal import Decimal, InvalidOperation
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import requests
import urllib3

from income_value.errors import InputError
from income_value.feeds.market.treasury import read_treasury
from income_value.version import __version__

TREASURY_URL = (
    "https://home.treasury.gov/resource-center/data-chart-center/interest-rates/pages/xml"
)
BLS_URL = "https://api.bls.gov/publicAPI/v1/timeseries/data/"
CPI_SERIES = "CUUR0000SA0"
BLS_MOST_YEARS = 10  # in one query; it allows 25 queries a day without a key

ATTEMPTS = 3
FIRST_PAUSE_SECONDS = 2.0
_LARGEST_REPLY_BYTES = 20 * 10**6  # a year of yields is under 1 MB
_WORTH_RETRYING = (408, 429, 500, 502, 503, 504)
_NO_ANSWER = "could not be reached, or broke off"


class _PassingError(Exception):
    """A failure that another attempt may not meet."""


def treasury_yields(year: int, url: str, seconds: float) -> dict[date, list[Decimal | None]]:
    """Each day's rates at our four tenors."""
    query = {"data": "daily_treasury_yield_curve", "field_tdr_date_value": year}
    reply = _asked("GET", url, seconds, params=query)
    if b"</feed>" in reply and b"<entry" not in reply:
        return {}
    with TemporaryDirectory() as folder:
        (path := Path(folder, "reply")).write_bytes(reply)
        try:
            points = read_treasury([path], spreads_pct=[0])
        except InputError as error:
            raise InputError(str(error).replace(str(path), "The reply")) from None
    days: dict[date, list[Decimal | None]] = {}
    for point in points:
        days.setdefault(point["curve_date"], []).append(point["treasury_rate_pct"])
    return days


def cpi_index(first_year: int, last_year: int, url: str, seconds: float) -> dict[date, Decimal]:
    """By month. One that was never published, such as October 2025, is left out."""
    query = {"seriesid": [CPI_SERIES], "startyear": str(first_year), "endyear": str(last_year)}
    try:
        reply = json.loads(_asked("POST", url, seconds, json=query))
        if reply["status"] != "REQUEST_SUCCEEDED":
            raise InputError(f"The BLS refused: {' '.join(map(str, reply['message']))[:300]}")
        # Its manual shows a list of one here, and its users report the thing itself.
        results = reply["Results"][0] if isinstance(reply["Results"], list) else reply["Results"]
        [series] = (x for x in results["series"] if x["seriesID"] == CPI_SERIES)
        return {
            date(int(x["year"]), int(x["period"].removeprefix("M")), 1): Decimal(x["value"])
            for x in series["data"]
            if x["period"] != "M13" and x["value"] != "-"
        }
    except InputError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, InvalidOperation):
        raise InputError(f"The reply is not the BLS's JSON for {CPI_SERIES}.") from None


def _asked(method: str, url: str, seconds: float, **question: Any) -> bytes:
    for attempt in range(ATTEMPTS):
        time.sleep(attempt * FIRST_PAUSE_SECONDS)
        try:
            return _reply(method, url, seconds, question)
        except _PassingError as error:
            cause = error
    raise InputError(f"{url} {cause}, in each of {ATTEMPTS} attempts.")


def _reply(method: str, url: str, seconds: float, question: Mapping[str, Any]) -> bytes:
    deadline, body = time.monotonic() + seconds, bytearray()
    headers = {"User-Agent": f"income-value/{__version__}"}
    try:
        with requests.request(
            method, url, headers=headers, timeout=seconds, stream=True, **question
        ) as reply:
            if reply.status_code in _WORTH_RETRYING:
                raise _PassingError(f"answered {reply.status_code}")
            if not reply.ok:
                raise InputError(f"{url} answered {reply.status_code}.")
            while piece := reply.raw.read1(2**16, decode_content=True):
                body += piece
                if len(body) > _LARGEST_REPLY_BYTES:
                    raise InputError(f"{url} sent more than {_LARGEST_REPLY_BYTES // 10**6} MB.")
                if time.monotonic() > deadline:
                    raise requests.Timeout
    except (requests.Timeout, urllib3.exceptions.TimeoutError):
        raise _PassingError(f"took more than {seconds:g} seconds") from None
    except (requests.ConnectionError, urllib3.exceptions.HTTPError) as error:
        what = "failed its certificate check" if "SSL" in type(error).__name__ else _NO_ANSWER
        raise _PassingError(what) from None
    except requests.RequestException as error:
        raise InputError(f"{url} cannot be asked: {error}") from None
    return bytes(body)
