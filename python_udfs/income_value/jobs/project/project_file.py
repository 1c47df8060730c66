"""income_value.yml: what a project's jobs have in common."""

import os
import re
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from datetime import date, datetime
from pathlib import Path
from typing import Any, TypeVar

from income_value.catalogue.groups import CHECKS
from income_value.catalogue.option import Section
from income_value.catalogue.options import PROJECT_KEYS, USUAL_WAREHOUSE, remembered_by
from income_value.database_uris import DatabaseUri, is_uri
from income_value.errors import InputError
from income_value.feeds.tables.given import file_of
from income_value.feeds.yaml_files import read_yaml_as_text
from income_value.jobs import PROJECT_FILE
from income_value.jobs.project.arrivals import arrived
from income_value.jobs.project.description import Carrier, Job
from income_value.warehouse.history.restatement import is_year_end
from income_value.warehouse.snapshots.writing import Place
from income_value.wording import unknown

Where = TypeVar("Where", bound=Place)

_KEYS = [*PROJECT_KEYS, "carriers", "checks"]
_PATHS = {name: x for name, x in PROJECT_KEYS.items() if x.is_file}
_YES, _NO = ("true", "yes", "on"), ("false", "no", "off", "none")
_CARRIER_KEYS = [x.name for x in fields(Carrier)]
_THRESHOLDS = [x.name.removeprefix("check_") for x in remembered_by(CHECKS)]
# A flag from one side of a pair sets aside the file's keys on the other.
_RIVALS = [
    (["curves"], ["treasury", "spreads_pct", "spread_history"]),
    (["spreads_pct"], ["spread_history"]),
    (["cpi"], ["cpi_rate_pct"]),
    (["mortality_table"], ["mortality_files", "base_year"]),
    (["improvement_scale"], ["scale_files"]),
]
_DATE = re.compile(r"\{date(?::([^}]*))?\}")
_NOT_DELIVERED = re.compile(r"^(\.|~\$|thumbs\.db$)|\.(part|filepart|crdownload|tmp|wal)$", re.I)


@dataclass(frozen=True)
class Project:
    """With no file, a project leaves everything to the flags."""

    path: Path | None = None
    options: Mapping[str, Any] = field(default_factory=dict)  # with patterns as they are written

    def job(self, **flags: Any) -> Job:
        """A valuation's. Flags that are None or empty are not given."""
        given, options = _given(flags), dict(self.options)
        for pair in _RIVALS:
            for ours, theirs in (pair, pair[::-1]):
                if given.keys() & set(ours):
                    options = {key: x for key, x in options.items() if key not in theirs}
        if not Path(USUAL_WAREHOUSE).exists():  # one that is here already stays in use
            options.setdefault("warehouse", Path(USUAL_WAREHOUSE))
        day = Job.of(valuation_date=given.get("valuation_date")).valuation_date
        if day and not is_year_end(day):  # the project's other months have no use for them
            options.pop("retirement_accounts", None)
        located = {
            key: self._located(key, x, day) for key, x in options.items() if key not in given
        }
        job = Job.of(**located, **given)
        # The project's snapshots must never come to show some other warehouse.
        own = self._located("warehouse", options.get("warehouse", Path(USUAL_WAREHOUSE)), day)
        is_own = job.warehouse.resolve() == own.resolve()
        return job if is_own or "snapshot" in given else replace(job, snapshot=())

    def other_job(self, *parts: Section | str, **flags: Any) -> Job:
        """For any other command: the warehouse's keys, these sections and keys, and spellings."""
        wanted = [
            name
            for name, x in PROJECT_KEYS.items()
            if {name, x.section} & {Section.WAREHOUSE, *parts}
        ]
        options = {key: x for key, x in self.options.items() if key in wanted}
        options["carriers"] = {
            name: Carrier(also_spelled=carrier.also_spelled)
            for name, carrier in self.options.get("carriers", {}).items()
        }
        return replace(self, options=options).job(**flags)

    def arrived(self, day: date) -> list[Path]:
        """The files for this very date. A pattern with no {date} in it says nothing of that."""
        options = {key: x for key, x in self.options.items() if key in ("carriers", "inbox")}
        books = replace(self, options=options)
        undated = set(arrived(books.job()))
        dated = (x for x in arrived(books.job(valuation_date=day)) if x not in undated)
        return list(dict.fromkeys(filter(None, map(file_of, dated))))

    def _located(self, key: str, value: Any, day: date | None) -> Any:
        if key == "carriers":
            return {
                name: replace(
                    carrier,
                    files=self._matches(carrier.files, day),
                    mapping=carrier.mapping and self._rooted(carrier.mapping),
                )
                for name, carrier in value.items()
            }
        if key == "snapshot":
            return tuple(map(self._rooted, value))
        if key == "inbox":
            return self._matches(value, day)
        if key not in _PATHS:
            return value
        if _PATHS[key].is_several:  # a plain name that is not there is an error, when it is read
            plain = [self._rooted(_dated(x, day)) for x in value if not _is_wild(x)]
            return (*plain, *self._matches(filter(_is_wild, value), day))
        return self._rooted(_dated(value, day))

    def _matches(self, patterns: Iterable[Place], day: date | None) -> tuple[Place, ...]:
        found, places = [], [_dated(x, day) for x in patterns]
        for pattern in (x.expanduser() for x in places if isinstance(x, Path)):
            root = self._rooted(Path(pattern.anchor))
            found += sorted(root.glob(str(pattern.relative_to(pattern.anchor))))
        usable = (
            x
            for x in found
            if (x.is_file() or _is_parquet_folder(x)) and not _NOT_DELIVERED.search(x.name)
        )
        return (*dict.fromkeys(usable), *(x for x in places if isinstance(x, DatabaseUri)))

    def _rooted(self, path: Where) -> Where | Path:
        folder = self.path.parent if self.path else Path()
        return folder / path.expanduser() if isinstance(path, Path) else path


