"""Snapshots in PostgreSQL."""

import gzip
from dataclasses import replace

import pytest

from income_value import write_snapshot
from income_value.errors import InputError, WarehouseError
from income_value.warehouse.marts import read_marts
from support import DATA, query
from support.close import ACME, NOVEMBER, OCTOBER
from support.postgres import PASSWORD, dropping

TOTALS = (
    "select valuation_date, count(*), sum(income_value) from {}.fct_positions group by 1 order by 1"
)


def following(desk, uri):
    (desk.folder / "income_value.yml").write_text(f"snapshot: {uri}")
    return desk


def ties(database, desk):
    return database(TOTALS.format("income_value")) == desk.query(TOTALS.format("marts")) != []


def test_every_cell_arrives_with_its_type_key_and_comment(database, history):
    written = write_snapshot(database.uri, history)
    assert written.rows_sent == sum(written.row_counts.values()) and len(written.row_counts) > 25
    for mart in written.row_counts:
        ours, theirs = query(history, f"from marts.{mart}"), database(f"table income_value.{mart}")
        assert sorted(map(repr, theirs)) == sorted(map(repr, ours)), mart

    [(kind, comment)] = database(
        "select format_type(atttypid, atttypmod), col_description(attrelid, attnum) "
        "from pg_attribute where attrelid = 'income_value.fct_positions'::regclass "
        "and attname = 'income_value'"
    )
    assert kind == "numeric(18,2)"
    assert comment == read_marts()["fct_positions"].column_descriptions["income_value"] != ""
    keys = dict(
        database("select conrelid::regclass::text, pg_get_constraintdef(oid) from pg_constraint")
    )
    assert (
        keys["income_value.fct_positions"] == "PRIMARY KEY (valuation_date, carrier, contract_id)"
    )
    assert keys["income_value.dim_contracts"] == "PRIMARY KEY (contract_key)"
    assert keys["income_value.fct_contract_events"].startswith("UNIQUE")


@pytest.mark.parametrize("stored", sorted(DATA.glob("format_*.duckdb.gz")), ids=lambda x: x.stem)
def test_an_earlier_releases_warehouse_can_be_published(database, tmp_path, stored):
    (warehouse := tmp_path / "w.duckdb").write_bytes(gzip.decompress(stored.read_bytes()))
    for mart, rows in write_snapshot(database.uri, warehouse).row_counts.items():
        assert database(f"select count(*) from income_value.{mart}") == [(rows,)]
    total = "select sum(income_value) from {}.fct_income_values"
    assert database(total.format("income_value")) == query(warehouse, total.format("marts"))


def test_only_changed_dates_are_sent_and_views_and_grants_survive(database, october):
    following(october, database.uri)("snapshot")
    role = f"reader_{database.name}"
    database(f"create role {role}; grant select on income_value.fct_positions to {role}")
    database("create view income_value.mine as select count(*) from income_value.fct_positions")
    versions = (
        f"select xmin::text from income_value.fct_positions where valuation_date = '{OCTOBER}'"
    )
    untouched = database(versions)

    october.run(NOVEMBER, "acme.csv")
    assert ties(database, october) and database(versions) == untouched
    october.run(NOVEMBER, "acme_half.csv", "--no-strict")
    assert ties(database, october) and database(versions) == untouched
    assert "(0 had to be sent)" in october("snapshot").stdout
    assert database("table income_value.mine") == october.query(
        "select count(*) from marts.fct_positions"
    )
    granted = f"select has_table_privilege('{role}', 'income_value.fct_positions', 'select')"
    assert database(granted) == [(True,)]

    october("withdraw", "--as-of", NOVEMBER)
    assert ties(database, october) and len(database(TOTALS.format("income_value"))) == 1


def test_readers_see_the_old_figures_until_all_the_new_are_there(database, october):
    write_snapshot(database.uri, october.warehouse)
    both = (
        "select (select sum(income_value) from income_value.fct_positions), "
        "(select sum(income_value) from income_value.fct_advisor_aum)"
    )
    [old], seen = database(both), set()
    october.run(NOVEMBER, "acme.csv")

    def look(passing):
        if b"copy " in passing or b"COMMIT" in passing.upper()[:12]:
            seen.update(database(both))

    with database.connect() as slow, dropping(database, once=look) as watched:
        slow.execute("begin isolation level repeatable read; table income_value.fct_positions")
        write_snapshot(watched.uri, october.warehouse)
        assert slow.execute(both).fetchall() == [old]
    [new] = database(both)
    assert old in seen <= {old, new} and new[0] == new[1] != old[0]


