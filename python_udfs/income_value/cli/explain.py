"""income-value explain"""

from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from income_value.cli import options

if TYPE_CHECKING:
    from income_value.jobs.explain import Explanation

# Each column of the trace with its heading and format. The first headings are Appendix D's.
_COLUMNS = {
    "month": ("Mth", ".6g"),
    "date": ("Date", ""),
    "primary_age": ("PA", ""),
    "secondary_age": ("SA", ""),
    "discount": ("Discount", ".8f"),
    "payment_probability": ("tPx", ".8f"),
    "pay_index": ("Pay Index", ".8f"),
    "cumulative_apv": ("PV", ".8f"),
    "payment": ("Payment", ",.2f"),
    "death_benefit": ("Death Benefit", ",.2f"),
    "death_probability": ("Deaths", ".8f"),
    "cumulative_value": ("Value", ",.2f"),
}


@click.command()
@click.argument("contract_id")
@options.warehouse
@options.published_date
@click.option("--carrier", metavar="NAME", help="Needed if two carriers use the same id.")
@click.option("--csv", "csv_path", type=options.FILE, metavar="FILE", help="Save the trace as CSV.")
def explain(
    contract_id: str,
    warehouse: Path,
    as_of: date | None,
    carrier: str | None,
    csv_path: Path | None,
) -> None:
    """Show how a contract's value comes about, month by month."""
    from income_value.feeds.exports import write_table
    from income_value.jobs.explain import explain_contract

    explanation = explain_contract(warehouse, contract_id, carrier, as_of)
    if csv_path:
        write_table(explanation.trace, csv_path, "csv")
    _print_contract(explanation.contract)
    _print_trace(explanation)


def _print_contract(contract: dict[str, Any]) -> None:
    from income_value.cli.display import describe_basis

    lives = " and ".join(
        f"{contract[f'{life}_gender']} {contract[f'{life}_age']}"
        for life in ("primary", "secondary")
        if contract[f"{life}_age"] is not None
    )
    click.echo(
        f"Contract  {contract['contract_id']} of {contract['carrier']} at "
        f"{contract['valuation_date']}, {contract['status'].replace('_', ' ')}\n"
        f"Terms     {contract['payout_option']}, ${contract['payment_amount']:,} "
        f"{contract['payment_frequency']} from {contract['payment_start_date']}"
        f"{f', on {lives}' if lives else ''}"
        f"{', variable: discounted at its AIR' if contract['payout_type'] == 'V' else ''}\n"
        f"Basis     {describe_basis(contract)}\n"
        f"Run       {contract['run_id']}"
        + (
            f" ({contract['source_file']}, row {contract['source_row']})"
            if contract["source_file"]
            else ""
        )
        + "\n"
    )


def _print_trace(explanation: "Explanation") -> None:
    from income_value.cli.display import print_rows

    rows, contract = explanation.trace.to_pylist(), explanation.contract
    unused = {
        name
        for name in ("primary_age", "secondary_age", "death_benefit")
        if not any(row[name] for row in rows)
    }
    if "death_benefit" in unused:
        unused.add("death_probability")
    shown = {name: style for name, style in _COLUMNS.items() if name not in unused}
    if rows:
        print_rows(rows, **shown)
        click.echo(f"\nActuarial present value (APV) = {rows[-1]['cumulative_apv']:.7f}")
    click.echo(
        f"INCOME VALUE = ${contract['income_value']:,} (guaranteed "
        f"${contract['guaranteed_value']:,}, life-contingent ${contract['life_contingent_value']:,}"
        f", death benefit ${contract['death_benefit_value']:,})"
    )
