"""A distributor's own list of its contracts and whose they are. It may have millions of rows."""

from dataclasses import replace

import duckdb
import pyarrow as pa

from income_value.catalogue.column import Kind
from income_value.catalogue.columns import (
    OWN_COLUMNS,
    ROSTER_COLUMNS,
    ROSTER_OWNERS,
)
from income_value.errors import InputError
from income_value.feeds.tables.cells import FAULT_MARK, RECORD_FAULT, ROW, ROW_FAULT
from income_value.feeds.tables.given import TableInput
from income_value.feeds.tables.reader import ReadOptions, read_table

_IS_BILLABLE = "is_billable"
_DATES = [column.name for column in ROSTER_COLUMNS if column.kind is Kind.DATE]

_FAULTY_ROWS = f"""
    select
        {ROW},
        case
            when {ROW_FAULT} is not null then {ROW_FAULT}
            when {RECORD_FAULT} is not null then {RECORD_FAULT}
            when carrier is null then 'carrier is missing'
            when contract_id is null then 'contract_id is missing'
            {
    "".join(
        f'''
            when {x}[1] = '{FAULT_MARK}' then '{x} ' || {x}[2:]
            when {x} is not null and try_cast({x} as date) is null
                then '{x} "' || {x} || '" is not a day of the calendar'
        '''
        for x in _DATES
    )
}
            when is_billable is not null and try_cast(is_billable as boolean) is null
                then 'is_billable "' || is_billable || '" is not yes or no'
            when end_date < effective_date then 'end_date is before effective_date'
        end as fault
    from roster where fault is not null order by {ROW} limit 1
"""
# The models match a carrier as this does.
_CLASHES = f"""
    with keyed as (
        select *, hash(regexp_replace(lower(carrier), '[^\\pL\\pN]', '', 'g'), contract_id) as key
        from roster
    )
    select
        {ROW},
        concat(
            'contract ', contract_id, ' of ', carrier, ' is also on row ', lag({ROW}) over dated,
            case
                when effective_date is distinct from lag(effective_date) over dated
                    then concat(', which overlaps it until ', lag(end_date) over dated)
                when effective_date is null then ', and neither has an effective_date'
                else ', with the same effective_date'
            end
        )
    from keyed
    where key in (select key from keyed group by key having count(*) > 1)
    window dated as (partition by key order by effective_date nulls first, {ROW})
    qualify lag({ROW}) over dated is not null and (
        effective_date is not distinct from lag(effective_date) over dated
        or effective_date <= lag(end_date) over dated
    )
    order by {ROW} limit 1
"""


def read_roster(path: TableInput, options: ReadOptions) -> pa.Table:
    """Refused whole at its first fault."""
    # No book has such a contract, so its row is one of those that match nothing.
    options = replace(options, spoilt_ids_in=["contract_id", "branch", OWN_COLUMNS])
    if not (batches := list(read_table(path, ROSTER_COLUMNS, options))):
        raise InputError(f"{path} has a header, but no rows.")
    roster = pa.concat_tables(batches)
    blank = {name for name in roster.column_names if roster[name].null_count == len(roster)}
    if blank >= {*ROSTER_OWNERS, OWN_COLUMNS, _IS_BILLABLE}:
        raise InputError(f"{path} gives none of {', '.join(ROSTER_OWNERS)}.")
    with duckdb.connect() as connection:
        connection.execute("set enable_progress_bar = false").register("roster", roster)
        for faults in (_FAULTY_ROWS, _CLASHES):
            for row, fault in connection.execute(faults).fetchall():
                raise InputError(f"{path}, row {row}: {fault}.")
    # Without the column, it is the very table that an earlier release stored.
    return roster.select([x.name for x in ROSTER_COLUMNS if x.name not in blank & {_IS_BILLABLE}])
