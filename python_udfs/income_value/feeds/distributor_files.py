"""A folder with a file for each distributor: their names, and which files in it are ours."""

import csv
import hashlib
import re
from collections import Counter
from collections.abc import Collection, Iterator
from datetime import date
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet

from income_value.errors import InputError

UNASSIGNED = "unassigned"  # as the marts name a distributor or an advisor that is not given
_LONGEST_STEM = 80
_FIRST_COLUMNS = ["valuation_date", "carrier", "contract_id", "income_value", "value_qualifier"]
_RUN_ID = re.compile(r"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}")  # as much of it as POV has room for


def file_stems(distributors: Collection[str | None]) -> dict[str | None, str]:
    """No stem can ever be another distributor's. Names that differ only in case are one's, but a
    file system may take their files for one, so where they meet both are marked."""
    folded = Counter(_stem(name).lower() for name in distributors)
    return {x: _stem(x, is_marked=folded[_stem(x).lower()] > 1) for x in distributors}


def _stem(name: str | None, is_marked: bool = False) -> str:
    """Plain words keep their spelling. A stem that loses some of its name gets a hash."""
    if name is None:
        return UNASSIGNED
    plain = _plain(name)
    if plain.replace("_", " ") == name and plain.lower() != UNASSIGNED and not is_marked:
        return plain
    return f"{plain}-{hashlib.sha256(name.encode()).hexdigest()[:10]}"


def _plain(name: str | None) -> str:
    return re.sub(r"[^A-Za-z0-9]+", "_", name or UNASSIGNED).strip("_")[:_LONGEST_STEM] or "firm"


def stale_files(
    folder: Path, day: date, written: Collection[Path], run_ids: Collection[str]
) -> Iterator[Path]:
    """Our earlier files of this date, except those in another format that are still right."""
    stems, endings = {x.stem for x in written}, {x.suffix for x in written}
    for path in sorted(folder.glob(f"*_{day}.*")):
        if path not in written and (run_id := _run_of(path, day)):
            is_current = path.stem in stems and any(x.startswith(run_id) for x in run_ids)
            if path.suffix in endings or not is_current:
                yield path


def require_ours(path: Path, day: date) -> None:
    if path.exists() and not _run_of(path, day):
        raise InputError(
            f"{path} is there already, and is not an export. Move it, or name another folder."
        )


def _run_of(path: Path, day: date) -> str | None:
    """The run of its first value, if it is an export under the name that we gave it."""
    try:
        if path.suffix == ".pov":
            with path.open(encoding="ascii") as file:
                found = _RUN_ID.search(file.readline(2_000))
            return found[0] if found else None
        row = _first_row(path)
    except (OSError, ValueError, StopIteration, csv.Error, pa.ArrowException):
        return None
    distributor = row.get("distributor") or None
    # Format 1 numbered the names that clashed.
    name = re.fullmatch(rf"{_plain(distributor)}(_\d+|-[0-9a-f]{{10}})?_{day}", path.stem)
    return row.get("run_id") if name and list(row)[:5] == _FIRST_COLUMNS else None


def _first_row(path: Path) -> dict[str, str | None]:
    if path.suffix == ".parquet":
        with pa.parquet.ParquetFile(path) as file:
            return dict(next(file.iter_batches(1)).to_pylist()[0])
    if path.suffix == ".xlsx":
        from income_value.feeds.tables.workbooks import sheet_names, sheet_rows  # slow to import

        rows = sheet_rows(path, next(iter(sheet_names(path, None))))
        return {name or "": cell for name, cell in zip(next(rows), next(rows), strict=False)}
    if path.suffix == ".csv":
        with path.open(encoding="utf-8", newline="") as file:
            return next(csv.DictReader(file))
    return {}
