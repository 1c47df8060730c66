"""income-value reconcile"""

from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

import click

from income_value.cli import options

if TYPE_CHECKING:
    from income_value.jobs.reconcile import CarrierReconciliation


@click.command()
@options.published_date
@click.option("--carrier", metavar="NAME", help="Only this carrier.")
@options.file("--out", help="Write the outliers here, to send back: CSV, xlsx or Parquet.")
@options.as_json
@options.warehouse
def reconcile(
    as_of: date | None, carrier: str | None, out: Path | None, as_json: bool, warehouse: Path
) -> None:
    """Show why each carrier's reported values differ from the computed ones."""
    from income_value.cli.display import TerminalProgress, print_json, print_line
    from income_value.jobs import reconcile as job

    found = job.reconcile(warehouse, as_of, carrier, out)
    if out and sum(x.outlier_count > 0 for x in found.carriers) > 1:
        TerminalProgress().notice(f"{out} holds several carriers. To send it back, use --carrier.")
    if as_json:
        print_json(found)
        return
    print_line("As of", found.valuation_date)
    for book in found.carriers:
        _print_carrier(book)
    if out:
        click.echo(f"\nWrote {sum(x.outlier_count for x in found.carriers):,} outliers to {out}")


def _print_carrier(book: "CarrierReconciliation") -> None:
    from income_value.cli.display import dollars, print_line, print_table

    click.echo()
    print_line("Carrier", book.carrier, bold=True)
    print_line("Computed", f"{dollars(book.income_value)} for {book.contracts:,} contracts")
    difference = dollars(book.reported_value - book.income_value, signed=True)
    print_line("Reported", f"{dollars(book.reported_value)} ({difference})")
    is_like_ours = 2 * book.causes.get("agrees", 0) > book.contracts
    otherwise = "the same as ours" if is_like_ours else "none that we can reproduce"
    print_line("Convention", ", ".join(book.convention) or otherwise)
    for cause, count in book.causes.items():
        click.echo(f"{count:>19,}  {cause}")
    print_line("Outliers", f"{book.outlier_count:,}")
    if book.outliers:
        print_table(
            ["  Contract", "Likely cause", "Computed", "Reported", "Difference"],
            (
                [
                    *(f"  {x['contract_id']}", x["likely_cause"]),
                    *(dollars(x[name]) for name in ("income_value", "reported_value")),
                    dollars(x["difference"], signed=True),
                ]
                for x in book.outliers
            ),
            text_columns=2,
        )
