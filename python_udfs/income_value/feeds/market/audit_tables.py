"""The audit table that comes with a daily curve: in the shape of the audit seed, or as printed."""

from collections.abc import Collection
from datetime import date
from itertools import groupby
from pathlib import Path

from income_value.errors import InputError
from income_value.feeds.market.printed import read_printed
from income_value.feeds.tables import checked_tables as fields
from income_value.feeds.tables.checked_tables import Rows
from income_value.feeds.tables.columns import MissingHeaderError
from income_value.feeds.tables.given import TableInput
from income_value.feeds.tables.reader import ReadOptions
from income_value.project import seed_paths

_CASE = ["gender", "age", "certain_years"]
_FIELDS = [
    fields.day("curve_date", "Date").optional(),
    fields.GENDER,
    fields.whole("age", 0, 120),
    fields.whole("certain_years", 0, 100, "Certain Period", "Guarantee"),
    fields.amount("monthly_payment", 0.01, 10**9, "Monthly Income").optional(),
    fields.amount("income_value", 0, 10**12),
]
_USUAL_PAYMENT = 1000


def read_audit_table(path: TableInput, curve_dates: Collection[date], options: ReadOptions) -> Rows:
    try:
        cases = fields.checked_table(path, _FIELDS, ["curve_date", *_CASE], options)
    except MissingHeaderError:
        printed = read_printed(path).audit_values if isinstance(path, Path) else []
        if not (cases := printed_cases(printed)):
            raise
    if len(curve_dates) != 1 and any(case["curve_date"] is None for case in cases):
        raise InputError(f"{path} needs a curve_date, since it does not come with just one curve.")
    return [
        case
        | {
            "curve_date": case["curve_date"] or next(iter(curve_dates)),
            "monthly_payment": case["monthly_payment"] or _USUAL_PAYMENT,
        }
        for case in cases
    ]


def printed_cases(values: Rows) -> Rows:
    """A printed table lists the standard's cases in the standard's order."""
    standard = fields.checked_table(seed_paths()["audit_valuations"], _FIELDS, _CASE, ReadOptions())
    cases = []
    for _, of_date in groupby(values, key=lambda value: value["curve_date"]):
        table = list(of_date)
        if len(table) != len(standard):
            raise InputError(
                f"{table[0]['place']}: the audit table has {len(table)} values, not the "
                f"standard's {len(standard)}."
            )
        cases += [case | value for case, value in zip(standard, table, strict=True)]
    return cases
