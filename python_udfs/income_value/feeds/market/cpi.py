"""The CPI-U index by month, as FRED and the Bureau of Labor Statistics publish it."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from income_value.catalogue.column import Column, Kind
from income_value.errors import InputError
from income_value.feeds.market.series import opening_words
from income_value.feeds.tables import checked_tables as fields
from income_value.feeds.tables.checked_tables import Rows
from income_value.feeds.tables.columns import MissingHeaderError
from income_value.feeds.tables.reader import ReadOptions, table_name
from income_value.feeds.tables.typed_rows import TypedRow, typed_rows

if TYPE_CHECKING:
    from income_value.feeds.tables.reader import TableInput

_SERIES = "CUUR0000SA0"
_WANTED = f"The index needed is not seasonally adjusted: FRED's CPIAUCNS, or BLS's {_SERIES}."
_FIELDS = [
    fields.month("cpi_month", "observation_date", "Date"),
    # The index has been over 9 since it began. A rate, given by mistake, is soon under that.
    fields.rate("cpi_index", 9, 10_000, "CPIAUCNS", _SERIES, "Index", "CPI-U").or_blank(),
]
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_YEAR = Column("year", Kind.AMOUNT, is_required=True)


def read_cpi(table: "TableInput") -> Rows:
    months = fields.checked_rows(_rows(table), _FIELDS, ["cpi_month"])
    if published := [month for month in months if month["cpi_index"] is not None]:
        return published
    raise InputError(f"{table_name(table)} has no index values. {_WANTED}")


def _rows(table: "TableInput") -> list[TypedRow]:
    words = opening_words(table)
    if {"PERIOD", "VALUE"} <= words and {"SERIES_ID", "SERIES"} & words:
        return list(_flat_file(table))
    named = {x for x in words if re.fullmatch(r"CPI[A-Z]{5}|C[UW][SU]R\w{7,}", x)}
    if named and not named & {"CPIAUCNS", _SERIES}:
        what = "seasonally adjusted" if named & {"CPIAUCSL", "CUSR0000SA0"} else "another index"
        raise InputError(
            f"{table_name(table)} is the wrong series: {min(named)} is {what}. {_WANTED}"
        )
    try:
        return list(typed_rows(table, [field.column for field in _FIELDS], ReadOptions()))
    except MissingHeaderError:
        if not {"YEAR", "JAN", "DEC"} <= words:
            raise
        return list(_year_by_month(table))


def _flat_file(table: "TableInput") -> Iterator[TypedRow]:
    """It holds many series, with each year's average as a thirteenth month."""
    names = [("series_id", Kind.TEXT), ("period", Kind.TEXT), ("value", Kind.RATE)]
    columns = [_YEAR, *(Column(name, kind, is_required=True) for name, kind in names)]
    for row in typed_rows(table, columns, ReadOptions()):
        month = re.fullmatch(r"M(0[1-9]|1[0-2])", row.text("period"))
        if row.text("series_id") == _SERIES and month:
            yield _month(row, int(month[1]), "value")


def _year_by_month(table: "TableInput") -> Iterator[TypedRow]:
    columns = [_YEAR, *(Column(name, Kind.RATE, is_required=True) for name in _MONTHS)]
    for row in typed_rows(table, columns, ReadOptions()):
        yield from (_month(row, number, name) for number, name in enumerate(_MONTHS, start=1))


def _month(row: TypedRow, month: int, column: str) -> TypedRow:
    first_day = f"{row.whole_number('year', 1900, 2199)}-{month:02}-01"
    return replace(row, cells={"cpi_month": first_day, "cpi_index": row.cells[column]})
