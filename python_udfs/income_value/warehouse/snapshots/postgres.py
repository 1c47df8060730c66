"""A snapshot as a schema in PostgreSQL, brought up to date in one transaction.

A mart is sent in parts, one for each valuation date. The schema keeps each part's fingerprint, so
that only those that differ are replaced. Rows are deleted and never truncated, since readers then
go on seeing the old ones until the commit.
"""

import hashlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import astuple
from datetime import UTC, date

import psycopg
import pyarrow as pa
import pyarrow.csv
from duckdb import DuckDBPyConnection
from psycopg.copy import QueuedLibpqWriter
from psycopg.sql import SQL, Identifier

from income_value.database_uris import DatabaseUri
from income_value.errors import WarehouseError
from income_value.feeds.database_logins import cause_of, postgres_options
from income_value.warehouse.marts import Mart
from income_value.warehouse.snapshots.contents import Origin, Snapshot, marts_in, origin_of
from income_value.warehouse.snapshots.postgres_tables import JSON, Schema, postgres_type
from income_value.warehouse.sql import has_table, identifier, literal

USUAL_SCHEMA = "income_value"

_DATE = "valuation_date"
_BATCH_ROWS = 20_000
_LOCK_SECONDS = 60
_ORIGIN = Mart("_snapshot", "", [], None, description="Which state of the warehouse this shows.")
_ORIGIN_TYPES = {
    "product_version": "text",
    "written_at": "timestamp with time zone",
    "latest_run_id": "text",
    "latest_valuation_date": "date",
    "forgets_erased": "integer",
}
_PARTS = Mart("_parts", "", [], None, description="The fingerprint of each date of each mart.")
_PART_TYPES = {"mart": "text", _DATE: "date", "fingerprint": "text"}

Parts = Mapping[date | None, str]  # fingerprints; rows with no date are a part too


@contextmanager
def connected(out: DatabaseUri, wait_seconds: float | None) -> Iterator[psycopg.Connection]:
    """Once no other snapshot is being written to that schema."""
    with _faults_named(out), _connect(out) as server:
        patience = f"{max(wait_seconds or 0, _LOCK_SECONDS):.0f}s"
        server.execute("select set_config('lock_timeout', %s, false)", [patience])
        server.execute("select pg_advisory_lock(hashtext(%s))", [out.schema or USUAL_SCHEMA])
        yield server


def write(warehouse: DuckDBPyConnection, server: psycopg.Connection, out: DatabaseUri) -> Snapshot:
    origin, row_counts, rows_sent = origin_of(warehouse), {}, 0
    with server.transaction():
        schema = Schema(server, out.schema or USUAL_SCHEMA)
        schema.create()
        schema.require_no_cascades()
        schema.provide(_ORIGIN, _ORIGIN_TYPES)
        schema.provide(_PARTS, _PART_TYPES)
        for mart in marts_in(warehouse):
            row_counts[mart.name], sent = _send_changes(warehouse, server, schema, mart)
            rows_sent += sent
        for gone in schema.ours - {*row_counts, _ORIGIN.name, _PARTS.name}:
            if _parts_sent(server, schema, gone):  # a user's copy can have our comment too
                server.execute(SQL("delete from {}").format(schema.table(gone)))
                _record_parts(server, schema, gone, {})
        table = schema.table(_ORIGIN.name)
        earlier = server.execute(SQL("delete from {} returning forgets_erased").format(table))
        [erased] = earlier.fetchone() or [_forgets(warehouse)]
        adding = SQL("insert into {} values ({}, {}, {}, {}, {})")
        server.execute(adding.format(table, *astuple(origin), erased))
    if erased != (forgets := _forgets(warehouse)):
        # Deleted rows stay in a table's files until it is rewritten.
        for name in row_counts:
            server.execute(SQL("vacuum full {}").format(schema.table(name)))
        server.execute(SQL("update {} set forgets_erased = {}").format(table, forgets))
    return Snapshot(out, "postgres", origin, row_counts, rows_sent)


def origin_in(out: DatabaseUri) -> Origin:
    with _faults_named(out), _connect(out) as server:
        table = Identifier(out.schema or USUAL_SCHEMA, _ORIGIN.name)
        [(version, written_at, run_id, day, _)] = server.execute(SQL("table {}").format(table))
    return Origin(version, written_at.astimezone(UTC), run_id, day)


