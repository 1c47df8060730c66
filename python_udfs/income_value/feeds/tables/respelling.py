"""Turns a source's cells into plainly spelled text: blanks, codes, dates and numbers."""

from collections.abc import Collection, Mapping, Sequence

import pyarrow as pa
import pyarrow.compute as pc

from income_value.catalogue.column import DATE_KINDS, NUMBER_KINDS, Column, Kind
from income_value.feeds.tables.cells import (
    FAULT_MARK,
    RECORD_FAULT,
    ROW,
    ROW_FAULT,
    Source,
    replaced,
    respell,
    stored_bytes,
)
from income_value.feeds.tables.columns import header_key
from income_value.feeds.tables.combined_codes import CombinedCodes, column_for
from income_value.feeds.tables.conventions import Conventions
from income_value.feeds.tables.dates import ISO_DATE, spell_date
from income_value.feeds.tables.mapping import CarrierMapping
from income_value.feeds.tables.numbers import PLAIN_NUMBER, spell_number

_DATABASE_NULLS = ["NULL", "null", "Null", "(null)", r"\N"]
_STATISTICAL_NULLS = [".", "NA", "NaN", "nan", "NaT", "<NA>"]  # SAS, R and pandas
_NOT_APPLICABLE = ["N/A", "n/a", "-"]
# Python's None may be a code, which the models settle. A key is only blank if a database says so.
_NULL_WORDS_OF = {
    Kind.TEXT: [*_DATABASE_NULLS, *_STATISTICAL_NULLS, "None"],
    Kind.CODE: [*_DATABASE_NULLS, *_STATISTICAL_NULLS, *_NOT_APPLICABLE],
}
NULL_WORDS = [*_NULL_WORDS_OF[Kind.CODE], "None"]
_MAY_BE_INITIALS = ("advisor_id", "household_id", "owner_id")
_KEYS = ("contract_id", "carrier", "product_code")


def respelled(
    batch: pa.Table,
    source: Source,
    columns: Sequence[Column],
    mapping: CarrierMapping,
    conventions: Conventions,
) -> pa.Table:
    spelled, record_faults = {}, _cells_or_nulls(batch, RECORD_FAULT)
    combined, coded = [], {x.name for x in columns if x.kind is Kind.CODE}
    for theirs, terms in mapping.combined_codes.items():
        combined.append(CombinedCodes(theirs, _as_sent(batch, column_for(theirs), terms), terms))
        # A column that is also one of our coded ones has its other codes judged there.
        if not coded & {*mapping.renames[header_key(theirs)]}:
            record_faults = pc.coalesce(record_faults, combined[-1].faults())
    for column in columns:
        cells = _as_sent(batch, column, codes := mapping.codes.get(column.name, {}))
        if codes:
            cells = _translated(cells, codes, getattr(source, "broader_names", {}))
        if speller := mapping.formats.get(column.name):
            cells = respell(cells, "^$", speller)
        for each in combined:
            cells = each.applied_to(column.name, cells)
        if default := mapping.defaults.get(column.name):
            cells = cells.fill_null(default)
        if column.kind is Kind.TEXT and FAULT_MARK.encode() in stored_bytes(cells):
            # The models keep no fault beside a text, so the row takes it.
            is_faulty = pc.starts_with(cells, FAULT_MARK)
            cause = pc.utf8_replace_slice(cells, 0, 1, f"{column.name} ")
            record_faults = pc.coalesce(record_faults, pc.if_else(is_faulty, cause, None))
            cells = pc.if_else(is_faulty, None, cells)
        spelled[column.name] = _plainly_spelled(cells, column.kind, conventions)

    _note_initials(batch, source, mapping)
    name, at = next(iter(source.header.positions.items()))
    repeats_header = pc.equal(batch[name], source.header.cells[at].strip()).fill_null(False)
    row_faults = pc.if_else(repeats_header, "the row repeats the header", batch[ROW_FAULT])
    return pa.table(spelled | {ROW: batch[ROW], ROW_FAULT: row_faults, RECORD_FAULT: record_faults})


