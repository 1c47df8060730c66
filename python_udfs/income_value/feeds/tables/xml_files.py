"""XML, without entities: they can expand without end, or read other files."""

from collections.abc import Iterator
from pathlib import Path
from typing import IO
from xml.etree import ElementTree
from xml.parsers import expat

from income_value.errors import InputError
from income_value.feeds.tables.text_files import open_stored

_LARGEST_BYTES = 200 * 10**6  # of a file that is read whole; all of Treasury's feed is 15 MB


class _RootReachedError(Exception):
    pass


def elements(file: IO[bytes], name: object) -> Iterator[tuple[str, ElementTree.Element]]:
    """Each element as it ends, with its name less any namespace. A caller may clear it."""
    try:
        _refuse_entities(file, name)
        file.seek(0)
        for _, element in ElementTree.iterparse(file):
            yield element.tag.rpartition("}")[2], element
    except (expat.ExpatError, ElementTree.ParseError, LookupError) as error:
        raise InputError(f"{name} is not whole XML: {error}.") from error


def read_xml(path: Path) -> ElementTree.Element:
    """The root, with no namespaces in its names."""
    with open_stored(path) as file:
        for tag, element in elements(file, path):
            element.tag = tag
            if file.tell() > _LARGEST_BYTES:
                raise InputError(f"{path} holds more than {_LARGEST_BYTES // 10**6} MB of XML.")
    return element


def feed_rows(path: Path) -> list[dict[str, str | None]]:
    """The entries of an OData feed, as Treasury publishes its rates."""
    root = read_xml(path)
    rows = [{x.tag: x.text for x in entry} for entry in root.iter("properties")]
    if root.tag == "XTbML":
        raise InputError(
            f"{path} is a Society of Actuaries table, which is not what is needed here."
        )
    if root.tag != "feed":
        raise InputError(f"{path} is XML ({root.tag}). Export the table as CSV, xlsx or Parquet.")
    if not rows:
        raise InputError(f"{path} is a feed with no entries.")
    return rows


def _refuse_entities(file: IO[bytes], name: object) -> None:
    """They can only be declared in a DOCTYPE, which comes before the root."""

    def refuse(*_: object) -> None:
        raise InputError(f"{name} declares a DOCTYPE or XML entities, which are not read.")

    def stop(*_: object) -> None:
        raise _RootReachedError

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler, parser.StartElementHandler = refuse, stop
    try:
        parser.ParseFile(file)
    except _RootReachedError:
        return
    except InputError:
        raise
    except ValueError as error:  # the declared encoding is one such as Shift JIS
        raise InputError(f"{name} cannot be read: {error}. Save it as UTF-8.") from error
