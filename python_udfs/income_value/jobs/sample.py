"""Writes synthetic books."""

from datetime import date
from pathlib import Path

from income_value.feeds.exports import format_of, require_room, write_table
from income_value.feeds.samples import history
from income_value.feeds.samples.book import sample_book
from income_value.feeds.samples.deferred import sample_deferred_book
from income_value.feeds.samples.rmd import sample_rmd_book
from income_value.feeds.samples.sales import sample_sales

_MAKERS = {"income": sample_book, "rmd": sample_rmd_book, "reserves": sample_deferred_book}


def write_sample(kind: str, size: int, as_of: date, seed: int, out: Path) -> None:
    if format_of(out) == "xlsx":
        require_room(size)
    write_table(_MAKERS[kind](size, as_of, seed), out)


def write_sample_sales(as_of: date, seed: int, out: Path) -> None:
    write_table(sample_sales(as_of, seed), out)


def write_sample_history(size: int, as_of: date, months: int, seed: int, folder: Path) -> None:
    """A book of income annuities for each month-end, and the curves to value them on."""
    book, dates = sample_book(size, as_of, seed).read_pandas(), history.month_ends(as_of, months)
    for day, contracts in history.books_over_time(book, dates, seed):
        write_table(contracts, folder / f"book_{day}.csv")
    write_table(history.illustrative_curves(dates, seed), folder / "illustrative_curves.csv")
