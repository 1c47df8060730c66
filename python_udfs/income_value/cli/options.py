"""Argument types and options that several commands share."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal, InvalidOperation
from functools import reduce, wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from income_value.jobs import PROJECT_FILE, USUAL_WAREHOUSE
from income_value.warehouse.dbt_standby import keeping_dbt

if TYPE_CHECKING:
    from income_value.jobs.project.project_file import Project
    from income_value.warehouse.workspace import Access

Command = TypeVar("Command", bound=Callable[..., Any])

FILE = click.Path(path_type=Path, readable=False)
_PROJECT, _PROJECT_PATH = "income_value.project", "income_value.project_path"


class IsoDate(click.ParamType[date]):
    name = "date"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> date:
        try:
            return date.fromisoformat(str(value))
        except ValueError:
            self.fail(f'"{value}" is not a date such as 2012-02-14.', param, ctx)


class Percent(click.ParamType[float]):
    name = "pct"

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> float:
        number = parse_decimal(str(value).removesuffix("%"))
        if number is None:
            self.fail(f'"{value}" is not a percentage such as 3 or 2.5%.', param, ctx)
        return float(number)


def parse_decimal(text: str) -> Decimal | None:
    try:
        number = Decimal(text)
    except InvalidOperation:
        return None
    return number if number.is_finite() else None


def _parts(text: str) -> list[str]:
    return text.replace(",", " ").split() or [text]


def together(*decorators: Callable[[Any], Any]) -> Callable[[Command], Command]:
    return lambda command: reduce(lambda done, add: add(done), reversed(decorators), command)


def file(*names: str, help: str, **more: Any) -> Callable[[Command], Command]:
    return click.option(*names, type=FILE, metavar="FILE", help=help, **more)


def treasury(required: bool = False) -> Callable[[Command], Command]:
    return file(
        "--treasury",
        multiple=True,
        required=required,
        help="Treasury's Daily Par Yield Curve Rates, as downloaded. May be repeated.",
    )


def as_of(
    meaning: str = "The valuation date.", name: str = "valuation_date"
) -> Callable[[Command], Command]:
    return click.option("--as-of", name, required=True, type=IsoDate(), help=meaning)


def this_project() -> "Project":
    """The one that `--project` names, or that the command is run in."""
    from income_value.jobs.project.project_file import find_project

    shared = click.get_current_context().meta
    if _PROJECT not in shared:
        shared[_PROJECT] = find_project(
            shared.get(_PROJECT_PATH), lambda text: click.echo(f"Note: {text}", err=True)
        )
    project: Project = shared[_PROJECT]
    return project


def access(**flags: Any) -> "Access":
    """For a command that has no job."""
    from income_value.warehouse.workspace import Access

    return this_project().other_job(**flags).part(Access)


def _warehouse(context: click.Context, parameter: click.Parameter, given: Path | None) -> Path:
    return given or this_project().other_job().warehouse


project = click.option(
    "--project",
    type=FILE,
    metavar="PATH",
    envvar="INCOME_VALUE_PROJECT_FILE",
    is_eager=True,
    expose_value=False,
    callback=lambda context, parameter, path: context.meta.update({_PROJECT_PATH: path}),
    help=f"The project's file or folder. Default: the nearest {PROJECT_FILE}, here or above.",
)
warehouse = together(
    project,
    click.option(
        "--warehouse",
        type=FILE,
        metavar="FILE",
        envvar="INCOME_VALUE_WAREHOUSE",
        show_envvar=True,
        callback=_warehouse,
        help=f"The DuckDB file. Default: the project's, or {USUAL_WAREHOUSE}.",
    ),
)
wait = click.option(
    "--wait",
    "wait_seconds",
    type=click.FloatRange(0, 10**6),
    metavar="SECONDS",
    help="Wait this long for readers, or another run, to let go of the warehouse.",
)
as_json = click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")
memory_limit = click.option(
    "--memory-limit",
    metavar="SIZE",
    envvar="INCOME_VALUE_MEMORY_LIMIT",
    show_envvar=True,
    help="Spill to disk to stay within this, such as 8GB. Default: 3GB.",
)


def _starting_dbt(command: Any) -> Any:
    """dbt takes longer to start than the rest, so it goes first. It serves each date in turn."""

    @wraps(command)
    def with_dbt(**given: Any) -> None:
        with keeping_dbt():
            command(**given)

    return with_dbt


changing = together(
    _starting_dbt,
    warehouse,
    wait,
    memory_limit,
    click.option("--dry-run", is_flag=True, help="Show what would happen, and change nothing."),
)
run_id = click.option(
    "--run",
    "run_id",
    metavar="ID",
    help="As it stood after this run. The start of its id will do; `status` lists them.",
)
curve = click.option(
    "--curve",
    "curves",
    type=FILE,
    metavar="FILE",
    multiple=True,
    help="Income Annuity Yield Curves, as a table (curve_date, tenor_years, treasury_rate_pct, "
    "spread_pct) or as printed. Without it the seed's curves serve. May be repeated.",
)
audit_table = click.option(
    "--audit-table",
    type=FILE,
    metavar="FILE",
    help="The audit table that came with the curve, to check as well as the published one.",
)
spread = click.option(
    "--spread",
    "spreads_pct",
    metavar="PCT",
    multiple=True,
    callback=lambda context, option, texts: [
        Percent().convert(part, option, context) for text in texts for part in _parts(text)
    ],
    help="Added to Treasury's rates: one spread, or four as 0.3,0.5,1.3,0.8.",
)
max_curve_age = click.option(
    "--max-curve-age",
    "max_curve_age_days",
    type=click.IntRange(0, 100_000),
    metavar="DAYS",
    help="Accept a curve this much older than the date. Default: 7.",
)
data_docs = click.option(
    "--data-docs",
    type=FILE,
    metavar="FOLDER",
    help="Write Great Expectations' Data Docs for the checks here.",
)
pov_layout = click.option(
    "--pov-layout", type=FILE, metavar="FILE", help="A corrected copy of the pov_layout seed."
)
published_date = click.option(
    "--as-of", type=IsoDate(), help="The valuation date. Default: the latest."
)
reference_yields = file(
    "--reference-yields",
    help="For statutory rates: month and yield_pct, or year, avg_12m_pct and avg_36m_pct.",
)
rate_ties = click.option(
    "--rate-ties",
    type=click.Choice(["up", "down"]),
    help="How a statutory rate midway between quarter points is rounded. Default: up.",
)
statutory_table = click.option(
    "--statutory-table", metavar="NAME", help="IAM1983, A2000 or IAM2012. Default: by issue date."
)
