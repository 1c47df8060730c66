"""The corrections, which stand from one run to the next until others are given."""

from collections.abc import Callable
from dataclasses import replace

import pyarrow as pa
from duckdb import DuckDBPyConnection

from income_value.catalogue.options import CORRECTIONS
from income_value.warehouse.history.facts import EVERY_DATE, TABLE, FactKey
from income_value.warehouse.history.references import version_of
from income_value.warehouse.history.revision import Revision
from income_value.warehouse.inputs import Inputs
from income_value.warehouse.landing import text_table

_FACT = FactKey(TABLE, EVERY_DATE, CORRECTIONS)


def with_corrections(
    warehouse: DuckDBPyConnection, revision: Revision, inputs: Inputs, notify: Callable[[str], None]
) -> tuple[Revision, Inputs]:
    """Those that are given replace the warehouse's. Where none are given, the warehouse's apply."""
    version = revision.ledger.facts.get(_FACT)
    standing = revision.references.read(warehouse, _FACT, version) if version else pa.table({})
    if CORRECTIONS not in inputs.tables:
        if version and inputs.valued_elsewhere:
            notify("The warehouse's corrections are not applied, since `spark` was given none.")
            return revision, inputs
        return revision, replace(inputs, tables={**inputs.tables, CORRECTIONS: standing})

    rows = inputs.tables[CORRECTIONS]
    given = text_table(rows) if len(rows) else pa.table({})
    new_version = version_of(given) if len(given) else None
    if new_version == version:
        return revision, inputs
    if dropped := sorted(_cells(standing) - _cells(given)):
        carrier, contract_id, column = dropped[0]
        notify(
            f"The new corrections lack {len(dropped):,} of the warehouse's, which no longer apply. "
            f"One is {column} of {contract_id} of {carrier}."
        )
    if new_version:
        references = revision.references.with_table(CORRECTIONS, new_version, given)
        revision = replace(revision, references=references)
    return revision.with_entries({_FACT: new_version}), inputs


def _cells(corrections: pa.Table) -> set[tuple[str, str, str]]:
    return {(x["carrier"], x["contract_id"], x["column"]) for x in corrections.to_pylist()}
