"""Tables and queries at a database's address."""

import contextlib
import hashlib
import sqlite3
from dataclasses import replace

import pytest

from income_value import describe_job, run_job, value_contracts
from income_value.errors import InputError
from support import AS_OF, LIFE_ONLY_VALUE, book, income_value, query, read_text_table
from support.close import ACME, BIRCH, NOVEMBER, OCTOBER
from support.postgres import PASSWORD, dropping

POSITIONS = "select contract_id, advisor_id, income_value from marts.fct_positions order by 1"


@pytest.fixture
def crm(database, desk):
    database("create schema crm")
    database.load('crm."Acme; policies"', read_text_table(desk.folder / "acme.csv"))
    return f"{database.uri}#table=crm.Acme; policies"


def test_a_book_and_a_roster_in_postgres_give_what_their_files_do(database, crm, desk):
    desk.run(OCTOBER, "acme.csv", "--roster", "crm.csv")
    from_files = desk.query(POSITIONS)
    desk.warehouse.unlink()
    database.load("roster", read_text_table(desk.folder / "crm.csv"))
    database.load("curves", read_text_table(desk.folder / "curves.csv"))
    roster = f"{database.uri}#query=select * from roster where 1 / 1 = 1 -- all"
    desk.run(OCTOBER, crm, "--roster", roster, curve=f"{database.uri}#table=curves")

    assert desk.query(POSITIONS) == from_files != []
    assert desk.query("select distinct source_file from marts.fct_income_values") == [(crm,)]
    recorded = desk.query(
        "select input_role from marts.run_inputs where file_name like 'postgresql://%' order by 1"
    )
    assert recorded == [("book",), ("roster",), ("yield_curves",)]
    assert PASSWORD.encode() not in desk.warehouse.read_bytes()


def test_the_hash_is_of_the_rows_and_a_job_reads_them_anew(database, tmp_path, direct_builds):
    database.load("policies", rows := book({}, {}))
    job = describe_job(AS_OF, books=database.uri, table="policies", warehouse=tmp_path / "w.duckdb")
    first = run_job(job).run["income_value"]
    database("delete from policies where contract_id = 'A2'")
    assert run_job(job).run["income_value"] * 2 == first

    hashes = query(job.warehouse, "select sha256 from marts.run_inputs where input_role = 'book'")
    as_csv = (x.to_csv(index=False, quoting=1).encode() for x in (rows, rows[:1]))
    assert {x for (x,) in hashes} == {hashlib.sha256(x).hexdigest() for x in as_csv}


@pytest.mark.filterwarnings("ignore:.*ignored columns")
def test_postgres_types_keep_their_meaning(database):
    database.load("plain", book({}))
    database("alter database " + f'"{database.name}" set datestyle = German')
    sql = """
        select gen_random_uuid() as contract_id, payout_type, 1000::money as payment_amount,
            payment_frequency, '2009-06-01 23:30+00'::timestamptz as payment_start_date,
            payout_option, lives_type, date '1944-09-20' as primary_birth_date,
            primary_gender::char(4), array[1] as tags, '{}'::jsonb as more
        from plain;
    """
    [row] = value_contracts(f"{database.uri}#query={sql}", AS_OF).to_dict("records")
    assert float(row["income_value"]) == LIFE_ONLY_VALUE
    assert len(row["contract_id"]) == 36 and len(row["source_file"]) < 200


def test_another_driver_serves_too(tmp_path):
    with contextlib.closing(sqlite3.connect(tmp_path / "crm.db")) as connection:
        book({}).to_sql("policies", connection, index=False)
    values = value_contracts(f"sqlite://{tmp_path}/crm.db#table=policies", AS_OF)
    assert float(values["income_value"][0]) == LIFE_ONLY_VALUE
    with pytest.raises(InputError, match="cannot be read"):
        value_contracts(f"sqlite://{tmp_path}/absent.db#table=policies", AS_OF)
    assert not (tmp_path / "absent.db").exists()


