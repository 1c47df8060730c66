"""income-value download"""

from datetime import date
from pathlib import Path

import click

from income_value.cli import options
from income_value.errors import InputError
from income_value.jobs import PROJECT_FILE
from income_value.wording import SUGGESTED_SPREAD

_FIRST_YEAR = 1990  # of Treasury's feed


@click.command()
@click.option(
    "--from-year",
    type=click.IntRange(_FIRST_YEAR),
    metavar="YEAR",
    help="The first year of rates. Default: last year.",
)
@click.option(
    "--out", type=options.FILE, metavar="FOLDER", help="Default: the project's market folder."
)
@click.option(
    "--timeout",
    "seconds",
    type=click.FloatRange(0, 3600, min_open=True),
    default=60,
    metavar="SECONDS",
    help="The longest wait for one reply. Default: 60.",
)
@click.option("--treasury-url", metavar="URL", help="A mirror of Treasury's feed.")
@click.option("--cpi-url", metavar="URL", help="A mirror of the BLS's service.")
@options.project
def download(from_year: int | None, out: Path | None, seconds: float, **urls: str | None) -> None:
    """Fetch Treasury's yields and CPI-U from their publishers."""
    from income_value.jobs import download as job

    project, today = options.this_project(), date.today()
    if from_year and from_year > today.year:
        raise click.UsageError(f"--from-year cannot be after {today.year}.")
    folder = out or (project.path.parent if project.path else Path()) / "market"
    mirrors = {name: url for name, url in urls.items() if url}
    failures = []
    for done in job.download(
        job.Request(folder, from_year or today.year - 1, today, seconds, **mirrors)
    ):
        if done.fault:
            failures.append(f"{done.path} was left as it was. {done.fault}")
        elif done.last_date:
            click.echo(f"Wrote {done.path}, through {done.last_date}")
        else:
            click.echo(f"Nothing is published yet for {done.path}")
    if failures:
        raise InputError("\n".join(failures))
    if project.path and not out and "treasury" not in project.options:
        click.echo(
            f"To use them, put `treasury: market/treasury/*`, `cpi: market/cpi.csv` and a "
            f"`spreads_pct` in {PROJECT_FILE}, in place of `curves`. {SUGGESTED_SPREAD}"
        )
