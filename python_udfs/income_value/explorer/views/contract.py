"""One contract: its value, terms and events, and the payments behind the value."""

from datetime import date
from decimal import Decimal
from functools import partial

from pydantic import Field

from income_value.explorer.pages import (
    Asked,
    Chart,
    Columns,
    Link,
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
    as_relation,
    figures_of,
    page_of,
    path_down,
)
from income_value.jobs.explain.traces import WITH_KEY, annuity_payments
from income_value.reports import charts
from income_value.reports.amounts import exact_dollars
from income_value.reports.cautions import in_words
from income_value.reports.figures import Figures
from income_value.warehouse.history.as_reported import AsReported
from income_value.warehouse.later_marts import contract_events

_TERMS = {
    "payout_option": "Form",
    "payment_amount": "Payment",
    "payment_frequency": "Paid",
    "payment_start_date": "First payment",
    "period_end_date": "Guarantee ends before",
    "increase_type": "Increases",
    "increase_rate": "Yearly increase",
    "assumed_interest_rate": "Assumed interest rate",
    "payout_change_date": "Payment changes on",
    "premium": "Premium",
    "issue_date": "Issued",
    **{
        f"{life}_{term}": f"{label}: {words}"
        for life, label in [("primary", "Annuitant"), ("secondary", "Second annuitant")]
        for term, words in [
            ("gender", "gender"),
            ("age", "age"),
            ("death_date", "died"),
            ("survivor_share", "share as survivor"),
        ]
    },
    "product_type": "Product",
    "fund_type": "Funds",
    "status": "Status",
    "curve_date": "Curve of",
    "mortality_table": "Mortality table",
    "source_file": "Read from",
    "source_row": "Row",
}
_CODED = ("payout_option", "payment_frequency", "status")


class Which(Asked):
    carrier: Text
    id: Text
    year: int | None = Field(None, ge=1, le=250, description="Show that year's payments.")


def contract(site: Site, asked: Which) -> Page:
    """A contract, with its terms, events and expected payments."""
    with site.reading(asked.as_of) as reading:
        figures = figures_of(site, reading, contract=(asked.carrier, asked.id))
        page = page_of(reading, f"Contract {asked.id}", asked.carrier)
        held = figures.rows(f"from {figures.contracts}")
        owners = [
            x[y] or UNASSIGNED
            for x in held[:1]
            for y in ("distributor", "advisor_id", "household_id")
        ]
        page.above = path_down(site, reading, *owners or [site.distributor])
        page.notices += [f"Rejected: {x['reasons']}." for x in held if x["reasons"]]
        page.notices += ["It is not in force here on this date."] * (not held)
        for row in (x for x in held[:1] if x["value_source"] not in (None, "computed")):
            page.notices.append(
                f"Its value is {row['value_source']}, and is of {in_words(row['valued_on'])}."
            )
        valued = _as_valued(figures, held[0]) if held and held[0]["value_source"] else None
        if valued and asked.year:
            return _year(page, asked, reading, valued)
        if valued:
            _add_payments(page, asked, reading, valued)
        page.tables += [_terms(asked, reading, figures, valued)] if valued else []
        page.tables.append(_events(asked, reading, figures))
        add_value(page, asked, reading, figures)
        if valued:
            day = valued["valuation_date"]
            note = "The rest depends on life" if day == reading.as_of else f"On {in_words(day)}"
            page.tiles.append(
                Tile(
                    name="guaranteed_value",
                    label="Guaranteed",
                    value=valued["guaranteed_value"],
                    note=note,
                )
            )
        return page


def _as_valued(figures: Figures, position: Row) -> Row | None:
    """A value that came without terms has no such row."""
    key = [position[x] for x in ("loaded_on", "carrier", "contract_id")]
    marts = ("fct_contract_terms", "fct_income_values")
    terms, values = (figures.rows(f"from {figures.models.ref(x)} {WITH_KEY}", *key) for x in marts)
    return terms[0] | values[0] if terms and values else None


