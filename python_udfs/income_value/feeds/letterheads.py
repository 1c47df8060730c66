"""How each distributor is named and shown on its documents."""

from pathlib import Path

from income_value.feeds.tables import checked_tables as fields
from income_value.feeds.tables.checked_tables import Rows
from income_value.feeds.tables.given import TableInput, file_of
from income_value.feeds.tables.reader import ReadOptions

# A firm's own words, in place of ours.
WORDING_COLUMNS = ("how_to_pay", "statement_notices", "trail_notice")


def read_letterheads(path: TableInput, options: ReadOptions) -> Rows:
    """A logo's path starts from the file's folder, or for a database from the current one."""
    columns = [
        fields.text("distributor"),
        *(fields.text(name).optional() for name in ("name", "contact", "logo", *WORDING_COLUMNS)),
    ]
    rows = fields.checked_table(path, columns, ["distributor"], options)
    folder = file.parent if (file := file_of(path)) else Path()
    return [row | {"logo": row["logo"] and folder / row["logo"]} for row in rows]
