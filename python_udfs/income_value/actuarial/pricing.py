"""The payment that a premium buys."""

import numpy as np
from scipy.optimize.elementwise import find_root

from income_value.actuarial.basis import Basis
from income_value.actuarial.compiling import Floats, Records
from income_value.actuarial.valuation import value_annuities


def fair_payments(terms: Records, basis: Basis) -> Floats:
    """The payment at which each value equals the premium; NaN if there is none.

    It takes a search, because a refund runs off faster the larger the payment is.
    """

    def excess(payments: Floats, rows: Floats) -> Floats:
        trial = terms[rows]
        trial["payment_amount"] = payments
        excesses: Floats = value_annuities(trial, basis)["income_value"] / trial["premium"] - 1
        return excesses

    premiums = terms["premium"]
    root = find_root(excess, (premiums / 2000, 2 * premiums), args=(np.arange(len(terms)),))
    payments: Floats = np.where(root.success, root.x, np.nan)
    return payments
