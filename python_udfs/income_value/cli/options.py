"""Argument types and options that several commands share."""

from datetime import date
from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import Any

import click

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
    type=FILE,
    metavar="FILE",
    help="Income Annuity Yield Curves: curve_date, tenor_years, treasury_rate_pct, spread_pct. "
    "Without it the seed's curves serve.",
)
audit_table = click.option(
    "--audit-table",
    type=FILE,
    metavar="FILE",
    help="The audit table that came with the curve, to check as well as the published one.",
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
