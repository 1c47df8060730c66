"""The synthetic book as its carriers would deliver it: a file each, with their faults.

One is late, one has its own columns, one reports its own values, and one also sends a wrong file.
"""

from collections.abc import Callable
from datetime import date

import pandas as pd
import yaml

from income_value.feeds.samples.book import sample_book
from income_value.feeds.samples.history import books_over_time, illustrative_curves

# A carrier's own values of its book, on a date and curves.
Valuer = Callable[[pd.DataFrame, date, pd.DataFrame], "pd.Series[float]"]

_SEED = 0
_OWN_COLUMNS = {"contract_id": "POL_NO", "payment_amount": "BEN_AMT", "primary_gender": "SEX"}
_OWN_GENDERS = {"M": "1", "F": "2"}


def sample_deliveries(
    size: int, dates: list[date], own_values: Valuer
) -> tuple[dict[str, dict[str, str]], dict[str, str]]:
    """The carriers as a project file describes them, and the text of each file by its path."""
    latest = sample_book(size, dates[-1], _SEED).read_pandas()
    stems = {name: name.split()[1].lower() for name in sorted(set(latest["carrier"]))}
    mistaken, unusual, reporting, *_, late = stems
    carriers = {name: {"files": f"books/{{date}}/{stem}*"} for name, stem in stems.items()}
    carriers[unusual]["mapping"] = f"mappings/{stems[unusual]}.yml"
    mapping = {
        "columns": {theirs: ours for ours, theirs in _OWN_COLUMNS.items()},
        "codes": {"primary_gender": {theirs: ours for ours, theirs in _OWN_GENDERS.items()}},
    }
    curves = illustrative_curves(dates, _SEED).to_pandas()
    files = {
        carriers[unusual]["mapping"]: yaml.safe_dump(mapping, sort_keys=False),
        "market/curves/illustrative.csv": curves.to_csv(index=False),
        "reference/households.csv": _households(latest).to_csv(index=False),
    }

    for day, contracts in books_over_time(latest, dates, _SEED):
        for name, stem in stems.items():
            book, folder = contracts[contracts["carrier"] == name], f"books/{day}"
            if name == reporting and len(book):
                book = book.assign(reported_value=own_values(book, day, curves))
            if name == unusual:
                book = book.assign(primary_gender=book["primary_gender"].map(_OWN_GENDERS))
                book = book.drop(columns="carrier").rename(columns=_OWN_COLUMNS)
            if day == dates[-1] and name == mistaken:
                in_cents = book.assign(payment_amount=book["payment_amount"].str.replace(".", ""))
                files[f"extras/{stem}_in_cents_{day}.csv"] = in_cents.to_csv(index=False)
            if day == dates[-1] and name == late:
                folder, stem = "extras", f"{stem}_late_{day}"
            if len(book):
                files[f"{folder}/{stem}.csv"] = book.to_csv(index=False)
    return carriers, files


def _households(book: pd.DataFrame) -> pd.DataFrame:
    """Names and addresses that could be nobody's."""
    households = (
        book[["distributor", "household_id"]].dropna(subset="household_id").drop_duplicates()
    )
    return households.assign(
        name="Synthetic Household " + households["household_id"],
        address="1 Example Street",
        city="Exampleville",
        postal_code="00000",
    )
