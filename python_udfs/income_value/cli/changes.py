"""income-value undo, withdraw, mark-gone, rebuild and forget"""

import sys
from dataclasses import replace
from datetime import date
from typing import Any

import click

from income_value.cli import options
from income_value.cli.books import mart_options

_reason = click.option("--reason", metavar="TEXT", help="Why, for the record.")


@click.command()
@_reason
@options.changing
def undo(reason: str | None, **flags: Any) -> None:
    """Take back the latest run, or other change. Again, and the one before it."""
    from income_value.cli.display import TerminalProgress
    from income_value.cli.summary import conclude_change
    from income_value.jobs.history import changes

    job = options.this_project().other_job(**flags)
    outcome = changes.undo(job, TerminalProgress(), reason)
    conclude_change(job, outcome, "Taken back", f"{outcome.undoes}, of {outcome.valuation_date}")


@click.command()
@options.as_of("The date to remove.")
@click.option("--carrier", metavar="NAME", help="Remove only its load, or its mark as gone.")
@click.option(
    "--subject",
    type=click.Choice(["income_value", "rmd", "reserves"]),
    default="income_value",
    help="Whose loads: those of run (the default), rmd or reserves.",
)
@_reason
@options.changing
def withdraw(subject: str, reason: str | None, **flags: Any) -> None:
    """Remove a date, or one carrier's load, from the marts. Its values are kept."""
    from income_value.cli.display import TerminalProgress
    from income_value.cli.summary import conclude_change
    from income_value.jobs.history import changes

    job = options.this_project().other_job(**flags)
    outcome = changes.withdraw(job, TerminalProgress(), subject, reason)
    conclude_change(job, outcome, "Withdrawn", f"{job.carrier or 'every carrier'} on {job.as_of}")


@click.command()
@click.argument("carrier")
@options.as_of("The first date for which no file is expected.")
@_reason
@options.changing
def mark_gone(reason: str | None, **flags: Any) -> None:
    """Stop counting a carrier as missing, unless it sends a file again."""
    from income_value.cli.display import TerminalProgress
    from income_value.cli.summary import conclude_change
    from income_value.jobs.history import changes

    job = options.this_project().other_job(**flags)
    outcome = changes.mark_gone(job, TerminalProgress(), reason)
    conclude_change(job, outcome, "Gone", f"{job.carrier}, from {job.as_of}")


@click.command()
@options.as_of("A date in the warehouse.")
@mart_options
@options.changing
def rebuild(**flags: Any) -> None:
    """Build a date's marts again from its stored loads, with new groups or reference tables."""
    from income_value.cli.display import TerminalProgress
    from income_value.cli.summary import conclude_change
    from income_value.jobs.history import changes

    job = options.this_project().job(**flags)
    conclude_change(job, changes.rebuild(job, TerminalProgress()), "Rebuilt", job.as_of)


@click.command()
@click.option("--before", required=True, type=options.IsoDate(), help="The first date to keep.")
@click.option("--yes", is_flag=True, help="Do not ask.")
@options.changing
def forget(before: date, yes: bool, **flags: Any) -> None:
    """Drop old dates for good, with their personal data. This cannot be taken back."""
    from income_value.cli.display import TerminalProgress
    from income_value.jobs.history import changes

    job = options.this_project().other_job(**flags)
    if not (yes or job.dry_run):
        if not sys.stdin.isatty():
            raise click.UsageError("This cannot be taken back. Give --yes, or see --dry-run.")
        changes.forget(replace(job, dry_run=True), TerminalProgress(), before)  # for its notes
        click.confirm(f"Drop every date before {before} from {job.warehouse}?", abort=True)
    dates = ", ".join(map(str, changes.forget(job, TerminalProgress(), before)))
    click.echo(f"{'Would drop' if job.dry_run else 'Dropped'} {dates or 'no date'}.")
