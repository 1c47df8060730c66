"""Reads the ledger, and takes into it the runs that it lacks: format 1's, and plain dbt's."""

import json
import re
from collections import Counter
from typing import Any

from duckdb import DuckDBPyConnection

from income_value.catalogue.groups import DISTRIBUTIONS, GROUPS, INDUSTRY, ROSTER
from income_value.catalogue.options import REMEMBERED_SETTINGS, REMEMBERED_TABLES
from income_value.warehouse.history.facts import GROUP, LOAD, SETTING, SUBJECTS, TABLE, FactKey
from income_value.warehouse.history.ledger import Change, Ledger, recorded_changes
from income_value.warehouse.history.references import version_of_file
from income_value.warehouse.marts import read_marts
from income_value.warehouse.sql import has_table, records


def read_ledger(warehouse: DuckDBPyConnection) -> Ledger:
    """The next change records what is adopted here, which is all that format 1 needs to migrate."""
    changes = recorded_changes(warehouse)
    known = {(change.run_id, change.subject) for change in changes}
    runs = [
        run
        for run in _runs(warehouse)
        if run["subject"] in SUBJECTS and (run["run_id"], run["subject"]) not in known
    ]
    ledger = Ledger(changes, len(changes))
    return Ledger([*changes, *_adopted(warehouse, runs, ledger)], len(changes)) if runs else ledger


def _runs(warehouse: DuckDBPyConnection) -> list[dict[str, Any]]:
    if not has_table(warehouse, "marts", "runs"):
        return []
    return records(
        warehouse,
        "select run_id, subject, valuation_date, built_at, given_settings, rows_read "
        "from marts.runs order by built_at",
    )


def _adopted(
    warehouse: DuckDBPyConnection, runs: list[dict[str, Any]], ledger: Ledger
) -> list[Change]:
    standing = {subject: _standing_loads(warehouse, subject) for subject in SUBJECTS}
    runs_to_come = Counter((run["subject"], run["valuation_date"]) for run in runs)
    intact = _intact_runs(warehouse)
    choices = ledger.facts.values
    spoilt, changes = set(), []
    for run in runs:
        subject, day = place = run["subject"], run["valuation_date"]
        runs_to_come[place] -= 1
        if run["run_id"] not in intact:
            spoilt.add(place)
        entries: dict[FactKey, str | None] = {
            fact: run_id for fact, run_id in standing[subject].items() if run_id == run["run_id"]
        }
        if subject == LOAD:  # each of those runs set all of its date's choices afresh
            kinds = (GROUP, TABLE, SETTING)
            entries |= {x: None for x in choices if x.kind in kinds and x.valuation_date == day}
            entries |= (chosen := _choices(warehouse, run))
            choices = choices | chosen
        is_whole = place not in spoilt or not runs_to_come[place]
        changes.append(
            Change("run", day, entries, subject, run["run_id"], run["built_at"], is_whole=is_whole)
        )
    return changes


def _standing_loads(warehouse: DuckDBPyConnection, subject: str) -> dict[FactKey, str]:
    return {
        FactKey(subject, day, carrier): run_id
        for mart in read_marts().values()
        if subject in mart.part_of_loads and "run_id" in mart.types
        if (subject != LOAD or mart.name == "carrier_loads")
        and has_table(warehouse, "marts", mart.name)
        for day, carrier, run_id in warehouse.execute(
            f"select distinct valuation_date, carrier, run_id from marts.{mart.name} "
            + f"where subject = '{subject}'" * ("subject" in mart.types)
        ).fetchall()
    }


def _intact_runs(warehouse: DuckDBPyConnection) -> set[str]:
    """Those whose every row still stands. Only valuations have the counts to show it."""
    if not has_table(warehouse, "marts", "carrier_loads"):
        return set()
    rows = warehouse.execute(
        "select run_id from (select run_id, sum(rows_read) as rows_read "
        "from marts.carrier_loads group by all) semi join marts.runs using (run_id, rows_read)"
    ).fetchall()
    return {run_id for (run_id,) in rows}


def _choices(warehouse: DuckDBPyConnection, run: dict[str, Any]) -> dict[FactKey, str]:
    day, given = run["valuation_date"], json.loads(run["given_settings"] or "{}")
    need_no_table = GROUPS.keys() - {ROSTER, INDUSTRY, DISTRIBUTIONS}
    groups = re.findall(r"[\w-]+", given["marts"]) if "marts" in given else need_no_table
    files = warehouse.execute(
        "select input_role, sha256 from marts.run_inputs where run_id = ?", [run["run_id"]]
    ).fetchall()
    return (
        {FactKey(GROUP, day, group): "built" for group in groups}
        | {FactKey(SETTING, day, x): given[x] for x in REMEMBERED_SETTINGS if x in given}
        | {
            FactKey(TABLE, day, x): version_of_file(sha)
            for x, sha in files
            if x in REMEMBERED_TABLES
        }
    )
