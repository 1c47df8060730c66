"""The lines of a mapping, and the YAML that they make."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from textwrap import wrap

from income_value.feeds.yaml_files import as_yaml

_SECTIONS = {
    "columns": "theirs: ours. With nothing after the colon, a column is ignored.",
    "codes": "for one of our columns, theirs: ours",
    "combined_codes": "a code of theirs that sets several of our columns",
    "numbers": "dollars, cents, percent, fraction, or such as 3 implied decimals",
    "dates": "such as MMDDYYYY",
    "defaults": "for blank cells and absent columns",
}
_REMARK_COLUMN = 38
_WIDTH = 100


@dataclass(frozen=True)
class Line:
    section: str
    keys: tuple[str, ...]
    value: str | Mapping[str, str] = ""
    remark: str = ""
    is_sure: bool = True  # or else it is written as a comment
    changes_values: bool = True
    choices: str = ""  # of values, which its neighbours share

    @property
    def entry(self) -> str:
        if isinstance(self.value, str):
            value = self.value and as_yaml(self.value)
        else:
            value = f"{{{', '.join(f'{x}: {as_yaml(y)}' for x, y in self.value.items())}}}"
        return f"{as_yaml(self.keys[-1])}: {value}".rstrip()


def as_mapping(lines: Sequence[Line], title: Iterable[str] = ()) -> str:
    text = [f"# {_on_one_line(x)}" for x in title]
    for section, about in _SECTIONS.items():
        by_parent: dict[tuple[str, ...], list[Line]] = {}
        for line in (x for x in lines if x.section == section):
            by_parent.setdefault(line.keys[:-1], []).append(line)
        text += [""] * bool(text and by_parent) + [_remarked(f"{section}:", about)] * bool(
            by_parent
        )
        for parent, children in by_parent.items():
            text += [f"  {as_yaml(x)}:" for x in parent]
            choices = next((x.choices for x in children if x.choices), "")
            text += wrap(choices, _WIDTH, initial_indent="    # ", subsequent_indent="    # ")
            indent = "  " * (1 + len(parent))
            text += [
                _remarked(indent + "# " * (not x.is_sure) + x.entry, x.remark) for x in children
            ]
    return "".join(f"{x}\n" for x in text)


def _remarked(entry: str, remark: str) -> str:
    return f"{entry:{_REMARK_COLUMN}}  # {_on_one_line(remark)}" if remark else entry


def _on_one_line(text: str) -> str:
    return "".join(x if x.isprintable() else " " for x in text)
