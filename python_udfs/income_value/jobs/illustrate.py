"""Lifetime income illustrations for account balances."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from income_value.feeds.exports import write_table
from income_value.feeds.market.treasury import read_treasury
from income_value.jobs.building import RECORDS, Progress, built
from income_value.warehouse.landing import Inputs
from income_value.warehouse.sql import rows_of


def with_ten_year_rates(inputs: Inputs, treasury: Sequence[Path]) -> Inputs:
    rates = [
        {"rate_date": point["curve_date"], "rate_pct": point["treasury_rate_pct"]}
        for point in read_treasury(treasury, spreads_pct=[0])
        if point["tenor_years"] == 10
    ]
    return inputs.with_table("ten_year_rates", rates, *treasury)


def illustrate(
    inputs: Inputs, warehouse: Path, progress: Progress, out: Path | None, rows_returned: int
) -> list[dict[str, Any]]:
    """Publishes marts.fct_income_illustrations, and returns the first of its new rows."""
    with built(inputs, warehouse, progress, ["+tag:illustrations", *RECORDS]) as build:
        results = build.database.sql(
            "from marts.fct_income_illustrations order by account_id, basis desc"
        )
        first = rows_of(results.limit(rows_returned))
        if all(row["basis"] != "curve" for row in first):
            progress.notice(
                "There is no curve for this date, so only the regulation's figures are given. "
                "See --curve, or --treasury with --spread."
            )
        if out:
            write_table(results, out)
        build.publish()
    return first
