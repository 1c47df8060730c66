"""income-value snapshot"""

from pathlib import Path
from typing import Any

import click

from income_value.cli import options
from income_value.database_uris import DatabaseUri
from income_value.jobs import PROJECT_FILE


@click.command()
@click.option(
    "--out",
    "paths",
    type=options.TABLE,
    metavar="PATH",
    multiple=True,
    help="A .duckdb file, a folder (a name with no ending) for Parquet, or a postgresql:// "
    "address. May be repeated. Default: the project's `snapshot`.",
)
@click.option(
    "--format",
    "file_format",
    type=click.Choice(["duckdb", "parquet"], case_sensitive=False),
    help="Default: by the path's ending.",
)
@options.warehouse
@options.flag("wait_seconds")
@options.memory_limit
def snapshot(paths: tuple[Path | DatabaseUri, ...], file_format: str | None, **flags: Any) -> None:
    """Write the marts for dashboards and other warehouses, as DuckDB, Parquet or PostgreSQL."""
    from income_value.cli.display import TerminalProgress
    from income_value.warehouse.snapshots.writing import snapshot_to

    access, notify = options.this_project().other_job(**flags), TerminalProgress().notice
    if not (paths := paths or access.snapshot):
        raise click.UsageError(f"Give --out, or a `snapshot` in this warehouse's {PROJECT_FILE}.")
    for out in paths:
        written = snapshot_to(out, flags["warehouse"], access, notify, file_format)
        marts, rows = len(written.row_counts), sum(written.row_counts.values())
        sent = "" if written.rows_sent is None else f" ({written.rows_sent:,} had to be sent)"
        click.echo(f"Wrote {marts} marts, with {rows:,} rows{sent}, to {out}")
