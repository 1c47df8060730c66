"""The user's corrections of carriers' cells, and the rejected rows as a form for writing them."""

from dataclasses import replace
from typing import get_args

from duckdb import DuckDBPyRelation

from income_value.catalogue.column import DATE_KINDS, NUMBER_KINDS, Column, Kind
from income_value.catalogue.columns import (
    BLANK,
    CONTRACT_COLUMNS,
    CORRECTION_COLUMNS,
    UNCORRECTABLE_COLUMNS,
)
from income_value.catalogue.options import DateOrder
from income_value.errors import InputError
from income_value.feeds.tables.cells import FAULT_MARK, fault
from income_value.feeds.tables.checked_tables import Rows
from income_value.feeds.tables.columns import header_key
from income_value.feeds.tables.dates import spell_date
from income_value.feeds.tables.given import TableInput
from income_value.feeds.tables.numbers import DecimalMarks, spell_number
from income_value.feeds.tables.reader import ReadOptions
from income_value.feeds.tables.typed_rows import TypedRow, typed_rows
from income_value.wording import unknown

_COLUMNS = {header_key(x.name): x for x in CONTRACT_COLUMNS}
_CORRECTABLE = [x.name for x in CONTRACT_COLUMNS if x.name not in UNCORRECTABLE_COLUMNS]
_OF_A_REJECTION = (
    *("subject", "valuation_date", "source_file", "source_row", "reasons", "run_id", "file_kind"),
    *("distributor", "advisor_id", "household_id"),
)
# The cells of one file are of many columns and senders, so no cell says how to read another.
_NO_CONVENTION = DecimalMarks(points=0, commas=0, prefers_point=False)


def read_corrections(table: TableInput, options: ReadOptions) -> Rows:
    """Spelled as a book's cells are. A file with only its header has none."""
    options = replace(options, is_strict=True, spare_columns=_OF_A_REJECTION)
    rows = list(typed_rows(table, CORRECTION_COLUMNS, options, may_be_empty=True))
    filled = [row for row in rows if row.has("value") or row.has("reason")]
    if rows and not filled:
        raise InputError(f"{table} has no row with a value and a reason. Fill those in.")
    if unfilled := len(rows) - len(filled):
        options.notify(f"{table}: rows with no value and no reason are left out: {unfilled:,}.")
    return [_correction(row) for row in filled]


def as_form(rejected: DuckDBPyRelation) -> DuckDBPyRelation:
    """With a correction's columns, filled in as far as each row's first reason tells."""
    named = f"\\b({'|'.join(_CORRECTABLE)})\\b"
    # A reason cuts a cell short at 40 characters.
    quoted = f"""'{named} "([^"]{{1,39}})"'"""
    return rejected.select(
        f"""
        *,
        nullif(regexp_extract(reasons, '{named}', 1), '') as "column",
        case
            when regexp_extract(reasons, {quoted}, 1) = "column"
                then regexp_extract(reasons, {quoted}, 2)
            when contains(reasons, "column" || ' is missing') then '{BLANK}'
        end as sent_value,
        null::varchar as value,
        null::varchar as reason
        """
    )


def _correction(row: TypedRow) -> dict[str, object]:
    column = _column(row)
    if not row.has("value"):
        raise row.error("value", f'the value is missing. To empty the cell, write "{BLANK}"')
    value = _spelled(row.text("value"), column)
    if value.startswith(FAULT_MARK):
        raise row.error("value", value.removeprefix(FAULT_MARK))
    dates = {x: row.date(x) if row.has(x) else None for x in ("from_date", "through_date")}
    return {
        **{name: row.text(name) for name in ("carrier", "contract_id", "reason")},
        **dates,
        "column": column.name,
        "value": value,
        "sent_value": _sent_value(row, column) if row.has("sent_value") else None,
    }


def _column(row: TypedRow) -> Column:
    name = row.text("column")
    if not (column := _COLUMNS.get(header_key(name))):
        raise row.error("column", unknown(name, "a column of a book", _CORRECTABLE).rstrip("."))
    if column.name not in _CORRECTABLE:
        raise row.error("column", f"{column.name} cannot be corrected")
    return column


def _sent_value(row: TypedRow, column: Column) -> str:
    """What could not be read in the book stays as it was written."""
    text = row.text("sent_value")
    spelled = _spelled(text, column)
    return text if spelled.startswith(FAULT_MARK) else spelled


def _spelled(text: str, column: Column) -> str:
    if text.lower() == BLANK:
        return BLANK
    if column.kind in NUMBER_KINDS:
        return spell_number(text, column.kind, lambda: _NO_CONVENTION)
    if column.kind not in DATE_KINDS:
        return text
    readings = [_as_date(text, order, column) for order in get_args(DateOrder)]
    days = sorted({x for x in readings if not x.startswith(FAULT_MARK)})
    if len(days) > 1:
        return fault(text, f"could be {days[0]} or {days[1]}. Write one of those")
    return (days or readings)[0]


def _as_date(text: str, order: DateOrder, column: Column) -> str:
    return spell_date(text, lambda _: order, column.kind is Kind.RECENT_DATE) or BLANK
