"""A date's history, for programs that call `jobs.building.built` themselves."""

from datetime import date
from pathlib import Path

from duckdb import DuckDBPyConnection

from income_value.warehouse.history.adoption import read_ledger
from income_value.warehouse.history.facts import LOAD
from income_value.warehouse.history.reach import ALL_GROUPS, Reader
from income_value.warehouse.history.references import References
from income_value.warehouse.history.stored import StoredWriter


def copy_neighbours(
    warehouse: DuckDBPyConnection, build_database: Path, as_of: date, with_contracts: bool
) -> None:
    """Fills the `stored` source, for a build of this date and the next one's AUM and movements."""
    facts = read_ledger(warehouse).facts
    following = [day for day in facts.dates(LOAD) if day > as_of][:1]
    restated = {(group, as_of): True for group in ALL_GROUPS}
    restated |= {(group, day): True for group in ("aum", "movements") for day in following}
    read = {x: run for key in restated for x, run in Reader(facts).loads(*key).items()}
    stored = StoredWriter(warehouse, build_database.parent, facts)
    stored.loads(facts, read if with_contracts else {})
    stored.dates(facts, restated, as_of, References())
