"""The cells of an xlsx workbook, transitional or Strict, straight from its XML.

python-calamine shows neither formats, errors nor formulas, so it would read a 3% cell as 0.03 and
#N/A as blank. openpyxl fails on other writers' styles, and fills in every empty cell of a row.
"""

import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property, lru_cache
from pathlib import Path
from xml.etree.ElementTree import Element

from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils import column_index_from_string, range_boundaries
from openpyxl.utils.escape import unescape

from income_value.errors import InputError
from income_value.feeds.tables.cells import PADDING, fault
from income_value.feeds.tables.sheet_cells import Cells, Merged, number_text
from income_value.feeds.tables.text_files import GREATEST_EXPANSION
from income_value.feeds.tables.xml_files import elements

LARGEST_WORKBOOK_BYTES = 4 * 10**9  # unzipped; a full sheet of 50 columns is about half of it

_DAMAGE = (zipfile.BadZipFile, zlib.error, LookupError, EOFError, OSError, ValueError, RuntimeError)
_column_number = lru_cache(maxsize=None)(column_index_from_string)


class XlsxWorkbook:
    def __init__(self, path: Path) -> None:
        self._path = path
        self.sheets: dict[str, bool] = {}  # whether each is visible
        self._parts: dict[str, str] = {}  # by sheet
        self._merged: dict[str, list[Merged]] = {}
        self._counts_from_1904 = self._awaits_calculation = False
        with self._archive() as archive:
            _require_modest(path, archive)
            self._members = {x.lower().replace("\\", "/"): x for x in archive.namelist()}
            book = next(x for kind, x in self._relations("").values() if kind == "officeDocument")
            self._related = self._relations(book)
            for tag, element in self._elements(book):
                self._note(tag, element)

    def rows(self, sheet: str) -> Iterator[tuple[int, Cells]]:
        """Those with something in them, numbered from 1. A formula gives its saved value."""
        number, column, cells = 0, -1, {}
        merged = self._merged[sheet] = []
        with self._archive():
            for tag, element in self._elements(self._parts[sheet]):
                if tag == "c":
                    place = element.get("r", "").rstrip("0123456789")
                    column = _column_number(place) - 1 if place else column + 1
                    if len(element) and (text := self._text(element)):
                        cells[column] = text
                elif tag == "row":
                    number = int(element.get("r") or number + 1)
                    if cells:
                        yield number, cells
                    column, cells = -1, {}
                    element.clear()
                elif tag == "mergeCell":
                    first_column, first_row, _, last_row = range_boundaries(element.attrib["ref"])
                    if first_column and first_row and last_row:
                        merged.append((first_row, last_row, first_column - 1))

    def merged(self, sheet: str) -> list[Merged]:
        """They are listed after the rows, so read those first."""
        return self._merged[sheet]

    def _text(self, cell: Element) -> str | None:
        kind, saved, formula = cell.get("t", "n"), None, None
        for child in cell:
            if child.tag.endswith("}v") or child.tag == "v":
                saved = child.text
            elif child.tag.endswith("}f") or child.tag == "f":
                formula = child.text or ""
            elif kind == "inlineStr":
                return _rich_text(child)
        if formula is not None and self._is_placeholder(kind, saved):
            return fault(f"={formula}", "was never calculated (open and save the workbook)")
        if not saved:
            return None
        if kind == "s":
            return self._strings[int(saved)]
        if kind == "b":
            return str(saved in ("1", "true"))
        if kind != "n":  # text, an error, or a date as Strict writes it
            return str(unescape(saved)).strip(PADDING)
        number_format = self._formats.get(int(cell.get("s") or 0), "General")
        return number_text(float(saved), number_format, self._counts_from_1904)

    def _is_placeholder(self, kind: str, saved: str | None) -> bool:
        """Programs that cannot calculate save nothing, or a zero and a request to calculate."""
        if not saved:
            return kind != "str" or self._awaits_calculation
        return self._awaits_calculation and saved in ("0", "0.0")

    def _note(self, tag: str, element: Element) -> None:
        if tag == "workbookPr" and "date1904" in element.attrib:
            self._counts_from_1904 = element.get("date1904") in ("1", "true")
        elif tag == "calcPr":
            self._awaits_calculation = element.get("fullCalcOnLoad") in ("1", "true")
        elif tag == "sheet":
            [relation] = (value for key, value in element.items() if key.endswith("}id"))
            kind, part = self._related.get(relation, ("", ""))
            if kind == "worksheet":
                self.sheets[element.attrib["name"]] = element.get("state", "visible") == "visible"
                self._parts[element.attrib["name"]] = part

    @cached_property
    def _strings(self) -> list[str]:
        strings = []
        for tag, element in self._elements_of("sharedStrings"):
            if tag == "si":
                strings.append(_rich_text(element))
                element.clear()
        return strings

    @cached_property
    def _formats(self) -> dict[int, str]:
        """By style. Nothing else of a style is read, so no fault in it matters."""
        codes, styles = dict(BUILTIN_FORMATS), []
        for tag, element in self._elements_of("styles"):
            if tag == "numFmts":
                codes |= {int(x.attrib["numFmtId"]): x.get("formatCode", "") for x in element}
            elif tag == "cellXfs":
                styles = [int(x.get("numFmtId", 0)) for x in element]
        return {style: codes[code] for style, code in enumerate(styles) if code in codes}

    def _relations(self, part: str) -> dict[str, tuple[str, str]]:
        """Each one's kind and part, by its id."""
        folder, name = posixpath.split(part)
        return {
            x.attrib["Id"]: (
                x.attrib["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, x.attrib["Target"])).lstrip("/"),
            )
            for tag, x in self._elements(posixpath.join(folder, "_rels", f"{name}.rels"))
            if tag == "Relationship"
        }

    def _elements_of(self, wanted: str) -> Iterator[tuple[str, Element]]:
        for kind, part in self._related.values():
            if kind == wanted and part.lower() in self._members:
                yield from self._elements(part)

    def _elements(self, part: str) -> Iterator[tuple[str, Element]]:
        with self._archive() as archive, archive.open(self._members[part.lower()]) as file:
            yield from elements(file, self._path)

    @contextmanager
    def _archive(self) -> Iterator[zipfile.ZipFile]:
        try:
            with zipfile.ZipFile(self._path) as archive:
                yield archive
        except InputError:
            raise
        except (*_DAMAGE, StopIteration) as error:
            raise InputError(
                f"{self._path} is a zip file, but not a whole xlsx workbook ({error})."
            ) from error


def _require_modest(path: Path, archive: zipfile.ZipFile) -> None:
    size = sum(member.file_size for member in archive.infolist())
    if size > min(LARGEST_WORKBOOK_BYTES, GREATEST_EXPANSION * path.stat().st_size):
        raise InputError(
            f"{path} unzips to {size:,} bytes. The limit is {LARGEST_WORKBOOK_BYTES // 10**9} "
            f"GB, or {GREATEST_EXPANSION} times the file. Save it as CSV."
        )


def _rich_text(element: Element) -> str:
    """Its runs, without the phonetic guide that may follow them."""
    runs = (x for x in element if not x.tag.endswith("rPh"))
    text = "".join(x.text or "" for run in runs for x in run.iter() if re.search(r"\bt$", x.tag))
    return str(unescape(text)).strip(PADDING)
