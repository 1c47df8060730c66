"""Market prices of $1,000 a month, and the methods that are set against them."""

from datetime import date
from typing import TYPE_CHECKING

from income_value.catalogue.settings import LARGEST_RATE_PCT
from income_value.errors import InputError
from income_value.feeds.market.curves import LARGEST_SPREAD_PCT, TENORS, refuse_fractions
from income_value.feeds.market.forms import FORM_FIELDS, whole_form
from income_value.feeds.tables import checked_tables as fields
from income_value.feeds.tables.checked_tables import Rows
from income_value.feeds.tables.reader import ReadOptions, table_name
from income_value.wording import first_few

if TYPE_CHECKING:
    from income_value.feeds.tables.reader import TableInput

_AGE = fields.whole("age", 20, 100)
_CERTAIN_YEARS = fields.whole("certain_years", 0, 50)
_CHEAPEST, _DEAREST = 2_000, 2_000_000  # $1,000 a month
_QUOTE_FIELDS = [
    fields.text("carrier").optional(),
    *FORM_FIELDS,
    fields.rate("survivor_pct", 0, 100).optional(),
    fields.day("quote_date").optional(),
    fields.amount("premium", 0, 10**8),
    fields.amount("monthly_income", 1, 10**7, "Monthly Payment").optional(),
    fields.text("rating").optional(),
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
    """If the quotes are dated, those of `as_of`. Each premium becomes that of $1,000 a month."""
    key = [x.column.name for x in _QUOTE_FIELDS[:-3]]
    quotes = [whole_form(x) for x in fields.checked_table(table, _QUOTE_FIELDS, key, options)]
    for quote in quotes:
        quote["premium"] = round(quote["premium"] * 1000 / (quote["monthly_income"] or 1000), 4)
        if not _CHEAPEST <= quote["premium"] <= _DEAREST:
            raise InputError(
                f"{quote['place']}: ${quote['premium']:,.0f} cannot be the price of $1,000 a "
                "month. Give the monthly_income that the premium buys."
            )
        if quote["survivor_pct"] and (quote["survivor_pct"] <= 1 or not quote["joint_age"]):
            raise InputError(f"{quote['place']}: survivor_pct is a percent, and is for two lives.")
    if of_date := [quote for quote in quotes if quote["quote_date"] in (None, as_of)]:
        return of_date
    dates = first_few(sorted({str(quote["quote_date"]) for quote in quotes}))
    raise InputError(f"{table_name(table)} has no quotes dated {as_of}. It has: {dates}.")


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
