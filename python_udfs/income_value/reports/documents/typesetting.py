"""Turns documents into PDFs. Their text reaches Typst as JSON data, never as markup."""

import json
import os
import shutil
import threading
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import matplotlib as mpl
import typst
from matplotlib.ft2font import FT2Font

from income_value.errors import InputError

Document = dict[str, Any]

_FONTS = Path(mpl.get_data_path(), "fonts", "ttf")
_BATCH = 64
_LARGEST_LOGO_BYTES = 2_000_000  # every document carries a copy


@dataclass(frozen=True)
class Letterhead:
    name: str
    contact: str | None = None
    logo: Path | None = None


class Typesetter:
    def __init__(self, root: Path, template: str) -> None:
        self._root, self._template = root, root / template
        self._fonts = typst.Fonts(font_paths=[_FONTS])
        self._characters = set[str]()
        self._logos: dict[Path, str] = {}
        self._of_thread = threading.local()

    def heading(self, letterhead: Letterhead) -> Document:
        """Fails here, before anything is written, if its logo cannot be drawn."""
        logo = letterhead.logo
        if logo and logo not in self._logos:
            self._logos[logo] = self._copy_of(logo)
        logo_name = self._logos[logo] if logo else None
        return {"name": letterhead.name, "contact": letterhead.contact, "logo": logo_name}

    def pdfs(self, documents: Iterable[Document]) -> Iterator[bytes]:
        waiting = iter(documents)
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            while batch := list(islice(waiting, _BATCH)):
                yield from pool.map(self._pdf, batch)

    def logos_with_html(self) -> list[Path]:
        """Typst draws an SVG without the HTML that some editors put its text in."""
        return [
            x
            for x, name in self._logos.items()
            if b"<foreignObject" in (self._root / name).read_bytes()
        ]

    def unusual_characters(self) -> list[str]:
        """Those set so far that our own font lacks, and only one of the system's could show."""
        known = FT2Font(str(_FONTS / "DejaVuSans.ttf")).get_charmap()
        return sorted(x for x in self._characters if ord(x) not in known)

    def _pdf(self, document: Document) -> bytes:
        if not hasattr(self._of_thread, "compiler"):
            self._of_thread.compiler = typst.Compiler(self._template, self._root, self._fonts)
        data = json.dumps(document, ensure_ascii=False)
        self._characters.update(data)
        pdf: bytes = self._of_thread.compiler.compile(sys_inputs={"document": data})
        return pdf

    def _copy_of(self, logo: Path) -> str:
        """Typst can read nothing outside its own folder."""
        name = f"logo_{len(self._logos)}"
        try:
            if logo.stat().st_size > _LARGEST_LOGO_BYTES:
                raise InputError(f"The logo {logo} is larger than 2 MB.")
            shutil.copyfile(logo, self._root / name)
            drawing = f'#image(read("{name}", encoding: none))'.encode()
            typst.Compiler(drawing, self._root, self._fonts).compile()
        except OSError as error:
            raise InputError(f"The logo {logo} cannot be read: {error.strerror}.") from error
        except typst.TypstError as error:
            raise InputError(f"The logo {logo} is not a whole PNG, JPEG or SVG.") from error
        return name


@contextmanager
def typesetting(template: str) -> Iterator[Typesetter]:
    with TemporaryDirectory() as folder:
        for path in Path(__file__).parent.glob("*.typ"):
            shutil.copy(path, folder)
        yield Typesetter(Path(folder), template)
