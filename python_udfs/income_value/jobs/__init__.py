"""What each command does, from files to published marts. Python callers start here too."""

PROJECT_FILE = "income_value.yml"
USUAL_WAREHOUSE = "income_value.duckdb"

# The groups of marts that a valuation can build, by their dbt tags.
USUAL_MARTS = ("aum", "movements", "sizing")
MARTS_ON_REQUEST = (
    *("statements", "cash-flows", "shocks", "industry", "payout-reserves"),
    "distributions",
)
