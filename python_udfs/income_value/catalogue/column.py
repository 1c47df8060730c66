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


DATE_KINDS = (Kind.DATE, Kind.RECENT_DATE)
NUMBER_KINDS = (Kind.AMOUNT, Kind.RATE, Kind.AMOUNT_OR_PERCENT)

# They are matched with a header's letters and digits, in lower case.
_TELLTALES = {
    "advisor_id": r"^(advis[eo]r|rep)(code|no|number)?$",
    "household_id": r"^(household|hh)(id|code|no|number)?$",
    "effective_date": r"^eff|^(start|from|asof|valid)(date|from|on)?$",
    "is_billable": r"billable|^nobill|excludefrombilling",
}


@dataclass(frozen=True)
class Column:
    name: str
    kind: Kind
    aliases: Sequence[str] = ()
    is_required: bool = False
    unless: str | tuple[str, ...] | None = None  # columns that make it needless
    _: KW_ONLY
    codes: str | None = None  # its list in the seed of codes, if that has another name
    help: str = ""  # for the manual, which leaves out a column that has none

    @property
    def stand_ins(self) -> set[str]:
        """A header that has any of these meets the need for it."""
        return {self.name, *([self.unless] if isinstance(self.unless, str) else self.unless or ())}

    @property
    def changes_figures(self) -> bool:
        """A value or a fee."""
        return self.kind is not Kind.TEXT or (self.is_id and self.name != "owner_id")

    @property
    def telltale(self) -> str | None:
        """A pattern for headers that are not its name or alias, but likely mean it."""
        return _TELLTALES.get(self.name)

    @property
    def is_id(self) -> bool:
        """Rows are joined on it, or money is paid by it."""
        return self.name.endswith(("_id", "_account", "carrier", "distributor", "product_code"))


def column(name: str, kind: Kind, help: str, *aliases: str, codes: str | None = None) -> Column:
    return Column(name, kind, aliases, codes=codes, help=help)


def required(name: str, kind: Kind, help: str, *aliases: str, codes: str | None = None) -> Column:
    """One that the file's header must name."""
    return Column(name, kind, aliases, is_required=True, codes=codes, help=help)


# What a spreadsheet leaves of an id: an error value, or a long number with its digits lost.
ERROR_VALUE = r"#(N/A|(DIV/0|VALUE|REF|NUM|NULL|SPILL|CALC|FIELD|ERROR)!|NAME\?|#{2,})|Err:5\d\d"
ROUNDED_NUMBER = r"\d([.,]\d+)?[eE]\+\d+"
