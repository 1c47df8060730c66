"""Snapshots of the marts, as dashboards and other warehouses meet them."""

import hashlib
import json
import shutil
from decimal import Decimal

import duckdb
import pandas as pd
import pytest

from income_value import write_snapshot
from income_value.errors import InputError, WarehouseError
from income_value.warehouse.marts import read_views
from income_value.warehouse.snapshots import parquet, swapping
from income_value.warehouse.store import open_for_writing
from support import contents, in_old_duckdb, query
from support.close import NOVEMBER, OCTOBER

BOTH = ["shown.duckdb", "lake"]
DATES = "select distinct valuation_date::varchar from {} order by all"


def change(path, sql):
    with duckdb.connect(path) as connection:
        connection.execute(sql)


def files_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def manifest_of(folder):
    return json.loads((folder / "manifest.json").read_text())


def dates_in_snapshots(desk, mart="fct_income_values"):
    dates = query(desk.folder / "shown.duckdb", DATES.format(f"marts.{mart}"))
    assert duckdb.sql(DATES.format(f"'{desk.folder}/lake/{mart}/**/*.parquet'")).fetchall() == dates
    return [day for (day,) in dates]


@pytest.fixture
def project(october):
    (october.folder / "income_value.yml").write_text(f"snapshot: {BOTH}")
    return october


def test_a_duckdb_snapshot_is_the_marts_alone_in_portable_storage(october):
    out = october.folder / "it's here" / "shown.duckdb"
    assert "rows, to" in october("snapshot", "--out", out).stdout

    copied = contents(out)
    del copied["meta.snapshot"]
    for view in read_views():
        assert copied.pop(f"marts.{view}") == october.query(f"from marts.{view} order by all")
    assert not query(out, "from duckdb_columns() where schema_name = 'marts' and comment is null")
    assert copied == {x: rows for x, rows in october.contents().items() if x.startswith("marts.")}
    assert query(out, "select latest_run_id, latest_valuation_date::text from meta.snapshot") == [
        (october.latest_run(), OCTOBER)
    ]
    [(tags,)] = query(out, "select tags from duckdb_databases() where path is not null")
    assert tags["storage_version"].startswith("v1.0.0")
    assert not out.stat().st_mode & 0o222
    assert list(out.parent.iterdir()) == [out]


def test_a_name_that_hides_the_schema_gets_a_note(october):
    assert "marts.marts.runs" in october("snapshot", "--out", "marts.duckdb").stderr
    assert query(october.folder / "marts.duckdb", "select count(*) from marts.marts.runs") == [(1,)]


def test_parquet_holds_what_its_manifest_says(october):
    written = write_snapshot(out := october.folder / "lake", october.warehouse)
    manifest = manifest_of(out)
    assert manifest["latest_run_id"] == written.origin.latest_run_id == october.latest_run()

    listed = {out / "manifest.json"}
    for name, mart in manifest["marts"].items():
        for file in mart["files"]:
            listed.add(path := out / file["path"])
            assert hashlib.sha256(path.read_bytes()).hexdigest() == file["sha256"]
        columns = ", ".join(f'"{x["name"]}"' for x in mart["columns"])
        rows = duckdb.sql(f"select {columns} from '{out}/{name}/**/*.parquet' order by all")
        assert rows.fetchall() == october.query(f"from marts.{name} order by all")
        assert list(map(str, rows.types)) == [x["type"] for x in mart["columns"]]
        assert len(pd.read_parquet(out / name)) == mart["row_count"] == written.row_counts[name]
    assert set(files_in(out)) == listed
    assert manifest["marts"]["rejected_contracts"]["row_count"] == 0

    values = manifest["marts"]["fct_income_values"]
    assert values["files"][0]["path"].startswith(f"fct_income_values/valuation_date={OCTOBER}/")
    total = october.one("select sum(income_value) from marts.fct_income_values")
    assert Decimal(values["control_total"]["sum"]) == total