def test_forget_reaches_there(database, november):
    following(november, database.uri)("snapshot")
    files = "select pg_relation_filenode('income_value.fct_contract_terms')"
    before = database(files)
    november("forget", "--before", NOVEMBER, "--yes")
    assert ties(database, november) and database(files) != before
    dated = database(
        "select table_name from information_schema.columns "
        "where table_schema = 'income_value' and column_name = 'valuation_date'"
    )
    for (mart,) in dated:
        kept = f"select count(*) from {{}}.{mart} where valuation_date < '{NOVEMBER}'"
        if mart != "_parts":
            assert database(kept.format("income_value")) == november.query(kept.format("marts"))


def test_a_dropped_connection_leaves_both_sides_whole(database, october):
    write_snapshot(database.uri, october.warehouse)
    old = database(TOTALS.format("income_value"))
    with dropping(database, once=lambda passing: b'copy "income_value"."runs"' in passing) as flaky:
        done = following(october, flaky.uri).run(NOVEMBER, "acme.csv", expect=5)
    assert "The run was published" in done.stderr and "connection" in done.stderr
    assert database(TOTALS.format("income_value")) == old
    assert following(october, database.uri).json("status")["stale_snapshots"] == [database.uri]
    october("snapshot")
    assert ties(database, october) and october.json("status")["stale_snapshots"] == []


def test_a_refused_login_is_named(database, october, monkeypatch):
    monkeypatch.setenv("PGPASSWORD", "wrong-word")
    done = october("snapshot", "--out", database.uri, expect=3)
    assert "password authentication failed" in done.stderr and "wrong-word" not in done.output
    assert database("select from pg_namespace where nspname = 'income_value'") in (None, [])


def test_what_we_did_not_make_is_left_alone(database, october):
    database("create schema income_value; create table income_value.runs as select 1 as mine")
    with pytest.raises(InputError, match=r"income_value\.runs is not a table that a snapshot made"):
        write_snapshot(database.uri, october.warehouse)
    tables = "select tablename from pg_tables where schemaname = 'income_value'"
    assert database(tables) == [("runs",)]

    database("alter table income_value.runs rename to mine")
    write_snapshot(database.uri, october.warehouse)
    assert database("table income_value.mine") == [(1,)]
    database(
        "create table notes (carrier text references income_value.dim_carriers on delete cascade)"
    )
    with pytest.raises(InputError, match="notes has a foreign key"):
        write_snapshot(database.uri, october.warehouse)


def test_odd_names_and_text_stay_as_they_are(database, desk):
    odd = 'x"; drop {0} %s\n\\.'
    desk.edited("acme.csv", lambda x: x.assign(distributor=odd, **{"Region %": "N\0W"}))
    desk.run(OCTOBER, "edited.csv", "--own-column", "Region %")
    write_snapshot(f'{database.uri}#schema=a"b %s {{0}}', desk.warehouse)
    found = database('select distinct distributor, carrier from "a""b %s {0}".fct_position_details')
    assert found == [(odd, ACME)]
    with pytest.raises(InputError, match="longer than the 63 bytes"):
        write_snapshot(f"{database.uri}#schema={'x' * 64}", desk.warehouse)


def test_a_dropped_table_or_a_new_column_is_sent_again(database, october):
    write_snapshot(database.uri, october.warehouse)
    database("drop table income_value.fct_positions")
    october.execute("alter table marts.fct_advisor_aum add column tags integer[] default [1, 2]")
    write_snapshot(database.uri, october.warehouse)
    assert ties(database, october)
    assert database("select distinct tags from income_value.fct_advisor_aum") == [([1, 2],)]


def test_a_role_needs_only_a_schema_that_was_made_for_it(database, october):
    publisher = replace(database, user=f"publisher_{database.name}")
    database(f"create role {publisher.user} login password '{PASSWORD}'")
    with pytest.raises(WarehouseError, match="permission denied"):
        write_snapshot(publisher.uri, october.warehouse)
    database(f"create schema income_value authorization {publisher.user}")
    write_snapshot(publisher.uri, october.warehouse)
    assert ties(database, october)
