"""income-value sample"""

from datetime import date
from pathlib import Path

import click

from income_value.cli import options


@click.command()
@click.option(
    "--size",
    type=click.IntRange(min=1),
    metavar="N",
    default=1_000,
    show_default=True,
    help="Contracts.",
)
@click.option(
    "--seed",
    type=click.IntRange(min=0),
    metavar="N",
    default=0,
    help="Another seed gives another book.",
)
@click.option(
    "--book",
    "kind",
    type=click.Choice(["income", "rmd", "reserves", "sales"]),
    default="income",
    help="Which command's book: run (the default), rmd or reserves; or sales, for size-market.",
)
@click.option(
    "--as-of",
    type=options.IsoDate(),
    help="The date on which the book is in force. Default: 2012-02-14; for rmd, 2025-12-31.",
)
@click.option(
    "--months",
    type=click.IntRange(2, 120),
    metavar="N",
    help="Write the book as it changes over this many month-ends, with illustrative curves.",
)
@click.option(
    "--out",
    type=options.FILE,
    metavar="PATH",
    help="A .csv, .csv.gz, .xlsx or .parquet file (default: sample_book.csv); with --months, a "
    "folder (default: sample_books).",
)
def sample(
    size: int, seed: int, kind: str, as_of: date | None, months: int | None, out: Path | None
) -> None:
    """Write a synthetic book with the market's mix of contracts."""
    from income_value.jobs.sample import write_sample, write_sample_history, write_sample_sales

    if months and kind != "income":
        raise click.UsageError("--months is only for the book of income annuities.")
    as_of = as_of or (date(2025, 12, 31) if kind == "rmd" else date(2012, 2, 14))
    if months:
        write_sample_history(size, as_of, months, seed, out := out or Path("sample_books"))
        click.echo(f"Wrote {months} synthetic books and their illustrative curves to {out}")
    elif kind == "sales":
        write_sample_sales(as_of, seed, out := out or Path("sample_sales.csv"))
        click.echo(f"Wrote made-up yearly sales, up to {as_of.year}, to {out}")
    else:
        write_sample(kind, size, as_of, seed, out := out or Path("sample_book.csv"))
        click.echo(f"Wrote {size:,} synthetic contracts, in force on {as_of}, to {out}")
