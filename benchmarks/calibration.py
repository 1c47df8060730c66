"""A year of daily calibrations, each to the standard's 192 scenarios with 0.1% noise."""

import itertools
import time
from datetime import date

import numpy as np
from measuring import AS_OF, machine

from income_value import basis_handle
from income_value.actuarial.basis import Basis
from income_value.actuarial.calibration import METHODS, Scenarios
from income_value.actuarial.terms import TERMS
from income_value.actuarial.valuation import value_annuities
from income_value.udfs.handles import basis_of

BUSINESS_DAYS = 250


def main() -> None:
    basis, as_of = basis_of(basis_handle(AS_OF), Basis), date.fromisoformat(AS_OF)
    gender, age, deferral = np.array(
        list(itertools.product((0, 1), range(55, 71), (0, 2, 3, 4, 5, 6)))
    ).T
    starts = [as_of.replace(year=as_of.year + years) for years in deferral]
    terms = TERMS.blank(len(age))
    terms["payment_amount"] = 1000
    terms["payment_start_date"] = np.array(starts, dtype="datetime64[D]").astype(int)
    terms["primary_gender"], terms["primary_age_months"] = gender, 12 * age
    premiums = value_annuities(terms, basis)["income_value"]
    Scenarios.of(terms, premiums, basis)  # compiles

    rng = np.random.default_rng(0)
    noisy = premiums * (1 + rng.normal(0, 0.001, (BUSINESS_DAYS, len(premiums))))
    treasury = np.array([0.17, 0.82, 1.94, 3.08]) / 100
    print(machine())
    for name, method in METHODS.items():
        started = time.perf_counter()
        spreads = [method(Scenarios.of(terms, day, basis), treasury).spreads for day in noisy]
        seconds = time.perf_counter() - started
        mean, scatter = (np.round(1e4 * f(spreads, axis=0), 1) for f in (np.mean, np.std))
        print(f"{name:13}{seconds:5.1f} s   spreads {mean} bp, standard deviation {scatter} bp")


if __name__ == "__main__":
    main()
