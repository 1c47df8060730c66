"""What the commands that value a book have in common: their options, and the run itself."""

from collections.abc import Collection
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from income_value.cli import options

if TYPE_CHECKING:
    from income_value.jobs.project.description import Job
    from income_value.warehouse.inputs import Inputs

market_options = options.together(
    options.curve,
    options.audit_table,
    options.treasury(),
    options.spread,
    options.file("--cpi", help="The CPI-U index by month, such as FRED's CPIAUCNS."),
    click.option(
        "--cpi-rate", "cpi_rate_pct", type=options.Percent(), help="The CPI-U rate, in percent."
    ),
    click.option(
        "--mortality-table",
        metavar="NAME",
        help="A2000 (standard), IAM2012, or either with _BASIC.",
    ),
    click.option(
        "--improvement-scale", metavar="NAME", help="G, G2 or NONE. Default: the table's own."
    ),
    click.option(
        "--age-rule",
        metavar="RULE",
        help="completed_months (the default), last_birthday or nearest_birthday.",
    ),
    options.file(
        "--mortality",
        "mortality_files",
        multiple=True,
        help="Your own table: the Society of Actuaries' XTbML or CSV, once for each gender, or a "
        "table of age, qx and gender.",
    ),
    options.file(
        "--scale", "scale_files", multiple=True, help="Your own improvement scale, likewise."
    ),
    click.option(
        "--base-year", type=int, metavar="YEAR", help="The year that your own table is for."
    ),
    options.max_curve_age,
)
basis_options = options.together(market_options, options.pov_layout)
how_to_read = options.together(
    options.file(
        "--mapping",
        "mappings",
        multiple=True,
        help="The books' own column names and codes: once for all, or once for each in order.",
    ),
    click.option("--carrier", metavar="NAME", help="The carrier of rows that name none."),
    click.option(
        "--date-order",
        type=click.Choice(["month-first", "day-first"]),
        help="How the books write 02/03/2012. Default: month-first, unless a file proves "
        "otherwise.",
    ),
    click.option("--sheet", metavar="NAME", help="The sheet to read, if several hold a book."),
    click.option(
        "--table",
        metavar="[SCHEMA.]NAME",
        help="The table or view to read, if a book is a DuckDB file that has several.",
    ),
)
reading_options = options.together(
    click.argument("books", metavar="BOOK...", nargs=-1, required=True, type=options.FILE),
    how_to_read,
)
publishing_options = options.together(
    click.option(
        "--max-rejected",
        metavar="N|PCT%",
        help="Fail if more rows than this are rejected: a count, or a share such as 2%.",
    ),
    options.file("--rejected-out", help="Also write the rejected rows here, even on failure."),
    options.data_docs,
    options.changing,
)
doubt_options = options.together(
    click.option(
        "--strict/--no-strict",
        default=None,
        help="Fail if a load is in doubt. Default: the project's choice, or else no.",
    ),
    click.option("--accept", metavar="REASON", help="Publish in spite of doubts, and record why."),
)
book_options = options.together(reading_options, publishing_options)


def value_book(
    subject_name: str, given: "Job | dict[str, Any]", marts: Collection[str] = (), **tables: Any
) -> None:
    """`tables` are any beside the job's, each as rows and their file."""
    from income_value.cli.display import TerminalProgress
    from income_value.jobs.inputs import inputs_of
    from income_value.jobs.project.description import Job
    from income_value.jobs.subjects import SUBJECTS

    job = given if isinstance(given, Job) else Job.of(**given, marts=_groups(subject_name, marts))
    inputs = inputs_of(job, TerminalProgress().notice, SUBJECTS[subject_name].book)
    for name, (rows, path) in tables.items():
        inputs = inputs.with_table(name, rows, path)
    publish_job(subject_name, job, inputs, marts)


def publish_book(
    subject_name: str,
    inputs: "Inputs",
    marts: Collection[str],
    warehouse: Path,
    memory_limit: str | None,
    **gate: Any,
) -> None:
    """As `publish_job`, for a caller with no job."""
    from income_value.jobs.project.description import Job

    groups = _groups(subject_name, marts)
    job = Job.of(warehouse=warehouse, memory_limit=memory_limit, marts=groups, **gate)
    publish_job(subject_name, job, inputs, marts)


def publish_job(
    subject_name: str, job: "Job", inputs: "Inputs", marts: Collection[str] = ()
) -> None:
    from income_value.cli.display import TerminalProgress
    from income_value.cli.summary import conclude, concluding_despite_snapshots
    from income_value.jobs.project.running import run_inputs
    from income_value.jobs.subjects import SUBJECTS

    subject = SUBJECTS[subject_name]
    with concluding_despite_snapshots(job, subject):
        conclude(job, run_inputs(job, inputs, TerminalProgress(), subject, marts), subject)


def _groups(subject_name: str, marts: Collection[str]) -> list[str]:
    from income_value.jobs.subjects import SUBJECTS

    return list(marts) if SUBJECTS[subject_name].has_history else []