def find_project(
    path: Path | None = None, notify: Callable[[str], None] = warnings.warn
) -> Project:
    """The file or folder that is named; or else the nearest file, here or above."""
    if path is None:
        files = (folder / PROJECT_FILE for folder in (Path.cwd(), *Path.cwd().parents))
        if not (nearest := next((file for file in files if file.is_file()), None)):
            return Project()
        path = Path(os.path.relpath(nearest))
    path = path / PROJECT_FILE if path.is_dir() else path
    if not path.is_file():
        raise InputError(f"There is no project file at {path}. `income-value init` writes one.")
    document = read_yaml_as_text(path, notify)
    try:
        options = _options(document)
        checked = Job.of(**options)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return Project(
        path, {x.name: getattr(checked, x.name) for x in fields(Job) if x.name in options}
    )


def describe_job(
    as_of: date | str, project: str | os.PathLike[str] | None = None, **options: Any
) -> Job:
    """A job for `run_job`. `options` are the fields of Job, and override the project's file."""
    found = find_project(Path(project)) if project else Project()
    day = as_of.date() if isinstance(as_of, datetime) else as_of
    return found.job(valuation_date=day, **{"described_in": Path.cwd()} | options)


def _given(flags: Mapping[str, Any]) -> dict[str, Any]:
    return {
        name: x
        for name, x in flags.items()
        if x is not None and not (isinstance(x, list | tuple) and not x)
    }


def _options(document: Any) -> dict[str, Any]:
    options = _pairs(document, "the file", _KEYS)
    for name, value in _pairs(options.pop("checks", None), "checks", _THRESHOLDS).items():
        is_names = isinstance(value, list) and all(isinstance(x, str) for x in value)
        options[f"check_{name}"] = " ".join(value) if is_names else value
    # YAML's words for yes and no are read as text, and would be taken for paths.
    for name, word in [(x, str(options[x]).lower()) for x in options.keys() & _PATHS.keys()]:
        if word in _YES or (word in _NO and name == "warehouse"):
            raise InputError(f'{name} must be a path, and not "{options[name]}".')
        if word in _NO:
            del options[name]
    carriers = options.get("carriers", {})
    for name in carriers if isinstance(carriers, dict) else _pairs(carriers, "carriers"):
        carriers[name] = _pairs(carriers[name], f"carriers: {name}", _CARRIER_KEYS)
        _require_paths(f"carriers: {name}: files", carriers[name].get("files", []))
    for name in options.keys() & _PATHS.keys() - {"warehouse"}:
        _require_paths(name, options[name], _PATHS[name].is_several)
        is_undated = _PATHS[name].section is Section.DOCUMENTS or _PATHS[name].is_standing
        if is_undated and _DATE.search(options[name]):
            raise InputError(f"{name} serves every date, so its path takes no {{date}}.")
    return {
        name: _without_percent(x) if name.endswith("_pct") else x for name, x in options.items()
    }


def _pairs(node: Any, place: str, keys: Iterable[str] = ()) -> dict[str, Any]:
    """A key with nothing after it is not given."""
    if node and not isinstance(node, dict):
        raise InputError(f'{place} must hold "key: value" pairs.')
    for key in node or {}:
        if keys and key not in keys:
            raise InputError(unknown(key, f"a key of {place}", keys))
    return {key: x for key, x in (node or {}).items() if x not in ("", "null", "~")}


def _require_paths(key: str, value: Any, may_be_several: bool = True) -> None:
    given = value if may_be_several and isinstance(value, list) else [value]
    for path in (x for x in given if not is_uri(x)):
        if not isinstance(path, str) or not Path(path).name:
            raise InputError(f"{key} must be a path. Put one that starts with {{ or * in quotes.")
        if other := re.search(r"\{.*?\}", _DATE.sub("", path)):
            raise InputError(f"{key}: {other[0]} is not {{date}}, nor one such as {{date:%Y%m}}.")
        if any("**" in part and part != "**" for part in Path(path).parts):
            raise InputError(f"{key}: in {path}, ** can only stand for whole folders.")


def _without_percent(value: Any) -> Any:
    if isinstance(value, list):
        return [_without_percent(x) for x in value]
    return value.removesuffix("%") if isinstance(value, str) else value


def _dated(pattern: Place, day: date | None) -> Place:
    def filled(text: str) -> str:
        return _DATE.sub(lambda x: day.strftime(x[1] or "%Y-%m-%d"), text) if day else text

    if isinstance(pattern, Path):
        return Path(filled(str(pattern)))
    table, query = (x and filled(x) for x in (pattern.table, pattern.query))
    return replace(pattern, uri=filled(pattern.uri), table=table, query=query)


def _is_wild(pattern: Place) -> bool:
    return isinstance(pattern, Path) and any(mark in str(pattern) for mark in "*?[")


def _is_parquet_folder(path: Path) -> bool:
    return path.is_dir() and (path.suffix == ".parquet" or (path / "_SUCCESS").exists())
