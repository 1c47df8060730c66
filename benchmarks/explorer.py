"""The explorer on a large book: python benchmarks/explorer.py [CONTRACTS]"""

import random
import subprocess
import sys
import threading
from collections import Counter, defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from pathlib import Path
from statistics import median, quantiles
from tempfile import TemporaryDirectory
from urllib.parse import urlencode

import duckdb
import requests
from measuring import COMMAND, machine, timed
from months import Months

_VISITS, _READERS = 40, 20
_SECONDS_ON_A_PAGE = 2


def get(address: str, page: str) -> requests.Response:
    root, token = address.split("?token=")
    with requests.Session() as session:
        session.trust_env = False
        return session.get(root + page, headers={"Authorization": f"Bearer {token}"})


def visits(warehouse: Path, day: str) -> Iterator[tuple[str, str]]:
    """Each goes from the total to a random contract's payments, and looks at one other page."""
    with duckdb.connect(warehouse, read_only=True) as connection:
        rows = connection.execute(
            "select distributor, advisor_id, household_id, carrier, contract_id "
            "from marts.fct_positions where valuation_date = ? and income_value > 0 "
            "and advisor_id is not null order by hash(contract_id) limit ?",
            [day, _VISITS],
        ).fetchall()
    chance, sides = random.Random(0), ["carrier", "state", "payout_option", "age_band"]
    for firm, advisor, household, carrier, contract in rows:
        owners = [("distributor", firm), ("advisor", advisor), ("household", household)]
        for depth, kind in enumerate(["book", "firm", "advisor", "household"]):
            yield kind, f"book?{urlencode(owners[:depth])}"
        yield "contract", (page := f"contract?{urlencode({'carrier': carrier, 'id': contract})}")
        yield "payments", f"{page}&year=1"
        others = {
            "search": f"search?q={contract}",
            "close": "close",
            "market": "market?by={}&and_by={}".format(*chance.sample(sides, 2)),
            "quote": f"quote?payment=1000&gender=F&age={chance.randint(55, 90)}",
        }
        yield chance.choice(list(others.items()))


def time_pages(address: str, pages: list[tuple[str, str]]) -> None:
    seconds, first_times = defaultdict(list), dict[str, float]()
    for kind, page in pages:
        answer, taken = timed(lambda page=page: get(address, page))  # type: ignore[misc]
        answer.raise_for_status()
        seconds[kind].append(taken)
        first_times.setdefault(page, taken)
    for kind, each in seconds.items():
        print(f"{kind:12}{len(each):4} pages, median {median(each):.2f} s, most {max(each):.2f} s")
    every = [x for each in seconds.values() for x in each]
    for label, each in [("all pages", every), ("first views", [*first_times.values()])]:
        quick = sum(x < 1 for x in each) / len(each)
        print(f"{label}: {quick:.1%} under a second; 95% under {quantiles(each, n=20)[-1]:.2f} s")


def read_during_a_run(address: str, months: Months, warehouse: Path) -> None:
    is_over = threading.Event()

    def read(reader: int) -> list[tuple[int, str, str, float]]:
        seen = []
        for turn in count():
            if is_over.wait(_SECONDS_ON_A_PAGE):
                break
            # Each reader's every fifth page is one that nobody has asked for.
            page = f"api/book?page={1 + (turn % 5 == 0) * (1000 * reader + turn)}"
            answer, taken = timed(lambda page=page: get(address, page))  # type: ignore[misc]
            found = answer.json() if answer.ok else {"as_of": "", "tiles": [{"value": ""}]}
            seen.append((answer.status_code, found["as_of"], found["tiles"][0]["value"], taken))
        return seen

    with ThreadPoolExecutor(_READERS) as readers:
        reading = readers.map(read, range(_READERS))
        try:
            print(f"the run beside {_READERS} readers {months.run(2, warehouse)}")
        finally:
            is_over.set()
        seen = [x for each in reading for x in each]
    with duckdb.connect(warehouse, read_only=True) as connection:
        totals = connection.sql(
            "select valuation_date::text, sum(income_value)::text from marts.fct_positions "
            "group by all"
        ).fetchall()
    wrong = sum(status == 200 and (day, value) not in totals for status, day, value, _ in seen)
    statuses, longest = dict(Counter(x[0] for x in seen)), max(x[3] for x in seen)
    print(f"answers by status {statuses}; {wrong} wrong; the longest took {longest:.1f} s")


if __name__ == "__main__":
    print(machine())
    with TemporaryDirectory() as name:
        months = Months.sampled(Path(name), int(sys.argv[1]) if sys.argv[1:] else 1_000_000, 3)
        for month in (0, 1):
            months.run(month, warehouse := Path(name, "w.duckdb"))
        serve = [COMMAND, "serve", "--port", "0", "--no-browser", "--warehouse", warehouse]
        with subprocess.Popen([*map(str, serve)], stdout=subprocess.PIPE, text=True) as server:
            try:
                address = server.stdout.readline().strip() if server.stdout else ""
                time_pages(address, list(visits(warehouse, months.dates[1])))
                read_during_a_run(address, months, warehouse)
            finally:
                server.terminate()
