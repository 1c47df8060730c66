"""A book that is a table in somebody's DuckDB file."""

import gzip
import hashlib

import duckdb
import pytest

from income_value import value_contracts
from income_value.errors import InputError
from income_value.feeds.tables import databases
from income_value.feeds.tables.given import DatabaseTable
from support import AS_OF, LIFE_ONLY_VALUE, book, models_of, read_text_table
from support.close import ACME, BIRCH, DECEMBER, NOVEMBER, OCTOBER


def database(path, sql="create table contracts as from rows", rows=None):
    with duckdb.connect(path) as connection:
        connection.register("rows", book({}) if rows is None else rows)
        connection.execute(f"set file_search_path = '{path.parent}'; {sql}")
    return path


def test_a_table_gives_the_marts_that_its_file_does(october):
    crm = database(
        october.folder / "crm.duckdb",
        "create schema sent; create table sent.birch as from 'birch.csv'; create table b (x int)",
    )
    before, sha256 = october.marts(), hashlib.sha256(crm.read_bytes()).hexdigest()
    october.run(OCTOBER, crm.name, "--table", "sent.birch", "--mapping", "birch.yml")

    assert october.marts() == before
    assert october.query(
        "select file_name, sha256 from marts.run_inputs where input_role = 'book' and run_id = ?",
        october.latest_run(),
    ) == [("crm.duckdb:sent.birch", sha256)]
    assert hashlib.sha256(crm.read_bytes()).hexdigest() == sha256


def test_carriers_share_a_database(desk):
    database(
        desk.folder / "crm.duckdb",
        "create table acme as select * exclude (carrier) "
        "from read_csv('acme.csv', all_varchar = true); "
        "create table birch as from 'birch.csv'",
    )
    (desk.folder / "income_value.yml").write_text(
        "inbox: '*.duckdb'\nwarehouse: marts/w.duckdb\ncarriers:\n"
        f"  {ACME}: {{files: crm.duckdb, table: acme}}\n"
        f"  {BIRCH}: {{files: crm.duckdb, table: birch, mapping: birch.yml}}\n"
    )
    desk.warehouse = desk.folder / "marts" / "w.duckdb"
    desk.run(OCTOBER)
    desk.run(NOVEMBER, "crm.duckdb", "--table", "birch")
    assert desk.query(
        "select month(valuation_date), carrier, source_file, count(*) "
        "from marts.fct_income_values group by all order by all"
    ) == [
        (10, ACME, "crm.duckdb:acme", 20),
        (10, BIRCH, "crm.duckdb:birch", 20),
        (11, BIRCH, "crm.duckdb:birch", 20),
    ]


@pytest.mark.filterwarnings("ignore:.*(day-first|ignored columns)")
def test_typed_cells_keep_their_rows_across_batches(tmp_path, monkeypatch):
    monkeypatch.setattr(databases, "BATCH_ROWS", 2)
    born = {"primary_birth_date": "20/09/1944"}  # which starts a survey in the middle of a pass
    path = database(
        tmp_path / "typed.duckdb",
        """
        create table stored as select * replace (
            contract_id[2:]::hugeint as contract_id,
            payment_amount::decimal(38, 10) as payment_amount,
            payment_start_date::timestamptz as payment_start_date,
            primary_gender::enum('M', 'F') as primary_gender
        ), [1, 2] as tags from rows;
        create view contracts as from typed.main.stored
        """,
        book(born, born, born | {"payout_option": "XX"}, born, born),
    )
    results = value_contracts(path, AS_OF, table="CONTRACTS")
    assert list(results["contract_id"]) == ["1", "2", "3", "4", "5"]
    assert list(results["source_row"]) == [1, 2, 3, 4, 5]
    assert list(results["income_value"].fillna(0) / LIFE_ONLY_VALUE) == [1, 1, 0, 1, 1]


@pytest.mark.parametrize("file_name", ["memory.duckdb", "main.db", "it's.duckdb"])
def test_names_are_only_text(tmp_path, file_name):
    name = 'a"; drop table x; --.b'
    quoted = name.replace('"', '""')
    path = database(
        tmp_path / file_name, f'create table "{quoted}" as from rows; create table x (x int)'
    )
    assert list(value_contracts(path, AS_OF, table=name)["income_value"]) == [LIFE_ONLY_VALUE]


def test_a_packed_database_with_one_table_is_read(tmp_path):
    packed = tmp_path / "book.duckdb.gz"
    packed.write_bytes(gzip.compress(database(tmp_path / "book.duckdb").read_bytes()))
    assert list(value_contracts(packed, AS_OF)["income_value"]) == [LIFE_ONLY_VALUE]


def test_other_subjects_share_the_reader(desk):
    desk("sample", "--book", "rmd", "--size", 5, "--as-of", DECEMBER, "--out", "rmd.csv")
    rows = read_text_table(file := desk.folder / "rmd.csv")
    path = database(desk.folder / "rmd.duckdb", "create table a as from rows", rows)
    [from_table], [from_file] = (
        models_of("rmd", x, "stg_rmd_benefits", rmd_date=DECEMBER)
        for x in (DatabaseTable(path, "a"), file)
    )
    places = ["source_file", "source_row"]
    assert from_table.drop(columns=places).equals(from_file.drop(columns=places))
    refusal = desk("rmd", path, "--table", "b", "--as-of", DECEMBER, expect=2).stderr
    assert 'no table or view "b"' in refusal


@pytest.mark.parametrize(
    ("sql", "table", "cause"),
    [
        ("select 1", None, "no table or view"),
        ("create table a (x int); create view b as from a", None, "several tables: a, b.*--table"),
        ("create table a as from rows", "b", 'no table or view "b". It has: a'),
        ("create schema s; create table s.a (x int); create schema t; create table t.a (x int)",
         "a", "several tables: s.a, t.a"),
        ("create table a as from rows limit 0", None, "db:a has a header, but no contracts"),
        ("create table a as select * replace ([1] as payment_amount) from rows", None,
         "column payment_amount: values of type list"),
        ("create view a as from 'acme.csv'", None, "reads from outside its file"),
        ("create table t as from rows; create view a as from t; drop table t", None,
         "db:a cannot be read"),
    ],
)  # fmt: skip
def test_what_cannot_be_read_says_why(desk, sql, table, cause):
    path = database(desk.folder / "crm.duckdb", sql.replace("acme", f"{desk.folder}/acme"))
    with pytest.raises(InputError, match=cause):
        value_contracts(path, AS_OF, table=table)


def test_no_view_can_have_an_extension_fetched(tmp_path):
    with databases.opened(database(tmp_path / "book.duckdb")) as connection:
        for name in ("autoinstall_known_extensions", "autoload_known_extensions"):
            assert connection.execute("select current_setting(?)", [name]).fetchall() == [(False,)]


def test_the_command_refuses_what_is_no_book(october):
    before = october.contents()
    assert "the warehouse itself" in october.run(OCTOBER, october.warehouse, expect=2).stderr
    assert "goes with a DuckDB" in october.run(OCTOBER, "acme.csv", "--table", "a", expect=2).stderr
    path = database(october.folder / "crm.duckdb")
    assert "given twice" in october.run(OCTOBER, path, path.name, expect=2).stderr
    with duckdb.connect(path):
        assert "open for writing" in october.run(OCTOBER, path, expect=2).stderr
    path.write_bytes(path.read_bytes()[:5000])
    assert "cannot be opened as a DuckDB" in october.run(OCTOBER, path, expect=2).stderr
    assert october.contents() == before
