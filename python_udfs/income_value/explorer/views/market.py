"""The book as a market: its slices, its rate risk and its deaths."""

from typing import Literal, get_args

import duckdb

from income_value.explorer.pages import (
    Asked,
    Columns,
    Link,
    NotFoundError,
    Page,
    Table,
    Tile,
    href,
    table_of,
)
from income_value.explorer.site import Reading, Site
from income_value.explorer.views.owners import as_relation, figures_of, page_of
from income_value.jobs.deaths import GROUPINGS
from income_value.jobs.deaths.study import study_deaths
from income_value.reports.cautions import in_words
from income_value.reports.figures import Figures

Dimension = Literal[
    "carrier", "distributor", "state", "product_type", "payout_option", "age_band", "fund_type"
]
_NAMES = {x: x.replace("_", " ").capitalize() for x in get_args(Dimension)} | {
    "distributor": "Firm"
}


class Sliced(Asked):
    by: Dimension = "carrier"
    and_by: Dimension = "payout_option"


class Grouped(Asked):
    by: Literal["age-band", "age", "gender", "carrier", "year"] = "age-band"


def market(site: Site, asked: Sliced) -> Page:
    """The book's value by any two dimensions, with its rate risk and shocks."""
    with site.reading(asked.as_of) as reading:
        figures, page = figures_of(site, reading), page_of(reading, "The market")
        page.form, page.choices = "slices", _NAMES
        dimensions = list(dict.fromkeys([asked.by, asked.and_by]))
        slices = reading.connection.from_arrow(figures.slices(dimensions).to_arrow_table())
        sums = (f"coalesce(sum({x}), 0)" for x in ("income_value", "annual_income", "contracts"))
        [(value, income, contracts)] = slices.aggregate(", ".join(sums)).fetchall()
        page.tiles = [
            Tile(name="income_value", label="INCOME VALUE", value=value),
            Tile(name="annual_income", label="Annual income", value=income, note="Being paid now"),
            Tile(name="contracts", label="Contracts", value=contracts, kind="count"),
        ]
        columns: Columns = {
            **{x: (_NAMES[x], "text") for x in dimensions},
            "income_value": ("Value", "money"),
            "share": ("Share", "share"),
            "annual_income": ("Annual income", "money"),
            "contracts": ("Contracts", "count"),
        }
        title = f"By {' and '.join(_NAMES[x].lower() for x in dimensions)}"
        page.tables = [table_of(asked, "slices", title, slices, columns, "-income_value", size=20)]
        page.tables += _risks(asked, reading, figures)
        if figures.is_whole_book and not reading.is_snapshot:
            page.links.append(
                Link(label="Actual and expected deaths", href=href("deaths", as_of=reading.as_of))
            )
        return page


def _risks(asked: Asked, reading: Reading, figures: Figures) -> list[Table]:
    def table(name: str, title: str, mart: str, columns: Columns, note: str) -> Table:
        key, *amounts = columns
        rows = reading.connection.sql(
            f"select {key}, {', '.join(f'sum({x}) as {x}' for x in amounts)} "
            f"from {figures.models.ref(mart)} "
            f"where valuation_date = '{reading.as_of}' and {figures.is_ours} group by all"
        )
        note = note if len(rows) else "This date was not run with the group of marts named shocks."
        return table_of(asked, name, title, rows, columns, key, note=note)

    of_rates: Columns = {
        "carrier": ("Carrier", "text"),
        "dv01": ("All tenors", "money"),
        **{f"dv01_{n}y": (f"{n}-year", "money") for n in (1, 5, 10, 30)},
    }
    of_shocks: Columns = {
        "shock": ("Shock", "text"),
        "value_change": ("Change", "change"),
        "shocked_value": ("Value", "money"),
    }
    return [
        table(
            "rate_risk", "Rate risk", "fct_rate_risk", of_rates, "The gain if rates fall by 0.01%."
        ),
        table(
            "shocks",
            "Shocks",
            "fct_value_shocks",
            of_shocks,
            "Of the values computed on this date.",
        ),
    ]


def deaths(site: Site, asked: Grouped) -> Page:
    """Actual against expected deaths, up to the date. It is of the whole book."""
    if site.distributor is not None:
        raise NotFoundError("The study of deaths is of the whole book, which is not shown here.")
    with site.reading(asked.as_of) as reading:
        page = page_of(reading, "Deaths")
    with site.turn() as warehouse:
        study = study_deaths(warehouse, last_day=reading.as_of, by=[asked.by])
    page.subtitle = f"From {in_words(study.first_day)} to {in_words(study.last_day)}"
    page.above = [Link(label="The market", href=href("market", as_of=reading.as_of))]
    page.form, page.choices = "grouping", {x: x.replace("-", " ").capitalize() for x in GROUPINGS}
    page.tiles = [
        Tile(name=name, label=label, value=getattr(study.totals[0], name), kind="count")
        for name, label in [
            ("lives", "Lives"),
            ("deaths", "Deaths"),
            ("unexplained_exits", "Unexplained exits"),
        ]
    ]
    rows = [
        {
            "group": str(next(iter(x.group.values()), "All")),
            **{
                name: getattr(x, name)
                for name in ("mortality_table", "lives", "deaths", "expected_deaths")
            },
            **{name: getattr(x.by_count, name, None) for name in ("ratio", "low", "high")},
        }
        for x in (*study.totals, *study.groups)
    ]
    columns: Columns = {
        "group": (page.choices[asked.by], "text"),
        "mortality_table": ("Table", "text"),
        "lives": ("Lives", "count"),
        "deaths": ("Deaths", "count"),
        "expected_deaths": ("Expected", "number"),
        "ratio": ("Actual over expected", "share"),
        "low": ("Low", "share"),
        "high": ("High", "share"),
    }
    note = "Low and high are a 95% interval. Deaths that are not yet reported make it too low."
    with duckdb.connect() as scratch:
        page.tables = [
            table_of(
                asked,
                "deaths",
                "Against each table",
                as_relation(scratch, rows),
                columns,
                note=note,
            )
        ]
    return page
