"""What is written beside other people's files, on a shared server or a Mac, and when stopped."""

import json
import os
import signal
import stat
import subprocess
import sys
from pathlib import Path

import duckdb
import openpyxl
import pyarrow as pa
import pytest

from income_value.feeds.document_folders import DocumentFolder
from income_value.feeds.exports import write_table
from income_value.jobs import snapshot
from income_value.jobs.history import changes
from income_value.warehouse import publish
from income_value.warehouse.store import writing
from support.close import DECEMBER, FEES, NOVEMBER, OCTOBER

RUN = ["run", "acme.csv", "--as-of", DECEMBER, "--curve", "curves.csv"]


def mode(path):
    return stat.S_IMODE(path.stat().st_mode)


def terminate(*_):
    signal.raise_signal(signal.SIGTERM)


def with_snapshots(desk):
    (desk.folder / "income_value.yml").write_text("snapshot: [copy.duckdb, parquet]")
    return desk


def test_what_was_just_written_is_not_removed_under_its_other_spelling(tmp_path):
    """A link stands in for a disk that ignores case."""

    def write(name):
        folder = DocumentFolder(tmp_path, "statement", {name: ["H1"]})
        [path] = folder.pdfs().values()
        with folder.writing(path) as partial:
            partial.write_text(name)
        return folder.stale([path], None)

    write("OURS")
    (tmp_path / "Ours").symlink_to("OURS")
    assert write("Ours") == []
    assert write("Theirs") != []


def test_a_firm_called_con_has_a_folder_that_windows_allows(tmp_path):
    folders = DocumentFolder(tmp_path, "statement", {"CON": [], "Cone": []}).folders()
    assert [x.name for x in folders.values()] == ["CON_", "Cone"]


def test_a_run_that_is_stopped_in_its_snapshots_says_that_it_was_published(november, monkeypatch):
    with_snapshots(november)("snapshot")
    assert november.json("status")["stale_snapshots"] == []
    monkeypatch.setattr(snapshot, "snapshot_to", terminate)
    done = november(*RUN, "--json", expect=143)

    result = json.loads(done.stdout)
    assert (result["published"], result["run_id"]) == (True, november.latest_run())
    assert "The snapshot copy.duckdb is behind" in november("status").stdout
    assert len(november.json("status")["stale_snapshots"]) == 2


def test_an_undo_that_is_stopped_says_whether_it_was_made(november, monkeypatch):
    run_id = november.latest_run()
    with monkeypatch.context() as patch:
        patch.setattr(publish, "create_views", terminate)
        assert "published" not in november("undo", expect=143).stderr
    assert november.latest_run() == run_id
    monkeypatch.setattr(snapshot, "snapshot_to", terminate)
    said = with_snapshots(november)("undo", expect=143).stderr
    assert f"The undo of run {run_id[:8]} for {NOVEMBER} was published. Do not repeat it." in said


def test_a_forget_that_cannot_rewrite_says_that_the_data_is_still_there(november, monkeypatch):
    def fail(*_):
        raise OSError("No space left on device")

    monkeypatch.setattr(changes, "rewrite", fail)
    said = november("forget", "--before", NOVEMBER, "--yes", expect=3).stderr
    assert "No space left" in said and "data is still in the warehouse's file" in said


def test_forget_keeps_a_users_table_that_refers_to_itself(november):
    november.execute(
        "create table staff (id int primary key, boss int references staff (id), x as (2 * id));"
        "insert into staff values (3, null); insert into staff values (2, 3);"
        "insert into staff values (1, 2); create table a_desk (id int references staff (id));"
        "insert into a_desk values (1)"
    )
    november.warehouse.chmod(0o640)
    november("forget", "--before", NOVEMBER, "--yes")
    assert november.query("from staff order by 1") == [(1, 2, 2), (2, 3, 4), (3, None, 6)]
    assert november.query("from a_desk") == [(1,)] and mode(november.warehouse) == 0o640
    with pytest.raises(duckdb.ConstraintException):
        november.execute("insert into staff values (9, 8)")


def test_a_file_that_is_replaced_keeps_its_mode_owner_and_group(october):
    october("export", "--out", "values.csv")
    path = october.folder / "values.csv"
    path.chmod(0o600)
    if os.geteuid() == 0:
        os.chown(path, 1234, 5678)
    before = path.stat()
    october("export", "--out", "values.csv")
    after = path.stat()
    assert after.st_ino != before.st_ino
    assert (mode(path), after.st_uid, after.st_gid) == (0o600, before.st_uid, before.st_gid)


def test_what_is_written_from_a_private_warehouse_is_private(october, tmp_path):
    october.warehouse.chmod(0o600)
    before = set(october.folder.rglob("*"))
    with_snapshots(october)("rebuild", "--as-of", OCTOBER, *FEES)
    october("invoices", "--period", "2025-10", "--out", "out")
    october("export", "--out", "values.xlsx")
    new = [x for x in set(october.folder.rglob("*")) - before if x.is_file() and x.suffix != ".yml"]
    assert len(new) > 50 and [x for x in new if mode(x) & 0o077] == []

    with writing(october.warehouse, tmp_path) as connection:
        connection.execute("create table mine as select 1")
        assert mode(Path(f"{october.warehouse}.wal")) == 0o600


def test_what_a_killed_command_left_half_written_is_cleared(october):
    dead = subprocess.Popen([sys.executable, "-c", ""])
    dead.wait()
    october("rebuild", "--as-of", OCTOBER, *FEES)
    october("invoices", "--period", "2025-10", "--out", "out")
    folder = october.folder / "out" / "Our_Wealth"
    left = [
        f".debits_2025-09.csv.{dead.pid}.partial",
        f".debits.xlsx.{dead.pid}.partial.abcd1234/x",
    ]
    kept = [f".debits_2025-09.csv.{os.getppid()}.partial", ".my notes.partial"]
    for name in (*left, *kept):
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text("637001")
    october("statements", "--out", "out")
    assert sorted(x.name for x in folder.glob(".*partial*")) == sorted(kept)


def test_snapshot_false_writes_none_and_a_desktops_files_block_none(october):
    (october.folder / "income_value.yml").write_text("snapshot: false")
    october("rebuild", "--as-of", OCTOBER)
    assert not (october.folder / "false").exists()
    (october.folder / "income_value.yml").write_text("snapshot: true")
    assert "snapshot must be a path" in october("status", expect=2).stderr

    with_snapshots(october)("snapshot")
    litter = [october.folder / "parquet" / x for x in (".DS_Store", "runs/.DS_Store")]
    for path in litter:
        path.write_text("icons")
    october("snapshot")
    assert [x.read_text() for x in litter] == ["icons"] * 2


def test_a_workbooks_headings_are_text_and_it_takes_any_float(tmp_path):
    write_table(pa.table({"=1+1": [float("nan"), float("-inf"), 2.5]}), tmp_path / "x.xlsx")
    cells = [x for (x,) in openpyxl.load_workbook(tmp_path / "x.xlsx").active.rows]
    assert [(x.value, x.data_type) for x in cells] == [
        *[(text, "s") for text in ("=1+1", "nan", "-inf")],
        (2.5, "n"),
    ]
