"""Books: large tables whose rows are judged one by one, by the dbt models and not here."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import pyarrow as pa

from income_value.catalogue.column import Column
from income_value.catalogue.columns import CONTRACT_COLUMNS, RESERVE_COLUMNS, RMD_COLUMNS
from income_value.errors import InputError
from income_value.feeds.tables.cells import RECORD_FAULT, ROW, ROW_FAULT
from income_value.feeds.tables.columns import MissingHeaderError
from income_value.feeds.tables.reader import FixedLayout, ReadOptions, read_table, table_name

if TYPE_CHECKING:
    from income_value.feeds.tables.reader import TableInput


@dataclass(frozen=True)
class BookKind:
    name: str  # of its table in the `raw` schema
    columns: Sequence[Column]
    fixed_layout: FixedLayout | None = None

    @property
    def schema(self) -> pa.Schema:
        texts = [(column.name, pa.string()) for column in self.columns]
        notes = [(name, pa.string()) for name in (ROW_FAULT, RECORD_FAULT, "source_file")]
        return pa.schema([*texts, (ROW, pa.int64()), *notes])

    def read(self, book: "TableInput", options: ReadOptions) -> Iterator[pa.Table]:
        name, row_count = table_name(book), 0
        options = replace(options, spoilt_ids_in=self.schema.names)
        try:
            for batch in read_table(book, self.columns, options, self.fixed_layout):
                row_count += batch.num_rows
                yield batch.append_column("source_file", pa.repeat(name, batch.num_rows))
        except MissingHeaderError as error:
            if self.name != CONTRACTS.name:
                raise
            advice = "`income-value map` drafts or checks a mapping for a carrier's own names."
            raise MissingHeaderError(f"{error} {advice}") from None
        if row_count == 0:
            raise InputError(f"{name} has a header, but no contracts.")


CONTRACTS = BookKind("contracts", CONTRACT_COLUMNS)
RMD_BENEFITS = BookKind("rmd_benefits", RMD_COLUMNS)
DEFERRED_ANNUITIES = BookKind("deferred_annuities", RESERVE_COLUMNS)
