"""Whether a project's reference tables have changed since a date used them."""

from datetime import UTC, date
from functools import cache
from pathlib import Path

from duckdb import DuckDBPyConnection

from income_value.catalogue.groups import EVENTS
from income_value.catalogue.options import CORRECTIONS, REMEMBERED_TABLES, STANDING_TABLES
from income_value.feeds.tables.given import file_of
from income_value.jobs.project.project_file import Project
from income_value.warehouse.history.facts import LOAD
from income_value.warehouse.history.ledger import Change, Ledger
from income_value.warehouse.landing import sha256_of
from income_value.warehouse.sql import has_table

_TABLES = [*STANDING_TABLES, *REMEMBERED_TABLES]


class TablesUsed:
    def __init__(self, warehouse: DuckDBPyConnection, ledger: Ledger) -> None:
        query = "select run_id, input_role, sha256 from marts.run_inputs where input_role in ?"
        has_runs = has_table(warehouse, "marts", "run_inputs")
        files = warehouse.execute(query, [_TABLES]).fetchall() if has_runs else []
        self._hashes = {(run_id, table): sha256 for run_id, table, sha256 in files}
        self._ledger, self._sha256_of = ledger, cache(sha256_of)

    def newer_in(self, project: Project, day: date) -> dict[str, Path]:
        """The project's files that were saved after the date's run, and are not what it read."""
        if day not in self._ledger.facts.dates():
            return {}
        job = project.other_job(*_TABLES, valuation_date=day)
        return {
            table: path
            for table in _TABLES
            if (path := file_of(getattr(job, table))) and path.exists()
            if any(self._is_newer(path, table, run) for run in self._readers(table, day))
        }

    def _readers(self, table: str, day: date) -> list[Change]:
        """Each load reads the corrections. Of another table, the date keeps the last one given."""
        runs = [x for x in self._ledger.standing() if x.subject == LOAD]
        if table == EVENTS and day != self._ledger.facts.dates()[-1]:
            return []  # new events restate every date that they reach, so it is said only once
        runs = [x for x in runs if x.valuation_date == day or table == EVENTS]
        if table == CORRECTIONS:
            return [x for x in runs if x.run_id in self._ledger.facts.named(LOAD, day).values()]
        return ([x for x in runs if (x.run_id, table) in self._hashes] or runs)[-1:]

    def _is_newer(self, path: Path, table: str, run: Change) -> bool:
        is_later = path.stat().st_mtime > run.changed_at.replace(tzinfo=UTC).timestamp()
        return is_later and self._sha256_of(path) != self._hashes.get((run.run_id, table))
