"""income-value export"""

from datetime import date
from pathlib import Path
from typing import Any

import click

from income_value.cli import options

_FORMATS = ("pov", "csv", "xlsx", "parquet")


@click.command()
@options.warehouse
@options.published_date
@options.run_id
@click.option(
    "--out",
    type=options.FILE,
    metavar="PATH",
    required=True,
    help="A file; or a folder (a name with no ending), which takes a file per distributor.",
)
@click.option(
    "--format",
    "file_format",
    type=click.Choice(_FORMATS, case_sensitive=False),
    help="Default: by the file's ending, and pov for a folder.",
)
@click.option("--distributor", metavar="NAME", help="Only this distributor's contracts.")
@click.option("--carrier", metavar="NAME", help="Only this carrier's contracts.")
@click.option(
    "--participants",
    type=options.FILE,
    metavar="FILE",
    help="For POV: the name and DTCC participant number of each carrier and distributor.",
)
@click.option(
    "--off-standard-as",
    type=click.Choice(["INV", "AV"], case_sensitive=False),
    default="INV",
    help="The qualifier of a value that is not on the standard basis. Default: INV.",
)
@options.flag("pov_layout")
def export(
    warehouse: Path, as_of: date | None, out: Path, file_format: str | None, **choices: Any
) -> None:
    """Write a date's values as POV records, CSV, xlsx or Parquet."""
    from income_value.cli.display import TerminalProgress
    from income_value.jobs.export import ExportRequest, export_values

    is_folder = out.is_dir() or not out.suffix
    ending = "pov" if is_folder else Path(out.name.lower().removesuffix(".gz")).suffix[1:]
    if not file_format and ending not in _FORMATS:
        raise click.UsageError(f"The ending of {out} names no format. Give --format.")
    request = ExportRequest(out, file_format or ending, is_folder, as_of, **choices)
    for path, count in export_values(warehouse, request, TerminalProgress().notice).items():
        click.echo(f"Wrote {count:,} values to {path}")
