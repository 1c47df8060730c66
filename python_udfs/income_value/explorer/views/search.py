"""One box for any id."""

from pydantic import Field

from income_value.explorer.pages import Asked, Columns, Page, Row, Text, href, table_of
from income_value.explorer.site import Reading, Site
from income_value.explorer.views.owners import UNASSIGNED, contract_link, figures_of, page_of
from income_value.reports.figures import Figures
from income_value.sql_text import literal
from income_value.warehouse.later_marts import contract_events

_COLUMNS: Columns = {
    "name": ("Id", "text"),
    "kind": ("What", "text"),
    "within": ("Of", "text"),
    "amount": ("Value or fee", "money"),
}


class Sought(Asked):
    q: Text = Field("", description="Any part of an id, a firm's name or an invoice's number.")


def search(site: Site, asked: Sought) -> Page:
    """The firms, advisors, households, contracts and invoices whose ids contain some text."""
    with site.reading(asked.as_of) as reading:
        text = asked.q.strip()
        matches = _matches(reading, figures_of(site, reading), text.lower())
        reading.connection.execute(f"create temp table found as {matches}")
        found = reading.connection.sql("from found order by length(name), name, kind, within")
        page = page_of(reading, "Search", f"Ids that contain “{text}”")
        page.tables = [
            table_of(asked, "matches", "Matches", found, _COLUMNS, link=lambda x: _link(reading, x))
        ]
        return page


def _matches(reading: Reading, figures: Figures, text: str) -> str:
    def among(kind: str, name: str, within: str, amount: str, rows: str) -> str:
        return f"""
            select '{kind}' as kind, {name} as name, {within} as within, sum({amount}) as amount
            from {rows} where {bool(text)} and contains(lower({name}), {literal(text)}) group by all
        """

    held = ("income_value", figures.contracts)
    invoices = f"(from {figures.models.ref('fct_invoice_lines')} where {figures.is_ours})"
    gone = f"""(
        from {contract_events(reading.connection)}
        anti join {figures.contracts} using (carrier, contract_id)
        where event in ('vanished', 'dropped', 'renumbered')
            and valuation_date <= date '{reading.as_of}' and {figures.is_ours}
    )"""
    return " union all ".join(
        [
            among("Contract", "contract_id", "carrier", *held),
            among("Household", "household_id", "distributor", *held),
            among("Advisor", "advisor_id", "distributor", *held),
            among("Firm", "distributor", "null", *held),
            among("Former contract", "contract_id", "carrier", "null::decimal(18, 2)", gone),
            among("Invoice", "invoice_number", "distributor", "fee", invoices),
        ]
    )


def _link(reading: Reading, row: Row) -> str:
    name, within = row["name"], row["within"] or UNASSIGNED
    match row["kind"]:
        case "Contract" | "Former contract":
            return contract_link(reading, {"carrier": within, "contract_id": name})
        case "Invoice":
            return href("invoice", distributor=within, number=name)
        case "Firm":
            return href("book", distributor=name, as_of=reading.as_of)
        case kind:
            return href("book", distributor=within, **{kind.lower(): name}, as_of=reading.as_of)
