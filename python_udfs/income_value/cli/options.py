"""Argument types and options that several commands share."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal, InvalidOperation
from functools import reduce
from pathlib import Path
from typing import Any, TypeVar

import click

Command = TypeVar("Command", bound=Callable[..., Any])

FILE = click.Path(path_type=Path, readable=False)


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


warehouse = click.option(
    "--warehouse",
    type=FILE,
    metavar="FILE",
    default="income_value.duckdb",
    envvar="INCOME_VALUE_WAREHOUSE",
    show_default=True,
    show_envvar=True,
    help="The DuckDB file.",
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
