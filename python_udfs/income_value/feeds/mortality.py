"""A user's own mortality tables and improvement scales."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from pathlib import Path

from income_value.errors import InputError
from income_value.feeds.market.soa_tables import OLDEST_AGE, read_soa_table
from income_value.feeds.tables import checked_tables as fields
from income_value.feeds.tables.checked_tables import Rows
from income_value.feeds.tables.reader import ReadOptions
from income_value.wording import WARNING

Rates = dict[int, Decimal]  # by age

_AGE = fields.whole("age", 0, OLDEST_AGE)
_USUAL_LAST_AGE = 105  # tables for annuities go at least so far
_LARGEST_IMPROVEMENT = Decimal("0.1")


def read_mortality_table(path: Path, year: int) -> Rows:
    """Unisex death rates by `age`, from the column named for the year, or else from `qx`."""
    if published := _published(path, is_scale=False):
        return [{"age": age, "qx": rate} for age, rate in published[1].items()]
    columns = [_AGE, fields.rate("qx", 0, 1, str(year), "Unisex")]
    try:
        rates = fields.checked_table(path, columns, ["age"], ReadOptions())
    except InputError as error:
        raise InputError(str(error).replace("lacks qx", f"lacks qx, or a column {year}")) from error
    _require_whole(path, {row["age"]: row["qx"] for row in rates}, is_scale=False)
    return rates


def read_by_gender(paths: Sequence[Path], is_scale: bool, notify: Callable[[str], None]) -> Rows:
    """Rows of `gender`, `age` and `rate`. A table of no gender, or one given twice, serves both."""
    found: dict[str | None, Rates] = {}
    for path in dict.fromkeys(paths):
        published = _published(path, is_scale)
        for gender, rates in [published] if published else _plain(path, is_scale).items():
            gender = None if paths.count(path) > 1 else gender
            if found and (gender is None or {gender, None} & found.keys()):
                raise InputError(f"{path} has rates for lives that another file has given already.")
            found[gender] = rates
            if not is_scale and max(rates) < _USUAL_LAST_AGE:
                notify(
                    f"{WARNING}{path} stops at age {max(rates)}, so everyone who reaches that "
                    "age is taken to die within the year."
                )
    if None in found:
        notify(f"{paths[0]} serves for both men and women.")
        found = {"M": found[None], "F": found[None]}
    if len(found) < 2:
        others = "women" if "M" in found else "men"
        raise InputError(
            f"{paths[0]} has no rates for {others}. Give theirs too, or this file twice."
        )
    return [
        {"gender": gender, "age": age, "rate": rate}
        for gender, rates in found.items()
        for age, rate in rates.items()
    ]


def year_in_name(path: Path) -> int | None:
    """A published table is usually named after the year that its rates are for."""
    table = read_soa_table(path)
    years = re.findall(r"\b(?:19|20)\d\d\b", table.name) if table else []
    return int(years[0]) if len(years) == 1 else None


def _published(path: Path, is_scale: bool) -> tuple[str | None, Rates] | None:
    if not (table := read_soa_table(path)):
        return None
    if table.is_scale != is_scale:
        kinds = ["a mortality table", "an improvement scale"]
        raise InputError(
            f'{path} ("{table.name}") is {kinds[table.is_scale]}, not {kinds[is_scale]}.'
        )
    # Some stop short of certain death. As with the seeds, their last age is taken as the end.
    rates = table.rates if is_scale else table.rates | {max(table.rates): Decimal(1)}
    _require_whole(path, rates, is_scale)
    return table.gender, rates


def _plain(path: Path, is_scale: bool) -> dict[str | None, Rates]:
    name = "rate" if is_scale else "qx"
    columns = [_AGE, fields.GENDER.optional(), fields.rate(name, -1, 1)]
    tables: dict[str | None, Rates] = {}
    for row in fields.checked_table(path, columns, ["age", "gender"], ReadOptions()):
        tables.setdefault(row["gender"], {})[row["age"]] = row[name]
    for rates in tables.values():
        _require_whole(path, rates, is_scale)
    return tables


def _require_whole(path: Path, rates: Rates, is_scale: bool) -> None:
    oldest = max(rates)
    if gaps := sorted(set(range(min(rates), oldest)) - set(rates)):
        raise InputError(f"{path} has a gap: there is no rate for age {gaps[0]}.")
    if is_scale and max(map(abs, rates.values())) > _LARGEST_IMPROVEMENT:
        raise InputError(f"{path} has a rate over {_LARGEST_IMPROVEMENT}. Give 1.5% as 0.015.")
    if not is_scale and min(rates.values()) < 0:
        raise InputError(f"{path} has a negative death rate.")
    if not is_scale and rates[oldest] != 1:
        raise InputError(f"{path} stops at age {oldest}, before its death rate has reached 1.")
