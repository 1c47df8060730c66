"""Argument types and options that several commands share."""

from collections.abc import Callable, Collection
from datetime import date
from decimal import Decimal, InvalidOperation
from functools import reduce, wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from income_value.catalogue.option import Option, Section
from income_value.catalogue.options import OPTIONS
from income_value.database_uris import DatabaseUri, is_uri, parse_uri
from income_value.jobs import PROJECT_FILE
from income_value.warehouse.dbt_process import keeping_dbt

if TYPE_CHECKING:
    from income_value.jobs.project.project_file import Project

Command = TypeVar("Command", bound=Callable[..., Any])

_PROJECT, _PROJECT_PATH = "income_value.project", "income_value.project_path"


class _Place(click.Path):
    """`Path` would spoil an address."""

    def __init__(self, takes_databases: bool) -> None:
        super().__init__(path_type=Path, readable=False)
        self._takes_databases = takes_databases

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if not (is_uri(value) or isinstance(value, DatabaseUri)):
            return super().convert(value, param, ctx)
        if not self._takes_databases:
            self.fail("Give a local path here, and not an address.", param, ctx)
        return parse_uri(value) if isinstance(value, str) else value


FILE, TABLE = _Place(takes_databases=False), _Place(takes_databases=True)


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


def together(*decorators: Callable[[Any], Any]) -> Callable[[Command], Command]:
    return lambda command: reduce(lambda done, add: add(done), reversed(decorators), command)


def file(*names: str, help: str, **more: Any) -> Callable[[Command], Command]:
    return click.option(*names, type=FILE, metavar="FILE", help=help, **more)


def flag(name: str, **overrides: Any) -> Callable[[Command], Command]:
    """That of one of the catalogue's options. Not given, it leaves the choice to the project."""
    option = OPTIONS[name]
    help = option.help_with_default + " May be repeated." * option.is_several
    about = {"help": help, "multiple": option.is_several, **_taken_as(option)}
    about |= {"metavar": option.metavar} if option.metavar else {}
    return click.option(str(option.flag), name, **about | overrides)


def flags(*wanted: Section | str, but: Collection[str] = ()) -> Callable[[Command], Command]:
    """Those of these sections, and of the options that are named."""
    names = [
        name
        for part in wanted
        for name, option in OPTIONS.items()
        if option.flag and part in (name, option.section) and name not in but
    ]
    return together(*map(flag, names))


def _taken_as(option: Option) -> dict[str, Any]:
    if option.choices:
        return {"type": click.Choice(option.choices, case_sensitive=not option.ignores_case)}
    if option.is_file:
        return {"type": FILE if option.kind is Path else TABLE, "metavar": "FILE"}
    if option.kind is bool:
        return {"is_flag": True, "default": None}
    if option.kind is int:
        return {"type": click.IntRange(*option.limits) if option.limits else int, "metavar": "N"}
    if option.kind is float and option.is_several:
        return {"callback": _percentages, "metavar": "PCT,..."}
    if option.kind is float:
        return {"type": click.FloatRange(*option.limits) if option.limits else Percent()}
    return {"metavar": "NAME"}


def _percentages(context: click.Context, option: click.Parameter, texts: list[str]) -> list[float]:
    parts = (part for text in texts for part in text.replace(",", " ").split() or [text])
    return [Percent().convert(part, option, context) for part in parts]


def old_spelling(flag: str, name: str | None = None, **more: Any) -> Callable[[Command], Command]:
    """An earlier release's flag, which works but is not shown. With no name it is ignored."""
    return click.option(flag, name or "ignored", hidden=True, expose_value=bool(name), **more)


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
    flag("warehouse", envvar="INCOME_VALUE_WAREHOUSE", show_envvar=True, callback=_warehouse),
)
memory_limit = flag("memory_limit", envvar="INCOME_VALUE_MEMORY_LIMIT", show_envvar=True)
as_json = click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")


def _starting_dbt(command: Any) -> Any:
    """dbt takes longer to start than the rest, so it goes first. It serves each date in turn."""

    @wraps(command)
    def with_dbt(**given: Any) -> None:
        with keeping_dbt():
            command(**given)

    return with_dbt


changing = together(_starting_dbt, warehouse, flag("wait_seconds"), memory_limit, flag("dry_run"))
run_id = click.option(
    "--run",
    "run_id",
    metavar="ID",
    help="As it stood after this run. The start of its id will do; `status` lists them.",
)
published_date = click.option(
    "--as-of", type=IsoDate(), help="The valuation date. Default: the latest."
)