def _send_changes(
    warehouse: DuckDBPyConnection, server: psycopg.Connection, schema: Schema, mart: Mart
) -> tuple[int, int]:
    """Returns how many rows it has, and how many were sent."""
    rows = warehouse.sql(f"from marts.{identifier(mart.name)}")
    types = {x: postgres_type(str(kind)) for x, kind in zip(rows.columns, rows.types, strict=True)}
    day = _DATE if _DATE in types else "null::date"
    found = rows.aggregate(
        f"{day}, count(*), sum(hash({', '.join(map(identifier, types))}))", day
    ).fetchall()
    layout = hashlib.sha256(str(types).encode()).hexdigest()[:8]
    parts = {x: f"{layout} {count} {total}" for x, count, total in found}

    is_new = schema.provide(mart, types)
    has_key = mart.key and types.keys() >= {*mart.key}  # an earlier release's may lack a column
    sent = {} if is_new else _parts_sent(server, schema, mart.name)
    changed = {x for x in (*parts, *sent) if parts.get(x) != sent.get(x)}
    if changed:
        # It is SQL to both databases. With no record of its parts, a table is replaced whole.
        dates = ", ".join(literal(x) for x in changed if x) or "null"
        condition = f"({day} in ({dates}){f' or {day} is null' * (None in changed)})"
        deleting = SQL("delete from {} where " + (condition if sent else "true"))
        server.execute(deleting.format(schema.table(mart.name)))
        cells = (
            f"to_json({identifier(x)})" if y == JSON else identifier(x) for x, y in types.items()
        )
        rows = rows.filter(condition)
        if has_key and not is_new:  # an index takes rows much faster in its own order
            rows = rows.order(", ".join(mart.key))
        batches = rows.select(", ".join(cells)).to_arrow_reader(_BATCH_ROWS)
        _copy(server, schema.table(mart.name), list(types), batches)
    if changed or is_new:
        _record_parts(server, schema, mart.name, parts)
    if has_key:
        schema.provide_key(mart)
    return sum(n for _, n, _ in found), sum(n for x, n, _ in found if x in changed)


def _copy(
    server: psycopg.Connection, table: Identifier, columns: list[str], rows: pa.RecordBatchReader
) -> None:
    names = SQL(", ").join(map(Identifier, columns))
    statement = SQL("copy {} ({}) from stdin (format csv)").format(table, names)
    # The queue lets the server take in one batch while the next is being made.
    with (
        server.cursor() as cursor,
        cursor.copy(statement, writer=QueuedLibpqWriter(cursor)) as copy,
    ):
        for batch in rows:
            text = pa.BufferOutputStream()
            pa.csv.write_csv(batch, text, pa.csv.WriteOptions(include_header=False))
            # PostgreSQL's text cannot hold a NUL.
            copy.write(text.getvalue().to_pybytes().replace(b"\0", "\ufffd".encode()))


def _parts_sent(server: psycopg.Connection, schema: Schema, mart: str) -> Parts:
    query = SQL("select valuation_date, fingerprint from {} where mart = {}")
    return dict(server.execute(query.format(schema.table(_PARTS.name), mart)).fetchall())


def _record_parts(server: psycopg.Connection, schema: Schema, mart: str, parts: Parts) -> None:
    table = schema.table(_PARTS.name)
    server.execute(SQL("delete from {} where mart = {}").format(table, mart))
    adding = SQL("insert into {} select {}, * from unnest({}::date[], {}::text[])")
    server.execute(adding.format(table, mart, list(parts), list(parts.values())))


def _forgets(warehouse: DuckDBPyConnection) -> int:
    if not has_table(warehouse, "history", "changes"):
        return 0
    return len(warehouse.execute("from history.changes where action = 'forget'").fetchall())


def _connect(out: DatabaseUri) -> psycopg.Connection:
    options = postgres_options(out.uri) | {"client_encoding": "UTF8"}
    return psycopg.connect(psycopg.conninfo.make_conninfo(out.uri, **options), autocommit=True)


@contextmanager
def _faults_named(out: DatabaseUri) -> Iterator[None]:
    try:
        yield
    except psycopg.Error as error:
        raise WarehouseError(
            f"{out} cannot be written: {cause_of(error)}. "
            "Its readers still see one whole snapshot, if they had one."
        ) from None
