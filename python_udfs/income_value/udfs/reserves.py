"""The functions for statutory reserves."""

from typing import Any

import numpy as np
import pyarrow as pa

from income_value.actuarial import deferred_annuity
from income_value.actuarial.carvm import RESERVES, STREAMS, value_reserves
from income_value.actuarial.deferred_annuity import DEFERRED_ANNUITIES, STATES, ReserveBasis
from income_value.actuarial.records import floats
from income_value.errors import REFUSAL_MARK
from income_value.udfs.arrow_records import to_lists, to_records, to_struct
from income_value.udfs.handles import basis_of, rows_by_handle, store_each

ADEQUACY = floats(
    "valuation_rate",
    "weighting_factor",
    "average_excess",
    "worst_average_excess",
    "average_deficiency",
    "worst_average_deficiency",
)


def reserve_basis(tables: pa.ChunkedArray) -> pa.Array:
    """From a struct of lists, named as `make_reserve_basis` names them."""
    return store_each(lambda lists: deferred_annuity.make_reserve_basis(**lists), tables)


def carvm_reserve(handles: pa.ChunkedArray, terms: pa.ChunkedArray) -> pa.StructArray:
    contracts = to_records(terms, DEFERRED_ANNUITIES)
    reserves = np.empty(len(contracts), RESERVES)
    for handle, rows in rows_by_handle(handles):
        reserves[rows], _ = value_reserves(contracts[rows], basis_of(handle, ReserveBasis))
    return to_struct(reserves)


def carvm_streams(handles: pa.ChunkedArray, terms: pa.ChunkedArray) -> pa.ListArray:
    """For a few contracts: it values them one at a time."""
    contracts = to_records(terms, DEFERRED_ANNUITIES)
    tables = [
        value_reserves(contracts[[at]], basis_of(handle, ReserveBasis))[1]
        for at, handle in enumerate(handles.to_pylist())
    ]
    return to_lists(tables, STREAMS)


def advance_contract(
    handles: pa.ChunkedArray,
    terms: pa.ChunkedArray,
    years: pa.ChunkedArray,
    exercise_years: pa.ChunkedArray,
) -> pa.StructArray:
    contracts = to_records(terms, DEFERRED_ANNUITIES)
    spans, starts = (np.array(column, dtype=np.int64) for column in (years, exercise_years))
    states = np.empty(len(contracts), STATES)
    for handle, rows in rows_by_handle(handles):
        basis = basis_of(handle, ReserveBasis)
        states[rows] = deferred_annuity.advance(contracts[rows], basis, spans[rows], starts[rows])
    return to_struct(states)


def interest_adequacy(annuities: pa.ChunkedArray, investments: pa.ChunkedArray) -> pa.StructArray:
    results = [
        _adequate_rate(annuity, assets)
        for annuity, assets in zip(annuities.to_pylist(), investments.to_pylist(), strict=True)
    ]
    return to_struct(np.array(results, dtype=ADEQUACY))


def _adequate_rate(annuity: dict[str, Any], assets: dict[str, Any]) -> tuple[float, ...]:
    from income_value.actuarial import adequacy  # scipy is slow to import

    try:
        return adequacy.adequate_rate(
            adequacy.Annuity(**_arrays(annuity)), adequacy.Investments(**_arrays(assets))
        )
    except ValueError as error:  # scipy tells its failures apart only in words
        if "different signs" in str(error):
            terms = (f"{x} {annuity[x]}" for x in ("expense_rate", "tax_rate", "yearly_trend"))
            cause = (
                "No valuation rate from 1% to 20% makes the interest available equal the interest "
                f"required, for the contract with {', '.join(terms)}. Those are fractions a year."
            )
        elif "NaN" in str(error):
            cause = "No valuation rate can be found: a term or a schedule is missing a number."
        else:
            raise
        raise ValueError(f"{REFUSAL_MARK}{cause}") from None


def _arrays(struct: dict[str, Any]) -> dict[str, Any]:
    return {name: np.array(value, dtype=float) for name, value in struct.items()}
