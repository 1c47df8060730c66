"""What kind of file a path is, by its content: endings are often wrong."""

import re
import zipfile
from pathlib import Path

from income_value.errors import InputError
from income_value.feeds.tables.text_files import LARGEST_TEXT_BYTES, opening_text, stored_start

_UNPACK = "Unpack it, or use gzip or zip"
_TO_TABLE = "Export the table as CSV, xlsx or Parquet"
_WRONG_FORMATS = {
    b"%PDF": "a PDF. Export the table as CSV or xlsx",
    b"BZh": f"compressed with bzip2. {_UNPACK}",
    b"\x28\xb5\x2f\xfd": f"compressed with Zstandard. {_UNPACK}",
    b"\xfd7zXZ": f"compressed with xz. {_UNPACK}",
    b"7z\xbc\xaf": f"a 7-Zip archive. {_UNPACK}",
    b"Rar!": f"a RAR archive. {_UNPACK}",
    b"-----BEGIN PGP": "encrypted with PGP. Decrypt it first",
    b"PARE": "an encrypted Parquet file. Decrypt it first",
    b"SQLite format": f"a SQLite database. {_TO_TABLE}",
    b"ARROW1": f"an Arrow or Feather file. {_TO_TABLE}",
    b"Obj\x01": f"an Avro file. {_TO_TABLE}",
    b"ORC\x00": f"an ORC file. {_TO_TABLE}",
    b"\x00" * 12 + b"\xc2\xea\x81\x60": f"a SAS data set. {_TO_TABLE}",
    b"\x00\x01\x00\x00Standard": f"an Access database. {_TO_TABLE}",
}
_WRONG_TEXTS = {
    r"<(!doctype html|html|table|head|body)\b": (
        "a web page, whatever its ending. Open it in a spreadsheet and save it as xlsx or CSV"
    ),
    r"<.*(TXLife|ACORD)": "ACORD XML, which is not read. Ask its sender for a table or a POV file",
    r"<.*urn:schemas-microsoft-com:office:spreadsheet": (
        "an Excel 2003 XML workbook. Save it as xlsx or CSV"
    ),
    r'(\{\s*"|\[\s*[{\[])': f"JSON. {_TO_TABLE}",
}
_KINDS = {b"PAR1": "parquet", b"\xd0\xcf\x11\xe0": "workbook"}


def file_format(path: Path) -> str:
    """`workbook`, `parquet`, `database`, `archive`, `xml` or `text`. Others are refused by name."""
    if path.is_dir():
        parquet_parts(path)
        return "parquet"
    magic = require_file(path)
    start = stored_start(path)
    for signature, what in _WRONG_FORMATS.items():
        if start.startswith(signature):
            raise InputError(f"{path} is {what}.")
    if start[8:12] == b"DUCK":
        return "database" if is_database(path) else "archive"
    if start[257:262] == b"ustar":
        raise InputError(f"{path} is a tar archive. {_UNPACK}.")
    if start[:4] in (*_KINDS, b"PK\x03\x04") and start[:4] != magic:
        return "archive"  # gzip around what is not text
    if magic == b"PK\x03\x04":
        return _kind_of_zip(path)
    return _KINDS.get(magic) or _kind_of_text(path)


def is_database(path: Path) -> bool:
    if not path.is_file():  # opening a pipe would wait for ever
        return False
    try:
        with path.open("rb") as file:
            return file.read(12)[8:] == b"DUCK"
    except OSError:
        return False


def require_file(path: Path) -> bytes:
    """Returns its first bytes. Its size is checked here, before anything reads or hashes it all."""
    if path.exists() and not path.is_file():
        raise InputError(f"{path} is not a file.")
    try:
        with path.open("rb") as file:
            magic = file.read(4)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from error
    if not magic:
        raise InputError(f"{path} is empty.")
    if path.stat().st_size > LARGEST_TEXT_BYTES:
        raise InputError(f"{path} holds more than {LARGEST_TEXT_BYTES // 10**9} GB. Split it.")
    return magic


def parquet_parts(path: Path) -> list[Path]:
    """A file, or a folder's files as Spark would take them."""
    if not path.is_dir():
        return [path]
    if (path / "_delta_log").exists():
        raise InputError(
            f"{path} is a Delta table, whose folder also holds rows that were replaced. Write it "
            "out as plain Parquet."
        )
    if (path / "_temporary").exists():
        raise InputError(f"{path} is still being written, or its job failed: it has _temporary.")
    parts = [
        part
        for part in sorted(path.rglob("*"))
        if part.is_file() and not any(map(is_hidden, part.relative_to(path).parts))
    ]
    other = next((part for part in parts if require_file(part) != b"PAR1"), None)
    if other or not parts:
        held = f"{other.name} in it is not Parquet" if other else "it has no files"
        raise InputError(f"{path} is not a file, and {held}. Name the files to read.")
    return parts


def is_hidden(name: str) -> bool:
    return name.startswith(".") or (name.startswith("_") and "=" not in name)


def _kind_of_zip(path: Path) -> str:
    try:
        with zipfile.ZipFile(path) as archive:
            names = {name.lower().replace("\\", "/") for name in archive.namelist()}
    except (zipfile.BadZipFile, OSError, NotImplementedError) as error:
        raise InputError(
            f"{path} is a zip file, but not a whole xlsx workbook or archive ({error})."
        ) from error
    for member, what in [
        ("xl/workbook.bin", "a binary xlsb workbook"),
        ("content.xml", "an OpenDocument file"),
        ("index/document.iwa", "an Apple Numbers file"),
        ("word/document.xml", "a Word document"),
    ]:
        if member in names:
            raise InputError(f"{path} is {what}. Save the table as xlsx or CSV.")
    is_workbook = any(name.startswith("xl/") or name == "_rels/.rels" for name in names)
    return "workbook" if is_workbook else "archive"


def _kind_of_text(path: Path) -> str:
    opening = opening_text(path).lstrip()
    if "\x00" * 2_000 in opening:
        raise InputError(f"{path} is not text, nor any other kind of table. {_TO_TABLE}.")
    for pattern, what in _WRONG_TEXTS.items():
        if re.match(pattern, opening, re.IGNORECASE | re.DOTALL):
            raise InputError(f"{path} is {what}.")
    return "xml" if re.match(r"<(\?xml|!DOCTYPE|feed\b|XTbML)", opening) else "text"
