"""A snapshot as a folder of Parquet, with a manifest."""

import json
import shutil
from dataclasses import asdict
from datetime import date
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection
from pydantic import TypeAdapter
from pydantic_core import to_json

from income_value.errors import InputError
from income_value.feeds.permissions import give_access
from income_value.warehouse.landing import sha256_of
from income_value.warehouse.marts import Mart
from income_value.warehouse.snapshots.contents import Origin, marts_in
from income_value.warehouse.snapshots.swapping import swap_in
from income_value.warehouse.sql import identifier, literal

MANIFEST = "manifest.json"
_KIND = "income-value snapshot"
_MANIFEST_VERSION = 1
_DATE = "valuation_date"
_NO_DATE = "__HIVE_DEFAULT_PARTITION__"
_DESKTOP_FILES = (".DS_Store", "Thumbs.db", "desktop.ini")
_CONTROL_COLUMN = "income_value"


def write(warehouse: DuckDBPyConnection, folder: Path, origin: Origin) -> dict[str, int]:
    """Returns each mart's row count."""
    folder.mkdir()
    marts = {mart.name: _write_mart(warehouse, mart, folder) for mart in marts_in(warehouse)}
    about = {"kind": _KIND, "manifest_version": _MANIFEST_VERSION, **asdict(origin)}
    (folder / MANIFEST).write_bytes(to_json(about | {"marts": marts}, indent=2) + b"\n")
    return {name: mart["row_count"] for name, mart in marts.items()}


def _write_mart(warehouse: DuckDBPyConnection, mart: Mart, folder: Path) -> dict[str, Any]:
    """Returns its entry in the manifest."""
    table = f"marts.{identifier(mart.name)}"
    rows = warehouse.sql(f"from {table}")
    types = dict(zip(rows.columns, map(str, rows.types), strict=True))
    dates: list[date | None] = []
    if _DATE in types:
        dates = [day for (day,) in rows.select(_DATE).distinct().order(_DATE).fetchall()]
    files = []
    for day in dates:
        # BigQuery and Arrow refuse a column that is both in a file and in its folder's name.
        of_day = f"{_DATE} = {literal(day)}" if day else f"{_DATE} is null"
        query = f"select * exclude ({_DATE}) from {table} where {of_day}"
        place = Path(mart.name, f"{_DATE}={day or _NO_DATE}")
        files.append(_write_file(warehouse, query, folder, place) | {_DATE: day})
    files = files or [_write_file(warehouse, f"from {table}", folder, Path(mart.name))]

    control_total = None
    if types.get(_CONTROL_COLUMN, "").startswith("DECIMAL"):
        [(total,)] = rows.aggregate(f"coalesce(sum({_CONTROL_COLUMN}), 0)").fetchall()
        control_total = {"column": _CONTROL_COLUMN, "sum": total}
    return {
        "description": mart.description,
        "columns": [
            {"name": name, "type": kind, "description": mart.column_descriptions.get(name)}
            for name, kind in types.items()
        ],
        "partitioned_by": _DATE if dates else None,
        "row_count": sum(file["row_count"] for file in files),
        "control_total": control_total,
        "files": files,
    }


def _write_file(
    warehouse: DuckDBPyConnection, query: str, folder: Path, place: Path
) -> dict[str, Any]:
    """Named by its content, so that a slow reader cannot take a newer file for one it listed."""
    (folder / place).mkdir(parents=True)
    unnamed = folder / place / "part.parquet"
    copying = warehouse.execute(f"copy ({query}) to {literal(unnamed)} (format parquet)")
    [(row_count,)] = copying.fetchall()
    sha256 = sha256_of(unnamed)
    path = unnamed.rename(unnamed.with_stem(f"part-{sha256[:16]}"))
    return {
        "path": path.relative_to(folder).as_posix(),
        "row_count": row_count,
        "size_bytes": path.stat().st_size,
        "sha256": sha256,
    }


def require_replaceable(out: Path) -> None:
    """Only an empty folder is, or one that holds nothing but an earlier snapshot's files."""
    if not out.exists() or (out.is_dir() and all(map(_is_the_desktops, out.iterdir()))):
        return
    hashes = _hashes_in_manifest(out)
    folders = {parent for path in hashes for parent in path.parents}
    for path in sorted(out.rglob("*")):
        if path.is_symlink():
            is_ours = False
        elif path.is_dir():
            is_ours = path in folders
        else:
            is_ours = path == out / MANIFEST or (path in hashes and sha256_of(path) == hashes[path])
        if not (is_ours or _is_the_desktops(path)):
            raise InputError(
                f"{path} is not as a snapshot wrote it, so {out} is left alone. Move it elsewhere."
            )


def _hashes_in_manifest(out: Path) -> dict[Path, str]:
    not_ours = InputError(f"{out} is neither a snapshot nor an empty folder, and is left alone.")
    try:
        manifest = json.loads((out / MANIFEST).read_bytes())
        kind, marts = manifest["kind"], manifest["marts"].values()
        hashes = {out / file["path"]: file["sha256"] for mart in marts for file in mart["files"]}
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        raise not_ours from None
    if kind != _KIND:
        raise not_ours
    return hashes


def put_in_place(fresh: Path, out: Path) -> None:
    for path in (fresh, *fresh.rglob("*")):
        earlier = out / path.relative_to(fresh)
        # A file's name changes with its content, so a new one takes after the manifest.
        give_access(
            path, earlier if earlier.exists() else out / MANIFEST if path.is_file() else out
        )
    if not out.exists():
        fresh.rename(out)
        return
    for path in filter(_is_the_desktops, out.rglob("*")):
        if (kept := fresh / path.relative_to(out)).parent.is_dir():
            shutil.copy2(path, kept)
    swap_in(fresh, out)


def origin_in(out: Path) -> Origin:
    return TypeAdapter(Origin).validate_json((out / MANIFEST).read_bytes())


def _is_the_desktops(path: Path) -> bool:
    """macOS and Windows leave these in any folder that someone looks at."""
    return path.is_file() and (path.name in _DESKTOP_FILES or path.name.startswith("._"))
