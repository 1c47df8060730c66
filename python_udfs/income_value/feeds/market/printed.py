"""Curves and audit tables laid out as the standard's Appendices C and E print them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory

from income_value.errors import InputError
from income_value.feeds.tables.cells import PADDING
from income_value.feeds.tables.checked_tables import Rows
from income_value.feeds.tables.given import with_reading
from income_value.feeds.tables.reader import file_format
from income_value.feeds.tables.text_files import copy_as_utf8
from income_value.feeds.tables.typed_rows import TypedRow

_DATE_LABEL = re.compile(r"date\W*yyyy\W*mm\W*dd\W*", re.IGNORECASE)
# The month and the day each have two columns, padded with a space: "2012 214" is 14 February.
_DATE = re.compile(r"(\d{4})[\s/-]*(\d\d?)(?:[\s/-]+(\d\d?)|(\d\d))")
_HEADING = re.compile(r"\W*(?:income value )?(audit table|annual rates)\W*", re.IGNORECASE)
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(E-\d+)?")
_DOLLARS = re.compile(r"\$?(\d{1,3},?\d{3}(?:\.\d+)?)\W*$")
_PRINTED_PRECISION = Decimal("0.000001")


@dataclass(frozen=True)
class Printed:
    curve_rows: list[TypedRow] = field(default_factory=list)
    audit_values: Rows = field(default_factory=list)  # in print order, each with the date above it


def read_printed(path: Path) -> Printed:
    """Only the four tenors are read. The annual and monthly rates follow from them."""
    printed, curve_date, section = Printed(), None, ""
    for name, number, line in _lines(path):
        words = _words(line)
        if label := _DATE_LABEL.search(line):
            _require_rates(printed, curve_date, name)
            curve_date, section = _date(name, number, line[label.end() :]), "tenors"
        elif heading := _HEADING.fullmatch(line):
            section = heading[1].lower()
        elif section == "tenors" and words and _NUMBER.fullmatch(words[0]):
            printed.curve_rows.append(_tenor_row(name, number, curve_date, words))
        elif section == "audit table" and (dollars := _DOLLARS.search(line)):
            value = Decimal(dollars[1].replace(",", ""))
            printed.audit_values.append(
                {"place": f"{name}, row {number}", "curve_date": curve_date, "income_value": value}
            )
    _require_rates(printed, curve_date, str(path))
    return printed


def _lines(path: Path) -> Iterator[tuple[str, int, str]]:
    path, stated = with_reading(path)
    kind = file_format(path)
    if kind == "workbook":
        from income_value.feeds.tables.workbooks import sheet_names, sheet_rows  # slow to import

        for sheet in sheet_names(path, stated.get("sheet")):
            for number, cells in enumerate(sheet_rows(path, sheet), start=1):
                yield f"{path}, sheet {sheet}", number, "\t".join(filter(None, cells))
    elif kind == "text":
        with TemporaryDirectory() as folder:
            copy_as_utf8(path, Path(folder) / "utf8", stated=stated.get("encoding"))
            with (Path(folder) / "utf8").open(encoding="utf-8", newline="\n") as file:
                for number, line in enumerate(file, start=1):
                    yield str(path), number, line.strip(PADDING)


def _words(line: str) -> list[str]:
    if "." not in line and re.search(r"\d[\s;|]+-?\d+,\d", line):
        line = line.replace(",", ".")  # decimal commas
    return [word for word in re.split(r'[\s,;|"%]+', line) if word not in ("", "+", "=")]


def _date(name: str, number: int, text: str) -> date:
    written = " ".join(filter(None, re.split(r'[\s,;|"]+', text)))
    try:
        if not (parts := _DATE.fullmatch(written)):
            raise ValueError
        return date(int(parts[1]), int(parts[2]), int(parts[3] or parts[4]))
    except ValueError:
        raise InputError(f'{name}, row {number}: "{written}" is not a yyyy mm dd date.') from None


def _tenor_row(name: str, number: int, curve_date: date | None, words: list[str]) -> TypedRow:
    if len(words) != 4 or not all(map(_NUMBER.fullmatch, words)):
        raise InputError(
            f"{name}, row {number}: expected a year, a Treasury rate, a spread and their sum."
        )
    year, treasury, spread, total = words
    if abs(Decimal(treasury) + Decimal(spread) - Decimal(total)) > _PRINTED_PRECISION:
        raise InputError(f"{name}, row {number}: {treasury} + {spread} is not {total}.")
    cells = {"tenor_years": year, "treasury_rate_pct": treasury, "spread_pct": spread}
    return TypedRow(name, number, {"curve_date": str(curve_date), **cells})


def _require_rates(printed: Printed, curve_date: date | None, name: str) -> None:
    latest = [row.cells["curve_date"] for row in printed.curve_rows[-1:]]
    if curve_date and latest != [str(curve_date)] and not printed.audit_values:
        raise InputError(f"{name}: the curve of {curve_date} is missing every tenor.")
