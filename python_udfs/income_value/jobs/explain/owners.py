"""Shows how an owner's required distributions add up."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

import pyarrow as pa

from income_value.errors import InputError
from income_value.warehouse.sql import records
from income_value.warehouse.store import has_table, open_for_reading

_WHERE = "where owner_id = $1 and valuation_date = $2"


@dataclass(frozen=True)
class OwnerSum:
    valuation_date: date
    items: pa.Table  # the owner's rows of marts.fct_owner_items
    groups: list[dict[str, Any]]  # and of marts.fct_owner_distributions


def explain_owner(warehouse: Path, owner_id: str, as_of: date | None = None) -> OwnerSum:
    """Without `as_of`: the latest year end that has the owner."""
    with open_for_reading(warehouse, needs="runs") as connection:
        day = None
        if all(
            has_table(connection, "marts", f"fct_owner_{x}") for x in ("items", "distributions")
        ):
            [(day,)] = connection.execute(
                "select max(valuation_date) from marts.fct_owner_items "
                "where owner_id = $1 and coalesce(valuation_date = $2, true)",
                [owner_id, as_of],
            ).fetchall()
        if day is None:
            raise InputError(
                f"The warehouse has no owner {owner_id}{f' on {as_of}' if as_of else ''}. Owners "
                "come with --retirement-accounts, on a 31 December."
            )
        items = f"from marts.fct_owner_items {_WHERE} order by item_number"
        groups = f"from marts.fct_owner_distributions {_WHERE} order by account_type desc"
        return OwnerSum(
            day,
            connection.sql(items, params=[owner_id, day]).to_arrow_table(),
            records(connection, groups, owner_id, day),
        )
