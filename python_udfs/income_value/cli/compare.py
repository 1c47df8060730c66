"""income-value compare"""

from itertools import groupby
from pathlib import Path

import click

from income_value.cli import options


@click.command()
@options.file(
    "--options", "methods", help="Your own options, shaped as the methodology_options seed."
)
@options.file("--premiums", help="Your own premiums, shaped as the survey_premiums seed.")
@options.warehouse
def compare(methods: Path | None, premiums: Path | None, warehouse: Path) -> None:
    """Set choices of curve and mortality against survey premiums."""
    from income_value.cli.display import TerminalProgress, print_table
    from income_value.feeds.market import quotes
    from income_value.feeds.tables.reader import ReadOptions
    from income_value.jobs.compare import compare_methods
    from income_value.warehouse.landing import Inputs
    from income_value.warehouse.settings import Settings

    progress = TerminalProgress()
    inputs, reading = Inputs(Settings()), ReadOptions(notify=progress.notice)
    if methods:
        rows = quotes.read_methodology_options(methods, reading)
        inputs = inputs.with_table("methodology_options", rows)
    if premiums:
        inputs = inputs.with_table(
            "survey_premiums", quotes.read_survey_premiums(premiums, reading)
        )
    results = compare_methods(inputs, warehouse, progress)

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
