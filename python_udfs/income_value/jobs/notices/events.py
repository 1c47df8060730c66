"""Events that the files do not bear out, and new ids that the events lack."""

import csv
import io
from collections.abc import Iterator

from duckdb import DuckDBPyConnection, DuckDBPyRelation

from income_value.jobs.notices.near_ids import near_contracts
from income_value.warehouse.names import key_of

_ROWS_SHOWN = 5
_NOT_BORNE_OUT = {
    "still_sent": "contracts are cancelled or ended, but count for as long as a file has them",
    "not_in_files": "events end a contract that no file had then",
}


def likely_new_ids(build: DuckDBPyConnection) -> DuckDBPyRelation:
    return build.sql(
        "from intermediate.int_likely_new_ids order by event_date, carrier, contract_id"
    )


def event_notices(build: DuckDBPyConnection) -> Iterator[str]:
    for detail, count, (carrier, contract_id) in build.execute(
        "select detail, count(*), min((carrier, contract_id)) from marts.fct_contract_events "
        "where event in ('cancelled', 'ended') and detail is not null group by all order by all"
    ).fetchall():
        unmatched = "(from marts.fct_contract_events where detail = 'not_in_files')"
        hint = near_contracts(build, unmatched) if detail == "not_in_files" else ""
        yield (
            f"{count:,} {_NOT_BORNE_OUT[detail]}, such as {contract_id} of {carrier}. {hint}"
            "See marts.fct_contract_events."
        )
    yield from _unseen_renumberings(build)
    yield from _suggestions(build)


def _unseen_renumberings(build: DuckDBPyConnection) -> Iterator[str]:
    """In a chain, it is enough that the files show its first or its last id."""
    [(count, first)] = build.execute(
        f"""
        with seen as (from marts.fct_contract_events where event = 'renumbered'),
        ids as (
            select {key_of("carrier")} as carrier_key, contract_id from seen
            union select {key_of("new_carrier")}, new_contract_id from seen
            union select {key_of("carrier")}, '' from seen where carrier != new_carrier
            union select {key_of("new_carrier")}, '' from seen where carrier != new_carrier
        )
        select count(*), min(concat(contract_id || ' of ', carrier))
        from staging.stg_events as given
        semi join intermediate.int_restated_dates as dates
            on mart_group = 'events' and event_date between opening_date + 1 and valuation_date
        where
            event = 'renumbered'
            and (carrier_key, coalesce(contract_id, '')) not in (from ids)
            and (coalesce(new_carrier_key, carrier_key), coalesce(new_contract_id, contract_id, ''))
                not in (from ids)
        """
    ).fetchall()
    if count:
        yield (
            f"{count:,} events give a new id that no file shows yet, such as that of {first}. "
            "The contract is followed once the old id has gone and the new one has come."
        )


def _suggestions(build: DuckDBPyConnection) -> Iterator[str]:
    rows = likely_new_ids(build).to_arrow_table()
    if not (shown := rows.slice(0, _ROWS_SHOWN).to_pylist()):
        return
    first, text = shown[0], io.StringIO()
    was, now = first["contract_id"], first["new_contract_id"] or first["contract_id"]
    buyer = first["new_carrier"] or first["carrier"]
    pair = (
        f"{was} of {first['carrier']} has the same terms as {now} of {buyer}, which is new"
        if was
        else f"The contracts of {first['carrier']} have the same terms as new ones of {buyer}"
    )
    writer = csv.DictWriter(text, rows.column_names, lineterminator="\n")
    writer.writeheader()
    writer.writerows(shown)
    more = f"--new-ids-out FILE writes all {len(rows):,} rows." * (len(rows) > len(shown))
    yield (
        f"{pair}. They are not linked. If the contracts below have only changed their ids, add "
        f"these rows to your --events:\n{text.getvalue()}{more}"
    ).rstrip()
