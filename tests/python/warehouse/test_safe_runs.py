import os
import resource
import shutil
import signal
import subprocess
import time
from pathlib import Path

import duckdb
import pytest

from support import (
    AS_OF,
    BIN,
    VALUES_ONLY,
    WORKED,
    book,
    contents,
    income_value,
    query,
    run,
    write_csv,
)

LATER = "2012-02-15"


def values(warehouse):
    return query(
        warehouse,
        "select valuation_date::varchar, carrier, contract_id, payment_amount::integer "
        "from marts.fct_income_values order by all",
    )


@pytest.mark.usefixtures("direct_builds")
def test_a_rerun_replaces_only_its_date_and_carriers(tmp_path):
    warehouse = tmp_path / "w.duckdb"
    acme, zenith = {"carrier": "Acme"}, {"carrier": "Zenith"}
    bad = {"payment_amount": ""}
    both = write_csv(tmp_path / "both.csv", book(acme, acme, acme | bad, zenith, zenith | bad))
    run(warehouse, both, *VALUES_ONLY)
    run(warehouse, both, *VALUES_ONLY, as_of=LATER)
    untouched = "from marts.fct_income_values where carrier = 'Zenith' or valuation_date = ?"
    before = query(warehouse, f"{untouched} order by all", LATER)

    restated = write_csv(tmp_path / "acme.csv", book(acme | {"payment_amount": "5"}))
    run(warehouse, restated, *VALUES_ONLY)

    assert values(warehouse)[:2] == [(AS_OF, "Acme", "A1", 5), (AS_OF, "Zenith", "A4", 1000)]
    assert query(warehouse, f"{untouched} order by all", LATER) == before
    assert query(
        warehouse,
        "select valuation_date::varchar, carrier from marts.rejected_contracts order by all",
    ) == [(AS_OF, "Zenith"), (LATER, "Acme"), (LATER, "Zenith")]
    assert query(warehouse, "select count(*) from marts.runs") == [(3,)]


@pytest.mark.usefixtures("direct_builds")
def test_a_respelled_carrier_is_not_counted_twice(own_warehouse):
    done = run(own_warehouse, WORKED, "--carrier", "Unspecified", *VALUES_ONLY, expect=2)
    assert 'already in the warehouse for 2012-02-14 as "unspecified"' in done.stderr


@pytest.mark.parametrize(
    ("rows", "arguments", "message"),
    [
        ([{}, {"payout_type": ""}], ["--max-rejected", "49%"], "At most 0 rows are rejected"),
        ([{"payout_type": ""}], [], "At least one contract is valued"),
    ],
)
def test_too_many_rejections_publish_nothing(own_warehouse, tmp_path, rows, arguments, message):
    before = contents(own_warehouse)
    path = write_csv(tmp_path / "b.csv", book(*rows))
    done = run(own_warehouse, path, *arguments, *VALUES_ONLY, expect=1)
    assert message in done.stderr
    assert "payout_type is missing" in done.stdout
    assert contents(own_warehouse) == before


@pytest.fixture(scope="module")
def large_book(built_once):
    def build(folder):
        income_value("sample", "--size", 30_000, cwd=folder)

    return built_once("large_book", build) / "sample_book.csv"


def start(warehouse, path, until):
    """A run in a process group of its own, once it has printed `until`."""
    command = [BIN / "income-value", "run", path, "--as-of", AS_OF, "--warehouse", warehouse]
    process = subprocess.Popen(
        command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, process_group=0
    )
    assert any(until in line for line in process.stderr)
    return process


def test_a_kill_at_any_stage_leaves_the_marts_and_the_next_run_works(own_warehouse, large_book):
    before = contents(own_warehouse)
    for stage, delay in [("Loading", 0.05), ("Building", 2), ("Publishing", 0.08)]:
        with start(own_warehouse, large_book, stage) as process:
            time.sleep(delay)
            os.killpg(process.pid, signal.SIGKILL)
        assert process.returncode == -signal.SIGKILL
        after = contents(own_warehouse)
        if after != before:  # the kill came after the commit, so all of the run must be there
            assert stage == "Publishing"
            assert len(after["marts.fct_income_values"]) == 30_058
            assert len(after["marts.fct_contract_terms"]) == 30_058
            assert len(after["marts.runs"]) == 2

    run(own_warehouse, large_book)
    assert len(values(own_warehouse)) == 30_058
    assert [path.name for path in own_warehouse.parent.iterdir()] == [own_warehouse.name]


def test_an_interrupt_is_quiet(own_warehouse, large_book):
    with start(own_warehouse, large_book, "Building") as process:
        time.sleep(1)
        os.killpg(process.pid, signal.SIGINT)
        assert process.stderr.read().strip() == "Interrupted."
    assert process.returncode == 130


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="needs Linux's prlimit")
@pytest.mark.parametrize("stage", ["Loading", "Building", "Publishing"])
def test_a_full_disk_leaves_the_marts(own_warehouse, large_book, stage):
    """From that stage on, the operating system lets no file grow past a small size."""
    before = contents(own_warehouse)
    with start(
        own_warehouse, large_book, "Checking" if stage == "Publishing" else stage
    ) as process:
        resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (100_000, 100_000))
        for child in Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split():
            resource.prlimit(int(child), resource.RLIMIT_FSIZE, (100_000, 100_000))
        message = process.stderr.read()
    assert process.returncode == 3, message
    assert "File too large" in message.splitlines()[-1]
    assert contents(own_warehouse) == before


def test_a_warehouse_in_use_gives_one_line(own_warehouse):
    with duckdb.connect(own_warehouse):
        for done in (
            run(own_warehouse, WORKED, expect=3, apart=True),
            income_value("explain", "W01", "--warehouse", own_warehouse, expect=3, apart=True),
        ):
            [line] = done.output.splitlines()
            assert f"in use by another process (PID {os.getpid()})" in line


def test_a_newer_format_is_refused(own_warehouse):
    with duckdb.connect(own_warehouse) as connection:
        connection.execute("update meta.format set format_version = 99")
    assert "format version 99, which is newer" in run(own_warehouse, WORKED, expect=3).stderr


def test_a_file_that_is_no_warehouse_is_left_alone(tmp_path):
    other = shutil.copyfile(WORKED, tmp_path / "book.csv")
    assert "cannot be opened as a warehouse" in run(other, WORKED, expect=3).stderr
    assert other.read_bytes() == WORKED.read_bytes()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["missing.csv"], "missing.csv cannot be read: No such file"),
        ([WORKED, WORKED], "is given twice"),
        ([WORKED, "--max-rejected", "some"], "neither a count"),
        ([WORKED, "--memory-limit", "1GB"], "not a size of at least 2GB"),
        ([WORKED, "--cpi-rate", "nan"], "is not a percentage"),
    ],
)
def test_unusable_arguments_leave_nothing_behind(tmp_path, arguments, message):
    assert message in run("w.duckdb", *arguments, cwd=tmp_path, expect=2).stderr
    assert list(tmp_path.iterdir()) == []
