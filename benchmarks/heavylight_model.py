"""Level monthly annuities for one life, on the yield curve, as heavylight would have them.

Each function gives a month's figure for a whole batch of contracts. They come sorted by age and
with their dates worked out, and none of that is timed.
"""

import numpy as np
import pandas as pd
from heavylight import Model

from income_value.actuarial.compiling import Floats

_BATCH = 8_192  # the quickest of the powers of two


class LifeAnnuity(Model):  # type: ignore[misc]
    def survivors(self, t: int) -> Floats:
        return np.asarray(self.life_table[t:].take(self.place_in_table))

    def survival(self, t: int) -> Floats:
        """To the payment, which falls `offset` of the way through month t."""
        now = self.survivors(t)
        return np.asarray((now + self.offset * (self.survivors(t + 1) - now)) / self.survivors(0))

    def part_month_discount(self, rate: float) -> Floats:
        return np.asarray((1 + rate) ** -self.offset)

    def present_value(self, t: int) -> Floats:
        discount = self.discounts[t] * self.part_month_discount(self.forward_rates[t])
        return np.asarray(self.survival(t) * discount)


def with_heavylight(contracts: pd.DataFrame, mortality: pd.DataFrame, curve: Floats) -> Floats:
    """`curve` is the monthly forward rates; the last holds from then on."""
    months = 12 * (mortality["age"].max() + 1)
    tables = [_life_table(mortality[mortality["gender"] == x], 2 * months + 1) for x in "MF"]
    rates = np.pad(curve, (0, months), mode="edge")
    values = []
    for rows in np.array_split(range(len(contracts)), max(round(len(contracts) / _BATCH), 1)):
        batch = contracts.iloc[rows]
        ages = batch["primary_age_months"].to_numpy(int)
        model = LifeAnnuity(
            proj_len=int(months - ages.min()),
            life_table=np.concatenate(tables),
            place_in_table=ages + len(tables[0]) * (batch["primary_gender"] == "F").to_numpy(),
            offset=batch["offset"].to_numpy(),
            forward_rates=rates,
            discounts=np.cumprod([1, *1 / (1 + rates)]),
        )
        values.append(batch["payment_amount"].to_numpy(float) * model.present_value.sum())  # type: ignore[attr-defined]
    return np.concatenate(values)


def _life_table(rates: pd.DataFrame, months: int) -> Floats:
    """Survivors by month of age, with deaths spread evenly over each year."""
    ages = np.arange(len(rates) + 1) + rates["age"].min()
    return np.interp(np.arange(months) / 12, ages, np.cumprod([1, *(1 - rates["projected_rate"])]))
