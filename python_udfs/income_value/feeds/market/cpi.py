"""The CPI-U index by month, as FRED and others publish it."""

from typing import TYPE_CHECKING

from income_value.errors import InputError
from income_value.feeds.tables import checked_tables as fields
from income_value.feeds.tables.checked_tables import Rows
from income_value.feeds.tables.mapping import CarrierMapping
from income_value.feeds.tables.reader import ReadOptions, table_name

if TYPE_CHECKING:
    from income_value.feeds.tables.reader import TableInput


_FIELDS = [
    fields.month("cpi_month", "observation_date", "Date"),
    # The index has been over 9 since it began. A rate, given by mistake, is soon under that.
    fields.rate("cpi_index", 9, 10_000, "CPIAUCNS", "CUUR0000SA0", "Index", "CPI-U").or_blank(),
]
_FRED_MISSING = CarrierMapping(codes={"cpi_index": {".": ""}})


def read_cpi(table: "TableInput") -> Rows:
    months = fields.checked_table(table, _FIELDS, ["cpi_month"], ReadOptions(_FRED_MISSING))
    if published := [month for month in months if month["cpi_index"] is not None]:
        return published
    raise InputError(f"{table_name(table)} has no index values.")
