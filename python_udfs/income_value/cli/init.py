"""income-value init"""

import shlex
from pathlib import Path

import click

from income_value.cli import options


@click.command()
@click.argument("folder", type=options.FILE, default=".")
@click.option("--sample", is_flag=True, help="Fill it with three month-ends of synthetic books.")
@click.option(
    "--size",
    type=click.IntRange(200, 1_000_000),
    metavar="N",
    default=2_000,
    show_default=True,
    help="The sample's contracts.",
)
def init(folder: Path, sample: bool, size: int) -> None:
    """Start a project: a commented income_value.yml, and its folders."""
    from income_value.jobs.project.starting import SAMPLE_DATES, start_project

    click.echo(f"Wrote {start_project(folder, size if sample else None)}.")
    enter = "" if folder == Path() else f"cd {shlex.quote(str(folder))} && "
    if sample:
        click.echo(f"Next: {enter}income-value run --as-of {SAMPLE_DATES[0]}")
    else:
        click.echo(
            "Put a curve in market/curves and a date's books in books/DATE, and name your carriers "
            f"in the file.\nThen: {enter}income-value run --as-of DATE"
        )
