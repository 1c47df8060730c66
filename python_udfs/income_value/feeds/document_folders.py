"""A folder of documents, with a folder in it for each firm: their names, and which are ours."""

import glob
import hashlib
import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from income_value.errors import InputError
from income_value.feeds.firm_files import UNASSIGNED, file_stems

PDF_KEYWORD = "made-by-income-value"


@dataclass(frozen=True)
class DocumentFolder:
    root: Path
    prefix: str  # of this batch's PDFs, such as statement_2025-12-31
    households: Mapping[str, Collection[str]]  # all of every firm's, so that names do not vary
    tables: Mapping[str, Sequence[str]] = field(default_factory=dict)  # columns, by file name

    def folders(self) -> dict[str, Path]:
        stems = file_stems([None if x == UNASSIGNED else x for x in self.households])
        return {firm or UNASSIGNED: self.root / stem for firm, stem in stems.items()}

    def pdfs(self) -> dict[tuple[str, str], Path]:
        """By firm and household."""
        return {
            (firm, household): folder / f"{self.prefix}_{stem}.pdf"
            for firm, folder in self.folders().items()
            for household, stem in _household_stems(self.households[firm]).items()
        }

    def require_ours(self, paths: Collection[Path]) -> None:
        if theirs := next((x for x in paths if x.exists() and not self._is_ours(x)), None):
            raise InputError(
                f"{theirs} is there already, and we did not write it. Move it, or name another "
                "folder."
            )

    def stale(self, current: Collection[Path], firm: str | None) -> Iterator[Path]:
        """Our other files of this batch, such as that of a household which has changed firms."""
        folder = glob.escape(self.folders()[firm].name) if firm else "*"
        for name in (f"{self.prefix}_*.pdf", *self.tables):
            for path in sorted(self.root.glob(f"{folder}/{name}")):
                if path not in current and self._is_ours(path):
                    yield path

    def _is_ours(self, path: Path) -> bool:
        if not path.is_file() or path.is_symlink():
            return False
        content = path.read_bytes()
        if columns := self.tables.get(path.name):
            return content.startswith(f"{','.join(columns)}\n".encode())
        # A signature or a note is added after the first end of a PDF, and makes it the user's.
        return PDF_KEYWORD.encode() in content and content.count(b"%%EOF") == 1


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
