"""What distributors supply for statements and fees."""

from dataclasses import replace

from income_value.catalogue.column import Kind
from income_value.feeds.tables import checked_tables as fields
from income_value.feeds.tables.checked_tables import Rows
from income_value.feeds.tables.given import TableInput
from income_value.feeds.tables.reader import ReadOptions

_DISTRIBUTOR = fields.text("distributor").optional()
_OF_A_SCHEDULE = ("household_id", "effective_date")
_OTHER_KINDS_OF_FEE = {
    "a least or greatest fee": r"^m(in|ax)(imum)?(\w*fee)?$|feem(in|ax)|cap$|floor",
    "a flat fee": r"(flat|fixed)(fee|amount)|^flat$",
    "a discount": r"discount|waive|rebate",
    "a last day for the schedule": r"^(end|to|through|expir\w*)date$",
    "an advisor's own schedule": r"^advis[eo]r(id)?$",
}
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
        fields.text("household_id").optional(),
        fields.day("effective_date", kind=Kind.DATE).optional(),
    ]
    options = replace(options, is_strict=True, unsupported=_OTHER_KINDS_OF_FEE)
    tiers = fields.checked_table(
        path, columns, ["from_assets", "distributor", *_OF_A_SCHEDULE], options
    )
    rates = [tier["annual_rate_pct"] for tier in tiers]
    fields.require_percent(rates, _SMALLEST_TOP_FEE_PCT, f"{path} has every rate")
    # Without these columns, it is the very table that an earlier release stored.
    unused = [name for name in _OF_A_SCHEDULE if not any(tier[name] for tier in tiers)]
    return [{name: x for name, x in tier.items() if name not in unused} for tier in tiers]


def read_other_assets(path: TableInput, options: ReadOptions) -> Rows:
    columns = [
        fields.text("distributor").or_blank(),
        fields.text("household_id"),
        fields.amount("other_assets", 0, 10**12),
    ]
    return fields.checked_table(path, columns, ["household_id", "distributor"], options)
