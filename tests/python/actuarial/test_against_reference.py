from datetime import date

import pytest

from income_value import value_contracts
from support import WORKED, curve_on, read_text_table
from support.random_books import random_book
from support.reference import Reference


def spot_rates(curve):
    return list(curve["treasury_rate_pct"] + curve["spread_pct"])


def test_the_reference_gives_the_worked_values():
    reference = Reference(date(2012, 2, 14), spot_rates(curve_on("2012-02-14")), cpi_pct=3)
    for row in read_text_table(WORKED).to_dict("records"):
        assert f"{reference.value(row):.2f}" == row["expected_income_value"], row["case"]


@pytest.mark.parametrize(
    ("as_of", "shift", "cpi_pct"),
    [
        (date(2012, 2, 29), 0, 3),
        (date(2021, 2, 28), -0.9, -0.4),
        (date(2024, 12, 31), 3, 8.5),
        (date(2026, 3, 1), 1.25, 0),
    ],
)
def test_random_contracts_agree_with_the_reference_to_the_cent(as_of, shift, cpi_pct):
    contracts, curve = random_book(150, as_of, seed=as_of.year), curve_on(as_of, shift=shift)
    reference = Reference(as_of, spot_rates(curve), cpi_pct)

    results = value_contracts(contracts, as_of, curve=curve, cpi_rate_pct=cpi_pct)

    assert results["reasons"].dropna().tolist() == []
    for row, value in zip(contracts.to_dict("records"), results["income_value"], strict=True):
        assert value == pytest.approx(reference.value(row), abs=0.005001, rel=0), row
