"""Opens a table in any supported format and gives its rows as plainly spelled text."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Protocol

import pyarrow as pa

from income_value.catalogue.column import Column
from income_value.catalogue.columns import OWN_COLUMNS
from income_value.database_uris import DatabaseUri
from income_value.errors import InputError
from income_value.feeds.tables.archives import unpack
from income_value.feeds.tables.cells import Source
from income_value.feeds.tables.columns import SUSPECT, Header, HeaderMatcher, header_key
from income_value.feeds.tables.combined_codes import column_for
from income_value.feeds.tables.conventions import Conventions
from income_value.feeds.tables.databases import DatabaseSource, opened
from income_value.feeds.tables.dates import DateOrder
from income_value.feeds.tables.delimited import DelimitedSource
from income_value.feeds.tables.fixed_width import FixedWidth, FixedWidthSource
from income_value.feeds.tables.footers import Footers
from income_value.feeds.tables.formats import file_format as file_format
from income_value.feeds.tables.given import (
    DatabaseTable,
    HeldTable,
    TableLike,
    table_input,
    with_reading,
)
from income_value.feeds.tables.given import TableInput as TableInput
from income_value.feeds.tables.mapping import CarrierMapping
from income_value.feeds.tables.own_columns import as_json, columns_for
from income_value.feeds.tables.parquet import ParquetSource
from income_value.feeds.tables.respelling import respelled
from income_value.feeds.tables.servers import fetched
from income_value.feeds.tables.spoilt_ids import SpoiltIds
from income_value.feeds.tables.text_files import copy_as_utf8, opening_text
from income_value.feeds.tables.typed_tables import ArrowSource, FrameSource, RowsSource
from income_value.feeds.tables.xml_files import feed_rows
from income_value.feeds.yaml_files import as_yaml
from income_value.wording import WARNING, first_few


def _say_nothing(notice: str) -> None: ...


@dataclass(frozen=True)
class ReadOptions:
    mapping: CarrierMapping = field(default_factory=CarrierMapping)
    date_order: DateOrder | None = None
    sheet: str | None = None
    scratch_dir: Path | None = None  # for a text file's UTF-8 copy; else the system's
    notify: Callable[[str], None] = _say_nothing
    own_columns: Sequence[str] = ()  # the user's, to pass through where a table has a place
    spare_columns: Sequence[str] = ()  # that the file may have, and that need no note
    encoding: str | None = None  # of a text file
    is_strict: bool = False  # an ignored column that may change a figure refuses the table
    unsupported: Mapping[str, str] = field(default_factory=dict)  # as for `HeaderMatcher`
    spoilt_ids_in: Collection[str] = ()  # the columns where such an id does not refuse the table
    is_trial: bool = False  # of a mapping: a column that the header lacks is only blank


class FixedLayout(Protocol):
    """Records of one length, which a text file may hold in place of a delimited table."""

    @property
    def record_length(self) -> int: ...

    def recognises(self, opening_text: str) -> bool: ...

    def source(self, name: str, utf8_copy: Path) -> Source: ...


def read_table(
    table: TableLike,
    columns: Sequence[Column],
    options: ReadOptions,
    fixed_layout: FixedLayout | None = None,
) -> Iterator[pa.Table]:
    """Batches with a text column for each of `columns`, `ROW` and the two kinds of fault."""
    table = table_input(table)
    name = str(table)
    own = columns_for(options.own_columns if OWN_COLUMNS in (x.name for x in columns) else ())
    columns = [*columns, *own.values()]
    mapping = options.mapping
    sought = [*columns, *map(column_for, mapping.combined_codes)]
    defaulted = {*mapping.supplied, *(x.name for x in columns if options.is_trial)}
    matcher = HeaderMatcher(sought, mapping.renames, defaulted, options.unsupported)
    with open_source(table, matcher, options, fixed_layout) as source:
        unstated = [x for x in columns if x.name not in mapping.formats]
        conventions = Conventions(name, source, unstated, options.date_order)
        footers = Footers(sought, source.header)
        spoilt, filled = SpoiltIds(name, columns, options.spoilt_ids_in), set[str]()
        for rows in footers.without(source.batches()):
            filled.update(x for x in rows.column_names if rows[x].null_count < len(rows))
            spelled = respelled(rows, source, columns, mapping, conventions)
            yield _folded(spoilt.check(spelled), own)
    for notice in (*source.notices, *footers.notices(name), *spoilt.notices()):
        options.notify(notice)
    _report_ignored(name, source.header, matcher, filled, options)


def _report_ignored(
    name: str, header: Header, matcher: HeaderMatcher, filled: Collection[str], options: ReadOptions
) -> None:
    undecided = [x for x in header.ignored if header_key(x) not in matcher.renames]
    if ignored := [x for x in undecided if x not in options.spare_columns]:
        guesses = matcher.near_misses(header)
        named = (f"{x} (is it {guesses[x]}?)" if x in guesses else x for x in ignored)
        options.notify(f"{name}: ignored columns: {', '.join(named)}.")
        if path := options.mapping.path:
            ours = {x: next(iter(matcher.meant_by(x, header)), "") for x in ignored}
            lines = [f"`{as_yaml(theirs)}:{x and f' {x}'}`" for theirs, x in ours.items()]
            options.notify(
                f"{path} does not name them. Under its `columns`, add {first_few(lines)}. A line "
                "with nothing after its colon ignores the column."
            )
    for suspect, at in header.positions.items():
        cell, meant = header.cells[at].strip(), suspect.removeprefix(SUSPECT)
        if suspect != meant and suspect in filled and cell not in options.spare_columns:
            problem = (
                f'{name}: the column "{cell}" seems to be {meant}, which is not supported, so the '
                "figures would be wrong. Remove the column."
                if meant in options.unsupported
                else f'{name}: the column "{cell}" is ignored, but seems to be {meant}, which '
                f"would change the figures. Name it {meant}, or else remove it."
            )
            if options.is_strict:
                raise InputError(problem)
            options.notify(WARNING + problem)


def table_name(table: TableLike) -> str:
    return str(table) if isinstance(table, TableInput) else type(table).__name__


@contextmanager
def open_source(
    table: TableInput,
    matcher: HeaderMatcher,
    options: ReadOptions,
    fixed_layout: FixedLayout | None = None,
) -> Iterator[Source]:
    if isinstance(table, Path):
        table, stated = with_reading(table)
        options = replace(options, sheet=stated.get("sheet", options.sheet))
        options = replace(options, encoding=stated.get("encoding", options.encoding))
    if isinstance(table, HeldTable):
        source_of = ArrowSource if isinstance(table.rows, pa.Table) else FrameSource
        yield source_of(table.name, table.rows, matcher)
    elif isinstance(table, DatabaseUri):
        with fetched(table, matcher, options.scratch_dir) as server_source:
            yield server_source
    elif isinstance(table, DatabaseTable):
        with opened(table.path, options.scratch_dir) as connection:
            yield DatabaseSource(table, connection, matcher)
    elif (kind := file_format(table)) == "parquet":
        yield ParquetSource(table, matcher)
    elif kind == "database":
        with open_source(DatabaseTable(table), matcher, options, fixed_layout) as source:
            yield source
    elif kind == "xml":
        yield RowsSource(str(table), feed_rows(table), matcher)
    elif kind == "archive":
        with (
            _unpacked(table, options) as inner,
            open_source(inner, matcher, options, fixed_layout) as source,
        ):
            yield source
            source.notices[:] = [x.replace(str(inner), str(table)) for x in source.notices]
    elif kind == "workbook":
        from income_value.feeds.tables.workbooks import WorkbookSource  # slow to import

        yield WorkbookSource(table, matcher, options.sheet)
    else:
        with TemporaryDirectory(dir=options.scratch_dir) as folder:
            copy = Path(folder) / "utf8"
            yield _text_source(table, copy, matcher, options, fixed_layout)


def _text_source(
    path: Path,
    copy: Path,
    matcher: HeaderMatcher,
    options: ReadOptions,
    fixed_layout: FixedLayout | None,
) -> Source:
    opening, stated = opening_text(path), options.mapping.fixed_width
    layout = stated or (fixed_layout if fixed_layout and fixed_layout.recognises(opening) else None)
    # A mainframe sends its records end to end, with nothing between them.
    wrap_at = layout.record_length if layout and "\n" not in opening.strip() else None
    notices = copy_as_utf8(path, copy, wrap_at or 0, options.encoding)
    source: Source
    if isinstance(layout, FixedWidth):
        source = FixedWidthSource(str(path), copy, layout, matcher)
    else:
        source = (
            layout.source(str(path), copy) if layout else DelimitedSource(str(path), copy, matcher)
        )
    source.notices.extend(notices)
    return source


@contextmanager
def _unpacked(archive: Path, options: ReadOptions) -> Iterator[Path]:
    """What goes wrong with its content is said of the archive, which is what the user has."""
    with TemporaryDirectory(dir=options.scratch_dir) as folder:
        inner = unpack(archive, Path(folder))
        try:
            if file_format(inner) == "archive":
                raise InputError(f"{archive} holds another archive. Unpack it first.")
            yield inner
        except InputError as error:
            raise type(error)(str(error).replace(str(inner), str(archive))) from None


def _folded(batch: pa.Table, own: dict[str, Column]) -> pa.Table:
    if not own:
        return batch
    cells = as_json({name: batch[column.name] for name, column in own.items()})
    batch = batch.set_column(batch.column_names.index(OWN_COLUMNS), OWN_COLUMNS, cells)
    return batch.drop_columns([column.name for column in own.values()])
