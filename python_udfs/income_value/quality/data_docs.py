"""Writes Great Expectations' Data Docs into a folder that may hold other people's pages."""

import shutil
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from income_value.errors import InputError
from income_value.feeds.outputs import replacing

_MARK = b"\n<!-- Written by income-value -->\n"
_OUR_SUITES = ("audit", "curve", "values", "counts", "book")


def write_data_docs(context: Any, folder: Path) -> None:
    """The site builder deletes pages that it does not know, so it never sees the user's folder."""
    with TemporaryDirectory() as name:
        _build_site(context, site := Path(name))
        pages = [page.relative_to(site) for page in site.rglob("*.html")]
        for place in (folder, folder / "income_value"):
            if all(_is_ours(place, page) for page in pages if (place / page).exists()):
                break
        else:
            raise InputError(f"{folder} has other pages where the Data Docs would go.")
        try:
            _copy_site(site, place)
        except OSError as error:
            raise InputError(f"{place} cannot be written: {error.strerror}.") from error


def _build_site(context: Any, folder: Path) -> None:
    context.add_data_docs_site(
        "income_value",
        {
            "class_name": "SiteBuilder",
            "show_how_to_buttons": False,
            "site_index_builder": {"class_name": "DefaultSiteIndexBuilder"},
            "store_backend": {
                "class_name": "TupleFilesystemStoreBackend",
                "base_directory": str(folder),
            },
        },
    )
    context.build_data_docs()


def _is_ours(folder: Path, page: Path) -> bool:
    """Format 1's release left no mark, but its index links to its own suites and to no others."""
    if (folder / page).is_file() and (folder / page).read_bytes().endswith(_MARK):
        return True
    suites = {path.stem for path in (folder / "expectations").glob("*.html")}
    index = folder / "index.html"
    return (
        {"audit"} <= suites <= set(_OUR_SUITES)
        and index.is_file()
        and not index.read_bytes().endswith(_MARK)
        and b"The published audit cases are there"
        in (folder / "expectations/audit.html").read_bytes()
    )


def _copy_site(site: Path, folder: Path) -> None:
    for kind in ("expectations", "validations"):
        for page in (folder / kind).rglob("*.html"):
            if page.read_bytes().endswith(_MARK):
                page.unlink()
    for source in (path for path in site.rglob("*") if path.is_file()):
        target = folder / source.relative_to(site)
        target.parent.mkdir(parents=True, exist_ok=True)
        if source.suffix == ".html":
            with replacing(target) as partial:
                partial.write_bytes(source.read_bytes() + _MARK)
        elif not target.exists():  # styles and images, which the user's own site may share
            shutil.copyfile(source, target)
