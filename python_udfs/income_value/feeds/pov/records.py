"""Splits a POV file into contracts, checking its record lengths, order and counts."""

import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from income_value.errors import InputError
from income_value.feeds.pov.layout import Layout
from income_value.feeds.tables.cells import PADDING
from income_value.wording import counted

ENVELOPE = ("HDR", "END")  # the lines that a file transfer may put around a transmission

Fields = dict[str, str]


@dataclass
class Section:
    """A header record (10 or 12), and a tally of what follows it."""

    line: int
    fields: Fields
    contracts: int = 0
    contract_records: int = 0
    firm_headers: int = 0


@dataclass
class ContractRecords:
    line: int
    contract_id: str
    transmission: Section
    firm: Section
    records: dict[str, list[Fields]] = field(default_factory=dict)  # by kind, such as 13/11


def contracts_in(
    name: str, utf8_copy: Path, layout: Layout, notify: Callable[[str], None] = warnings.warn
) -> Iterator[ContractRecords]:
    transmission = firm = contract = None
    for line, kind, fields in _records(name, utf8_copy, layout, notify):
        if contract and (
            kind in ("10", "12", "13/01") or fields["contract_id"] != contract.contract_id
        ):
            yield contract
            contract = None
        if kind == "10":
            _check_counts(name, firm, transmission)
            transmission, firm = Section(line, fields), None
        elif kind == "12" and transmission:
            _check_counts(name, firm, None)
            firm = Section(line, fields)
            transmission.firm_headers += 1
        elif transmission and firm:
            for section in (transmission, firm):
                section.contract_records += 1
                section.contracts += contract is None
            contract = contract or ContractRecords(line, fields["contract_id"], transmission, firm)
            contract.records.setdefault(kind, []).append(fields)
        else:
            header = "12" if transmission else "10"
            raise InputError(f"{name}, row {line}: record {kind} has no record {header} above it.")
    _check_counts(name, firm, transmission)
    if contract:
        yield contract


def _records(
    name: str, utf8_copy: Path, layout: Layout, notify: Callable[[str], None]
) -> Iterator[tuple[int, str, Fields]]:
    """Only the layout's fields are taken, so names and party ids go no further than this."""
    record_type, sequence = (layout.records["13"][x].span for x in ("record_type", "sequence"))
    spans = {
        kind: [(x.name, x.span, bool(x.implied_decimals)) for x in fields.values()]
        for kind, fields in layout.records.items()
    }
    for line, text in _lines(name, utf8_copy, layout.record_length, notify):
        kind = text[record_type]
        if kind not in ("10", "12", "13"):
            raise InputError(f'{name}, row {line}: record type "{kind}" is not 10, 12 or 13.')
        kind += f"/{text[sequence]}" if kind == "13" else ""
        # Blanks after a number with implied decimals stay, to show that it is out of place.
        fields = {
            field: text[span].lstrip(PADDING) if has_decimals else text[span].strip(PADDING)
            for field, span, has_decimals in spans.get(kind, spans["13"])
        }
        yield line, kind, fields


def _lines(
    name: str, utf8_copy: Path, length: int, notify: Callable[[str], None]
) -> Iterator[tuple[int, str]]:
    """Each record at its full length. If the first has lost its trailing blanks, so may all."""
    is_stripped, opened_on = None, None
    with utf8_copy.open(encoding="utf-8", newline="\n") as file:
        for line, whole in enumerate(file, start=1):
            text = whole.rstrip("\n\x1a")
            if text.startswith(ENVELOPE):
                opened_on = line if text.startswith(ENVELOPE[0]) else None
            if not text.strip(PADDING) or text.startswith(ENVELOPE):
                continue
            if is_stripped is None:
                is_stripped = len(text) < length and not text.endswith(" ")
                if len(text) > length and text.isascii():
                    raise InputError(
                        f"{name}, row {line}: the record's length is {len(text):,}, not {length}. "
                        "It is POV in another layout. Ask its sender for DTCC's, or describe this "
                        "one with --pov-layout."
                    )
            if is_stripped and whole.endswith("\n") and not text.endswith(" "):
                text = text.ljust(length)
            if len(text) != length:
                text = text.encode().decode("latin-1")  # its sender may have counted bytes
            if len(text) != length:
                raise InputError(
                    f"{name}, row {line}: the record's length is {len(text):,}, not {length}. The "
                    "file was cut short or changed on its way."
                )
            yield line, text
    if opened_on:
        notify(f"{name}, row {opened_on}: this HDR line has no END line, so it may be cut short.")


def _check_counts(name: str, firm: Section | None, transmission: Section | None) -> None:
    """The public layouts do not settle what is counted, so each plain reading is accepted."""
    if firm:
        readings = {firm.contracts, firm.contract_records}
        _check_count(name, firm, "submitted_count", readings)
        _check_count(name, firm, "delivered_count", readings | {0})  # DTCC fills it in
    if transmission:
        below = transmission.contract_records + transmission.firm_headers
        readings = {transmission.contracts, transmission.contract_records, below, below + 1}
        _check_count(name, transmission, "total_count", readings)


def _check_count(name: str, section: Section, count: str, readings: set[int]) -> None:
    stated = section.fields.get(count)
    if stated and not (stated.isdecimal() and int(stated) in readings):
        raise InputError(
            f"{name}, row {section.line}: the header's {count.replace('_', ' ')} is "
            f"{stated.lstrip('0') or 0}, but it is followed by "
            f"{counted(section.contracts, 'contract')} in "
            f"{counted(section.contract_records, 'record')}. The file is not whole."
        )