def test_a_projects_carriers_can_be_queries_of_the_date(database, desk):
    database.load("acme", read_text_table(desk.folder / "acme.csv").assign(month="2025-10"))
    database.load("birch", read_text_table(desk.folder / "birch.csv"))
    (desk.folder / "income_value.yml").write_text(
        f"""
        curves: curves.csv
        carriers:
          {ACME}:
            files: {database.uri}#query=select * from acme where month = '{{date:%Y-%m}}'
          {BIRCH}: {{files: "{database.uri}", table: birch, mapping: birch.yml}}
        """
    )
    desk("run", "--as-of", OCTOBER)
    assert "has no rows, so that book has not arrived" in desk("run", "--as-of", NOVEMBER).stderr
    states = [[x["state"] for x in day["carriers"]] for day in desk.json("status")["dates"]]
    assert states[0] == ["ok", "ok"] and states[1][0] == "late"


def test_a_query_can_change_nothing(database, desk, crm):
    database("create sequence numbers")
    sql = "select nextval('numbers'), * from crm.\"Acme; policies\""
    assert "read-only" in desk.run(OCTOBER, f"{database.uri}#query={sql}", expect=2).stderr
    assert database("select is_called from numbers") == [(False,)]


def test_a_dropped_connection_loads_nothing(database, october):
    many = book({}).loc[[0] * 30_000].assign(contract_id=[f"C{n}" for n in range(30_000)])
    database.load("policies", many)
    before = october.contents()
    with dropping(database, once=lambda passing: b"C25000" in passing) as flaky:
        done = october.run(NOVEMBER, f"{flaky.uri}#table=policies", expect=2)
    assert "#table=policies cannot be read" in done.stderr and "connection" in done.stderr
    assert october.contents() == before


def test_a_password_comes_from_the_environment_or_a_file(database, crm, desk, monkeypatch):
    def attempt(expect, **environment):
        arguments = ["map", crm, "--as-of", OCTOBER]
        return income_value(*arguments, cwd=desk.folder, env=environment, expect=expect).output

    monkeypatch.delenv("PGPASSWORD")
    refused = attempt(2, PGPASSWORD="wrong-word")
    assert 'password authentication failed for user "owner"' in refused
    assert "wrong-word" not in refused
    (secret := desk.folder / "secret").write_text(f"{PASSWORD}\n")
    assert "Trial value" in attempt(0, INCOME_VALUE_DATABASE_PASSWORD_FILE=secret)
    secret.write_text(f"*:*:*:owner:{PASSWORD}\n")
    secret.chmod(0o600)
    assert "Trial value" in attempt(0, PGPASSFILE=secret)


@pytest.mark.parametrize("login", ["owner:hunter2@{}", "owner:hun#t@er2@{}", "{}?password=hunter2"])
def test_a_password_in_an_address_is_refused_and_never_shown(postgres_server, desk, login):
    uri = "postgresql://" + login.format(postgres_server.uri.partition("@")[2])
    shown = [
        desk.run(OCTOBER, f"{uri}#table=t", "--json", expect=2),
        desk("snapshot", "--out", uri, expect=2),
        desk("status", uri, expect=2),
    ]
    for key in (f"roster: {uri}", f"snapshot: {uri}", f"roster: [{uri}"):
        (desk.folder / "income_value.yml").write_text(key)
        shown.append(desk("status", expect=2))
    assert "must not hold its password" in shown[0].stderr
    assert not [x.output for x in shown if "hun" in x.output or "er2" in x.output]


@pytest.mark.parametrize(
    ("ending", "message"),
    [
        ("", "names no table. End it in #table="),
        ("#table=absent", 'relation "absent" does not exist'),
        ("#tabel=t", "may end in #table=NAME"),
        ("#query=select 1 as premium", "the header lacks contract_id"),
    ],
)
def test_a_wrong_place_is_named(database, ending, message):
    with pytest.raises(InputError, match=message):
        value_contracts(database.uri + ending, AS_OF)


def test_a_missing_driver_or_database_is_named(database):
    with pytest.raises(InputError, match="needs an ADBC driver for nosuchdb"):
        value_contracts(database.uri.replace("postgresql", "nosuchdb") + "#table=t", AS_OF)
    with pytest.raises(InputError, match='database "absent" does not exist'):
        value_contracts(replace(database, name="absent").uri + "#table=t", AS_OF)
