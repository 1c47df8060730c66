"""Converts between Arrow structs and the kernel's records."""

from enum import IntEnum

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from income_value.actuarial.basis import FEMALE, MALE
from income_value.actuarial.compiling import Records
from income_value.actuarial.terms import (
    DEFAULT_TERMS,
    TERMS,
    DeferralDeathBenefit,
    PayoutOption,
    blank_terms,
)

TERM_NAMES: tuple[str, ...] = TERMS.names or ()


def _codes_of(enumeration: type[IntEnum]) -> dict[str, int]:
    return {member.name: member.value for member in enumeration}


GENDERS = {"M": MALE, "F": FEMALE}
_CODES = {
    "payout_option": _codes_of(PayoutOption),
    "deferral_death_benefit": _codes_of(DeferralDeathBenefit),
    "primary_gender": GENDERS,
    "secondary_gender": GENDERS,
}


def to_terms(struct: pa.StructArray) -> Records:
    """A field that is null or left out takes its default; an unknown field is refused."""
    terms = blank_terms(len(struct))
    for field, column in zip(struct.type, struct.flatten(), strict=True):
        name = field.name
        if name not in TERM_NAMES:
            raise ValueError(f"{name} is not a term; the terms are {', '.join(TERM_NAMES)}")
        if column.null_count == len(column):
            continue
        if name in _CODES:
            column = _decode(name, column)
        elif name.endswith("_date") and name != "payments_to_date":
            column = column.cast(pa.date32()).view(pa.int32())
        column = column.cast(pa.from_numpy_dtype(TERMS[name]))
        if column.null_count:
            column = column.fill_null(DEFAULT_TERMS[name].item())
        terms[name] = column.to_numpy()
    return terms


def to_struct(records: Records) -> pa.StructArray:
    """NaN becomes null."""
    names = records.dtype.names or ()
    columns = [pa.array(np.ascontiguousarray(records[name]), from_pandas=True) for name in names]
    return pa.StructArray.from_arrays(columns, names)


def _decode(name: str, column: pa.Array) -> pa.Array:
    codes = _CODES[name]
    positions = pc.index_in(column, pa.array(list(codes), column.type))
    if positions.null_count > column.null_count:
        unknown = column.filter(pc.and_(column.is_valid(), positions.is_null()))[0]
        raise ValueError(f"{name} is {unknown}, not one of {', '.join(codes)}")
    return pa.array(list(codes.values())).take(positions)
