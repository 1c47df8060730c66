"""Two firms whose names differ only in a sign count as one, and must not share a household."""

from collections.abc import Collection
from datetime import date

from duckdb import DuckDBPyConnection

from income_value.errors import InputError
from income_value.warehouse.names import name_key

# Case, spaces, full stops and commas never tell two firms apart.
_SPELLING = "regexp_replace(lower({}), '[\\s.,]', '', 'g')"


def require_households_apart(build: DuckDBPyConnection, day: date, same: Collection[str]) -> None:
    """`same` are the names for which the user has said that every spelling is one firm."""
    names = build.execute(
        "select usual_spelling from intermediate.int_distributor_names where valuation_date = ? "
        f"group by all having count(distinct {_SPELLING.format('distributor')}) > 1",
        [day],
    ).fetchall()
    if doubtful := [x for (x,) in names if name_key(x) not in map(name_key, same)]:
        spelling = _SPELLING.format("distributor_given")
        for one, other, household in build.execute(
            f"""
            select
                arg_min(distributor_given, {spelling}),
                arg_max(distributor_given, {spelling}),
                household_id
            from intermediate.int_holdings
            where valuation_date = ? and distributor in ? and household_id is not null
            group by distributor, household_id having count(distinct {spelling}) > 1
            order by all
            """,
            [day, doubtful],
        ).fetchmany(1):
            raise InputError(
                f'"{one}" and "{other}" would count as one distributor, and each has a household '
                f'{household}. If they are one firm, give --same-distributor "{one}". If they are '
                "two, give one of them another name, in the roster or in a mapping's codes."
            )
