"""The rows that a date's totals lack."""

from datetime import date

from duckdb import DuckDBPyConnection, DuckDBPyRelation

from income_value.warehouse.direct_build import DirectBuild
from income_value.warehouse.later_marts import position_gaps
from income_value.warehouse.sql import rows_as_query


def never_sent_notice(carrier: str, as_of: date) -> str:
    return (
        f"{carrier} is missing from {as_of}, and has sent nothing yet. Only a roster can tell "
        "whose contracts are left out. Run its file, or `income-value mark-gone`."
    )


def gaps_on(
    connection: DuckDBPyConnection, models: DirectBuild, as_of: date, awaited: list[str]
) -> DuckDBPyRelation:
    """Of the carriers that have never sent a file, only the `awaited` count, by those names."""
    names = rows_as_query(({"name": x} for x in awaited), {"name": "varchar"})
    return connection.sql(
        f"""
        select gaps.* replace (coalesce(name, carrier) as carrier)
        from {position_gaps(connection, as_of)} as gaps
        left join ({names}) on
            if(gap = 'awaited', {models.macro("name_key", "carrier")}, null)
            = {models.macro("name_key", "name")}
        where gap != 'awaited' or name is not null
        """
    )
