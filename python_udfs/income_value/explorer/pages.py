"""A page as data. The same one is sent as HTML or JSON, and any of its tables as CSV."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated, Any, Literal
from urllib.parse import urlencode

from duckdb import DuckDBPyRelation
from markupsafe import Markup
from pydantic import BaseModel, ConfigDict, Field, InstanceOf
from pydantic.json_schema import SkipJsonSchema

from income_value.errors import InputError
from income_value.explorer import limits
from income_value.feeds.exports import write_table
from income_value.reports.cautions import Caution
from income_value.sql_text import identifier
from income_value.warehouse.sql import rows_of

Row = dict[str, Any]
Kind = Literal["text", "money", "change", "count", "share", "number", "date"]
Columns = dict[str, tuple[str, Kind]]  # each with its heading
Text = Annotated[str, Field(max_length=limits.LONGEST_TEXT, pattern=r"^[^\x00]*$")]


class RequestError(InputError):
    """Its message tells only of the request, so any visitor may read it."""


class NotFoundError(RequestError):
    """Its message is the same whether the thing is absent, or another distributor's."""


class Asked(BaseModel):
    """What any page can be asked."""

    model_config = ConfigDict(frozen=True)

    as_of: date | None = Field(default=None, description="The valuation date. Default: the latest.")
    table: Text | None = Field(default=None, description="The table to sort, page or download.")
    sort: Text | None = Field(
        default=None, description="One of its columns; with a - first, descending."
    )
    page: int = Field(default=1, ge=1, le=10**7)
    page_size: int | None = Field(default=None, ge=1, le=limits.LARGEST_PAGE_SIZE)
    csv: bool = Field(default=False, description="Download all of that table's rows.")


class Column(BaseModel):
    name: str
    heading: str
    kind: Kind


class Table(BaseModel):
    name: str
    title: str
    note: str | None
    columns: list[Column]
    rows: list[Row] = Field(description="Money is exact, as text. `link` leads to a row's page.")
    row_count: int
    page: int
    page_count: int
    sort: str | None
    is_half: SkipJsonSchema[bool] = Field(default=False, exclude=True)
    csv: SkipJsonSchema[bytes | None] = Field(default=None, exclude=True)


class Tile(BaseModel):
    name: str
    label: str
    value: Decimal | int | str | None
    kind: Kind = "money"
    note: str | None = None


@dataclass(frozen=True)
class Chart:
    title: str
    note: str
    draw: Callable[[], Markup]  # later, once the warehouse has been let go


class Link(BaseModel):
    label: str
    href: str


class Page(BaseModel):
    title: str
    subtitle: str | None = None
    as_of: date | None = None
    dates: list[date] = []
    above: list[Link] = Field(default=[], description="The pages that lead down to this one.")
    links: list[Link] = []
    notices: list[str] = []
    cautions: list[Caution] = Field(default=[], description="What may be wrong with the figures.")
    tiles: list[Tile] = []
    tables: list[Table] = []
    charts: SkipJsonSchema[list[InstanceOf[Chart]]] = Field(default=[], exclude=True)
    form: SkipJsonSchema[str | None] = Field(default=None, exclude=True)  # the name of its macro
    choices: SkipJsonSchema[Mapping[str, str]] = Field(default={}, exclude=True)  # for that form


def href(page: str, /, **query: object) -> str:
    """Relative, so that the site works under any path of a proxy."""
    given = urlencode({name: x for name, x in query.items() if x is not None})
    return f"{page}?{given}" if given else page


def table_of(
    asked: Asked,
    name: str,
    title: str,
    rows: DuckDBPyRelation,
    columns: Columns,
    sort: str | None = None,
    link: Callable[[Row], str | None] | None = None,
    note: str | None = None,
    is_half: bool = False,
    size: int = limits.USUAL_PAGE_SIZE,
) -> Table:
    """With no `sort`, the rows keep their order."""
    is_chosen = asked.table == name
    sort = asked.sort if is_chosen and asked.sort else sort
    shown = ", ".join(map(identifier, columns))
    if sort:
        if (by := sort.removeprefix("-")) not in columns:
            raise NotFoundError(f'The table "{name}" has no column "{by}".')
        rows = rows.order(f"{identifier(by)} {'desc' * (by != sort)} nulls last, {shown}")
    page, size = (asked.page, asked.page_size or size) if is_chosen else (1, size)
    found = rows_of(rows.limit(size + 1, (page - 1) * size))
    row_count = len(found) if page == 1 and len(found) <= size else len(rows)
    return Table(
        name=name,
        title=title,
        note=note,
        columns=[Column(name=x, heading=words, kind=kind) for x, (words, kind) in columns.items()],
        rows=[{x: row[x] for x in columns} | {"link": link and link(row)} for row in found[:size]],
        row_count=row_count,
        page=page,
        page_count=max(-(-row_count // size), 1),
        sort=sort,
        is_half=is_half,
        csv=_as_csv(rows.select(shown), row_count) if is_chosen and asked.csv else None,
    )


def _as_csv(rows: DuckDBPyRelation, row_count: int) -> bytes:
    if row_count > limits.MOST_CSV_ROWS:
        raise RequestError(
            f"A download holds at most {limits.MOST_CSV_ROWS:,} rows. Use `income-value export`."
        )
    with TemporaryDirectory() as folder:
        write_table(rows, path := Path(folder, "table.csv"))
        return path.read_bytes()
