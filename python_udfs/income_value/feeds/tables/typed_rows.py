"""Small tables (curves, audit tables, quotes) as typed rows, refused whole at the first fault."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING

from income_value.catalogue.column import Column
from income_value.errors import InputError
from income_value.feeds.tables.cells import FAULT_MARK, RECORD_FAULT, ROW, ROW_FAULT
from income_value.feeds.tables.reader import ReadOptions, read_table, table_name

if TYPE_CHECKING:
    from income_value.feeds.tables.reader import TableInput


@dataclass(frozen=True)
class TypedRow:
    file_name: str
    number: int
    cells: dict[str, str | None]

    def error(self, column: str, cause: str) -> InputError:
        end = "" if cause.endswith("?") else "."
        return InputError(f"{self.file_name}, row {self.number}, column {column}: {cause}{end}")

    def has(self, column: str) -> bool:
        return self.cells.get(column) is not None

    def text(self, column: str) -> str:
        cell = self.cells.get(column)
        if cell is None:
            raise self.error(column, "the value is missing")
        if cell.startswith(FAULT_MARK):
            raise self.error(column, cell.removeprefix(FAULT_MARK))
        return cell

    def date(self, column: str) -> date:
        text = self.text(column)
        try:
            return date.fromisoformat(text)
        except ValueError:
            raise self.error(column, f'"{text}" is not a day of the calendar') from None

    def number_in(self, column: str, lowest: float, highest: float, hint: str = "") -> Decimal:
        value = Decimal(self.text(column))
        if not lowest <= float(value) <= highest:
            raise self.error(column, f"{value} is outside {lowest:,} to {highest:,}{hint}")
        return value

    def whole_number(self, column: str, lowest: int, highest: int) -> int:
        value = self.number_in(column, lowest, highest)
        if value != int(value):
            raise self.error(column, f"{value} is not a whole number")
        return int(value)


def typed_rows(
    table: "TableInput", columns: Sequence[Column], options: ReadOptions, may_be_empty: bool = False
) -> Iterator[TypedRow]:
    name = table_name(table)
    records = [row for batch in read_table(table, columns, options) for row in batch.to_pylist()]
    if not (records or may_be_empty):
        raise InputError(f"{name} has a header, but no rows.")
    for record in sorted(records, key=lambda record: record[ROW]):
        if cause := record[ROW_FAULT] or record[RECORD_FAULT]:
            raise InputError(f"{name}, row {record[ROW]}: {cause}.")
        yield TypedRow(name, record[ROW], record)
