"""Takes a table out of a zip file, or out of gzip where it is not text."""

import gzip
import shutil
import zipfile
import zlib
from pathlib import Path, PurePosixPath

from income_value.errors import InputError
from income_value.feeds.tables.formats import is_hidden, require_file
from income_value.feeds.tables.text_files import require_modest

_DAMAGE = (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, NotImplementedError)
_NAMES_SHOWN = 5


def unpack(path: Path, folder: Path) -> Path:
    """Returns the one file that it holds, or `folder` if that is a folder of Parquet."""
    try:
        if not require_file(path).startswith(b"PK"):
            return _gunzipped(path, folder / "table")
        with zipfile.ZipFile(path) as archive:
            return _unzipped(path, archive, folder)
    except _DAMAGE as error:
        raise InputError(f"{path} is a damaged or incomplete archive: {error}.") from error


def _gunzipped(path: Path, copy: Path) -> Path:
    with gzip.open(path) as packed, copy.open("wb") as out:
        while block := packed.read(1 << 20):
            out.write(block)
            require_modest(path, out.tell())
    return copy


def _unzipped(path: Path, archive: zipfile.ZipFile, folder: Path) -> Path:
    members = [
        member
        for member in archive.infolist()
        if not member.is_dir() and not any(map(is_hidden, PurePosixPath(member.filename).parts))
    ]
    if any(member.flag_bits & 1 for member in members):
        raise InputError(f"{path} is protected by a password. Unpack it first.")
    require_modest(path, sum(member.file_size for member in members))  # zipfile reads no more
    if len(members) == 1 and "=" not in members[0].filename:
        with archive.open(members[0]) as packed, (folder / "table").open("wb") as out:
            shutil.copyfileobj(packed, out)
        return folder / "table"
    if not members or not all(member.filename.endswith(".parquet") for member in members):
        names = ", ".join(member.filename for member in members[:_NAMES_SHOWN])
        raise InputError(
            f"{path} holds {len(members)} files{f' ({names})' * bool(names)}. Unpack it, and name "
            "those to read."
        )
    archive.extractall(folder, members)
    return folder
