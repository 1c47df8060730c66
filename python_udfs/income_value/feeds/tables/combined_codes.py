"""A carrier's code that sets several of our columns, such as L10 for life with ten years."""

from collections.abc import Mapping

import pyarrow as pa
import pyarrow.compute as pc

from income_value.catalogue.column import Column, Kind
from income_value.feeds.tables.cells import replaced

ANY_OTHER = "*"
_NOTHING = r"^([0./ -]*|9{8}|9999-12-31|12/31/9999)$"  # which ANY_OTHER does not stand for

Terms = Mapping[str, str]  # by our column


def column_for(header: str) -> Column:
    """The reader takes the carrier's column under this name, and then drops it."""
    return Column(f"{header} (of combined_codes)", Kind.CODE, is_required=True)


class CombinedCodes:
    """One batch's cells of such a column."""

    def __init__(self, header: str, cells: pa.Array, codes: Mapping[str, Terms]) -> None:
        self._header, self._cells, self._terms = header, cells, list(codes.values())
        keys = [code.strip().upper() for code in codes]
        self._at = pc.index_in(pc.utf8_upper(cells), pa.array(keys, pa.string()))
        self._is_unknown = pc.and_(cells.is_valid(), self._at.is_null())
        if ANY_OTHER in keys:
            is_other = pc.and_not(self._is_unknown, pc.match_substring_regex(cells, _NOTHING))
            at_other = pa.scalar(keys.index(ANY_OTHER), self._at.type)
            self._at = pc.if_else(is_other.fill_null(False), at_other, self._at)
            self._is_unknown = pa.repeat(False, len(cells))

    def applied_to(self, column: str, cells: pa.Array) -> pa.Array:
        """A code's word comes before the cell's."""
        setting = [at if column in terms else None for at, terms in enumerate(self._terms)]
        if all(at is None for at in setting):
            return cells
        positions = pa.array(setting, pa.int32()).take(self._at)
        return replaced(cells, positions, [terms.get(column) or None for terms in self._terms])

    def faults(self) -> pa.Array:
        code = pc.utf8_slice_codeunits(self._cells, 0, 40)
        cause = pc.binary_join_element_wise(f'{self._header} "', code, '" is not a known code', "")
        return pc.if_else(self._is_unknown, cause, None)
