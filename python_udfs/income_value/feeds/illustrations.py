"""The inputs of lifetime income illustrations."""

from datetime import date
from pathlib import Path

from income_value.errors import InputError
from income_value.feeds.tables import checked_tables as fields
from income_value.feeds.tables.checked_tables import Rows
from income_value.feeds.tables.columns import Kind
from income_value.feeds.tables.reader import ReadOptions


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
