"""What the product did not write is left alone, and no setting of the user's stops a run."""

import shutil
import subprocess
import sys

import duckdb
import pyarrow as pa
import pytest

from income_value.errors import InputError
from income_value.feeds.distributor_files import file_stems
from income_value.feeds.exports import SHEET_ROWS, write_table
from support import (
    AS_OF,
    DATA,
    ROOT,
    VALUES_ONLY,
    WORKED,
    copy_project,
    income_value,
    read_text_table,
)
from support.close import NOVEMBER, OCTOBER, Desk


@pytest.fixture(scope="module")
def firms(built_once):
    """The warehouse after each of two files, under that file's name."""

    def build(folder):
        desk = Desk(folder)
        for name in ("firms_first.csv", "firms_corrected.csv"):
            desk("run", DATA / "files" / name, "--as-of", AS_OF)
            shutil.copyfile(desk.warehouse, folder / name)

    return built_once("firms", build)


@pytest.mark.parametrize("ending", ["csv", "pov", "xlsx", "parquet"])
def test_a_firm_keeps_its_file_name_and_nothing_stale_stays(desk, firms, ending):
    folder = desk.folder / "out"

    def export(name):
        shutil.copyfile(firms / name, desk.warehouse)
        desk("export", "--out", "out", "--format", ending)
        return {path.name.removesuffix(f"_{AS_OF}.{ending}") for path in folder.iterdir()}

    first = export("firms_first.csv")
    assert len(first) == 5 and {"Smith_Jones", "Gone_Wealth"} < first
    shutil.copy(
        folder / f"Smith_Jones_{AS_OF}.{ending}", folder / f"Smith_Jones_2_{AS_OF}.{ending}"
    )
    (folder / f"Notes_{AS_OF}.{ending}").write_text("mine")

    second = export("firms_corrected.csv")

    tokyo = file_stems(["東京証券"])["東京証券"]
    assert second == {"Smith_Jones", "New_Wealth", tokyo, "Notes"} and tokyo in first
    (folder / f"New_Wealth_{AS_OF}.{ending}").write_text("mine too")
    assert "is not an export" in desk("export", "--out", "out", "--format", ending, expect=2).stderr
    assert (folder / f"New_Wealth_{AS_OF}.{ending}").read_text() == "mine too"


def test_other_formats_and_dates_stay_for_as_long_as_they_are_right(november):
    def export(day, ending):
        november("export", "--out", "out", "--as-of", day, "--format", ending)
        return sorted(
            x.name.removeprefix("Our_Wealth_") for x in (november.folder / "out").iterdir()
        )

    export(OCTOBER, "csv"), export(NOVEMBER, "csv")
    assert export(NOVEMBER, "pov") == [f"{OCTOBER}.csv", f"{NOVEMBER}.csv", f"{NOVEMBER}.pov"]
    november.run(NOVEMBER, "acme_half.csv")
    assert export(NOVEMBER, "pov") == [f"{OCTOBER}.csv", f"{NOVEMBER}.pov"]


def test_no_two_firms_share_a_stem_on_any_file_system():
    names = [
        None,
        "unassigned",
        "Acme",
        "ACME",
        "A B",
        "A_B",
        "A  B",
        "../A",
        "x" * 81,
        "x" * 82,
        "*",
    ]
    stems = file_stems(names)
    assert len({stem.lower() for stem in stems.values()}) == len(names)
    assert [x for x in names if file_stems([x])[x] != stems[x]] == ["Acme", "ACME"]


@pytest.mark.parametrize("has_own_index", [False, True])
def test_data_docs_leave_other_pages(desk, has_own_index):
    theirs = [
        "expectations/mine.html",
        "validations/mine/1/a.html",
        *["index.html"] * has_own_index,
    ]
    for name in theirs:
        (desk.folder / "docs" / name).parent.mkdir(parents=True, exist_ok=True)
        (desk.folder / "docs" / name).write_text("mine")
    for _ in range(2):
        desk.run(OCTOBER, "acme.csv", "--data-docs", "docs")
    assert {(desk.folder / "docs" / name).read_text() for name in theirs} == {"mine"}
    site = desk.folder / "docs" / ("income_value" * has_own_index)
    assert "expectations/book.html" in (site / "index.html").read_text()
    assert len(list((site / "validations" / "book").rglob("*.html"))) == 1


