"""The optional tables that a job may be given, by their names in `raw`."""

from collections.abc import Callable

import pyarrow as pa

from income_value.feeds import analysis, distribution, reserves
from income_value.feeds.market import quotes
from income_value.feeds.retirement_accounts import read_retirement_accounts
from income_value.feeds.roster import read_roster
from income_value.feeds.tables.checked_tables import Rows
from income_value.feeds.tables.given import TableInput
from income_value.feeds.tables.reader import ReadOptions

READERS: dict[str, Callable[[TableInput, ReadOptions], "Rows | pa.Table"]] = {
    "roster": read_roster,
    "statement_rules": distribution.read_statement_rules,
    "fee_schedules": distribution.read_fee_schedules,
    "other_assets": distribution.read_other_assets,
    "retirement_accounts": read_retirement_accounts,
    "industry": analysis.read_industry,
    "shocks": analysis.read_shocks,
    "methodology_options": quotes.read_methodology_options,
    "survey_premiums": quotes.read_survey_premiums,
    "products": reserves.read_products,
    "product_schedules": reserves.read_product_schedules,
    "incidence_rates": reserves.read_incidence_rates,
    "reference_yields": reserves.read_reference_yields,
    "statutory_rates": reserves.read_statutory_rates,
    "bucket_rates": reserves.read_bucket_rates,
}
