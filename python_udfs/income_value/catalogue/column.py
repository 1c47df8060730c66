"""How a column of an input table is declared."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from enum import Enum, auto


class Kind(Enum):
    TEXT = auto()
    CODE = auto()
    DATE = auto()
    RECENT_DATE = auto()  # never before 1990, so a two-digit year has one meaning
    AMOUNT = auto()
    RATE = auto()  # never in the thousands, so a lone comma or point is the decimal mark
    AMOUNT_OR_PERCENT = auto()


@dataclass(frozen=True)
class Column:
    name: str
    kind: Kind
    aliases: Sequence[str] = ()
    is_required: bool = False
    unless: str | None = None  # a column that makes it needless
    _: KW_ONLY
    codes: str | None = None  # its list in the seed of codes, if that has another name
    help: str = ""  # for the manual, which leaves out a column that has none


def column(name: str, kind: Kind, help: str, *aliases: str, codes: str | None = None) -> Column:
    return Column(name, kind, aliases, codes=codes, help=help)


def required(name: str, kind: Kind, help: str, *aliases: str, codes: str | None = None) -> Column:
    """One that the file's header must name."""
    return Column(name, kind, aliases, is_required=True, codes=codes, help=help)
