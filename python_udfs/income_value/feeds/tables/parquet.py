"""Parquet, as a file or as the folder that Spark writes, as a source of cells."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import unquote

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet

from income_value.errors import InputError
from income_value.feeds.tables.cells import BATCH_ROWS
from income_value.feeds.tables.columns import HeaderMatcher, MissingHeaderError
from income_value.feeds.tables.formats import parquet_parts
from income_value.feeds.tables.text_files import LONGEST_LINE, require_modest
from income_value.feeds.tables.typed_cells import as_cells

_NO_PARTITION = "__HIVE_DEFAULT_PARTITION__"
_BATCH_BYTES = 500 * 10**6


class ParquetSource:
    prefers_decimal_point = True

    def __init__(self, path: Path, matcher: HeaderMatcher) -> None:
        self.path, self._parts = path, parquet_parts(path)
        self._stored_size = sum(part.stat().st_size for part in self._parts)
        self.notices: list[str] = []
        names: list[str] = []
        least_size = 0
        for part in self._parts:
            with _faults_named(part):
                about = pa.parquet.read_metadata(part)
                own = about.schema.to_arrow_schema().names
            groups = map(about.row_group, range(about.num_row_groups))
            least_size += max(sum(x.total_byte_size for x in groups), about.num_rows * len(own))
            names += [x for x in (*own, *self._partitions(part).keys() - own) if x not in names]
        require_modest(path, least_size, self._stored_size)
        try:
            self.header = matcher.find(str(path), [(1, names)])
        except MissingHeaderError as error:
            if not names or not all(name.upper().startswith(("_COL_", "_C")) for name in names):
                raise
            raise InputError(
                f"{path} has no column names, only {names[0]} and so on. Write it again with them "
                "(in Snowflake, HEADER = TRUE), or name them in a mapping."
            ) from error

    def batches(self) -> Iterator[pa.Table]:
        names = {ours: self.header.cells[at] for ours, at in self.header.positions.items()}
        rows_done = size = 0
        for part in self._parts:
            partitions = self._partitions(part)
            with _faults_named(part):
                for batch in _batches(part, list(dict.fromkeys(names.values()))):
                    size += sum(_text_size(part, name, batch[name]) for name in batch.column_names)
                    require_modest(self.path, size, self._stored_size)
                    columns = {
                        ours: batch[theirs]
                        if theirs in batch.column_names
                        else pa.repeat(pa.scalar(partitions.get(theirs), pa.string()), len(batch))
                        for ours, theirs in names.items()
                    }
                    yield as_cells(str(self.path), columns, rows_done)
                    rows_done += batch.num_rows

    def _partitions(self, part: Path) -> dict[str, str | None]:
        """Folders such as state=TX. Their values stay text, so that 007 is not 7."""
        pairs = (unquote(name).partition("=") for name in part.relative_to(self.path).parts[:-1])
        return {key: None if x == _NO_PARTITION else x for key, equals, x in pairs if equals}


def _batches(part: Path, wanted: list[str]) -> Iterator[pa.RecordBatch]:
    """Text stays as its dictionary, so that its size is known before it takes any memory."""
    about = pa.parquet.read_metadata(part)
    schema = about.schema.to_arrow_schema()
    wanted = [name for name in wanted if name in schema.names]
    if nested := next((x for x in schema if x.name in wanted and pa.types.is_nested(x.type)), None):
        raise InputError(
            f"{part}, column {nested.name}: values of type {nested.type} cannot be read."
        )
    groups = map(about.row_group, range(about.num_row_groups))
    chunks = [group.column(at) for group in groups for at in range(about.num_columns)]
    by_delta = [x for x in chunks if any(name.endswith("BYTE_ARRAY") for name in x.encodings)]
    as_dictionary = {x.path_in_schema for x in chunks if x.has_dictionary_page}
    as_dictionary -= {x.path_in_schema for x in by_delta}
    # A value that is stored as the difference from the last may be as long as its whole chunk.
    longest = max((x.total_uncompressed_size for x in by_delta), default=1)
    with pa.parquet.ParquetFile(
        part,
        read_dictionary=[x.name for x in schema if x.name in as_dictionary and _is_text(x.type)],
        coerce_int96_timestamp_unit="ms",  # as nanoseconds, 9999-12-31 would wrap round
    ) as file:
        yield from file.iter_batches(
            min(max(_BATCH_BYTES // longest, 64), BATCH_ROWS), columns=wanted
        )


def _is_text(kind: pa.DataType) -> bool:
    return kind in (pa.string(), pa.large_string(), pa.binary(), pa.large_binary())


def _text_size(part: Path, name: str, column: pa.Array) -> int:
    is_dictionary = pa.types.is_dictionary(column.type)
    values = column.dictionary if is_dictionary else column
    if not _is_text(values.type):
        return 0
    lengths = pc.binary_length(values)
    if (pc.max(lengths).as_py() or 0) > LONGEST_LINE:
        raise InputError(
            f"{part}, column {name}: a cell has more than {LONGEST_LINE:,} characters."
        )
    return int(pc.sum(lengths.take(column.indices) if is_dictionary else lengths).as_py() or 0)


@contextmanager
def _faults_named(part: Path) -> Iterator[None]:
    try:
        yield
    except (pa.ArrowException, OSError) as error:
        raise InputError(f"{part} is a damaged or incomplete Parquet file: {error}") from error
