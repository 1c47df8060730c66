"""The book, from its total down to a household and its invoices."""

from pydantic import Field

from income_value.explorer.pages import (
    Asked,
    Columns,
    Link,
    NotFoundError,
    Page,
    Row,
    Table,
    Text,
    Tile,
    href,
    table_of,
)
from income_value.explorer.site import Reading, Site
from income_value.explorer.views.owners import (
    UNASSIGNED,
    add_value,
    contract_link,
    figures_of,
    page_of,
    path_down,
)
from income_value.reports.cautions import in_words
from income_value.reports.figures import Figures
from income_value.sql_text import literal

_LEVELS = {"distributor": "distributor", "advisor": "advisor_id", "household": "household_id"}
_TITLES = {"distributor": "Firms", "advisor": "Advisors", "household": "Households"}


class Whose(Asked):
    distributor: Text | None = None
    advisor: Text | None = Field(None, description="With `unassigned`, contracts that have none.")
    household: Text | None = None


class OfInvoice(Asked):
    distributor: Text
    number: Text


def book(site: Site, asked: Whose) -> Page:
    """The whole book, a distributor, an advisor or a household."""
    with site.reading(asked.as_of) as reading:
        figures = figures_of(site, reading, asked.distributor, asked.advisor, asked.household)
        whose = {
            "distributor": figures.distributor,
            "advisor": asked.advisor,
            "household": asked.household,
        }
        *above, here = path_down(site, reading, *whose.values())
        level = next((x for x in reversed(whose) if whose[x] is not None), None)
        is_named = level in (None, "distributor")
        page = page_of(
            reading, here.label if is_named else f"{str(level).capitalize()} {here.label}"
        )
        page.above = above
        if level == "household":
            page.tables.append(_contracts(asked, reading, figures))
        else:
            page.tables.append(_holders(asked, reading, figures, whose, level))
        add_value(page, asked, reading, figures)
        if asked.household not in (None, UNASSIGNED):
            _add_documents(page, asked, reading, figures)
        return page


def _holders(
    asked: Asked,
    reading: Reading,
    figures: Figures,
    whose: dict[str, str | None],
    level: str | None,
) -> Table:
    below = list(_LEVELS)[list(_LEVELS).index(level) + 1] if level else "distributor"
    columns: Columns = {
        "name": (_TITLES[below].removesuffix("s"), "text"),
        "income_value": ("Value", "money"),
        "share": ("Share", "share"),
        "contracts": ("Contracts", "count"),
    }

    def link(row: Row) -> str:
        return href("book", **whose | {below: row["name"]}, as_of=reading.as_of)

    rows = figures.holders(_LEVELS[below])
    return table_of(asked, "holders", _TITLES[below], rows, columns, "-income_value", link)


def _contracts(asked: Asked, reading: Reading, figures: Figures) -> Table:
    source, lacking = (
        figures.name_of("value_source"),
        "'No value: ' || coalesce(reasons, 'not sent')",
    )
    rows = reading.connection.sql(
        f"select *, coalesce({source}, {lacking}) as source from {figures.contracts}"
    )
    columns: Columns = {
        "contract_id": ("Contract", "text"),
        "income_value": ("Value", "money"),
        "carrier": ("Carrier", "text"),
        "source": ("Source", "text"),
    }
    return table_of(
        asked,
        "contracts",
        "Contracts",
        rows,
        columns,
        "-income_value",
        lambda row: contract_link(reading, row) if row["contract_id"] else None,
    )


def _add_documents(page: Page, asked: Whose, reading: Reading, figures: Figures) -> None:
    key = {"distributor": figures.distributor, "household": asked.household}
    if asked.advisor is not None:
        whole = href("book", **key, as_of=reading.as_of)
        page.links.append(Link(label="The household with all its advisors", href=whole))
    if not reading.is_snapshot:
        statement = href("statement", **key, as_of=reading.as_of)
        page.links.append(Link(label="Statement (PDF)", href=statement))
    rows = reading.connection.sql(
        f"""
        select invoice_number, period, issued_on, due_on, sum(fee) as fee
        from {figures.models.ref("fct_invoice_lines")}
        where distributor = {literal(figures.distributor)}
            and household_id = {literal(asked.household)} and invoice_number is not null
        group by all
        """
    )
    columns: Columns = {
        "invoice_number": ("Invoice", "text"),
        "fee": ("Fee", "money"),
        "period": ("Period", "text"),
        "issued_on": ("Issued", "date"),
        "due_on": ("Due", "date"),
    }

    def link(row: Row) -> str:
        return href("invoice", distributor=figures.distributor, number=row["invoice_number"])

    page.tables.append(table_of(asked, "invoices", "Invoices", rows, columns, "-issued_on", link))


def invoice(site: Site, asked: OfInvoice) -> Page:
    """The lines of an invoice that has been issued."""
    with site.reading(asked.as_of) as reading:
        figures = figures_of(site, reading, asked.distributor)
        rows = reading.connection.sql(
            f"from {figures.models.ref('fct_invoice_lines')} where distributor = "
            f"{literal(asked.distributor)} and invoice_number = {literal(asked.number)}"
        )
        # A contract that has no household is billed alone.
        is_alone = f"bool_or(household_id = {figures.models.macro('statement_household', 'null')})"
        totals = rows.aggregate(f"household_id, {is_alone}, issued_on, sum(fee)")
        if not (found := totals.fetchall()):
            raise NotFoundError("There is no such invoice.")
        [(household, alone, issued_on, fee)] = found
        page = Page(title=f"Invoice {asked.number}", subtitle=f"Issued on {in_words(issued_on)}")
        page.above = path_down(site, reading, asked.distributor, None, None if alone else household)
        page.tiles.append(Tile(name="fee", label="Fee", value=fee))
        columns: Columns = {
            "line_number": ("Line", "count"),
            "fee": ("Fee", "money"),
            "contract_id": ("Contract", "text"),
            "carrier": ("Carrier", "text"),
            "kind": ("Kind", "text"),
            "for_period": ("For", "text"),
            "days": ("Days", "count"),
            "billed_value": ("Billed on", "money"),
            "annual_rate_pct": ("Yearly rate, %", "number"),
        }
        page.tables.append(table_of(asked, "lines", "Lines", rows, columns, "line_number"))
        return page
