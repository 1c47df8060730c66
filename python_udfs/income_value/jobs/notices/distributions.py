"""What a user should hear of a year end's distributions and tax forms."""

from collections.abc import Iterator
from datetime import date

from duckdb import DuckDBPyConnection

_ITEMS, _FORMS = "marts.fct_owner_items", "marts.fct_tax_forms"
_CONTRACT = "concat_ws(' ', coalesce(contract_id, 'a row'), 'of', carrier)"
# What is counted, in which rows, and how the first of them is named.
_FINDINGS = [
    (
        "Retirement accounts rejected",
        f"{_ITEMS} where kind = 'account' and treatment = 'left_out'",
        "concat('a', item_name[2:], ' (', replace(note, 'it was rejected: ', ''), ')')",
    ),
    (
        "Distributions that are not complete",
        "marts.fct_owner_distributions where not is_complete",
        "concat('the ', account_type, ' of ', owner_id)",
    ),
    (
        "Contracts whose owner has no row in the retirement accounts",
        f"{_ITEMS} where treatment = 'no_accounts'",
        "item_name",
    ),
    (
        "Contracts that may count for someone, but have no owner_id",
        "intermediate.int_tax__contracts where owner_id is null "
        "and tax_type in ('ira', '403b', 'unknown') "
        f"and valuation_date in (select valuation_date from {_ITEMS})",
        _CONTRACT,
    ),
    (
        "QLACs over the premium limit or starting too late",
        f"{_FORMS} where (is_over_premium_limit or is_start_too_late)",
        _CONTRACT,
    ),
]


def distribution_notices(build: DuckDBPyConnection, day: date) -> Iterator[str]:
    for finding, rows, name in _FINDINGS:
        [(count, first)] = build.execute(
            f"select count(*), min({name}) from {rows} and valuation_date = ?", [day]
        ).fetchall()
        if count:
            table = rows.split()[0]
            advice = f" See {table}." if table.startswith("marts.") else ""
            yield f"{finding}: {count:,}, such as {first}.{advice}"
