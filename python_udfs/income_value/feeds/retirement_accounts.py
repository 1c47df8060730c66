"""Each owner's IRAs and 403(b)s. As with a book, the models judge the rows one by one."""

import pyarrow as pa

from income_value.catalogue.columns import RETIREMENT_ACCOUNT_COLUMNS
from income_value.errors import InputError
from income_value.feeds.tables.cells import RECORD_FAULT, ROW, ROW_FAULT
from income_value.feeds.tables.given import TableInput
from income_value.feeds.tables.reader import ReadOptions, read_table

_KEPT = (*(x.name for x in RETIREMENT_ACCOUNT_COLUMNS), ROW, ROW_FAULT, RECORD_FAULT)


def read_retirement_accounts(path: TableInput, options: ReadOptions) -> pa.Table:
    batches = [x.select(_KEPT) for x in read_table(path, RETIREMENT_ACCOUNT_COLUMNS, options)]
    if not any(map(len, batches)):
        raise InputError(f"{path} has a header, but no accounts.")
    return pa.concat_tables(batches).cast(pa.schema((x, pa.string()) for x in _KEPT))