def test_a_row_with_no_date_is_kept(october):
    change(
        october.warehouse,
        "create or replace table marts.rejected_contracts as "
        "from (values (null::date, 'a'), ('2025-10-31', 'b')) as t (valuation_date, reasons)",
    )
    write_snapshot(out := october.folder / "lake", october.warehouse)
    rows = duckdb.sql(f"from '{out}/rejected_contracts/*/*.parquet' order by reasons")
    assert rows.select("reasons, valuation_date::text").fetchall() == [("a", None), ("b", OCTOBER)]


def test_a_warehouse_with_no_valuation_has_a_snapshot_too(october):
    bare = october.folder / "bare.duckdb"
    change(bare, "create schema marts")
    with pytest.raises(WarehouseError, match="holds no valuations"):
        write_snapshot(october.folder / "lake", bare)
    change(bare, "create table marts.audit_results as select true as passed")
    assert write_snapshot(october.folder / "lake", bare).row_counts == {"audit_results": 1}


def test_snapshots_follow_every_change_under_an_open_dashboard(project):
    project("snapshot")
    with duckdb.connect() as dashboard:
        dashboard.execute(f"attach '{project.folder}/shown.duckdb' as shown (read_only)")
        project.run(NOVEMBER, "acme.csv")
        assert dashboard.sql(DATES.format("shown.marts.runs")).fetchall() == [(OCTOBER,)]
    assert dates_in_snapshots(project) == [OCTOBER, NOVEMBER]
    project("withdraw", "--as-of", NOVEMBER)
    assert dates_in_snapshots(project) == [OCTOBER]
    project("undo")
    project("forget", "--before", NOVEMBER, "--yes")
    assert dates_in_snapshots(project) == [NOVEMBER]
    assert not list(project.folder.glob(f"lake/*/*={OCTOBER}"))


def test_a_command_with_no_job_writes_them_too(project):
    project.uses_dbt = True
    project("compare")
    assert manifest_of(project.folder / "lake")["marts"]["fct_methodology_comparison"]["row_count"]


def test_only_a_change_to_the_projects_warehouse_writes_them(project):
    project.run(NOVEMBER, "acme.csv", "--dry-run")
    project.run(NOVEMBER, "acme_cents.csv", "--strict", expect=1)
    project.run(NOVEMBER, "acme.csv", "--warehouse", "trial.duckdb")
    assert "Give --out" in project("snapshot", "--warehouse", "trial.duckdb", expect=2).stderr
    assert not any((project.folder / name).exists() for name in BOTH)
    project("snapshot", "--warehouse", project.warehouse)
    assert dates_in_snapshots(project) == [OCTOBER]


def test_a_failed_snapshot_says_that_the_run_was_published(project):
    (project.folder / "shown.duckdb").write_text("mine")
    result = project.json("run", "acme.csv", "--as-of", NOVEMBER, "--curve", "curves.csv", expect=5)
    assert (result["published"], result["exit_code"]) == (True, 5)
    assert result["run_id"] == project.latest_run()
    assert "shown.duckdb is not a snapshot" in result["error"]
    assert manifest_of(project.folder / "lake")["latest_run_id"] == result["run_id"]
    assert "The run was published" in project("undo", expect=5).stderr
    assert (project.folder / "shown.duckdb").read_text() == "mine"


def test_a_snapshot_is_read_but_never_changed(project):
    project("snapshot")
    before = (out := project.folder / "shown.duckdb").read_bytes()
    for command in (["run", "acme.csv", "--as-of", "2012-02-14"], ["undo"], ["audit"]):
        assert "is a snapshot" in project(*command, "--warehouse", out, expect=3).stderr
    for command in (["status"], ["diff"], ["report"], ["explain", "A001", "--run", "1"]):
        assert "has no history" in project(*command, "--warehouse", out, expect=3).stderr
    with pytest.raises(WarehouseError, match="is a snapshot"), open_for_writing(out):
        pass
    assert "Wrote 60 values" in project("export", "--warehouse", out, "--out", "v.csv").stdout
    assert out.read_bytes() == before


def add_table(path):
    path.chmod(0o644)
    change(path, "create table notes as select 1")


def a_part_of(folder):
    return next(folder.glob("lake/runs/*/*.parquet"))


