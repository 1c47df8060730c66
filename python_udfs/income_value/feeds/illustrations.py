"""The inputs of lifetime income illustrations."""

from datetime import date

from income_value.catalogue.column import Kind
from income_value.errors import InputError
from income_value.feeds.tables import checked_tables as fields
from income_value.feeds.tables.checked_tables import Rows
from income_value.feeds.tables.given import TableInput
from income_value.feeds.tables.reader import ReadOptions

_FREQUENCIES = ["monthly", "quarterly", "semiannual", "annual"]


def read_account_balances(path: TableInput, as_of: date, options: ReadOptions) -> Rows:
    columns = [
        fields.text("account_id", "participant_id"),
        fields.amount("balance", 0, 10**11, "account_balance"),
        fields.day("birth_date", "Date of Birth", kind=Kind.DATE),
        fields.amount("loan_balance", 0, 10**11).optional(),
        fields.amount("deferred_annuity_value", 0, 10**11).optional(),
        fields.day("deferred_annuity_start_date", kind=Kind.DATE).optional(),
        fields.amount("deferred_annuity_payment", 0, 10**11).optional(),
        fields.choice("deferred_annuity_frequency", _FREQUENCIES).optional(),
        fields.text("deferred_annuity_survivor_benefit").optional(),
        fields.text("deferred_annuity_adjustment").optional(),
    ]
    accounts = fields.checked_table(path, columns, ["account_id"], options)
    if unborn := next((account for account in accounts if account["birth_date"] > as_of), None):
        raise InputError(f"{unborn['place']}, column birth_date: it is after {as_of}.")
    return accounts
