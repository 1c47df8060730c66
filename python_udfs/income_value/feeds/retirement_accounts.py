"""Each owner's IRAs and 403(b)s. As with a book, the models judge the rows one by one."""

import pyarrow as pa

from income_value.errors import InputError
from income_value.feeds.tables.cells import RECORD_FAULT, ROW, ROW_FAULT
from income_value.feeds.tables.columns import Column, Kind
from income_value.feeds.tables.given import TableInput
from income_value.feeds.tables.reader import ReadOptions, read_table

_COLUMNS = [
    Column("owner_id", Kind.TEXT, is_required=True),
    Column("birth_date", Kind.DATE, ["Date of Birth", "DOB"], is_required=True),
    Column("account_type", Kind.CODE, is_required=True),
    Column("balance", Kind.AMOUNT, ["account_balance"], is_required=True),
    Column("spouse_birth_date", Kind.DATE, ["Spouse Date of Birth", "Spouse DOB"]),
    Column("account_id", Kind.TEXT, ["Account Number"]),
]
ACCOUNT_COLUMNS = (*(column.name for column in _COLUMNS), ROW, ROW_FAULT, RECORD_FAULT)


def read_retirement_accounts(path: TableInput, options: ReadOptions) -> pa.Table:
    batches = [x.select(ACCOUNT_COLUMNS) for x in read_table(path, _COLUMNS, options)]
    if not any(map(len, batches)):
        raise InputError(f"{path} has a header, but no accounts.")
    return pa.concat_tables(batches).cast(pa.schema((x, pa.string()) for x in ACCOUNT_COLUMNS))
