"""What a run's corrections did, and those that did nothing."""

from collections.abc import Iterator

from duckdb import DuckDBPyConnection

from income_value.jobs.notices.near_ids import near_contracts
from income_value.warehouse.names import key_of

_OUTCOMES = {
    "applied": "Corrections applied",
    "already_right": "Corrections that changed nothing, since the carrier now sends that value",
    "sent_changed": "Corrections not applied, since the carrier no longer sends their sent_value",
    "not_in_files": "Corrections that changed nothing, since no row of this run has their cell",
}


def correction_notices(build: DuckDBPyConnection) -> Iterator[str]:
    for outcome, count, (carrier, contract_id, column) in build.execute(
        "select outcome, count(distinct (carrier, contract_id, column_name)), "
        "min((carrier, contract_id, column_name)) "
        "from marts.fct_corrections semi join marts.runs using (run_id) group by all order by all"
    ).fetchall():
        unmatched = "(from marts.fct_corrections where outcome = 'not_in_files')"
        hint = near_contracts(build, unmatched) if outcome == "not_in_files" else ""
        yield (
            f"{_OUTCOMES[outcome]}: {count:,}, such as {column} of {contract_id} of {carrier}. "
            f"{hint}See marts.fct_corrections."
        )
    for (carrier,) in build.execute(
        "select distinct carrier from staging.stg_corrections "
        "where steps = 0 and id_until = '9999-12-31' and carrier_key not in "
        f"(select {key_of('carrier')} from intermediate.int_history__loads) "
        "order by all"
    ).fetchall():
        yield f'The corrections name the carrier "{carrier}", which has sent no book.'
