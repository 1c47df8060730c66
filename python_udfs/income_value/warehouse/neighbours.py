"""A date's history, for programs that call `jobs.building.built` themselves."""

from datetime import date
from pathlib import Path

from duckdb import DuckDBPyConnection

from income_value.warehouse.history.adoption import read_ledger
from income_value.warehouse.history.facts import LOAD, Slot
from income_value.warehouse.history.reach import ALL_GROUPS, POSITIONS, Reader
from income_value.warehouse.history.references import References
from income_value.warehouse.history.scopes import scopes_of
from income_value.warehouse.history.stored import StoredWriter
from income_value.warehouse.landing import parquet_files


def copy_neighbours(
    warehouse: DuckDBPyConnection, build_database: Path, as_of: date, with_contracts: bool
) -> None:
    """Fills the `stored` source, for a build of this date and of the next one's movements."""
    facts, workspace = read_ledger(warehouse).facts, build_database.parent
    carriers = scopes_of(warehouse, parquet_files(workspace, "books*"), facts, as_of)
    after = facts.changed({Slot(LOAD, as_of, carrier): "new" for carrier in carriers})
    following = [day for day in facts.dates() if day > as_of][:1]
    restated = {(group, as_of): True for group in ALL_GROUPS}
    restated |= {(x, day): True for x in (POSITIONS, "aum", "movements") for day in following}
    read = {x: run for key in restated for x, run in Reader(facts).loads(*key).items()}
    stored = StoredWriter(warehouse, workspace, facts)
    stored.loads(facts, read if with_contracts else facts.loads_on(as_of))
    stored.dates(after, restated, as_of, References())
