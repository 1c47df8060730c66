"""What a distributor supplies for its invoices, beside the fee schedule."""

from dataclasses import replace

from income_value.feeds.tables import checked_tables as fields
from income_value.feeds.tables.checked_tables import Rows
from income_value.feeds.tables.given import TableInput
from income_value.feeds.tables.reader import ReadOptions

_DISTRIBUTOR = fields.text("distributor").optional()  # blank: any distributor
_LARGEST_TRAIL_PCT = 3
_SMALLEST_TOP_TRAIL_PCT = 0.03  # 1% as a fraction is 0.01


def read_paying_accounts(path: TableInput, options: ReadOptions) -> Rows:
    """The distributor is needed, since two distributors may use the same household id."""
    columns = [
        fields.text("distributor").or_blank(),
        fields.text("household_id"),
        fields.text("paying_account", "Account", "Account Number"),
    ]
    return fields.checked_table(path, columns, ["household_id", "distributor"], options)


def read_advisor_shares(path: TableInput, options: ReadOptions) -> Rows:
    columns = [_DISTRIBUTOR, fields.text("advisor_id").optional(), fields.rate("share_pct", 0, 100)]
    shares = fields.checked_table(path, columns, ["advisor_id", "distributor"], _strict(options))
    fields.require_percent((x["share_pct"] for x in shares), 1.01, f"{path} has every share")
    return shares


def read_trails(path: TableInput, options: ReadOptions) -> Rows:
    columns = [
        _DISTRIBUTOR,
        fields.text("carrier"),
        fields.rate("annual_rate_pct", 0, _LARGEST_TRAIL_PCT),
    ]
    trails = fields.checked_table(path, columns, ["carrier", "distributor"], _strict(options))
    rates = (trail["annual_rate_pct"] for trail in trails)
    fields.require_percent(rates, _SMALLEST_TOP_TRAIL_PCT, f"{path} has every rate")
    return trails


def _strict(options: ReadOptions) -> ReadOptions:
    """A row whose advisor or distributor is ignored would serve them all."""
    return replace(options, is_strict=True)
