"""What a user should hear of a build's statutory reserves."""

from collections.abc import Iterator

from duckdb import DuckDBPyConnection

from income_value.warehouse.inputs import Inputs
from income_value.wording import counted


def payout_reserve_notices(build: DuckDBPyConnection, inputs: Inputs) -> Iterator[str]:
    if "statutory_rates" in inputs.tables:
        # The contract that was meant would take the formula's rate instead.
        unmatched = build.execute(
            "select carrier, contract_id from raw.statutory_rates "
            "anti join marts.fct_payout_reserves using (carrier, contract_id) order by all"
        ).fetchall()
        if unmatched:
            yield (
                f"No valued contract matches {counted(len(unmatched), 'statutory rate')}, such as "
                f'{unmatched[0][1]} of "{unmatched[0][0]}".'
            )
    if "bucket_rates" in inputs.tables:
        [(count,)] = build.execute(
            "select count(rate_bucket) from marts.fct_payout_reserves where rate_source = 'setting'"
        ).fetchall()
        if count:
            yield f"The one statutory rate replaces a bucket's on {counted(count, 'contract')}."
    for count, why in _counted(build, "fct_payout_reserves", "why_no_reserve"):
        yield f"There is no statutory reserve for {counted(count, 'contract')}: {why}."
    for count, why in _counted(build, "fct_payout_reserves", "warnings"):
        yield f"There is a warning on {counted(count, 'statutory reserve')}: {why}."


def rate_notices(build: DuckDBPyConnection) -> Iterator[str]:
    for count, why in _counted(build, "fct_valuation_rates", "warnings"):
        yield f"{count:,} life insurance rates have a warning: {why}."


def _counted(build: DuckDBPyConnection, mart: str, column: str) -> list[tuple[int, str]]:
    """Messages that differ only in what they quote count as one."""
    return build.execute(
        f"""
        select
            count(*),
            min(message) || if(
                count(distinct message) > 1,
                concat(', and ', count(distinct message) - 1, ' more like it'),
                ''
            )
        from (select unnest(string_split({column}, '; ')) as message from marts.{mart})
        group by regexp_replace(message, '".*"', '')
        order by all desc
        """
    ).fetchall()
