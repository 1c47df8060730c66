"""A 31 December with owners: their income annuities, deferred annuities and accounts."""

import pandas as pd

from support import write_csv
from support.close import ACME, BIRCH, DECEMBER

# Pays 15,000 a year to an owner who reaches 73 in 2026.
ANNUITY = {
    "carrier": ACME,
    "owner_id": "ann",
    "fund_type": "Traditional IRA",
    "payout_type": "F",
    "payment_amount": "1250",
    "payment_frequency": "MO",
    "payment_start_date": "2020-01-15",
    "payout_option": "LO",
    "lives_type": "S",
    "primary_birth_date": "1953-06-01",
    "primary_gender": "F",
}
DEFERRED = {
    "carrier": BIRCH,
    "owner_id": "ann",
    "fund_type": "IRA",
    "birth_date": "1953-06-01",
    "account_value": "53000",
    "growth_rate_pct": "3",
    "discount_rate_pct": "5",
    "lapse_rate_pct": "0",
    "benefit_type": "none",
}
ACCOUNT = {
    "owner_id": "ann",
    "birth_date": "1953-06-01",
    "account_type": "ira",
    "balance": "200000",
}


def annuities(desk, name="annuities.csv", **contracts):
    return _written(desk, name, [ANNUITY | {"contract_id": x} | y for x, y in contracts.items()])


def deferred(desk, name="deferred.csv", **contracts):
    return _written(desk, name, [DEFERRED | {"contract_id": x} | y for x, y in contracts.items()])


def accounts(desk, *rows):
    return ["--retirement-accounts", _written(desk, "accounts.csv", [ACCOUNT | x for x in rows])]


def close_year(desk, *arguments, **options):
    """With no marts but those that the arguments ask for."""
    without = [x for group in ("aum", "movements", "sizing") for x in ("--without", group)]
    return desk.run(DECEMBER, *arguments, *without, **options)


def rows_by(desk, mart, *key):
    """Money is text, so that it is compared to the cent."""
    columns = [name for name, *_ in desk.query(f"describe marts.{mart}")]
    rows = [
        dict(zip(columns, row, strict=True))
        for row in desk.query(f"select columns(*)::varchar from marts.{mart}")
    ]
    return {" ".join(str(row[name]) for name in key): row for row in rows}


def distributions(desk):
    return rows_by(desk, "fct_owner_distributions", "owner_id", "account_type")


def figures(row):
    return row["distribution_without_election"], row["distribution_with_election"]


def _written(desk, name, rows):
    write_csv(desk.folder / name, pd.DataFrame(rows))
    return name
