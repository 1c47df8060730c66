"""income-value diff"""

from datetime import date
from pathlib import Path

import click

from income_value.cli import options
from income_value.wording import counted

_ROWS_SHOWN = 20


@click.command()
@click.option("--as-of", type=options.IsoDate(), help="Default: that of the latest restatement.")
@click.option("--carrier", metavar="NAME", help="Only this carrier's contracts.")
@click.option("--run", "run_id", metavar="ID", help="What this run changed. Default: the latest.")
@click.option("--since-run", metavar="ID", help="Compare with the values after this earlier run.")
@options.old_spelling("--since", "since")
@options.file("--out", help="Write every contract that differs here, as CSV, xlsx or Parquet.")
@options.warehouse
def diff(
    as_of: date | None,
    carrier: str | None,
    run_id: str | None,
    since_run: str | None,
    since: str | None,
    out: Path | None,
    warehouse: Path,
) -> None:
    """Show what a restatement changed, by advisor and by contract."""
    from income_value.cli.display import dollars, print_line, print_table
    from income_value.jobs.history.diff import difference

    found = difference(warehouse, as_of, carrier, run_id, since_run or since, out, _ROWS_SHOWN)
    print_line("As of", found.valuation_date)
    print_line("Run", f"{found.change.run_id} ({found.change.action})")
    for choice in found.choices:
        print_line("Table or setting", choice)
    for kind in found.kinds:
        amount = dollars(kind["difference"], signed=True)
        print_line(
            kind["change"].capitalize(), f"{counted(kind['contracts'], 'contract')}, {amount}"
        )
    if not found.kinds:
        click.echo("No contract differs.")
        return
    print_line("Total", dollars(sum(kind["difference"] for kind in found.kinds), signed=True))
    if found.advisors:
        click.echo()
        print_table(
            ["Distributor", "Advisor", "Contracts", "Difference"],
            (
                [
                    x["distributor"],
                    x["advisor_id"],
                    f"{x['contracts']:,}",
                    dollars(x["difference"], True),
                ]
                for x in found.advisors[:_ROWS_SHOWN]
            ),
            text_columns=2,
        )
    click.echo()
    print_table(
        ["Carrier", "Contract", "What changed", "Before", "After", "Difference"],
        (
            [
                *(x["carrier"], x["contract_id"], x["what_changed"] or x["change"]),
                *(
                    "" if x[name] is None else dollars(x[name])
                    for name in ("value_before", "value_after")
                ),
                dollars(x["difference"], signed=True),
            ]
            for x in found.contracts
        ),
        text_columns=3,
    )
    if out:
        click.echo(f"Wrote every contract that differs to {out}")
    elif sum(kind["contracts"] for kind in found.kinds) > _ROWS_SHOWN:
        click.echo(f"These are the {_ROWS_SHOWN} largest of each. --out FILE writes them all.")
