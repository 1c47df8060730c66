import csv
import io
import subprocess

import pyarrow.parquet
import pytest

from support import BIN, ROOT
from support.close import NOVEMBER, OCTOBER

ANALYSES = sorted((ROOT / "analyses").glob("*.sql"))


def rows_of(done):
    return list(csv.reader(io.StringIO(done.stdout)))


def test_the_analyses_are_listed_and_shown_with_no_warehouse(desk):
    listed = desk("query")
    assert [x.split()[0] for x in listed.stdout.splitlines()[1:]] == [x.stem for x in ANALYSES]
    assert "market_size_over_time The size of the market at each date" in listed.words
    for path in ANALYSES:
        assert "{" not in desk("query", path.stem, "--show").stdout
    assert "Did you mean market_size_over_time?" in desk("query", "market_size", expect=2).stderr


def test_an_analysis_gives_the_same_by_name_as_a_file_and_pasted(october):
    october.run(NOVEMBER, "acme_newadv.csv", "--carry-forward", 45)  # two carriers are late
    path = ROOT / "analyses" / "why_advisors_aum_fell.sql"
    pasted = [["" if x is None else str(x) for x in row] for row in october.query(path.read_text())]
    assert pasted
    for given in (path.stem, path, october("query", path.stem, "--show").stdout.split("\n", 1)[1]):
        assert sorted(rows_of(october("query", given, "--csv"))[1:]) == sorted(pasted)


def test_a_first_date_has_no_date_before_to_move_from(october):
    note = october("query", "why_advisors_aum_fell").stderr
    assert f"{OCTOBER} is the only date, so there is no date before" in note
    assert "rebuild" not in note
    october.run(NOVEMBER, "acme.csv", "--without", "movements")
    assert "--with movements`" in october("query", "why_advisors_aum_fell").stderr


def test_a_missing_mart_names_its_group(october):
    assert "--with shocks`" in october("query", "rate_risk_by_carrier", expect=2).stderr
    assert "`income-value revalue`" in october("query", "from fct_daily_values", expect=2).stderr
    october("rebuild", "--as-of", OCTOBER, "--with", "shocks", "--without", "sizing")
    assert "Acme Life" in october("query", "rate_risk_by_carrier").stdout
    assert "--with sizing`" in october("query", "market_size_over_time").stderr


def test_money_is_exact_and_text_stays_text(october):
    sql = """
        select -1234567890123456.70 as "=a", '=1+1' as b, '@x'::enum('@x') as b, [1] as c,
            null as d, 'é' || chr(27) as e; -- the end
    """
    assert october("query", sql).words == "=a b b c d e -1234567890123456.70 =1+1 @x [1] é\\x1b"
    printed = october("query", sql, "--csv")
    assert rows_of(printed) == [
        ["'=a", "b", "b", "c", "d", "e"],
        ["-1234567890123456.70", "'=1+1", "'@x", "[1]", "", "é\x1b"],
    ]
    october("query", sql, "--out", "rows.csv")
    assert (october.folder / "rows.csv").read_text(encoding="utf-8") == printed.stdout


def test_only_a_printed_table_is_cut_short(october):
    done = october("query", "from range(5) -- five", "--max-rows", 2)
    assert (done.words, "first 2 rows" in done.stderr) == ("range 0 1", True)
    october("query", "from range(5000)", "--out", "rows.parquet")
    assert pyarrow.parquet.read_table(october.folder / "rows.parquet").num_rows == 5000


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_as_windows_saves_it(october, encoding):
    (october.folder / "my own.sql").write_text("select 'é' as a;\r\n", encoding=encoding)
    assert october("query", "my own.sql").words == "a é"


def test_nothing_but_reading_the_warehouse_is_allowed(october):
    before = {path: path.read_bytes() for path in october.folder.iterdir()}
    for sql, cause in {
        "delete from marts.runs": "only reads",
        "create temp table t as select 1": "only reads",
        "copy (select 1) to 'new.csv'": "only reads",
        "explain analyze copy (select 1) to 'income_value.duckdb'": "only reads",
        "select 1; copy (select 1) to 'new.csv'": "only reads",
        "attach 'new.duckdb'": "only reads",
        "load json": "only reads",
        "set enable_external_access = true": "only reads",
        "from 'acme.csv'": "no other file",
        "from read_text('acme.csv')": "cannot call read_text",
        "select (from enable_logging(storage_path = 'log.csv'))": "cannot call enable_logging",
        "describe from query('from glob(''*'')')": "cannot call query",
        "from connection": "does not exist",  # a variable of ours
        "selec 1": "syntax error",
        "select if(range < 300000, 1, error('late')) from range(400000)": "late",
        "absent.sql": "absent.sql cannot be read",
    }.items():
        assert cause in october("query", sql, "--out", "new.csv", expect=2).stderr, sql
    assert (
        "DuckDB database"
        in october("query", "select 1", "--out", october.warehouse, expect=2).stderr
    )
    assert {path: path.read_bytes() for path in october.folder.iterdir()} == before


def test_a_closed_pipe_is_quiet(october):
    arguments = ["query", "from range(200000)", "--csv", "--warehouse", october.warehouse]
    with subprocess.Popen(
        [BIN / "income-value", *arguments], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        assert process.stdout.readline().strip() == b"range"
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)