@pytest.mark.parametrize(
    ("out", "prepare", "cause"),
    [
        ("income_value.duckdb", lambda _: None, "the warehouse itself"),
        ("b.db", lambda x: shutil.copy(x / "income_value.duckdb", x / "b.db"), "not a snapshot"),
        ("shown.duckdb", lambda x: add_table(x / "shown.duckdb"), "main.notes has been added"),
        ("shown.duckdb", lambda x: (x / "shown.duckdb.wal").touch(), "holds changes"),
        (".", lambda _: None, "neither a snapshot nor an empty folder"),
        ("a.parquet", lambda x: (x / "a.parquet").touch(), "neither a snapshot"),
        ("lake", lambda x: (x / "lake/manifest.json").write_text("[]"), "neither a snapshot"),
        ("lake", lambda x: (x / "lake/runs/notes.txt").touch(), "notes.txt is not as a snapshot"),
        ("lake", lambda x: a_part_of(x).write_text("mine"), "parquet is not as a snapshot"),
        ("acme.csv", lambda _: None, "names no format"),
        ("s3://bucket/lake", lambda _: None, "a local path"),
    ],
)  # fmt: skip
def test_nothing_else_is_overwritten(project, out, prepare, cause):
    if out in BOTH:
        project("snapshot", "--out", out)
    prepare(project.folder)
    before = files_in(project.folder)
    assert cause in project("snapshot", "--out", out, expect=2).stderr
    assert files_in(project.folder) == before


def test_a_file_dropped_in_during_the_writing_is_kept(october, monkeypatch):
    write_snapshot(out := october.folder / "lake", october.warehouse)
    write = parquet.write
    monkeypatch.setattr(parquet, "write", lambda *x: (out / "mine").touch() or write(*x))
    with pytest.raises(InputError, match="mine is not as a snapshot wrote it"):
        write_snapshot(out, october.warehouse)
    assert (out / "mine").exists()


def test_a_failure_part_way_leaves_the_earlier_one(october, monkeypatch):
    write_snapshot(out := october.folder / "lake", october.warehouse)
    before, write_mart = files_in(october.folder), parquet._write_mart

    def until_the_disk_is_full(warehouse, mart, folder):
        if mart.name == "runs":
            raise OSError(28, "No space left on device")
        return write_mart(warehouse, mart, folder)

    monkeypatch.setattr(parquet, "_write_mart", until_the_disk_is_full)
    with pytest.raises(WarehouseError, match="lake cannot be written: No space"):
        write_snapshot(out, october.warehouse)
    assert files_in(october.folder) == before


@pytest.mark.parametrize("can_exchange", [True, False])
def test_a_folder_is_replaced_behind_its_link(october, monkeypatch, can_exchange):
    if not can_exchange:
        monkeypatch.setattr(swapping, "_exchanged", lambda *_: False)
    (shared := october.folder / "shared").mkdir(0o750)
    (link := october.folder / "lake").symlink_to(shared)
    write_snapshot(link, october.warehouse)
    unchanged, dropped = manifest_of(link)["marts"]["runs"], shared / "fct_survey_mix"
    change(october.warehouse, "drop table marts.fct_survey_mix")
    write_snapshot(link, october.warehouse)
    assert link.is_symlink() and shared.stat().st_mode & 0o777 == 0o750
    assert manifest_of(shared)["marts"]["runs"] == unchanged and not dropped.exists()


@pytest.mark.parametrize(
    ("path", "cause"), [("marts.xlsx", "names no format"), ("a/{date}", "takes no {date}")]
)
def test_the_project_file_is_checked_before_any_run(desk, path, cause):
    (desk.folder / "income_value.yml").write_text(f"snapshot: {path}")
    assert cause in desk.run(OCTOBER, "acme.csv", expect=2).stderr
    assert not desk.warehouse.exists()


def test_a_client_of_duckdb_1_opens_a_snapshot(october):
    october("snapshot", "--out", out := october.folder / "shown.duckdb")
    total = "select sum(income_value) from marts.fct_latest_positions"
    assert in_old_duckdb(out, total) == [str(october.query(total))]
