"""The RMD book: a row per contract and benefit."""

from income_value.feeds.books import IDENTITY_COLUMNS, BookKind
from income_value.feeds.tables.columns import Column, Kind

RMD_BENEFITS = BookKind(
    "rmd_benefits",
    [
        *IDENTITY_COLUMNS,
        Column("birth_date", Kind.DATE, ["Date of Birth", "DOB"], is_required=True),
        Column("account_value", Kind.AMOUNT, is_required=True),
        Column("growth_rate_pct", Kind.RATE, is_required=True),
        Column("discount_rate_pct", Kind.RATE, is_required=True),
        Column("lapse_rate_pct", Kind.RATE, is_required=True),
        Column("benefit_type", Kind.CODE, is_required=True),
        Column("benefit_base", Kind.AMOUNT),
        Column("benefit_end_age", Kind.AMOUNT),
        Column("base_reduction", Kind.CODE),
        Column("is_return_of_premium", Kind.CODE),
        Column("rollup_rate_pct", Kind.RATE),
        Column("timing", Kind.CODE),
        Column("year_fraction", Kind.RATE),
        Column("fee_rate_pct", Kind.RATE),
        Column("fee_basis", Kind.CODE),
        Column("election_rate_pct", Kind.RATE),
        Column("benefit_share_pct", Kind.RATE),
        Column("cap_pct", Kind.RATE),
        Column("payout_ratio_pct", Kind.RATE),
        Column("annual_withdrawal", Kind.AMOUNT),
        Column("utilization_pct", Kind.RATE),
        Column("owner_id", Kind.TEXT),
        Column("fund_type", Kind.TEXT),
        Column("spouse_birth_date", Kind.DATE),
    ],
)
