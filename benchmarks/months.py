"""A synthetic book's month-ends, and the commands that close them."""

from dataclasses import dataclass, replace
from pathlib import Path

import duckdb
from measuring import Measurement, measure

from income_value.sql_text import literal

CURVES = "illustrative_curves.csv"


@dataclass(frozen=True)
class Months:
    folder: Path
    dates: list[str]
    curves: Path

    @classmethod
    def sampled(cls, folder: Path, size: int, count: int = 2) -> "Months":
        measure(
            "sample", "--size", size, "--as-of", "2025-11-30", "--months", count, "--out", folder
        )
        return cls(folder, sorted(x.stem[5:] for x in folder.glob("book_*.csv")), folder / CURVES)

    @property
    def market(self) -> list[object]:
        return ["--curve", self.curves, "--cpi-rate", 2.5]

    def book(self, month: int) -> Path:
        return self.folder / f"book_{self.dates[month]}.csv"

    def run(self, month: int, warehouse: Path, *options: object) -> Measurement:
        dated = (self.book(month), "--as-of", self.dates[month])
        return measure("run", *dated, *self.market, "--warehouse", warehouse, *options)

    def revalue(self, days: int, warehouse: Path) -> Measurement:
        span = ("--as-of", "2025-12-01", "--through", f"2025-12-{days:02}")
        return measure("revalue", *span, *self.market, "--warehouse", warehouse)

    def multiplied(self, folder: Path, times: int) -> "Months":
        """Each copy has contracts, households and advisors of its own."""
        folder.mkdir()
        larger = replace(self, folder=folder)
        ids = ", ".join(
            f"{x} || '-' || copy as {x}" for x in ("contract_id", "household_id", "advisor_id")
        )
        with duckdb.connect(config={"preserve_insertion_order": False}) as connection:
            connection.execute("set enable_progress_bar = false")
            for month in range(len(self.dates)):
                book = f"read_csv({literal(self.book(month))}, all_varchar = true) as book"
                connection.execute(
                    f"copy (select book.* replace ({ids}) from {book}, range({times}) as x (copy)) "
                    f"to {literal(larger.book(month))}"
                )
        return larger
