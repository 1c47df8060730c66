"""The contracts that rows which match nothing were likely meant for."""

from duckdb import DuckDBPyConnection

from income_value.warehouse.names import key_of
from income_value.wording import near_matches

_ROWS_SHOWN = 3


def near_contracts(build: DuckDBPyConnection, unmatched: str) -> str:
    """A sentence, if any of those rows' ids is a contract's but for zeros, case or punctuation."""
    bare = f"({key_of('carrier')}, ltrim({key_of('contract_id')}, '0'))"
    pairs = build.execute(
        f"""
        select distinct given.contract_id, sent.contract_id
        from (select contract_id, {bare} as bare from {unmatched}) as given
        inner join (select contract_id, {bare} as bare from intermediate.int_holdings) as sent
            on given.bare = sent.bare and given.contract_id != sent.contract_id
        order by all limit {_ROWS_SHOWN}
        """
    ).fetchall()
    names, known = [x for x, _ in pairs], [x for _, x in pairs]
    return f"Look at {near_matches(names, known)}. " * bool(pairs)
