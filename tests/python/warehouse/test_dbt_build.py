import contextvars
import subprocess
from unittest import mock

import pytest

from income_value.warehouse import dbt_internals
from support import VALUES_ONLY, WORKED, query, replace_in, run
from support.close import NOVEMBER, OCTOBER
from support.plain_dbt import dbt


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

    assert sum("dbt_worker" in str(call.args) for call in starting.call_args_list) == 1
    assert "fct_value_movements" in one_by_one and desk.marts() == one_by_one


def test_dbt_reads_a_warehouse_of_any_name_and_keeps_a_load_that_is_added_to(october):
    whole = october.marts()
    october.run(OCTOBER, "acme_half.csv")
    october.warehouse = october.warehouse.rename(october.folder / "it's {{ 1 }}.duckdb")

    october.uses_dbt = True
    october.run(OCTOBER, "acme_part2.csv", "--add", "--warehouse", october.warehouse)

    assert october.marts() == whole


@pytest.fixture
def own_model(own_project, tmp_path):
    """The text of a mart, and a run on the project that has it."""

    def run_own(env=None, **options):
        environment = {"INCOME_VALUE_PROJECT_DIR": own_project, **(env or {})}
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


def test_a_local_packages_edit_and_a_users_variable_reach_the_marts(
    own_model, own_project, tmp_path
):
    model, run_own = own_model
    (package := tmp_path / "ours").joinpath("macros").mkdir(parents=True)
    (package / "dbt_project.yml").write_text("name: ours")
    (macro := package / "macros" / "m.sql").write_text("{% macro rows() %}100{% endmacro %}")
    (own_project / "packages.yml").write_text(f"packages: [local: {package}]")
    dbt("deps", cwd=own_project)
    counted = "({{ ours.rows() }} + {{ env_var('DBT_MORE', 0) }})::bigint as contracts_reported"
    replace_in(model, "(subject) from", f"(subject) replace ({counted}) from")

    def published(**environment):
        run_own(env=environment)
        return query(tmp_path / "w.duckdb", "select contracts_reported from marts.carrier_loads")

    assert published() == [(100,)]
    replace_in(macro, "100", "200")
    # dbt's own variables are meant for other projects: these would build nothing, elsewhere.
    assert published(DBT_MORE=7, DBT_TARGET="local", DBT_EMPTY="true") == [(207,)]
    replace_in(model, "DBT_MORE", "DBT_STATE")
    assert (
        "reads DBT_STATE, which is one of dbt's" in run_own(env={"DBT_STATE": 1}, expect=2).stderr
    )


def test_the_parse_is_kept_and_a_spoilt_one_only_costs_time(tmp_path):
    def kept_after_a_run():
        run(tmp_path / "w.duckdb", WORKED, *VALUES_ONLY, env={"XDG_CACHE_HOME": tmp_path / "cache"})
        [parse] = (tmp_path / "cache" / "income-value").iterdir()
        return parse, parse.stat().st_mtime_ns

    parse, _ = first = kept_after_a_run()
    assert kept_after_a_run() == first
    parse.write_bytes(parse.read_bytes()[:1000])
    assert kept_after_a_run()[0].stat().st_size > 1000


def test_a_dbt_that_cannot_let_go_of_its_file_is_found_out(monkeypatch):
    assert dbt_internals.release_database()
    monkeypatch.delattr(
        "dbt.adapters.duckdb.connections.DuckDBConnectionManager.close_all_connections"
    )
    assert not dbt_internals.release_database()
