"""income-value explain"""

from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from income_value.cli import options

if TYPE_CHECKING:
    from income_value.jobs.explain import Explanation, OwnerSum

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
_YEAR_COLUMNS = {
    "year": ("Year", ""),
    "first_date": ("From", ""),
    "last_date": ("To", ""),
    "primary_age": ("PA", ""),
    "secondary_age": ("SA", ""),
    "payments": ("Payments", ","),
    "expected_payments": ("Expected", ","),
    "expected_death_benefits": ("Death Benefits", ","),
    "present_value": ("Present Value", ","),
    "cumulative_value": ("Value", ","),
}


@click.command()
@click.argument("contract_id", required=False)
@click.option("--owner", metavar="ID", help="Show this owner's required distributions instead.")
@options.warehouse
@options.published_date
@options.run_id
@click.option("--carrier", metavar="NAME", help="Needed if two carriers use the same id.")
@click.option(
    "--subject",
    type=click.Choice(["income_value", "rmd", "reserves"]),
    help="Needed if the contract has been valued in more than one of these ways.",
)
@click.option(
    "--by",
    type=click.Choice(["month", "year", "calendar-year"]),
    help="An income value's rows. A year counts from the valuation date. Default: month.",
)
@options.file("--out", help="Save the trace: as CSV, or xlsx or Parquet by the ending.")
@options.old_spelling("--csv", "csv_path", type=options.FILE)
def explain(
    contract_id: str | None,
    warehouse: Path,
    as_of: date | None,
    run_id: str | None,
    carrier: str | None,
    subject: str | None,
    csv_path: Path | None,
    by: str | None = None,
    owner: str | None = None,
    out: Path | None = None,
) -> None:
    """Show how a contract's value comes about: by month, by year or by benefit stream."""
    from income_value.feeds.exports import write_table
    from income_value.jobs.explain import explain_contract, explain_owner

    out, file_format = (out, None) if out else (csv_path, "csv")
    if owner is not None:
        if any((contract_id, run_id, carrier, subject, by)):
            raise click.UsageError(
                "--owner takes no contract, --run, --carrier, --subject or --by."
            )
        owner_sum = explain_owner(warehouse, owner, as_of)
        if out:
            write_table(owner_sum.items, out, file_format)
        _print_owner(owner, owner_sum)
        return
    if contract_id is None:
        raise click.UsageError("Name a contract, or an owner with --owner.")
    explanation = explain_contract(warehouse, contract_id, carrier, as_of, subject, run_id, by)
    if out:
        write_table(explanation.trace, out, file_format)
    printers = {"income_value": _print_annuity, "rmd": _print_years, "reserves": _print_streams}
    click.echo(
        "Contract  {contract_id} of {carrier} at {valuation_date}".format(**explanation.contract)
    )
    printers[explanation.subject.name](explanation)


def _print_owner(owner_id: str, owner: "OwnerSum") -> None:
    from income_value.cli.display import print_rows

    items = owner.items.to_pylist()
    click.echo(f"Owner     {owner_id} at {owner.valuation_date}\n")
    print_rows(
        items,
        item_name=("Item", ""),
        kind=("Kind", ""),
        tax_type=("Tax type", ""),
        treatment=("Treatment", ""),
        fair_market_value=("Value", ","),
        payment_on_date=("Due that day", ","),
        counted_value=("Counted", ","),
        payments=("Year's payments", ","),
    )
    for group in owner.groups:
        click.echo("\n" + _sum_of(group).format(**group))
        for label, name in [("Method", "valuation_method"), ("Notes", "notes")]:
            if group[name]:
                click.echo(f"  {label}: {group[name]}")
    if not owner.groups:
        click.echo("\nThere is no figure without a usable row in the retirement accounts.")
        for item in (x for x in items if x["note"]):
            click.echo("  {item_name}: {note}".format(**item))
    click.echo("\nThis is not tax advice.")