def test_a_workbook_is_refused_before_it_is_written_and_cuts_no_text(tmp_path):
    for rows, message in [
        (
            pa.table({"n": ["x" * 40_000, *[None] * (SHEET_ROWS - 1)]}),
            "A sheet holds 1,048,575 rows",
        ),
        (pa.table({"note": ["x" * 32_768]}), "32,768 characters in note"),
    ]:
        with pytest.raises(InputError, match=message):
            write_table(rows, tmp_path / "out.xlsx")
    assert list(tmp_path.iterdir()) == []


def test_a_sheet_past_the_plain_zip_limit_is_written(tmp_path, monkeypatch):
    monkeypatch.setattr("zipfile.ZIP64_LIMIT", 10_000)  # as a full sheet passes the real one
    write_table(pa.table({"n": range(2_000)}), tmp_path / "out.xlsx")
    assert b"PK\x06\x06" in (tmp_path / "out.xlsx").read_bytes()


def test_a_users_own_column_on_a_mart_survives_runs_and_an_undo(october):
    with duckdb.connect(october.warehouse) as connection:
        for mart in (
            "fct_income_values",
            "fct_positions",
            "carrier_loads",
            "fct_advisor_aum",
            "runs",
        ):
            connection.execute(f'alter table marts.{mart} add column "my ""note""" varchar')
        connection.execute('update marts.fct_income_values set "my ""note""" = contract_id')
    october.run(NOVEMBER, "acme.csv")
    october.run(OCTOBER, "acme_newadv.csv")
    october("undo")
    october("report")
    october("export", "--as-of", OCTOBER, "--out", "out.csv")
    rows = read_text_table(october.folder / "out.csv")
    assert rows['my "note"'].equals(rows["contract_id"].rename('my "note"'))


LEAVES_ITS_LOG = """
import duckdb, os, sys
connection = duckdb.connect(sys.argv[1])
connection.execute("set checkpoint_threshold = '1TB'; create table mine (id varchar primary key)")
for start in range(0, 60_000, 10_000):
    long_ids = f"select repeat(md5(range::text), 25) from range({start}, {start + 10_000})"
    connection.execute(f"insert into mine {long_ids}")
os._exit(0)
"""


def test_a_large_indexed_table_with_a_leftover_log(october):
    subprocess.run([sys.executable, "-c", LEAVES_ITS_LOG, october.warehouse], check=True)
    assert october.warehouse.with_suffix(".duckdb.wal").stat().st_size > 32 * 10**6
    october.run(NOVEMBER, "acme.csv")
    assert october.one("select count(*) from mine") == 60_000


def test_an_install_with_nowhere_to_write_a_cache(tmp_path):
    """A file stands where each folder would be made, which stops even root."""
    install = copy_project(tmp_path / "install")
    package = install / "python_udfs" / "income_value"
    shutil.copytree(
        ROOT / "python_udfs" / "income_value", package, ignore=shutil.ignore_patterns("__pycache__")
    )
    for blocked in (tmp_path / "home", package / "actuarial" / "__pycache__"):
        blocked.touch()
    homeless = {
        "HOME": tmp_path / "home",
        "XDG_CACHE_HOME": tmp_path / "home" / "cache",
        "NUMBA_CACHE_DIR": "",
    }
    environment = homeless | {"PYTHONPATH": package.parent, "PYTHONDONTWRITEBYTECODE": ""}

    done = income_value(
        "run",
        WORKED,
        "--as-of",
        AS_OF,
        "--cpi-rate",
        3,
        *VALUES_ONLY,
        cwd=tmp_path,
        env=environment,
        apart=True,
    )

    assert "Valued               58" in done.stdout
    assert not list(tmp_path.rglob("*.nbi")) and list(package.rglob("*.pyc"))
