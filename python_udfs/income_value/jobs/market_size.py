"""The value of all income annuities in force, estimated from yearly sales alone."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

import duckdb

from income_value.feeds.market.sales import read_sales, read_sales_mix
from income_value.feeds.tables.checked_tables import Rows
from income_value.feeds.tables.given import TableInput
from income_value.jobs.in_memory import audited_models
from income_value.jobs.project.description import Job
from income_value.jobs.steps.describe import market_inputs
from income_value.warehouse.sql import raise_if_refused, records, rows_of

_FIGURES = """
    cast(sum(income_value) as decimal(18, 0)) as income_value,
    cast(sum(annual_income) as decimal(18, 0)) as annual_income,
    cast(sum(contracts) as bigint) as contracts
"""
_AGE_BAND = "if(age is null, null, least(greatest(age // 5 * 5, 55), 95))"


@dataclass(frozen=True)
class MarketSize:
    valuation_date: date
    premium: Decimal  # all that was sold
    income_value: Decimal
    annual_income: Decimal
    contracts: int
    low: Decimal
    high: Decimal
    by_scenario: list[dict[str, Any]]
    by_product: list[dict[str, Any]]
    by_year_of_sale: list[dict[str, Any]]
    by_age: list[dict[str, Any]]
    assumptions: list[str]


def size_market(
    sales: TableInput, mix: TableInput | None, job: Job, notify: Callable[[str], None]
) -> MarketSize:
    inputs = market_inputs(job, job, notify)
    sold = read_sales(sales, job.as_of, inputs.read_options)
    forms = read_sales_mix(mix, inputs.read_options) if mix else []
    inputs = inputs.with_table("annuity_sales", sold).with_table("sales_mix", forms)
    with audited_models(inputs) as models:
        [basis] = rows_of(models.select("int_bases").filter("basis_name = 'book'"))
        try:
            valued = models.select("int_market_size__valued").to_arrow_table()
        except duckdb.Error as error:
            raise_if_refused(str(error))
            raise
    with duckdb.connect() as database:
        database.register("valued", valued)

        def by(key: str, of_estimate: bool = True) -> list[dict[str, Any]]:
            rows = "valued where scenario = 'estimate'" if of_estimate else "valued"
            return records(database, f"select {key}, {_FIGURES} from {rows} group by 1 order by 1")

        scenarios = {x["scenario"]: x for x in by("scenario", of_estimate=False)}
        nothing = {"income_value": Decimal(0), "annual_income": Decimal(0), "contracts": 0}
        totals = {x: scenarios.get("estimate", nothing)[x] for x in nothing}
        return MarketSize(
            valuation_date=job.as_of,
            premium=sum(x["premium"] for x in sold),
            **totals,
            low=scenarios.pop("low", nothing)["income_value"],
            high=scenarios.pop("high", nothing)["income_value"],
            by_scenario=list(scenarios.values()),
            by_product=by("product_type"),
            by_year_of_sale=by("sale_year as year"),
            by_age=[x | {"age": _band(x["age"])} for x in by(f"{_AGE_BAND} as age")],
            assumptions=_in_words(sold, forms, basis),
        )


def _band(age: int | None) -> str:
    names = {None: "not given", 55: "under 60", 95: "95 and over"}
    return names.get(age) or f"{age} to {(age or 0) + 4}"


def _in_words(sales: Rows, mix: Rows, basis: dict[str, Any]) -> list[str]:
    years = sorted({x["year"] for x in sales})
    sources = sorted({x["source"] for x in sales if x["source"]})
    gaps = len(range(years[0], basis["valuation_date"].year + 1)) - len(years)
    own = sorted({x["product_type"] for x in mix})
    surveyed = sorted({x["product_type"] for x in sales} - {*own})
    with_rates = len({x["year"] for x in sales if x["pricing_rate_pct"] is not None})
    sentences = [
        sources and f"The sales' source: {'; '.join(sources)}.",
        f"Only sales from {years[0]} to {years[-1]} count. Older contracts, and pensions and "
        "deferred annuities that were turned into income, are left out.",
        gaps and f"{gaps} of the years up to the valuation date have no sales.",
        own and f"{' and '.join(own)} sales take the forms of your own mix.",
        surveyed
        and f"{' and '.join(surveyed)} sales take the forms of the 2019 CANNEX survey of quotes, "
        "in every year. A couple is a man and a woman of one age.",
        "Payments are level and monthly, and a survivor is paid in full. A death before the first "
        "payment returns the premium, except under life only.",
        "Each year's sales are made in its middle. They buy the income whose value is the premium, "
        "with no further loading.",
        with_rates and f"{with_rates} of the years are priced at their pricing_rate_pct.",
        with_rates < len(years) and "A year with no pricing rate is priced on its nearest curve.",
        f"People die by {basis['mortality_table']} with scale {basis['improvement_scale']}, "
        "improved to each year. Nobody surrenders.",
        f"What is left is valued on the {basis['curve_source'].replace('_', ' ')} curve of "
        f"{basis['curve_date']}. Age is the first annuitant's, whether living or not.",
        "The range moves today's spread by 0.5 and every death rate since the sales by 10%, both "
        "at once. It is not a confidence interval.",
    ]
    return [x for x in sentences if isinstance(x, str)]
