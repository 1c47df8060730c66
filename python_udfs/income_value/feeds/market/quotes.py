"""Market prices of $1,000 a month, and the methods that are set against them."""

from datetime import date
from typing import TYPE_CHECKING

from income_value.catalogue.settings import LARGEST_RATE_PCT
from income_value.errors import InputError
from income_value.feeds.market.curves import LARGEST_SPREAD_PCT, TENORS, refuse_fractions
from income_value.feeds.tables import checked_tables as fields
from income_value.feeds.tables.checked_tables import Rows
from income_value.feeds.tables.reader import ReadOptions, table_name

if TYPE_CHECKING:
    from income_value.feeds.tables.reader import TableInput

_AGE = fields.whole("age", 20, 100)
_CERTAIN_YEARS = fields.whole("certain_years", 0, 50)
_PREMIUM = fields.amount("premium", 2_000, 2_000_000, hint=". Is it the price of $1,000 a month?")
_QUOTE_FIELDS = [
    fields.text("carrier"),
    fields.GENDER,
    _AGE,
    fields.whole("deferral_years", 0, 50, "Deferral"),
    _CERTAIN_YEARS.optional(),
    _PREMIUM,
    fields.text("rating").optional(),
    fields.day("quote_date").optional(),
]
_OPTION_FIELDS = [
    fields.text("option_name", "Option"),
    fields.day("valuation_date"),
    *(fields.rate(f"rate_{n}y_pct", -LARGEST_RATE_PCT, LARGEST_RATE_PCT) for n in TENORS),
    fields.rate("spread_pct", -LARGEST_SPREAD_PCT, LARGEST_SPREAD_PCT),
    fields.text("mortality_table"),
    fields.text("improvement_scale"),
    fields.rate("male_strength", 0, 5).optional(),
    fields.rate("female_strength", 0, 5).optional(),
    fields.flag("is_unisex").optional(),
]


def read_quotes(table: "TableInput", as_of: date, options: ReadOptions) -> Rows:
    """If the quotes are dated, those of `as_of`."""
    key = ["carrier", "gender", "age", "deferral_years", "certain_years", "quote_date"]
    quotes = fields.checked_table(table, _QUOTE_FIELDS, key, options)
    if of_date := [quote for quote in quotes if quote["quote_date"] in (None, as_of)]:
        return of_date
    raise InputError(f"{table_name(table)} has no quotes dated {as_of}.")


def read_survey_premiums(table: "TableInput", options: ReadOptions) -> Rows:
    premium = fields.amount("premium", 2_000, 2_000_000, "survey_average_premium")
    columns = [fields.GENDER, _AGE, _CERTAIN_YEARS, premium]
    return fields.checked_table(table, columns, ["gender", "age", "certain_years"], options)


def read_methodology_options(table: "TableInput", options: ReadOptions) -> Rows:
    rows = fields.checked_table(table, _OPTION_FIELDS, ["option_name"], options)
    for row in rows:
        refuse_fractions(row["place"], [row[f"rate_{tenor}y_pct"] for tenor in TENORS])
        row["is_unisex"] = bool(row["is_unisex"])
        for name in ("mortality_table", "improvement_scale"):
            row[name] = row[name].upper()
    return rows
