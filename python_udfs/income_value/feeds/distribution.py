"""What distributors supply for statements and fees."""

from income_value.feeds.tables import checked_tables as fields
from income_value.feeds.tables.checked_tables import Rows
from income_value.feeds.tables.given import TableInput
from income_value.feeds.tables.reader import ReadOptions

_DISTRIBUTOR = fields.text("distributor").optional()
_LARGEST_FEE_PCT = 5
_SMALLEST_TOP_FEE_PCT = 0.03  # 1% as a fraction is 0.01


def read_statement_rules(path: TableInput, options: ReadOptions) -> Rows:
    columns = [
        _DISTRIBUTOR,
        fields.choice("display", ["hidden", "separate", "included"]),
        fields.text("disclosure").optional(),
    ]
    return fields.checked_table(path, columns, ["distributor"], options)


def read_fee_schedules(path: TableInput, options: ReadOptions) -> Rows:
    columns = [
        _DISTRIBUTOR,
        fields.amount("from_assets", 0, 10**12),
        fields.rate("annual_rate_pct", 0, _LARGEST_FEE_PCT),
    ]
    tiers = fields.checked_table(path, columns, ["from_assets", "distributor"], options)
    rates = [tier["annual_rate_pct"] for tier in tiers]
    fields.require_percent(rates, _SMALLEST_TOP_FEE_PCT, f"{path} has every rate")
    return tiers


def read_other_assets(path: TableInput, options: ReadOptions) -> Rows:
    columns = [
        fields.text("distributor").or_blank(),
        fields.text("household_id"),
        fields.amount("other_assets", 0, 10**12),
    ]
    return fields.checked_table(path, columns, ["household_id", "distributor"], options)
