"""income-value deaths"""

from collections.abc import Iterator
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

import click

from income_value.cli import options
from income_value.jobs.deaths import GROUPINGS, USUAL_TABLES
from income_value.wording import first_few

if TYPE_CHECKING:
    from income_value.jobs.deaths.ratios import Ratio
    from income_value.jobs.deaths.study import Caveats, Study


@click.command()
@click.option("--from", "first_day", type=options.IsoDate(), help="The period's first day.")
@click.option("--through", "last_day", type=options.IsoDate(), help="Its last day.")
@click.option(
    "--by",
    type=click.Choice(GROUPINGS),
    multiple=True,
    help="Give a row to each group of this kind. May be repeated.",
)
@click.option(
    "--mortality-table",
    "tables",
    metavar="NAME",
    multiple=True,
    default=USUAL_TABLES,
    show_default=True,
    help="The table of expected deaths, with its usual scale. May be repeated.",
)
@click.option(
    "--confidence", type=options.Percent(), default=95, show_default=True, help="Of the intervals."
)
@options.file("--out", help="Save every figure: as CSV, or xlsx or Parquet by the ending.")
@options.old_spelling("--csv", "csv_path", type=options.FILE)
@options.as_json
@options.warehouse
def deaths(
    first_day: date | None,
    last_day: date | None,
    by: tuple[str, ...],
    tables: tuple[str, ...],
    confidence: float,
    out: Path | None,
    csv_path: Path | None,
    as_json: bool,
    warehouse: Path,
) -> None:
    """Compare the deaths in the loads with those that the tables expect."""
    from income_value.cli.display import print_json
    from income_value.jobs.deaths.study import study_deaths

    study = study_deaths(warehouse, first_day, last_day, by, tables, confidence, csv_path, out)
    if as_json:
        print_json(study)
        return
    _print_study(study)
    click.echo()
    for note in _notes(study.caveats):
        click.echo(note)
    for path in filter(None, [csv_path, out]):
        click.echo(f"Wrote {path}")


def _print_study(study: "Study") -> None:
    from income_value.cli.display import dollars, print_line, print_table

    book = study.totals[0]
    print_line("Period", f"{study.first_day} to {study.last_day}")
    print_line("Exposure", f"{book.life_years:,.1f} years of {book.lives:,} lives")
    print_line("Deaths", f"{book.deaths:,}, with {dollars(book.amount_of_deaths)} a year")
    exits = f"{book.unexplained_exits:,}, with {dollars(book.amount_of_exits)} a year"
    print_line("Unexplained exits", exits)
    names = list(study.groups[0].group) if study.groups else [""]
    ratios = [f"{study.confidence_pct:g}% interval", "With exits"]
    for total in study.totals:
        title = f"Actual to expected on {total.mortality_table}, scale {total.improvement_scale}"
        click.secho(f"\n{title}", bold=True)
        groups = [x for x in study.groups if x.mortality_table == total.mortality_table]
        print_table(
            [
                *(name.replace("_", " ").capitalize() for name in names),
                *("Deaths", "Exits", "Expected", "By count", *ratios, "By amount", *ratios),
            ],
            (
                [
                    *(str(row.group.get(name, "All")) for name in names),
                    *(f"{row.deaths:,}", f"{row.unexplained_exits:,}"),
                    *(f"{row.expected_deaths:,.1f}", *_cells(row.by_count), *_cells(row.by_amount)),
                ]
                for row in (*groups, total)
            ),
            text_columns=len(names),
        )


def _cells(x: "Ratio | None") -> list[str]:
    return (
        [f"{x.ratio:.0%}", f"{x.low:.0%} to {x.high:.0%}", f"{x.with_exits:.0%}"] if x else [""] * 3
    )


def _notes(caveats: "Caveats") -> Iterator[str]:
    yield '"With exits" is the ratio if every unexplained exit was a death.'
    if caveats.deaths_reported_late:
        yield (
            f"Deaths reported late: {caveats.deaths_reported_late:,}, by up to "
            f"{caveats.longest_delay_days:,} days. Others may be to come; --through can leave out "
            "the latest months."
        )
    for label, names in {
        "Carriers with exits but no deaths": caveats.carriers_with_exits_but_no_deaths,
        "Loads in doubt, which count as they stand": caveats.loads_in_doubt,
    }.items():
        if names:
            yield f"{label}: {first_few(names)}."
    for label, count in {
        "Lives watched only until their rows were rejected or lost their terms": (
            caveats.lives_out_of_sight
        ),
        "Left out, people who had died by their first load": caveats.dead_when_first_sent,
        "Left out, contracts on no life": caveats.contracts_without_lives,
        "Left out, contracts sent only as values": caveats.contracts_without_terms,
    }.items():
        if count:
            yield f"{label}: {count:,}."
