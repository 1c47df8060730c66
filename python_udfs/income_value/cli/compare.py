"""income-value compare"""

from itertools import groupby
from pathlib import Path
from typing import Any

import click

from income_value.cli import options


@click.command()
@options.flags("methodology_options", "survey_premiums")
@options.warehouse
def compare(warehouse: Path, **flags: Any) -> None:
    """Set choices of curve and mortality against survey premiums."""
    from income_value.cli.display import TerminalProgress, print_table
    from income_value.jobs.compare import compare_methods
    from income_value.jobs.steps.describe import describe

    progress = TerminalProgress()
    job = options.this_project().other_job(warehouse=warehouse, **flags)
    inputs = describe(job, progress.notice)
    results = compare_methods(inputs, warehouse, progress, job)

    names = list(dict.fromkeys(row["option_name"] for row in results))
    scenarios = groupby(results, lambda x: f"{x['gender']}{x['age']} certain {x['certain_years']}")
    penalties = (sum(abs(x["error_pct"]) for x in results if x["option_name"] == n) for n in names)
    click.echo("Value over survey premium, less one, in percent")
    print_table(
        ["Scenario", *names],
        [
            *([name, *(f"{x['error_pct']:+z.1f}" for x in rows)] for name, rows in scenarios),
            ["Sum of errors", *(f"{penalty:.1f}" for penalty in penalties)],
        ],
        text_columns=1,
    )
