"""The inputs of lifetime income illustrations."""

from datetime import date
from pathlib import Path

from income_value.errors import InputError
from income_value.feeds.tables import checked_tables as fields
from income_value.feeds.tables.checked_tables import Rows
from income_value.feeds.tables.columns import Kind
from income_value.feeds.tables.reader import ReadOptions

_ASSUMED_AGE = 67


def read_account_balances(path: Path, as_of: date, options: ReadOptions) -> Rows:
    columns = [
        fields.text("account_id", "participant_id"),
        fields.amount("balance", 0, 10**11, "account_balance"),
        fields.day("birth_date", "Date of Birth", kind=Kind.DATE),
    ]
    accounts = fields.checked_table(path, columns, ["account_id"], options)
    if unborn := next((account for account in accounts if account["birth_date"] > as_of), None):
        raise InputError(f"{unborn['place']}, column birth_date: it is after {as_of}.")
    return accounts


def read_mortality_table(path: Path, year: int, youngest: int = _ASSUMED_AGE) -> Rows:
    """Death rates by `age`, from the column named for the year, or else from `qx`."""
    columns = [fields.whole("age", 0, 125), fields.rate("qx", 0, 1, str(year), "Unisex")]
    try:
        rates = fields.checked_table(path, columns, ["age"], ReadOptions())
    except InputError as error:
        raise InputError(str(error).replace("lacks qx", f"lacks qx, or a column {year}")) from error
    rate_at = {row["age"]: row["qx"] for row in rates}
    oldest = max(rate_at)
    if gaps := sorted(set(range(min(youngest, *rate_at), oldest)) - set(rate_at)):
        raise InputError(f"{path} has a gap: there is no rate for age {gaps[0]}.")
    if rate_at[oldest] != 1:
        raise InputError(f"{path} stops at age {oldest}, before its death rate has reached 1.")
    return rates
