"""The warehouse beside a scheduler, a dashboard, and a kill."""

import os
import signal
import subprocess
import sys
import time

import duckdb
import pytest

from support import BIN, contents, income_value
from support.close import ACME, NOVEMBER, OCTOBER, Desk

RUN = ["run", "acme.csv", "--as-of", NOVEMBER, "--curve", "curves.csv"]


def started(desk, *arguments, until):
    process = subprocess.Popen(
        [BIN / "income-value", *arguments],
        cwd=desk.folder,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        process_group=0,
    )
    assert any(until in line for line in process.stderr)
    return process


def test_readers_work_during_a_build_and_a_second_run_takes_its_turn(october):
    with duckdb.connect(october.warehouse, read_only=True) as dashboard:
        first = started(october, *RUN, "--wait", "300", until="Building")
        assert "in use by another run" in october("undo", expect=3).stderr
        assert ACME in income_value("status", cwd=october.folder, apart=True).stdout
        undo = subprocess.Popen([BIN / "income-value", "undo", "--wait", "300"], cwd=october.folder)
        assert any("Publishing" in line for line in first.stderr)
        time.sleep(4)  # longer than a run waits unless it is told to
        assert first.poll() is None
        assert dashboard.sql("select count(*) from marts.carrier_loads").fetchall() == [(3,)]

    with first, undo:
        assert (first.wait(), undo.wait()) == (0, 0)
    changes = "select action, valuation_date::varchar from history.changes order by change_number"
    assert october.query(changes) == [("run", OCTOBER), ("run", NOVEMBER), ("undo", NOVEMBER)]


def test_a_reader_that_never_lets_go_leaves_the_warehouse_as_it_was(october):
    before = october.contents()
    with duckdb.connect(october.warehouse, read_only=True):
        assert "--wait" in october(*RUN, "--wait", 0.2, expect=3).stderr
    assert october.contents() == before


@pytest.mark.parametrize("stage", ["Loading", "Building"])
def test_sigterm_cleans_up_as_an_interrupt_does(october, stage):
    before = sorted(october.folder.iterdir()), october.contents()
    with started(october, *RUN, until=stage) as process:
        process.terminate()
        assert process.stderr.read().split()[-1] == "Interrupted."
    assert process.returncode == 143
    assert (sorted(october.folder.iterdir()), october.contents()) == before
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)  # dbt has gone too


def test_a_killed_undo_frees_the_warehouse_and_the_next_command_clears_up(november):
    before = november.contents()
    with started(november, "undo", until="Building") as process:
        process.send_signal(signal.SIGKILL)
    assert november.contents() == before
    november("undo")
    assert [path.name for path in november.folder.glob("*.duckdb*")] == [november.warehouse.name]


@pytest.mark.parametrize(
    "command",
    [
        ["undo"],
        ["withdraw", "--as-of", OCTOBER],
        ["forget", "--before", NOVEMBER, "--yes"],
        ["run", "acme_part2.csv", "--add", "--as-of", NOVEMBER, "--curve", "curves.csv"],
    ],
    ids=lambda command: command[0],
)
def test_the_files_are_whole_at_every_line_of_a_command(november, tmp_path, command):
    """What is on disk at any moment is what a kill at that moment would leave."""
    november.run(NOVEMBER, "acme_half.csv")
    before, moments, seen = november.contents(), [], set()
    files = [november.warehouse, november.warehouse.with_suffix(".duckdb.wal")]

    def watch(frame, event, argument):
        if "income_value/warehouse" not in frame.f_code.co_filename:
            return None
        stats = [path.stat() for path in files if path.exists()]
        if (key := tuple((x.st_ino, x.st_size, x.st_mtime_ns) for x in stats)) not in seen:
            seen.add(key)
            moments.append({path.name: path.read_bytes() for path in files if path.exists()})
        return watch

    sys.settrace(watch)
    try:
        november(*command)
    finally:
        sys.settrace(None)

    after, is_done = november.contents(), []
    for number, moment in enumerate(moments):
        left = Desk(tmp_path / str(number))
        left.folder.mkdir()
        for name, content in moment.items():
            (left.folder / name).write_bytes(content)
        found = left.contents()
        assert found in (before, after)
        is_done.append(found == after)
    assert is_done == sorted(is_done) and not is_done[0] and is_done.count(True) >= 2


def test_a_warehouse_is_stored_as_1_x_clients_can_read_it(worked_warehouse):
    with duckdb.connect(worked_warehouse, read_only=True) as connection:
        version = "select tags['storage_version'] from duckdb_databases() where path is not null"
        assert connection.sql(version).fetchall() == [("v1.0.0+",)]
    assert contents(worked_warehouse)["meta.format"] == [(4,)]
