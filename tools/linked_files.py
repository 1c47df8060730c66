"""A hook for MkDocs: the site gets a copy of each file outside docs/ that a page links to."""

import re
from pathlib import Path
from typing import Any

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files

_ROOT = Path(__file__).parents[1]
_LINK = re.compile(r"(?<=\]\()\.\./\.\./([^)#]+)")


def on_files(files: Files, config: MkDocsConfig) -> Files:
    pages = [x.content_string for x in files.documentation_pages()]
    for name in {x for page in pages for x in _LINK.findall(page)}:
        if (_ROOT / name).is_file():  # otherwise the strict build reports the link
            files.append(File.generated(config, f"files/{name}", abs_src_path=str(_ROOT / name)))
    return files


def on_page_markdown(markdown: str, **_: Any) -> str:
    return _LINK.sub(r"../files/\1", markdown)
