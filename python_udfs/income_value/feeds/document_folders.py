"""A folder of documents, with a folder in it for each distributor: their names, and which are ours.

Each of those has a hidden record of the checksums of what was written there. No mark inside a file
would do, since an editor keeps it.
"""

import glob
import hashlib
import os
import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from income_value.errors import InputError
from income_value.feeds.distributor_files import UNASSIGNED, file_stems
from income_value.feeds.outputs import clear_partials, other_than, replacing
from income_value.feeds.permissions import give_access

_RESERVED = re.compile(r"CON|PRN|AUX|NUL|(COM|LPT)\d", re.IGNORECASE)  # by Windows, for devices


@dataclass(frozen=True)
class DocumentFolder:
    root: Path
    prefix: str  # of this batch's PDFs, such as statement_2025-12-31
    # All of every distributor's, so that names do not vary.
    households: Mapping[str, Collection[str]]
    tables: Collection[str] = ()  # the names of the batch's other files
    _records: dict[Path, set[bytes]] = field(default_factory=dict, init=False)

    def folders(self) -> dict[str, Path]:
        stems = file_stems([None if x == UNASSIGNED else x for x in self.households])
        stems = {x: stem + "_" * bool(_RESERVED.fullmatch(stem)) for x, stem in stems.items()}
        return {distributor or UNASSIGNED: self.root / stem for distributor, stem in stems.items()}

    def pdfs(self) -> dict[tuple[str, str], Path]:
        """By distributor and household."""
        return {
            (distributor, household): folder / f"{self.prefix}_{stem}.pdf"
            for distributor, folder in self.folders().items()
            for household, stem in _household_stems(self.households[distributor]).items()
        }

    def require_ours(self, paths: Collection[Path]) -> None:
        if theirs := [x for x in paths if os.path.lexists(x) and not self._is_ours(x)]:
            others = f" The same goes for {len(theirs) - 1:,} more, such as {theirs[-1]}." * (
                len(theirs) > 1
            )
            raise InputError(
                f"{theirs[0]} is there already, and is not as we wrote it. Move it, or name "
                f"another folder.{others}"
            )

    @contextmanager
    def writing(self, path: Path) -> Iterator[Path]:
        """A file is recorded before it appears, so that a run cut short can be run again."""
        with replacing(path) as partial:
            yield partial
            self.require_ours([path])  # again, since a batch takes minutes
            entry, entries = _entry(path.name, partial), self._entries(path)
            if entry not in entries:
                with self._record_of(path).open("ab") as record:
                    if not entries:  # it names the households
                        give_access(self._record_of(path))
                    record.write(entry + b"\n")
                entries.add(entry)

    def stale(self, current: Collection[Path], distributor: str | None) -> list[Path]:
        """Our other files of this batch, such as that of a household which has moved."""
        folder = glob.escape(self.folders()[distributor].name) if distributor else "*"
        for record in self.root.glob(f"{folder}/.*.sha256"):
            clear_partials(record.parent)
        found = (
            path
            for name in (f"{self.prefix}_*.pdf", *self.tables)
            for path in sorted(self.root.glob(f"{folder}/{name}"))
            if path not in current and self._is_ours(path)
        )
        return other_than(found, current)

    def _is_ours(self, path: Path) -> bool:
        try:
            is_plain = path.is_file() and not path.is_symlink()
            return is_plain and any(
                _entry(name, path) in self._entries(path) for name in _names_of(path)
            )
        except OSError as error:
            raise InputError(f"{error.filename} cannot be read: {error.strerror}.") from error

    def _record_of(self, path: Path) -> Path:
        return path.with_name(f".{self.prefix}.sha256")

    def _entries(self, path: Path) -> set[bytes]:
        if (record := self._record_of(path)) not in self._records:
            self._records[record] = set(record.read_bytes().splitlines() if record.exists() else [])
        return self._records[record]


def _names_of(path: Path) -> Iterator[str]:
    """On a disk that ignores case, it may have been written under another spelling."""
    yield path.name
    yield from (
        x.name
        for x in path.parent.iterdir()
        if x.name.lower() == path.name.lower() and x.samefile(path)
    )


def _entry(name: str, content: Path) -> bytes:
    """With the name, since a copy under another is the user's."""
    return hashlib.sha256(content.read_bytes()).hexdigest().encode() + b"  " + os.fsencode(name)


def _household_stems(ids: Collection[str]) -> dict[str, str]:
    """An id that a file name cannot hold, or that is another but for case, gets a hash."""
    folded = Counter(x.lower() for x in ids)
    plain = {x: re.sub(r"[^A-Za-z0-9-]+", "_", x)[:60] for x in ids}
    return {
        x: x
        if plain[x] == x and folded[x.lower()] == 1
        else f"{plain[x]}.{hashlib.sha256(x.encode()).hexdigest()[:10]}"
        for x in ids
    }