def _note_initials(batch: pa.Table, source: Source, mapping: CarrierMapping) -> None:
    """NA is R's word for a blank, but where no other column has it, it may be someone's id."""
    has_na = [
        x for x in source.header.positions if b"NA" in stored_bytes(_cells_or_nulls(batch, x))
    ]
    has_na = [x for x in has_na if pc.any(pc.equal(batch[x], "NA")).as_py()]
    if set(has_na) <= set(_MAY_BE_INITIALS):
        for name in (x for x in has_na if "NA" not in mapping.codes.get(x, {})):
            notice = (
                f'The {name} "NA" is read as blank. If it is an id, keep it with a mapping that '
                f"has codes: {{{name}: {{NA: NA}}}}"
            )
            source.notices += [notice] * (notice not in source.notices)


def _cells_or_nulls(batch: pa.Table, name: str) -> pa.Array:
    if name in batch.column_names:
        return batch[name].combine_chunks()
    return pa.nulls(batch.num_rows, pa.string())


def _as_sent(batch: pa.Table, column: Column, meant: Collection[str]) -> pa.Array:
    cells = _without_null_words(_cells_or_nulls(batch, column.name), column, meant)
    return _without_empty_decimals(cells) if column.kind in (Kind.TEXT, Kind.CODE) else cells


def _without_null_words(cells: pa.Array, column: Column, meant: Collection[str]) -> pa.Array:
    """A word that the mapping gives a meaning is left to it."""
    if cells.null_count == len(cells):
        return cells
    words = _DATABASE_NULLS if column.name in _KEYS else _NULL_WORDS_OF.get(column.kind, NULL_WORDS)
    is_null_word = pc.is_in(cells, pa.array([x for x in words if x not in meant], pa.string()))
    return pc.if_else(is_null_word, None, cells) if is_null_word.true_count else cells


def _without_empty_decimals(cells: pa.Array) -> pa.Array:
    """pandas writes a column of whole numbers as 123.0 once one is missing."""
    if b".0" not in stored_bytes(cells):
        return cells
    if not pc.all(pc.match_substring_regex(cells, r"^\d+\.0+$")).as_py():
        return cells
    return pc.replace_substring_regex(cells, r"\.0+$", "")


def _translated(cells: pa.Array, codes: Mapping[str, str], broader: Mapping[str, str]) -> pa.Array:
    """A name with no code of its own takes that of its `broader` name."""
    by_key = {theirs.strip().upper(): ours for theirs, ours in codes.items()}
    inherited = {
        x.upper(): by_key[wide.upper()] for x, wide in broader.items() if wide.upper() in by_key
    }
    by_key = inherited | by_key
    positions = pc.index_in(pc.utf8_upper(cells), pa.array(list(by_key), pa.string()))
    return replaced(cells, positions, [code or None for code in by_key.values()])


def _plainly_spelled(cells: pa.Array, kind: Kind, conventions: Conventions) -> pa.Array:
    if cells.null_count == len(cells):
        return cells
    if kind in DATE_KINDS:
        is_recent = kind is Kind.RECENT_DATE
        return respell(cells, ISO_DATE, lambda x: spell_date(x, conventions.date_order, is_recent))
    if kind in NUMBER_KINDS:
        return respell(
            cells, PLAIN_NUMBER, lambda x: spell_number(x, kind, conventions.decimal_marks)
        )
    if kind is not Kind.TEXT:
        return cells
    written = stored_bytes(cells)
    if b"\xa0" in written:
        cells = pc.replace_substring(cells, "\xa0", " ")  # or one distributor would become two
    if b"=" in written:
        # ="00123" is how a CSV keeps its leading zeros from Excel.
        return pc.replace_substring_regex(cells, r'^="([^"]*)"$', r"\1")
    return cells
