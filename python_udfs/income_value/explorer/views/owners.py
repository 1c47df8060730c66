"""What the pages of the book, an owner and a contract have in common."""

from collections.abc import Iterable
from functools import partial

import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from income_value.errors import InputError
from income_value.explorer.pages import (
    Asked,
    Chart,
    Columns,
    Link,
    NotFoundError,
    Page,
    RequestError,
    Row,
    Tile,
    href,
    table_of,
)
from income_value.explorer.site import Reading, Site
from income_value.reports import charts
from income_value.reports.amounts import exact_dollars
from income_value.reports.cautions import cautions, in_words
from income_value.reports.figures import Figures

UNASSIGNED = "unassigned"
_NOTHING_THERE = "Nothing is held under that name by this date."


def figures_of(
    site: Site,
    reading: Reading,
    distributor: str | None = None,
    advisor: str | None = None,
    household: str | None = None,
    contract: tuple[str, str] | None = None,
) -> Figures:
    """Every page gets its contracts through here, which is what confines it to a distributor."""
    if site.distributor is not None and distributor not in (None, site.distributor):
        raise NotFoundError(_NOTHING_THERE)
    distributor = distributor if site.distributor is None else site.distributor
    if distributor is None and (advisor, household) != (None, None):
        raise RequestError("An advisor or a household needs its distributor.")
    scope = (distributor, advisor, site.job.carriers, household, contract)
    try:
        return Figures(reading.connection, reading.as_of, *scope)
    except InputError:
        raise NotFoundError(_NOTHING_THERE) from None


def page_of(reading: Reading, title: str, subtitle: str | None = None) -> Page:
    return Page(title=title, subtitle=subtitle, as_of=reading.as_of, dates=reading.dates)


def path_down(site: Site, reading: Reading, *owners: str | None) -> list[Link]:
    """To each of a distributor, an advisor and a household that is given."""
    links = [Link(label="The book", href=href("book", as_of=reading.as_of))]
    query: dict[str, str] = {}
    for level, name in zip(("distributor", "advisor", "household"), owners, strict=False):
        if name is not None:
            query[level] = name
            links.append(Link(label=name, href=href("book", **query, as_of=reading.as_of)))
    return links[1:] if site.distributor is not None else links


def contract_link(reading: Reading, row: Row) -> str:
    return href("contract", carrier=row["carrier"], id=row["contract_id"], as_of=reading.as_of)


def add_value(page: Page, asked: Asked, reading: Reading, figures: Figures) -> None:
    """The total, how it has run over time, and why it moved."""
    totals, change = figures.totals(), figures.change()
    is_incomplete = "Incomplete: some rows were rejected or not sent" * totals["is_incomplete"]
    since = f"Since {in_words(change.opening_date)}" if change else "No movements for this date"
    page.tiles += [
        Tile(
            name="income_value",
            label="INCOME VALUE",
            value=totals["income_value"],
            note=is_incomplete or None,
        ),
        Tile(
            name="change",
            label="Change",
            value=change.net if change else None,
            kind="change",
            note=since,
        ),
        Tile(
            name="annual_income",
            label="Annual income",
            value=totals["annual_income"],
            note="Being paid now",
        ),
    ]
    if figures.contract is None:
        page.tiles.append(
            Tile(name="contracts", label="Contracts", value=totals["contracts"], kind="count")
        )
    page.cautions += cautions(figures)
    if trend := figures.trend:
        note = "INCOME VALUE at each valuation date"
        page.charts.append(
            Chart(title="Value over time", note=note, draw=partial(charts.trend, trend))
        )
        dates = as_relation(reading.connection, trend)
        columns: Columns = {"valuation_date": ("Date", "date"), "income_value": ("Value", "money")}
        page.tables.append(
            table_of(
                asked, "trend", "Value by date", dates, columns, "-valuation_date", is_half=True
            )
        )
    if change:
        note = (
            f"From {exact_dollars(change.opening_value)} to {exact_dollars(change.closing_value)}"
        )
        page.charts.append(
            Chart(
                title="Why the value moved",
                note=note,
                draw=partial(charts.waterfall_downwards, change),
            )
        )
        steps = {
            "Opening value": change.opening_value,
            **change.parts,
            "Closing value": change.closing_value,
        }
        rows = as_relation(
            reading.connection, [{"cause": x, "amount": y} for x, y in steps.items()]
        )
        columns = {"cause": ("Cause", "text"), "amount": ("Amount", "money")}
        page.tables.append(table_of(asked, "movements", "Movements", rows, columns, is_half=True))


def as_relation(
    connection: DuckDBPyConnection, rows: list[Row], columns: Iterable[str] = ()
) -> DuckDBPyRelation:
    """`columns` are for when there may be no rows."""
    none = pa.schema(dict.fromkeys(columns, pa.string())).empty_table()
    return connection.from_arrow(pa.Table.from_pylist(rows) if rows else none)
