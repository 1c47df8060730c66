"""The function that reads each of the catalogue's reference tables."""

from collections.abc import Callable
from pkgutil import resolve_name

import pyarrow as pa

from income_value.catalogue.options import REFERENCE_TABLES
from income_value.feeds.tables.checked_tables import Rows
from income_value.feeds.tables.given import TableInput
from income_value.feeds.tables.reader import ReadOptions

READERS: dict[str, Callable[[TableInput, ReadOptions], "Rows | pa.Table"]] = {
    name: resolve_name(f"income_value.feeds.{x.reader}") for name, x in REFERENCE_TABLES.items()
}
