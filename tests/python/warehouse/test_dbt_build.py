import contextvars
import subprocess
import threading
import time
from datetime import date
from unittest import mock

import pytest

from income_value.jobs import building
from income_value.jobs.inputs import inputs_from_options
from income_value.warehouse.landing import land_books
from support import VALUES_ONLY, WORKED, query, replace_in, run
from support.close import NOVEMBER, OCTOBER


def test_dbt_builds_the_bases_while_a_book_loads_and_then_waits_for_it(tmp_path, monkeypatch):
    has_started = threading.Event()

    class Watching(building.Progress):
        def advance(self, done, total):
            has_started.set()

    def land_slowly(inputs):
        assert has_started.wait(timeout=300)
        time.sleep(4)  # long enough for dbt to value an empty book, were it not held back
        land_books(inputs)

    monkeypatch.setattr(building, "land_books", land_slowly)
    inputs = inputs_from_options({"tables": [WORKED], "valuation_date": date(2012, 2, 14)}, print)

    with building.built(inputs, tmp_path / "w.duckdb", Watching(), ["+int_loads"]) as build:
        rows_read = build.database.sql("select rows_read from intermediate.int_loads").fetchall()

    assert rows_read == [(58,)]


def test_several_dates_start_dbt_once_and_give_what_their_own_runs_do(desk):
    (desk.folder / "income_value.yml").write_text("inbox: acme_{date}.csv\ncurves: curves.csv")
    for day in (OCTOBER, NOVEMBER):
        desk.edited("acme.csv", lambda rows: rows, f"acme_{day}.csv")
        desk("run", "--as-of", day)
    one_by_one = desk.marts()
    desk.warehouse.unlink()

    desk.uses_dbt = True
    with mock.patch.object(subprocess, "Popen", wraps=subprocess.Popen) as starting:
        # A new context has none of the dbt that the tests share.
        contextvars.Context().run(desk, "run", "--as-of", OCTOBER, "--through", NOVEMBER)

    assert sum("dbt_process" in str(call.args) for call in starting.call_args_list) == 1
    assert "fct_value_movements" in one_by_one and desk.marts() == one_by_one


@pytest.fixture
def own_model(own_project, tmp_path):
    """The text of a mart, and a run on the project that has it."""

    def run_own(**options):
        environment = {"INCOME_VALUE_PROJECT_DIR": own_project}
        return run(tmp_path / "w.duckdb", WORKED, *VALUES_ONLY, env=environment, **options)

    return next(own_project.rglob("carrier_loads.sql")), run_own


def test_each_edit_of_a_users_project_is_seen_and_held_to_the_contracts(own_model, tmp_path):
    model, run_own = own_model
    replace_in(model, "(subject) from", "(subject) replace (1.5 as rows_read), 1 as more from")
    done = run_own(expect=4)
    assert "carrier_loads breaks its contract" in done.stderr and "more, rows_read" in done.stderr

    replace_in(model, "1 as more", "{{ no_such_macro() }}")
    assert "no_such_macro" in run_own(expect=4).stderr
    assert not (tmp_path / "w.duckdb").exists()

    replace_in(model, " replace (1.5 as rows_read), {{ no_such_macro() }}", "")
    run_own()
    assert query(tmp_path / "w.duckdb", "select rows_read from marts.carrier_loads") == [(58,)]


def test_the_cache_spares_a_parse_and_a_spoilt_one_only_costs_time(tmp_path):
    def kept_after_a_run():
        cache = {"XDG_CACHE_HOME": tmp_path / "cache"}
        run(tmp_path / "w.duckdb", WORKED, *VALUES_ONLY, env=cache, apart=True)
        return {x: x.stat().st_mtime_ns for x in (tmp_path / "cache").rglob("*") if x.is_file()}

    manifest, templates = sorted(first := kept_after_a_run())
    templates.write_bytes(templates.read_bytes()[:1000])

    assert kept_after_a_run()[manifest] == first[manifest]
    assert templates.stat().st_size > 1000
