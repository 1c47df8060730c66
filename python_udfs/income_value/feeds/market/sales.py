"""The industry's yearly sales of income annuities, and the forms that they took."""

from datetime import date

from income_value.errors import InputError
from income_value.feeds.market.forms import FORM_FIELDS, whole_form
from income_value.feeds.tables import checked_tables as fields
from income_value.feeds.tables.checked_tables import Rows
from income_value.feeds.tables.given import TableInput
from income_value.feeds.tables.reader import ReadOptions

_PRODUCT = fields.choice(
    "product_type", {"SPIA": "SPIA", "DIA": "DIA", "Immediate": "SPIA", "Deferred": "DIA"}
)
_LEAST_SALES = 100_000  # of the largest year; less is in millions or billions


def read_sales(table: TableInput, as_of: date, options: ReadOptions) -> Rows:
    columns = [
        fields.whole("year", 1970, 2199),
        _PRODUCT,
        fields.amount("premium", 0, 10**12, "Sales"),
        fields.rate("pricing_rate_pct", 0, 25).optional(),
        fields.text("source").optional(),
    ]
    sales = fields.checked_table(table, columns, ["year", "product_type"], options)
    if max(x["premium"] for x in sales) < _LEAST_SALES:
        raise InputError(f"{table} has every premium under $100,000. Give dollars, not millions.")
    rates = [x["pricing_rate_pct"] or 0 for x in sales]
    fields.require_percent(rates, 0.25, f"{table} has every pricing rate")
    if later := sorted({x["year"] for x in sales if x["year"] > as_of.year}):
        options.notify(
            f"{table}: the sales from {later[0]} on are after {as_of}, and are left out."
        )
    if not (sales := [x for x in sales if x["year"] <= as_of.year and x["premium"]]):
        raise InputError(f"{table} has no sales in {as_of.year} or before.")
    return sales


def read_sales_mix(table: TableInput, options: ReadOptions) -> Rows:
    columns = [
        _PRODUCT,
        fields.amount("share", 0, 10**12),
        fields.amount("average_premium", 1_000, 10**7),
        *FORM_FIELDS,
    ]
    key = ["product_type", *(x.column.name for x in FORM_FIELDS)]
    mix = [whole_form(row) for row in fields.checked_table(table, columns, key, options)]
    return [row for row in mix if row["share"]]
