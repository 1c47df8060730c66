"""The names and addresses that documents print. They are never stored."""

from income_value.feeds.tables import checked_tables as fields
from income_value.feeds.tables.checked_tables import Rows
from income_value.feeds.tables.given import TableInput
from income_value.feeds.tables.reader import ReadOptions

_ADDRESS = {
    "address": ("address_1", "address_line_1", "street", "street_address"),
    "address_2": ("address_line_2",),
    "city": (),
    "state": (),
    "postal_code": ("zip", "zip_code", "postcode"),
    "country": (),
}


def read_households(path: TableInput, options: ReadOptions) -> Rows:
    """`address` becomes its lines. It may come in one cell, or in parts."""
    columns = [
        fields.text("distributor").or_blank(),
        fields.text("household_id"),
        fields.text("name", "household_name", "client_name"),
        *(fields.text(name, *aliases).optional() for name, aliases in _ADDRESS.items()),
    ]
    rows = fields.checked_table(path, columns, ["household_id", "distributor"], options)
    return [row | {"address": _lines(row)} for row in rows]


def read_advisors(path: TableInput, options: ReadOptions) -> Rows:
    columns = [
        fields.text("distributor").optional(),
        fields.text("advisor_id"),
        fields.text("name", "advisor_name"),
        fields.text("contact").optional(),
    ]
    return fields.checked_table(path, columns, ["advisor_id", "distributor"], options)


def _lines(row: dict[str, str | None]) -> list[str]:
    region = " ".join(filter(None, [row["state"], row["postal_code"]]))
    town = ", ".join(filter(None, [row["city"], region]))
    parts = filter(None, [row["address"], row["address_2"], town, row["country"]])
    return [line.strip() for part in parts for line in part.splitlines() if line.strip()]
