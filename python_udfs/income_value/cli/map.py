"""income-value map"""

from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from income_value.catalogue.option import Section
from income_value.cli import options
from income_value.cli.books import market_options
from income_value.errors import CheckFailedError, InputError

if TYPE_CHECKING:
    from income_value.jobs.mappings import Trial


@click.command("map")
@click.argument("book", type=options.TABLE)
@options.file("--out", help="Write the draft here. Without it or --mapping, the draft is printed.")
@click.option("--replace", "may_replace", is_flag=True, help="Write over a file that is at --out.")
@options.file("--mapping", help="Check this mapping against the book, and draft none.")
@click.option(
    "--as-of",
    type=options.IsoDate(),
    help="The date of the trial valuation. Default: the one in the file's name, or else today.",
)
@options.as_json
@options.flags(Section.BOOKS, but=["mappings", "pov_layout", "corrections"])
@market_options
@options.project
def map_book(
    book: Any,
    out: Path | None,
    may_replace: bool,
    mapping: Path | None,
    as_of: date | None,
    as_json: bool,
    **flags: Any,
) -> None:
    """Draft a mapping for a carrier's own layout, or check one.

    Either way the book is then valued with the mapping, to show what is still missing. No
    warehouse is needed, and none is changed.
    """
    from income_value.cli.display import TerminalProgress, print_json, print_line
    from income_value.jobs.mappings import check_mapping, date_in_name, draft_mapping, write_draft

    if out and mapping:
        raise click.UsageError("Give --out to draft a mapping or --mapping to check one, not both.")
    if out and out.exists() and not may_replace:
        raise InputError(f"{out} is there already. Check it with --mapping, or add --replace.")
    day, notify = as_of or date_in_name(book) or date.today(), TerminalProgress().notice
    job = options.this_project().job(books=[book], mappings=mapping, valuation_date=day, **flags)
    job = replace(job, corrections=None)
    if mapping:
        trial = check_mapping(job, notify)
        print_json(trial) if as_json else _print_trial(trial, f"Lines to add to {mapping}")
        if any(x.changes_values for x in trial.lines_to_add) or not trial.rows_valued:
            error = CheckFailedError(f"{mapping} does not yet say all that {book} needs.")
            error.summary = trial
            raise error
        return
    drafted = draft_mapping(job, notify)
    if out:
        write_draft(drafted, out)
    if as_json:
        print_json(drafted)
        return
    if not out:
        click.echo(drafted.text)
    print_line("Columns named", f"{drafted.columns_named} of {drafted.columns_sent}")
    _print_trial(drafted.trial, f"Lines to decide in {out}" if out else None)
    if out:
        click.echo(f"Wrote {out}.")


def _print_trial(trial: "Trial", about_lines: str | None) -> None:
    from income_value.cli.display import dollars, print_line
    from income_value.cli.summary import print_findings
    from income_value.feeds.drafts.lines import as_mapping

    print_line("Rows read", f"{trial.rows_read:,}")
    print_line("Valued", f"{trial.rows_valued:,}")
    print_line("Rejected", f"{trial.rows_rejected:,}")
    print_findings(trial.rejections)
    if trial.warnings:
        print_line("Warnings", f"{sum(x.row_count for x in trial.warnings):,}")
        print_findings(trial.warnings)
    if trial.income_value:
        curve = ", on a flat 4% since no curve is given" * trial.is_on_flat_curve
        print_line("Trial value", f"{dollars(trial.income_value)} at {trial.valuation_date}{curve}")
    if about_lines and trial.lines_to_add:
        click.echo(f"\n{about_lines}:\n\n{as_mapping(trial.lines_to_add)}")
