"""What a user should hear of a build, though it fails no check."""

from collections.abc import Collection, Iterator
from datetime import date

from duckdb import DuckDBPyConnection

from income_value.catalogue.options import CORRECTIONS
from income_value.feeds.books import CONTRACTS
from income_value.jobs.notices.corrections import correction_notices
from income_value.jobs.notices.distributions import distribution_notices
from income_value.jobs.notices.events import event_notices
from income_value.jobs.notices.near_ids import near_contracts
from income_value.jobs.notices.new_codes import new_code_notices
from income_value.jobs.notices.prices import price_notices
from income_value.jobs.notices.reserves import payout_reserve_notices
from income_value.warehouse.inputs import Inputs
from income_value.wording import near_matches

# The tables that name a distributor, each with the columns that must match a household's.
_DISTRIBUTOR, _HOUSEHOLD = ["distributor"], ["distributor", "household_id"]
_MATCHED_ON = {
    "statement_rules": [_DISTRIBUTOR],
    "fee_schedules": [_DISTRIBUTOR, _HOUSEHOLD],
    "other_assets": [_HOUSEHOLD],
}
_ROSTER_GAPS = {
    "no_roster_row": "contracts have no roster row",
    "no_contract": "roster rows have no contract",
}


def build_notices(
    build: DuckDBPyConnection, inputs: Inputs, marts: Collection[str]
) -> Iterator[str]:
    if inputs.book_kind.name == CONTRACTS.name:
        yield from new_code_notices(build, inputs)
    if inputs.book_kind.name == CONTRACTS.name and inputs.staged_books:
        yield from price_notices(build)
    if len(inputs.tables.get(CORRECTIONS, [])):
        yield from correction_notices(build)
    for table in sorted(_MATCHED_ON.keys() & inputs.tables.keys() if "statements" in marts else []):
        yield from _unmatched_names(build, table, inputs.valuation_date)
    if "positions" in marts:
        yield from _position_notices(build, inputs, marts)
    if "events" in marts:
        yield from event_notices(build)
    if "industry" in marts:
        yield from _market_notices(build, inputs)
    if "distributions" in marts:
        yield from distribution_notices(build, inputs.valuation_date)
    if "payout-reserves" in marts:
        yield from payout_reserve_notices(build, inputs)


def _unmatched_names(build: DuckDBPyConnection, table: str, day: date) -> Iterator[str]:
    """A misspelt one would otherwise fall to the default rule, or drop assets, unseen."""
    ours, theirs = f"staging.stg_{table}", "intermediate.int_households"

    def names(key: list[str], rows: str, lacking_from: str) -> list[str]:
        query = (
            f"select distinct {key[-1]} from {rows} anti join {lacking_from} "
            f"using (valuation_date, {', '.join(key)}) "
            f"where {key[-1]} is not null and valuation_date = ? order by all"
        )
        return [name for (name,) in build.execute(query, [day]).fetchall()]

    for key in _MATCHED_ON[table]:
        if unmatched := names(key, ours, theirs):
            yield (
                f"{len(unmatched):,} names in the {table.replace('_', ' ')} match nothing in the "
                f"book, such as {near_matches(unmatched, names(key, theirs, ours))}."
            )


def _position_notices(
    build: DuckDBPyConnection, inputs: Inputs, marts: Collection[str]
) -> Iterator[str]:
    on_date = f"valuation_date = '{inputs.valuation_date}'"
    for spelling, usual in build.execute(
        "select distributor, usual_spelling from intermediate.int_distributor_names "
        f"where {on_date} and distributor != usual_spelling order by all"
    ).fetchall():
        yield f'The distributor "{spelling}" is counted as "{usual}".'
    if "roster" in marts:
        for gap, count, (carrier, contract_id) in build.execute(
            "select gap, count(*), min((carrier, contract_id)) from marts.fct_roster_gaps "
            f"where {on_date} group by all order by all desc"
        ).fetchall():
            of_the_roster = f"(from marts.fct_roster_gaps where {on_date} and gap = 'no_contract')"
            hint = near_contracts(build, of_the_roster) if gap == "no_contract" else ""
            yield (
                f"{count:,} {_ROSTER_GAPS[gap]}, such as {contract_id} of {carrier}. {hint}"
                "See marts.fct_roster_gaps."
            )
    if names := inputs.read_options.own_columns:
        query = "select distinct unnest(json_keys(own_columns)) from intermediate.int_holdings"
        for name in sorted(set(names) - {key for (key,) in build.execute(query).fetchall()}):
            yield f'No file has anything in your column "{name}".'


def _market_notices(build: DuckDBPyConnection, inputs: Inputs) -> Iterator[str]:
    for loaded, estimate, assumption in build.execute(
        "select income_value, estimated_value, assumption from marts.fct_market_estimates "
        "where dimension = 'all' and valuation_date = ?",
        [inputs.valuation_date],
    ).fetchall():
        if estimate is None:
            yield assumption
        else:
            yield (
                f"The market is estimated at ${estimate:,.0f}, of which ${loaded:,.0f} is loaded. "
                f"{assumption} See marts.fct_market_estimates."
            )
