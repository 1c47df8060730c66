"""What the user knows of contracts that no file tells. `stg_events` judges the rows together."""

from dataclasses import replace

from income_value.catalogue.columns import EVENT_COLUMNS
from income_value.feeds.tables import checked_tables as fields
from income_value.feeds.tables.checked_tables import Rows
from income_value.feeds.tables.given import TableInput
from income_value.feeds.tables.reader import ReadOptions
from income_value.feeds.tables.typed_rows import TypedRow, typed_rows

_EVENT = fields.choice("event", ["renumbered", "cancelled", "ended"])
_MAY_BE_BLANK = ("contract_id", "new_carrier", "new_contract_id", "reason")


def read_events(table: TableInput, options: ReadOptions) -> Rows:
    """A file with only its header has none."""
    mapping = options.mapping.with_spellings(
        "new_carrier", options.mapping.codes.get("carrier", {})
    )
    rows = typed_rows(
        table, EVENT_COLUMNS, replace(options, mapping=mapping, is_strict=True), may_be_empty=True
    )
    return [_event(row) for row in rows]


def _event(row: TypedRow) -> dict[str, object]:
    return {
        "carrier": row.text("carrier"),
        "event": _EVENT.parse(row, "event"),
        "event_date": row.date("event_date"),
        **{name: row.text(name) if row.has(name) else None for name in _MAY_BE_BLANK},
    }
