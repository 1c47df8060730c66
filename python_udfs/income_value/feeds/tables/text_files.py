"""Turns a text file, however it is compressed or encoded, into plain UTF-8 within limits."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, cast

from income_value.errors import InputError
from income_value.wording import WARNING

LARGEST_TEXT_BYTES = 50 * 10**9
LONGEST_LINE = 1_000_000
GREATEST_EXPANSION = 500  # books compress 5 to 50 times
_EXPANSION_CHECKED_FROM = 50 * 10**6

_OPENING_BYTES = 4096
_GZIP_MAGIC = b"\x1f\x8b"
# What other code pages make of letters, when they are read as Windows-1252: a long run of accents,
# a sign or a capital inside a word, or a sign that starts one.
_SIGNS = (
    "\u201a\u0192\u2020\u2021\u02c6\u2030\u02dc\xa2-\xa8\xac\xaf\xb1\xb3\xb6\xb8\xb9\xbc-\xbe\xf7"
)
_CAPITALS = "\xc0-\xd6\xd8-\xde\u0160\u0152\u017d\u0178"
_GARBLED = re.compile(rf"[^\x00-\x7f\xa0]{{4}}|[a-z][{_SIGNS}{_CAPITALS}]|[{_SIGNS}][a-z]{{2}}")
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def require_modest(path: Path, size: int, stored_size: int | None = None) -> None:
    """`size` is what the file has come to so far, unpacked."""
    stored_size = stored_size or path.stat().st_size
    if max(size, stored_size) > LARGEST_TEXT_BYTES:
        raise InputError(
            f"{path} holds more than {LARGEST_TEXT_BYTES // 10**9} GB of text. Split it."
        )
    if size > max(_EXPANSION_CHECKED_FROM, GREATEST_EXPANSION * stored_size):
        raise InputError(
            f"{path} expands more than {GREATEST_EXPANSION} times, which no table does."
        )


def stored_start(path: Path) -> bytes:
    """Its first bytes, from inside any gzip."""
    with _faults_named(path), open_stored(path) as file:
        return file.read(_OPENING_BYTES)


def opening_text(path: Path) -> str:
    """Enough of the start, read leniently, to tell how the file is laid out."""
    with _faults_named(path):
        encoding = _declared_encoding(path) or "latin-1"
        with io.TextIOWrapper(open_stored(path), encoding, "replace") as file:
            return file.read(_OPENING_BYTES)


def copy_as_utf8(path: Path, copy: Path, wrap_at: int = 0, stated: str | None = None) -> list[str]:
    """Write the file's text to `copy` with \\n line ends. Returns notices for the user."""
    with _faults_named(path):
        encoding = _declared_encoding(path) or (stated and _known_encoding(stated))
        try:
            _transcode(path, encoding or "utf-8", copy, wrap_at)
        except UnicodeDecodeError:
            if encoding or _holds_utf8_letters(path, wrap_at):
                raise
            _transcode(path, "cp1252", copy, wrap_at)
            return [_read_as_cp1252(path, wrap_at)]
    return []


def _known_encoding(name: str) -> str:
    try:
        "a".encode(name)
    except (LookupError, UnicodeError):
        raise InputError(
            f'"{name}" is not an encoding. Give one such as cp1251 or mac-roman.'
        ) from None
    return name


def _read_as_cp1252(path: Path, wrap_at: int) -> str:
    notice = f"{path} is not UTF-8, and was read as Windows-1252."
    for text in _pieces(path, "cp1252", wrap_at):
        if garbled := not text.isascii() and _GARBLED.search(text):
            around = text[max(garbled.start() - 12, 0) : garbled.end() + 12]
            cell = next(x for x in re.split(r'[,;|\t\n"]', around) if garbled[0] in x)
            return f'{WARNING}{notice} It probably is not: it has "{cell}". {_how_to_name(path)}'
    return notice


def _how_to_name(path: Path) -> str:
    return f'Save it as UTF-8, or name its encoding, as in "{path.name}#encoding=cp1251".'


@contextmanager
def _faults_named(path: Path) -> Iterator[None]:
    try:
        yield
    except UnicodeError as error:
        raise InputError(
            f"{path} is not text in one encoding: {error}. {_how_to_name(path)}"
        ) from error
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"{path} is a damaged or incomplete gzip file: {error}.") from error


def open_stored(path: Path) -> IO[bytes]:
    with path.open("rb") as file:
        is_gzip = file.read(2) == _GZIP_MAGIC
    return cast(IO[bytes], gzip.open(path)) if is_gzip else path.open("rb")


def _declared_encoding(path: Path) -> str | None:
    start = stored_start(path)
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero in every other byte.
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 > 10 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    # EBCDIC keeps its digits at the top of the byte range, and has none where ASCII does.
    if re.search(rb"[\xf0-\xf9]{4}", start) and not re.search(rb"[0-9 ]", start):
        raise InputError(f"{path} is EBCDIC. Transfer it in text mode, which converts it.")
    return None


def _holds_utf8_letters(path: Path, wrap_at: int) -> bool:
    """True of a damaged UTF-8 file, whose letters Windows-1252 would garble."""
    letters = strays = 0
    for text in _pieces(path, "utf-8", wrap_at, errors="replace"):
        if not text.isascii():
            unreadable = text.count("\ufffd")
            strays += unreadable
            letters += len(text) - len(text.encode("ascii", "ignore")) - unreadable
    # A few pairs of Windows-1252 characters happen to be valid UTF-8.
    return letters > strays / 10


def _transcode(path: Path, encoding: str, copy: Path, wrap_at: int) -> None:
    with copy.open("wb") as out:
        for text in _pieces(path, encoding, wrap_at):
            out.write(text.encode())


def _pieces(path: Path, encoding: str, wrap_at: int, errors: str = "strict") -> Iterator[str]:
    stored_size = path.stat().st_size
    size = line_length = 0
    with io.TextIOWrapper(open_stored(path), encoding, errors) as file:
        while text := file.read(wrap_at or LONGEST_LINE):
            text += "\n" if wrap_at else ""
            size += len(text)
            require_modest(path, size, stored_size)
            first_end = text.find("\n")
            if line_length + (len(text) if first_end < 0 else first_end) > LONGEST_LINE:
                raise InputError(f"{path} has a line of more than {LONGEST_LINE:,} characters.")
            line_length = len(text) - text.rfind("\n") - 1 + (line_length if first_end < 0 else 0)
            yield text
