"""Which published series a download holds."""

import re
from itertools import islice
from pathlib import Path

import pyarrow as pa

from income_value.database_uris import DatabaseUri
from income_value.feeds.tables.databases import column_names
from income_value.feeds.tables.formats import file_format
from income_value.feeds.tables.given import (
    DatabaseTable,
    HeldTable,
    TableLike,
    table_input,
    with_reading,
)
from income_value.feeds.tables.servers import server_column_names
from income_value.feeds.tables.text_files import opening_text

_ROWS_SEARCHED = 20


def opening_words(table: TableLike) -> set[str]:
    """The words of its titles and header, in upper case. A series' id is among them."""
    table = table_input(table)
    table, stated = with_reading(table) if isinstance(table, Path) else (table, {})
    if isinstance(table, HeldTable):
        rows = table.rows
        text = " ".join(map(str, rows.column_names if isinstance(rows, pa.Table) else rows.columns))
    elif isinstance(table, DatabaseUri):
        text = " ".join(server_column_names(table))
    elif isinstance(table, DatabaseTable):
        text = " ".join(column_names(table))
    elif (kind := file_format(table)) == "database":
        return opening_words(DatabaseTable(table))
    elif kind == "workbook":
        from income_value.feeds.tables.workbooks import sheet_names, sheet_rows  # slow to import

        sheets = (
            islice(sheet_rows(table, x), _ROWS_SEARCHED)
            for x in sheet_names(table, stated.get("sheet"))
        )
        text = " ".join(cell or "" for sheet in sheets for row in sheet for cell in row)
    else:
        text = opening_text(table) if kind == "text" else ""
    return set(re.findall(r"\w+", text.upper()))
