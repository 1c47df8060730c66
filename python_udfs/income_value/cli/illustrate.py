"""income-value illustrate"""

from datetime import date
from pathlib import Path
from typing import Any

import click

from income_value.cli import options

_ROWS_SHOWN = 20


@click.command()
@click.argument("balances", type=options.TABLE)
@options.as_of("The last day of the statement period.", name="as_of")
@options.file(
    "--mortality", required=True, help="The section 417(e) table: age, and qx or a column per year."
)
@click.option(
    "--table-year", type=int, metavar="YEAR", help="Its column. Default: the date's year."
)
@options.flags(
    "ten_year_rate_pct", "treasury", "spreads_pct", "curves", "illustrated_certain_years"
)
@options.file("--out", help="Also write the illustrations here, as CSV, xlsx or Parquet.")
@options.warehouse
def illustrate(
    balances: Path,
    as_of: date,
    mortality: Path,
    table_year: int | None,
    out: Path | None,
    warehouse: Path,
    **flags: Any,
) -> None:
    """Show the lifetime income that account balances would buy.

    BALANCES has account_id, balance and birth_date, and may have loan_balance and a deferred
    annuity's columns.
    """
    from income_value.cli.display import TerminalProgress, print_rows
    from income_value.jobs import illustrate as illustrating

    progress = TerminalProgress()
    job = options.this_project().other_job(valuation_date=as_of, warehouse=warehouse, **flags)
    inputs = illustrating.illustration_inputs(
        balances, mortality, table_year, job, job, progress.notice
    )
    accounts = inputs.tables["account_balances"]
    rows = illustrating.illustrate(inputs, warehouse, progress, out, _ROWS_SHOWN, job)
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
