"""Our tables in a PostgreSQL schema. They are made once and never dropped, so views survive."""

from collections.abc import Mapping

from psycopg import Connection
from psycopg.sql import SQL, Identifier, Literal

from income_value.errors import InputError
from income_value.warehouse.marts import Mart
from income_value.warehouse.views import OURS

_LONGEST_NAME = 63  # in bytes; PostgreSQL cuts a longer one short
_TYPES = {
    "VARCHAR": "text",
    "DOUBLE": "double precision",
    "HUGEINT": "numeric",
    "TIMESTAMP": "timestamp without time zone",
    **{name.upper(): name for name in ("boolean", "integer", "bigint", "date")},
}
_KEY = "_key"  # ends the name of our constraint
JSON = "jsonb"  # for lists and structs


def postgres_type(duckdb_type: str) -> str:
    """As PostgreSQL itself spells it."""
    if duckdb_type.startswith("DECIMAL") and duckdb_type.endswith(")"):
        return duckdb_type.replace("DECIMAL", "numeric").replace(" ", "")
    return _TYPES.get(duckdb_type, JSON)


class Schema:
    def __init__(self, server: Connection, name: str) -> None:
        self._server, self.name = server, _checked(name)
        found = server.execute(
            """
            select relname, coalesce(obj_description(pg_class.oid, 'pg_class'), '')
            from pg_class inner join pg_namespace on pg_namespace.oid = relnamespace
            where nspname = %s
            """,
            [name],
        ).fetchall()
        self.ours = {table for table, comment in found if comment.endswith(OURS)}
        self._others = {table for table, _ in found} - self.ours

    def table(self, name: str) -> Identifier:
        return Identifier(self.name, name)

    def create(self) -> None:
        """An administrator may have made it, for a role that can make no schema."""
        if not self._server.execute(
            "select from pg_namespace where nspname = %s", [self.name]
        ).rowcount:
            self._server.execute(SQL("create schema {}").format(Identifier(self.name)))

    def require_no_cascades(self) -> None:
        """Rows of ours are deleted when they are restated, and must take no others along."""
        for (table,) in self._server.execute(
            """
            select conrelid::regclass::text
            from pg_constraint inner join pg_class on pg_class.oid = confrelid
            inner join pg_namespace on pg_namespace.oid = relnamespace
            where confdeltype in ('c', 'n', 'd') and nspname = %s and relname = any(%s)
            """,
            [self.name, list(self.ours)],
        ):
            raise InputError(
                f"{table} has a foreign key to a mart that would change its rows when the mart's "
                "are replaced. Drop that key."
            )

    def provide(self, mart: Mart, types: Mapping[str, str]) -> bool:
        """Makes the table, or brings its columns up to date. Returns whether it is new."""
        if mart.name in self._others:
            raise InputError(
                f"{self.name}.{mart.name} is not a table that a snapshot made, and is left alone. "
                "Name another schema with #schema=NAME."
            )
        table, is_new = self.table(mart.name), mart.name not in self.ours
        statements = [SQL("create table {} ()").format(table)] * is_new
        present = {} if is_new else self._types_of(mart.name)
        if self._key_of(mart.name) not in (None, [*mart.key]):  # an earlier release's
            dropping = SQL("alter table {} drop constraint {}")
            statements.append(dropping.format(table, Identifier(mart.name + _KEY)))
        for name, kind in types.items():
            if present.get(name) != kind:
                change = "alter {0} type {1} using {0}::{1}" if name in present else "add {0} {1}"
                altering = SQL(change).format(Identifier(_checked(name)), SQL(kind))
                statements.append(SQL("alter table {} {}").format(table, altering))
        about = f"{mart.description.removesuffix(OURS).strip()} {OURS}"
        statements.append(SQL("comment on table {} is {}").format(table, Literal(about)))
        statements += [
            SQL("comment on column {} is {}").format(Identifier(self.name, mart.name, x), text)
            for x, text in mart.column_descriptions.items()
            if x in types
        ]
        self._server.execute(SQL("; ").join(statements))
        return is_new

    def provide_key(self, mart: Mart) -> None:
        """After the first rows, since an index is quicker to build than to grow."""
        if self._key_of(mart.name) is None:
            kind = SQL("unique" if mart.has_blanks_in_key else "primary key")
            name, columns = Identifier(mart.name + _KEY), SQL(", ").join(map(Identifier, mart.key))
            adding = SQL("alter table {} add constraint {} {} ({})")
            self._server.execute(adding.format(self.table(mart.name), name, kind, columns))

    def _key_of(self, table: str) -> list[str] | None:
        rows = self._server.execute(
            """
            select attname
            from pg_constraint
            inner join pg_attribute on attrelid = conrelid and attnum = any(conkey)
            where conrelid = to_regclass(%s) and conname = %s
            order by array_position(conkey, attnum)
            """,
            [self.table(table).as_string(self._server), table + _KEY],
        )
        return [name for (name,) in rows] or None

    def _types_of(self, table: str) -> dict[str, str]:
        return dict(
            self._server.execute(
                "select attname, format_type(atttypid, atttypmod) from pg_attribute "
                "where attrelid = %s::regclass and attnum > 0 and not attisdropped",
                [self.table(table).as_string(self._server)],
            ).fetchall()
        )


def _checked(name: str) -> str:
    if len(name.encode()) > _LONGEST_NAME:
        raise InputError(f'"{name}" is longer than the {_LONGEST_NAME} bytes of a PostgreSQL name.')
    return name