def _sum_of(group: dict[str, Any]) -> str:
    title = "{account_type} for {distribution_year}" + ", NOT complete" * (not group["is_complete"])
    if group["distribution_without_election"] is None:
        return title + ": there is no figure, as the divisor is not known."
    if group["divisor"] is None:
        return title + ": nothing is due before {first_distribution_year}."
    spouse = ", with a spouse {spouse_years_younger} years younger"
    return (
        f"{title}, at age {{age}}{spouse if group['spouse_years_younger'] else ''}\n"
        "  Without the election: ({account_balances:,} + {entire_interests:,}) / {divisor} "
        "= ${distribution_without_election:,}\n"
        "  With it: max(0, ({account_balances:,} + {entire_interests:,} + {annuity_value:,}) "
        "/ {divisor} - {annuity_payments:,}) = ${distribution_with_election:,}"
    )


def _print_years(explanation: "Explanation") -> None:
    from income_value.cli.display import print_rows

    print_rows(
        explanation.trace.to_pylist(),
        age=("Age", ".0f"),
        opening_account=("Account", ",.0f"),
        opening_base=("Base", ",.0f"),
        account_before_withdrawal=("Year end", ",.0f"),
        withdrawal=("Withdrawal", ",.0f"),
        closing_account=("After it", ",.0f"),
        in_force=("In force", ".5f"),
        death_rate=("Mortality", ".5f"),
        pv_benefits=("PV benefits", ",.2f"),
        pv_fees=("PV fees", ",.2f"),
    )
    click.echo(
        "\nAdditional benefits = ${additional_benefits_apv:,} ({approach}; benefits "
        "${benefits_pv:,} less fees ${fees_pv:,})\n"
        "Exclusion: {exclusion}. {exclusion_reason}\n"
        "Entire interest = ${entire_interest:,}\n"
        "Required distribution for {distribution_year} = ${required_distribution:,}".format(
            **explanation.contract
        )
    )


def _print_streams(explanation: "Explanation") -> None:
    from income_value.cli.display import print_rows

    click.echo(
        "Basis     {product_code} on {mortality_table}; claims at {claims_rate_pct}%, surrenders "
        "at {surrender_rate_pct}%; interpretation {interpretation}, waiver approach "
        "{waiver_approach}\n".format(**explanation.contract)
    )
    print_rows(
        explanation.trace.to_pylist(),
        stream=("Stream", ""),
        takes_free_withdrawals=("Free withdrawals", ""),
        exercise_year=("Income from", ""),
        surrender_year=("Surrender", ""),
        exhaustion_year=("Empty in", ""),
        annual_income=("Income", ",.2f"),
        income_rate_pct=("Type A %", ".2f"),
        present_value=("Present value", ",.2f"),
    )
    click.echo(
        "\nReserve = ${reserve:,}: the greater of ${greatest_present_value:,} ({winning_stream}) "
        "and the cash value, ${cash_value:,}".format(**explanation.contract)
    )


def _print_annuity(explanation: "Explanation") -> None:
    _print_contract(explanation.contract)
    for correction in explanation.corrections:
        click.echo(f"Corrected {correction}")
    click.echo()
    _print_trace(explanation)


def _print_contract(contract: dict[str, Any]) -> None:
    from income_value.cli.display import describe_basis

    lives = " and ".join(
        f"{contract[f'{life}_gender']} {contract[f'{life}_age']}"
        for life in ("primary", "secondary")
        if contract[f"{life}_age"] is not None
    )
    click.echo(
        f"Status    {contract['status'].replace('_', ' ')}\n"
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
    )


def _print_trace(explanation: "Explanation") -> None:
    from income_value.cli.display import print_rows

    rows, contract = explanation.trace.to_pylist(), explanation.contract
    unused = {
        name
        for name in ("primary_age", "secondary_age", "death_benefit", "expected_death_benefits")
        if not any(row.get(name) for row in rows)
    }
    if "death_benefit" in unused:
        unused.add("death_probability")
    columns = _YEAR_COLUMNS if "year" in explanation.trace.column_names else _COLUMNS
    shown = {name: style for name, style in columns.items() if name not in unused}
    if rows:
        print_rows(rows, **shown)
        click.echo(f"\nActuarial present value (APV) = {rows[-1]['cumulative_apv']:.7f}")
    click.echo(
        f"INCOME VALUE = ${contract['income_value']:,} (guaranteed "
        f"${contract['guaranteed_value']:,}, life-contingent ${contract['life_contingent_value']:,}"
        f", death benefit ${contract['death_benefit_value']:,})"
    )
