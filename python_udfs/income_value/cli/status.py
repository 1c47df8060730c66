"""income-value status"""

from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

import click

from income_value.cli import options

if TYPE_CHECKING:
    from income_value.jobs.history.status import CarrierStatus, DateStatus, RunStatus

_STATES = {
    "ok": "{:,}",
    "accepted": "{:,} accepted",
    "doubtful": "{:,} DOUBT",
    "partial": "{:,} PARTIAL",
    "late": "LATE",
    "gone": "gone",
}


@click.command()
@click.option("--as-of", type=options.IsoDate(), help="End with this date, loaded or not.")
@click.option(
    "--dates",
    type=click.IntRange(1),
    metavar="N",
    default=6,
    show_default=True,
    help="How many dates to show.",
)
@click.option(
    "--runs",
    type=click.IntRange(0),
    metavar="N",
    default=10,
    show_default=True,
    help="How many runs to show. JSON has all.",
)
@options.as_json
@options.warehouse
@options.flag("wait_seconds")
def status(
    as_of: date | None,
    dates: int,
    runs: int,
    as_json: bool,
    warehouse: Path,
    wait_seconds: float | None,
) -> None:
    """Show dates by carriers, with what is late or in doubt, and the latest runs."""
    from income_value.cli.display import print_json, print_line
    from income_value.jobs.history.status import status_of

    project = options.this_project()
    job = project.other_job(warehouse=warehouse, wait_seconds=wait_seconds)
    found = status_of(project, job, as_of, dates)
    if as_json:
        print_json(found)
        return
    if found.dates:
        _print_dates(found.dates, found.earlier_waiting_files)
    else:
        click.echo("No date is loaded, and no book has arrived.")
    for path in found.stale_snapshots:
        words = f"The snapshot {path} is behind the warehouse; `snapshot` writes it"
        print_line("STALE", words, fg="yellow")
    if runs and found.runs:
        _print_runs(found.runs[-runs:])


def _print_dates(dates: "list[DateStatus]", earlier_files: dict[str, list[Path]]) -> None:
    from income_value.cli.display import dollars, print_table
    from income_value.cli.summary import print_doubt

    cells = [{x.carrier: _cell(x) for x in day.carriers} for day in dates]
    print_table(
        ["Contracts", *(str(day.valuation_date) for day in dates)],
        [
            *(
                [name, *(x.get(name, "") for x in cells)]
                for name in sorted(set[str]().union(*cells))
            ),
            ["Value", *(dollars(day.income_value) for day in dates)],
        ],
        text_columns=1,
    )
    if earlier_files or any(day.doubts or day.waiting_files or day.newer_tables for day in dates):
        click.echo()
    for earlier, paths in earlier_files.items():
        _print_waiting(earlier, paths)
    for day in dates:
        for doubt in day.doubts:
            print_doubt(doubt)
        _print_waiting(str(day.valuation_date), day.waiting_files)
    _print_newer(dates)


def _print_newer(dates: "list[DateStatus]") -> None:
    from income_value.cli.display import print_line

    for table, path in dict.fromkeys(x for day in dates for x in day.newer_tables.items()):
        days = ", ".join(str(x.valuation_date) for x in dates if x.newer_tables.get(table) == path)
        command = "run" if table == "corrections" else "rebuild"
        print_line(
            "NEWER", f"{path} is newer than what {days} used; `{command}` applies it", fg="yellow"
        )


def _print_waiting(day: str, paths: list[Path]) -> None:
    from income_value.cli.display import print_line

    for path in paths:
        print_line("NOT LOADED", f"{path}, for {day}", fg="yellow")


def _cell(carrier: "CarrierStatus") -> str:
    rejected = f", {carrier.rows_rejected:,} rejected" if carrier.rows_rejected else ""
    state = _STATES[carrier.state].format(carrier.contracts)
    return state + rejected + ", carried" * carrier.is_carried


def _print_runs(runs: "list[RunStatus]") -> None:
    from income_value.cli.display import print_table

    click.echo()
    print_table(
        ["Run", "At (UTC)", "Command", "As of", "Carriers", "Note"],
        (
            [
                run.run_id[:8],
                f"{run.changed_at:%Y-%m-%d %H:%M}",
                run.action if run.subject == "income_value" else f"{run.action} ({run.subject})",
                str(run.valuation_date),
                ", ".join(run.carriers)
                if len(run.carriers) < 3
                else f"{len(run.carriers)} carriers",
                "; ".join(
                    filter(
                        None,
                        [
                            run.undoes and f"of {run.undoes[:8]}",
                            "taken back" * run.is_undone,
                            run.reason,
                        ],
                    )
                ),
            ]
            for run in runs
        ),
        text_columns=6,
    )