def _add_payments(page: Page, asked: Which, reading: Reading, valued: Row) -> None:
    connection = reading.connection
    years = annuity_payments(connection, AsReported(connection, None), valued, "year")
    if not len(years):
        return
    note = "In each year from the valuation date, weighted by the chance that they are paid"
    draw = partial(charts.expected_payments, years.to_pylist())
    page.charts.append(Chart(title="Expected payments", note=note, draw=draw))
    columns: Columns = {
        "year": ("Year", "count"),
        "present_value": ("Present value", "money"),
        "first_date": ("From", "date"),
        "payments": ("Payments", "money"),
        "expected_payments": ("Expected", "money"),
        "expected_death_benefits": ("Expected on death", "money"),
        "cumulative_value": ("Value so far", "money"),
    }

    def link(row: Row) -> str:
        key = {"carrier": asked.carrier, "id": asked.id}
        return href("contract", **key, year=row["year"], as_of=reading.as_of)

    note = f"They add up to the {exact_dollars(valued['income_value'])} that we computed."
    rows = connection.from_arrow(years)
    page.tables.append(
        table_of(
            asked,
            "years",
            "The payments behind the value",
            rows,
            columns,
            "year",
            link,
            note,
            size=10,
        )
    )


def _year(page: Page, asked: Which, reading: Reading, valued: Row) -> Page:
    connection = reading.connection
    months = annuity_payments(connection, AsReported(connection, None), valued, "month")
    so_far = "cumulative_value::decimal(18, 2)"  # rounded first, so that the months add up
    rows = connection.from_arrow(months).select(
        f"""* replace (
            payment::decimal(18, 2) as payment,
            death_benefit::decimal(18, 2) as death_benefit,
            {so_far} - coalesce(lag({so_far}) over (order by month), 0) as present_value
        )"""
    )
    rows = rows.filter(f"floor(month / 12) + 1 = {asked.year}")
    columns: Columns = {
        "date": ("Date", "date"),
        "payment": ("Payment", "money"),
        "payment_probability": ("Chance", "number"),
        "discount": ("Discount", "number"),
        "death_benefit": ("On death", "money"),
        "death_probability": ("Its chance", "number"),
        "present_value": ("Present value", "money"),
    }
    whole = href("contract", carrier=asked.carrier, id=asked.id, as_of=reading.as_of)
    page.above.append(Link(label=asked.id, href=whole))
    page.title = f"Year {asked.year} of contract {asked.id}"
    note = "Each amount, times its chance, times the discount, is its present value."
    page.tables.append(table_of(asked, "payments", "Payments", rows, columns, "date", note=note))
    return page


def _terms(asked: Asked, reading: Reading, figures: Figures, valued: Row) -> Table:
    coded = ", ".join(f"{figures.name_of(x)} as {x}" for x in _CODED)
    given = ", ".join(f"?::varchar as {x}" for x in _CODED)
    [names] = figures.rows(f"select {coded} from (select {given})", *(valued[x] for x in _CODED))
    # A file's name can be that of another distributor, or say how large the whole book is.
    hidden = ("source_file", "source_row") if figures.distributor is not None else ()
    rows = [
        {"term": label, "value": _shown(value)}
        for name, label in _TERMS.items()
        if (value := (valued | names).get(name)) is not None and name not in hidden
    ]
    columns: Columns = {"term": ("Term", "text"), "value": ("Value", "text")}
    return table_of(
        asked, "terms", "Terms", as_relation(reading.connection, rows), columns, is_half=True
    )


def _shown(value: str | int | float | Decimal | date) -> str:
    if isinstance(value, date):
        return in_words(value)
    if isinstance(value, Decimal):
        return exact_dollars(value)
    return f"{100 * value:.4g}%" if isinstance(value, float) else str(value)


def _events(asked: Asked, reading: Reading, figures: Figures) -> Table:
    """Only the reason that a user gave could tell of another distributor."""
    is_ours = f"({figures.is_ours} or {figures.is_of('former_')})"
    reason = "reason" if figures.distributor is None else "null"
    rows = reading.connection.sql(
        f"""
        select
            event_date, replace(event, '_', ' ') as event,
            concat_ws(', ', replace(detail, '_', ' '), new_contract_id, {reason}) as detail
        from {contract_events(reading.connection)}
        where {is_ours} and valuation_date <= date '{reading.as_of}'
        """
    )
    columns: Columns = {
        "event_date": ("Date", "date"),
        "event": ("Event", "text"),
        "detail": ("Detail", "text"),
    }
    return table_of(asked, "events", "Events", rows, columns, "-event_date", is_half=True)
