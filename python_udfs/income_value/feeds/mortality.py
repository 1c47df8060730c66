"""A user's own unisex mortality table."""

from pathlib import Path

from income_value.errors import InputError
from income_value.feeds.tables import checked_tables as fields
from income_value.feeds.tables.checked_tables import Rows
from income_value.feeds.tables.reader import ReadOptions


def read_mortality_table(path: Path, year: int) -> Rows:
    """Death rates by `age`, from the column named for the year, or else from `qx`."""
    columns = [fields.whole("age", 0, 125), fields.rate("qx", 0, 1, str(year), "Unisex")]
    try:
        rates = fields.checked_table(path, columns, ["age"], ReadOptions())
    except InputError as error:
        raise InputError(str(error).replace("lacks qx", f"lacks qx, or a column {year}")) from error
    rate_at = {row["age"]: row["qx"] for row in rates}
    oldest = max(rate_at)
    if gaps := sorted(set(range(min(rate_at), oldest)) - set(rate_at)):
        raise InputError(f"{path} has a gap: there is no rate for age {gaps[0]}.")
    if rate_at[oldest] != 1:
        raise InputError(f"{path} stops at age {oldest}, before its death rate has reached 1.")
    return rates
