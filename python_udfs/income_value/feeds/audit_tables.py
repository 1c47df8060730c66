"""The audit table that comes with a daily curve, in the shape of the audit seed."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING

from income_value.feeds.tables.columns import Column, Kind
from income_value.feeds.tables.reader import ReadOptions
from income_value.feeds.tables.typed_rows import typed_rows

if TYPE_CHECKING:
    from income_value.feeds.tables.reader import TableInput

AUDIT_COLUMNS = [
    Column("curve_date", Kind.RECENT_DATE, ["Date"], is_required=True),
    Column("gender", Kind.CODE, ["Sex"], is_required=True),
    Column("age", Kind.AMOUNT, is_required=True),
    Column("certain_years", Kind.AMOUNT, ["Certain Period", "Guarantee"], is_required=True),
    Column("monthly_payment", Kind.AMOUNT, ["Monthly Income"], is_required=True),
    Column("income_value", Kind.AMOUNT, is_required=True),
]


@dataclass(frozen=True)
class AuditCase:
    curve_date: date
    gender: str
    age: int
    certain_years: int
    monthly_payment: Decimal
    income_value: Decimal


def read_audit_table(table: "TableInput", options: ReadOptions) -> list[AuditCase]:
    cases = []
    rows_by_case: dict[tuple[date, str, int, int], int] = {}
    for row in typed_rows(table, AUDIT_COLUMNS, options):
        case = AuditCase(
            row.date("curve_date"),
            row.gender("gender"),
            row.whole_number("age", 0, 120),
            row.whole_number("certain_years", 0, 100),
            row.number_in("monthly_payment", 0.01, 10**9),
            row.number_in("income_value", 0, 10**12),
        )
        key = (case.curve_date, case.gender, case.age, case.certain_years)
        if key in rows_by_case:
            raise row.error("age", f"duplicate: row {rows_by_case[key]} is the same case")
        rows_by_case[key] = row.number
        cases.append(case)
    return cases
