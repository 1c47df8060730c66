"""Lifetime income illustrations for account balances."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from income_value.catalogue.options import Access, Market
from income_value.catalogue.settings import Settings
from income_value.feeds.exports import write_table
from income_value.feeds.illustrations import read_account_balances
from income_value.feeds.market.treasury import read_treasury
from income_value.feeds.mortality import read_mortality_table
from income_value.jobs.progress import Progress
from income_value.jobs.steps.build import built_from
from income_value.jobs.steps.check import Checked
from income_value.jobs.steps.describe import market_inputs
from income_value.jobs.steps.plan import RECORDS
from income_value.jobs.steps.publish import publish
from income_value.warehouse.inputs import Inputs
from income_value.warehouse.sql import rows_of

if TYPE_CHECKING:
    from income_value.feeds.tables.reader import TableInput


def illustration_inputs(
    balances: Path,
    mortality: Path,
    table_year: int | None,
    market: Market,
    settings: Settings,
    notify: Callable[[str], None],
) -> Inputs:
    """Treasury's file gives the 10-year rate, and makes a curve too if there are spreads."""
    curve = market if market.spreads_pct else replace(market, treasury=())
    inputs = market_inputs(curve, settings, notify)
    year = table_year or inputs.valuation_date.year
    accounts = read_account_balances(balances, inputs.valuation_date, inputs.read_options)
    inputs = inputs.with_table("account_balances", accounts, balances).with_options(table_year=year)
    inputs = inputs.with_table("unisex_mortality", read_mortality_table(mortality, year), mortality)
    return with_ten_year_rates(inputs, market.treasury) if market.treasury else inputs


def with_ten_year_rates(inputs: Inputs, treasury: Sequence["TableInput"]) -> Inputs:
    rates = [
        {"rate_date": point["curve_date"], "rate_pct": point["treasury_rate_pct"]}
        for point in read_treasury(treasury, spreads_pct=[0])
        if point["tenor_years"] == 10
    ]
    return inputs.with_table("ten_year_rates", rates, *treasury)


def illustrate(
    inputs: Inputs,
    warehouse: Path,
    progress: Progress,
    out: Path | None,
    rows_returned: int,
    access: Access | None = None,
) -> list[dict[str, Any]]:
    """Publishes marts.fct_income_illustrations, and returns the first of its new rows."""
    with built_from(inputs, ["+tag:illustrations", *RECORDS], warehouse, progress, access) as built:
        with built.reading() as database:
            results = database.sql(
                "from marts.fct_income_illustrations order by account_id, basis desc"
            )
            first = rows_of(results.limit(rows_returned))
            if out:
                write_table(results, out)
        if all(row["basis"] != "curve" for row in first):
            progress.notice(
                "There is no curve for this date, so only the regulation's figures are given. "
                "See --curve, or --treasury with --spread."
            )
        return publish(Checked(built, first))
