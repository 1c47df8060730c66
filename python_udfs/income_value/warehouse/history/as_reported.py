"""The marts of loads as they stand, or as they stood once an earlier run was published."""

from collections.abc import Sequence
from typing import Any

from duckdb import DuckDBPyConnection

from income_value.warehouse.corrections import corrections_applied
from income_value.warehouse.history.adoption import read_ledger
from income_value.warehouse.history.loads import rows_of_loads
from income_value.warehouse.store import require_history


class AsReported:
    """Gives, for a mart's name, what to select from."""

    def __init__(self, warehouse: DuckDBPyConnection, run_id: str | None) -> None:
        if run_id is not None:
            require_history(warehouse)
        self._warehouse, self._ledger = warehouse, read_ledger(warehouse)
        change = None if run_id is None else self._ledger.find(run_id)
        self.facts = self._ledger.after(change) if change else self._ledger.facts
        self.date = change.valuation_date if change else None

    def corrections(self, key: Sequence[Any]) -> list[str]:
        """Those that were applied to a date's carrier's contract, in words."""
        day, carrier, contract_id = key
        applied = corrections_applied(self._warehouse, self.facts.loads_on(day), self._ledger.facts)
        query = f"select unnest(corrections) from {applied} where carrier = ? and contract_id = ?"
        return [x for (x,) in self._warehouse.execute(query, [carrier, contract_id]).fetchall()]

    def __getitem__(self, mart: str) -> str:
        if self.date is None:
            return f"marts.{mart}"
        return f"({rows_of_loads(self._warehouse, mart, self.facts.values, self._ledger.facts)})"
