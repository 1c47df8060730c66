import threading
import time
from datetime import date

from income_value.jobs import building
from income_value.jobs.inputs import inputs_from_options
from income_value.warehouse.landing import land_books
from support import WORKED


def test_dbt_builds_the_bases_while_a_book_loads_and_then_waits_for_it(tmp_path, monkeypatch):
    has_started = threading.Event()

    class Watching(building.Progress):
        def advance(self, done, total):
            has_started.set()

    def land_slowly(inputs):
        assert has_started.wait(timeout=300)
        time.sleep(8)  # long enough for dbt to value an empty book, were it not held back
        land_books(inputs)

    monkeypatch.setattr(building, "land_books", land_slowly)
    inputs = inputs_from_options({"tables": [WORKED], "valuation_date": date(2012, 2, 14)}, print)

    with building.built(inputs, tmp_path / "w.duckdb", Watching(), ["+int_loads"]) as build:
        rows_read = build.database.sql("select rows_read from intermediate.int_loads").fetchall()

    assert rows_read == [(58,)]
