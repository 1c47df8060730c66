"""A place in a database server, as the user writes it: postgresql://ann@host/crm#table=policies."""

import hashlib
import re
from dataclasses import dataclass, field

from income_value.errors import InputError

PASSWORD_VARIABLE = "INCOME_VALUE_DATABASE_PASSWORD"
POSTGRES_SCHEMES = ("postgresql", "postgres")

_URI = re.compile(r"([A-Za-z][A-Za-z\d]+)://")
_PLACE = re.compile(r"#(table|query|schema)=")
_NOT_DATABASES = ("http", "https", "ftp", "sftp", "s3", "s3a", "gs", "az", "abfss", "file")
_SECRET = r"[?&;]\w*(?:password|passwd|pwd|secret|token)\w*="
_LONGEST_NAME = 80  # of a query, which names the source of each of its rows


@dataclass(frozen=True)
class RowsRead:
    sha256: str
    size_bytes: int


@dataclass(frozen=True)
class DatabaseUri:
    """`str` of it is fit for any message, since it never holds a password."""

    uri: str
    table: str | None = None  # as [SCHEMA.]NAME
    query: str | None = None
    schema: str | None = None  # for a snapshot
    # A file can be hashed afterwards, but rows only as they are read. The latest comes last.
    readings: list[RowsRead] = field(default_factory=list, init=False, compare=False, repr=False)

    @property
    def scheme(self) -> str:
        return self.uri.partition(":")[0].lower()

    def __str__(self) -> str:
        query = self.query and " ".join(self.query.split())
        if query and len(query) > _LONGEST_NAME:
            query = f"{query[:_LONGEST_NAME]}...{hashlib.sha256(query.encode()).hexdigest()[:8]}"
        places = {"table": self.table, "query": query, "schema": self.schema}
        return self.uri + "".join(f"#{kind}={x}" for kind, x in places.items() if x)


def is_uri(given: object) -> bool:
    return isinstance(given, str) and bool(_URI.match(given))


def parse_uri(text: str) -> DatabaseUri:
    uri, *place = _PLACE.split(text, maxsplit=1)
    scheme = uri.partition(":")[0].lower()
    if scheme in _NOT_DATABASES:
        raise InputError(
            f"Give a local path or a database, and not an address such as {scheme}://. Copy the "
            "file yourself."
        )
    if without_passwords(uri) != uri:
        sources = f"{PASSWORD_VARIABLE}, or a file that {PASSWORD_VARIABLE}_FILE names"
        raise InputError(
            f"A {scheme}:// address must not hold its password, since addresses are recorded. "
            f"Put it in {'PGPASSWORD or ~/.pgpass' if scheme in POSTGRES_SCHEMES else sources}."
        )
    if "#" in uri or (place and not place[1].strip()):
        raise InputError(
            f"A {scheme}:// address may end in #table=NAME, #query=SQL or #schema=NAME."
        )
    return DatabaseUri(uri, **({place[0]: place[1].strip()} if place else {}))


def without_passwords(text: str) -> str:
    """For a message that may quote what the user typed."""
    text = re.sub(r"(\w:/+[^\s:/@]*:)(?!\d+/)[^\n]*@", r"\1***@", text)
    return re.sub(rf"(?i)({_SECRET})[^\s&;]*", r"\1***", text)
