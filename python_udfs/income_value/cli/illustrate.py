"""income-value illustrate"""

from datetime import date
from pathlib import Path
from typing import Any

import click

from income_value.cli import options

_ROWS_SHOWN = 20


@click.command()
@click.argument("balances", type=options.FILE)
@options.as_of("The last day of the statement period.", name="as_of")
@options.file(
    "--mortality", required=True, help="The section 417(e) table: age, and qx or a column per year."
)
@click.option(
    "--table-year", type=int, metavar="YEAR", help="Its column. Default: the date's year."
)
@click.option(
    "--rate",
    "ten_year_rate_pct",
    type=options.Percent(),
    help="The 10-year Treasury rate. Default: from --treasury, on the month's first business day.",
)
@options.treasury()
@options.spread
@options.curve
@click.option(
    "--certain-years",
    "illustrated_certain_years",
    type=click.IntRange(1, 50),
    metavar="N",
    help="The period certain to price. Default: 10.",
)
@options.file("--out", help="Also write the illustrations here, as CSV, xlsx or Parquet.")
@options.warehouse
def illustrate(
    balances: Path,
    as_of: date,
    mortality: Path,
    table_year: int | None,
    treasury: tuple[Path, ...],
    spreads_pct: list[float],
    curves: tuple[Path, ...],
    out: Path | None,
    warehouse: Path,
    **settings: Any,
) -> None:
    """Show the lifetime income that account balances would buy.

    BALANCES has account_id, balance and birth_date, and may have loan_balance and a deferred
    annuity's columns.
    """
    from income_value.cli.display import TerminalProgress, print_rows
    from income_value.jobs import illustrate as illustrating
    from income_value.jobs.inputs import Market
    from income_value.warehouse.settings import Settings
    from income_value.warehouse.workspace import Access

    progress = TerminalProgress()
    job = options.this_project().other_job(
        valuation_date=as_of,
        warehouse=warehouse,
        curves=curves,
        treasury=treasury,
        spreads_pct=spreads_pct,
        **settings,
    )
    inputs = illustrating.illustration_inputs(
        balances, mortality, table_year, job.part(Market), job.part(Settings), progress.notice
    )
    accounts = inputs.tables["account_balances"]
    rows = illustrating.illustrate(inputs, warehouse, progress, out, _ROWS_SHOWN, job.part(Access))
    print_rows(
        rows,
        account_id=("Account", ""),
        illustrated_balance=("Balance", ","),
        age=("Age", ""),
        basis=("Basis", ""),
        ten_year_rate_pct=("Rate %", ".2f"),
        single_life_income=("Single life", ","),
        joint_income=("Joint", ","),
        single_life_certain_income=("Single, certain", ","),
        single_life_cash_refund_income=("Single, refund", ","),
    )
    click.echo(click.wrap_text(rows[0]["death_benefit_note"], 100))
    for account, note in {x["account_id"]: x["deferred_annuity_note"] for x in rows}.items():
        if note:
            click.echo(click.wrap_text(f"{account}: {note}", 100))
    click.echo(f"{len(accounts):,} accounts are in marts.fct_income_illustrations of {warehouse}")
