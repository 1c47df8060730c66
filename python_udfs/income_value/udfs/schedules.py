"""The functions that look ahead in a contract's schedule."""

import pyarrow as pa

from income_value.actuarial import scheduled_payments as schedule
from income_value.udfs.annuities import by_basis
from income_value.udfs.arrow_records import to_records


def annuity_next_payment(
    handles: pa.ChunkedArray, struct: pa.ChunkedArray, earliest: pa.ChunkedArray
) -> pa.StructArray:
    days = to_records(earliest, schedule.EARLIEST)
    return by_basis(schedule.next_payments, schedule.NEXT_PAYMENTS, handles, struct, days)


def annuity_scheduled_payments(
    handles: pa.ChunkedArray, struct: pa.ChunkedArray, period: pa.ChunkedArray
) -> pa.StructArray:
    periods = to_records(period, schedule.PERIODS)
    return by_basis(schedule.scheduled_payments, schedule.SCHEDULED, handles, struct, periods)
