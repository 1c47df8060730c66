"""How an option is declared: as a dataclass's field, with what else follows from it."""

from dataclasses import dataclass, field, fields, replace
from enum import StrEnum
from pathlib import Path
from types import NoneType
from typing import Annotated, Any, Literal, get_args, get_origin

from income_value.catalogue.groups import ALL_GROUPS

# A path, or rows from Python. `Job.of` makes each a `TableInput`.
Table = Annotated[Any, "table"]


class Section(StrEnum):
    """The headings of `--help` and of a new project's file. Commands take options by section."""

    WAREHOUSE = "Project and warehouse"
    BOOKS = "Reading the books"
    RATES = "Interest and inflation"
    MORTALITY = "Mortality"
    POSITIONS = "Positions"
    MARTS = "Marts and their tables"
    STATUTORY = "Statutory rates and tables"
    CHECKS = "Checks"
    DOCUMENTS = "Statements and invoices"

    def option(self, help: str, flag: str | None = "", **about: Any) -> Any:
        return option(help, flag, section=self, **about)

    def several(self, help: str, flag: str | None = "", **about: Any) -> Any:
        return self.option(help, flag, unset=(), **about)


@dataclass(frozen=True)
class Option:
    help: str
    flag: str | None
    section: Section | None = None
    default: object = None  # of its dbt var, if it is a setting
    metavar: str | None = None
    choices: tuple[str, ...] = ()  # that the flag takes
    ignores_case: bool = False
    limits: tuple[int, int | None] | None = None  # likewise
    example: str | None = None  # makes it a project key, and is shown in a new project's file
    is_preset: bool = False  # a new project's file has that line switched on
    group: str | None = None  # the marts that read it; each date then remembers its own
    asks_for_group: bool = True  # giving it is enough to have them built
    reader: str | None = None  # of a reference table: its function in `feeds`
    is_standing: bool = False  # a table that holds for every later run, until another is given
    # From the field.
    name: str = ""
    kind: Any = None
    is_several: bool = False

    def __post_init__(self) -> None:
        if self.group and self.group not in ALL_GROUPS:
            raise LookupError(f"The catalogue has no group {self.group}.")
        if (self.group or self.example is not None) and not self.section:
            raise LookupError(f"The option that is for this needs a section: {self.help}")

    @property
    def is_file(self) -> bool:
        return self.kind in (Path, Table)

    @property
    def help_with_default(self) -> str:
        return self.help if self.default is None else f"{self.help} Default: {self.default}."


def option(help: str, flag: str | None = "", unset: Any = None, **about: Any) -> Any:
    """A field, which is `unset` if it is not given. A blank flag follows from the field's name."""
    return field(default=unset, metadata={"option": Option(help, flag, **about)})


def options_of(declared: type) -> dict[str, Option]:
    return {x.name: _completed(x.metadata["option"], x.name, x.type) for x in fields(declared)}


def _completed(about: Option, name: str, kind: Any) -> Option:
    if NoneType in get_args(kind):
        [kind] = (x for x in get_args(kind) if x is not NoneType)
    if is_several := get_origin(kind) is tuple:
        kind = get_args(kind)[0]
    if get_origin(kind) is Literal:
        about = replace(about, choices=get_args(kind))
    if about.flag == "":
        about = replace(about, flag=f"--{name.replace('_', '-')}")
    if about.reader and about.group and not about.example:
        about = replace(about, example=f"reference/{name}.csv")
    return replace(about, name=name, kind=kind, is_several=is_several)
