"""The Society of Actuaries' tables of one rate per age, as its site gives them: XTbML or CSV."""

import csv
import re
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from pathlib import Path
from tempfile import TemporaryDirectory

from income_value.errors import InputError
from income_value.feeds.tables.formats import file_format
from income_value.feeds.tables.given import with_reading
from income_value.feeds.tables.text_files import copy_as_utf8, opening_text
from income_value.feeds.tables.xml_files import read_xml

_BY_AGE_ALONE = "Only a table of one rate for each age can be used: an ultimate or aggregate one"
_USABLE_CONTENT = r"mortality|\blife\b|\bcso\b|projection|improve"
OLDEST_AGE = 125


@dataclass(frozen=True)
class SoaTable:
    name: str
    is_scale: bool
    rates: dict[int, Decimal]  # by age

    @property
    def gender(self) -> str | None:
        """None for a blend, or a table that does not say."""
        said = set(re.findall(r"\b(male|female)s?\b", self.name.lower()))
        is_blend = len(said) > 1 or re.search(r"%|unisex|blend", self.name.lower())
        return None if is_blend or not said else said.pop()[0].upper()


def read_soa_table(path: Path) -> SoaTable | None:
    """None if the file is of another kind."""
    kind = file_format(path := with_reading(path)[0])
    if kind == "xml":
        return _from_xtbml(path)
    if kind == "text" and opening_text(path).lstrip('"\ufeff').startswith("Table Name:"):
        return _from_csv(path)
    return None


def _from_xtbml(path: Path) -> SoaTable | None:
    root = read_xml(path)
    if root.tag != "XTbML":
        return None
    axes = [x.findtext("ScaleType") or x.get("id") or "" for x in root.iter("AxisDef")]
    about = [root.findtext(f".//{x}") or "" for x in ("TableName", "ContentType", "ScalingFactor")]
    return _table(path, about, axes, [(y.get("t", ""), y.text or "") for y in root.iter("Y")])


def _from_csv(path: Path) -> SoaTable:
    with TemporaryDirectory() as folder:
        copy_as_utf8(path, copy := Path(folder) / "utf8")
        with copy.open(encoding="utf-8", newline="") as file:
            rows = [[x.strip() for x in (*row, "", "")] for row in csv.reader(file)]
    first = {row[0]: row[1] for row in reversed(rows)}
    about = [first.get(f"{x}:", "") for x in ("Table Name", "Content Type", "Scaling Factor")]
    axes = [x for row in rows if row[0].endswith("ScaleType:") for x in row[1:] if x]
    start = next((at for at, row in enumerate(rows) if row[0] == "Row\\Column"), len(rows))
    return _table(path, about, axes, [(x[0], x[1]) for x in rows[start + 1 :] if any(x)])


def _table(path: Path, about: list[str], axes: list[str], cells: list[tuple[str, str]]) -> SoaTable:
    name, content, scaling = about
    if [axis.strip().lower() for axis in axes] != ["age"]:
        raise InputError(f"{path} is by {' and '.join(axes) or 'nothing'}. {_BY_AGE_ALONE}.")
    if content.strip() and not re.search(_USABLE_CONTENT, content.lower()):
        raise InputError(
            f'{path} holds "{content.strip()}", which is not rates of death or improvement.'
        )
    if scaling.strip() not in ("", "0"):
        raise InputError(f"{path} has a scaling factor of {scaling}. Give its rates as age and qx.")
    rates = {}
    for age, rate in cells:
        try:
            is_usable = 0 <= int(age) <= OLDEST_AGE and abs(Decimal(rate)) <= 1
        except (ValueError, InvalidOperation):
            is_usable = False
        if not is_usable or int(age) in rates:
            raise InputError(f'{path}: "{rate.strip()}" at age "{age}" is not a usable rate.')
        rates[int(age)] = Decimal(rate)
    if not rates:
        raise InputError(f"{path} has no rates.")
    return SoaTable(
        " ".join(name.split()), bool(re.search("projection|improve", content.lower())), rates
    )
