"""Which published series a download holds."""

import re
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

from income_value.feeds.tables.formats import file_format
from income_value.feeds.tables.text_files import opening_text

if TYPE_CHECKING:
    from income_value.feeds.tables.reader import TableInput

_ROWS_SEARCHED = 20


def opening_words(table: "TableInput") -> set[str]:
    """The words of its titles and header, in upper case. A series' id is among them."""
    if not isinstance(table, Path):
        text = " ".join(map(str, table.columns))
    elif (kind := file_format(table)) == "workbook":
        from income_value.feeds.tables.workbooks import sheet_names, sheet_rows  # slow to import

        sheets = (islice(sheet_rows(table, x), _ROWS_SEARCHED) for x in sheet_names(table, None))
        text = " ".join(cell or "" for rows in sheets for row in rows for cell in row)
    else:
        text = opening_text(table) if kind == "text" else ""
    return set(re.findall(r"\w+", text.upper()))
