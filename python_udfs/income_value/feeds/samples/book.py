"""A synthetic book whose mix follows the 2019 CANNEX survey of income annuity quotes.

The survey gives each feature's spread for single life, joint life and certain-only quotes, and
nothing of how features go together, so within those three they are drawn independently.
"""

from collections.abc import Iterator
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from income_value.catalogue.columns import TERMS_COLUMNS
from income_value.project import seed_paths

Array = NDArray[Any]

_SINGLE, _JOINT, _CERTAIN = range(3)
_QUOTES = ["single_life_quotes", "joint_life_quotes", "certain_only_quotes"]
_CHUNK = 100_000

# Everything below is invented; the survey does not cover it.
_CARRIERS = ["Alder", "Basalt", "Cobalt", "Dunlin", "Ember", "Fjord", "Garnet", "Heron"]
_FIRMS = ["Juniper", "Kestrel", "Larch", "Marlin", "Nettle", "Osprey", "Pumice", "Quill", "Rowan"]
_CONTRACTS_PER_ADVISOR = 25
_SECOND_CONTRACT_SHARE = 0.15
_UNASSIGNED_SHARE = 0.03
_MOST_YEARS_IN_FORCE = 12
_RARE_FORM_SHARE = 0.005  # each of the forms that the survey has too few of, or none
_VARIABLE_SHARE = 0.03
_DEATH_SHARE = 0.02
_PRICING_RATE = 0.04
CPI_RATE_PCT = 2.5
_OPEN_BANDS = {  # where a band that the survey leaves open ends
    "primary_age": (35, 90),
    "secondary_age": (35, 90),
    "continuation": (25, 100),
    "guarantee": (1, 55),
    "premium": (5_000, 2_000_000),
    "deferral": (0, 300),
    "increase": (0, 6),
}
_PAYMENTS_A_YEAR = {"MO": 12, "BM": 6, "SP": 4, "SA": 2, "BD": 1, "BW": 26}


def sample_book(size: int, as_of: date, seed: int) -> pa.RecordBatchReader:
    """`size` contracts in force on `as_of`. The same arguments give the same book."""
    survey = pd.read_csv(seed_paths()["survey_mix"])

    def chunks() -> Iterator[pa.RecordBatch]:
        for start in range(0, size, _CHUNK):
            numbers = np.arange(start, min(start + _CHUNK, size)) + 1
            rng = np.random.default_rng([seed, start])
            yield _Chunk(survey, rng, numbers, size, np.datetime64(as_of)).batch()

    return pa.RecordBatchReader.from_batches(_SCHEMA, chunks())


_SCHEMA = pa.schema([(column.name, pa.string()) for column in TERMS_COLUMNS])


class _Chunk:
    def __init__(
        self,
        survey: pd.DataFrame,
        rng: np.random.Generator,
        numbers: Array,
        book_size: int,
        as_of: np.datetime64,
    ) -> None:
        self.survey, self.rng, self.numbers, self.as_of = survey, rng, numbers, as_of
        self.book_size, self.count = book_size, len(numbers)
        quotes = survey[survey["dimension"] == "primary_gender"][_QUOTES].sum().to_numpy()
        self.kind = rng.choice(3, self.count, p=quotes / quotes.sum())
        self.has_life, self.is_joint = self.kind != _CERTAIN, self.kind == _JOINT
        self.columns: dict[str, pa.Array] = {}

    def batch(self) -> pa.RecordBatch:
        self._add_parties()
        days_in_force = self.rng.triangular(0, 0, _MOST_YEARS_IN_FORCE * 365, self.count)
        issued = self.as_of - days_in_force.astype("timedelta64[D]")
        youngest_age, oldest_age = self._add_lives(issued)
        # Income starts by 85, as it must on a qualified longevity annuity.
        latest_start = np.where(self.has_life, np.maximum(12 * (85 - oldest_age), 1), 10**6)
        deferral = np.minimum(self._draw("deferral")[1], latest_start).astype(int)
        start = _add_months(issued, deferral)
        option, period = self._add_guarantee(start)
        self._add_payments(start, deferral, youngest_age, option, period)
        self._put("issue_date", issued)
        self._put("product_type", np.where(deferral > 13, "DIA", "SPIA"))
        self._put("fund_type", self._draw("fund_type")[0])
        self._put("state", self._draw("state")[0])
        blank = pa.nulls(self.count, pa.string())
        return pa.record_batch([self.columns.get(n, blank) for n in _SCHEMA.names], schema=_SCHEMA)

    def _add_parties(self) -> None:
        is_new_household = ~self._chance(_SECOND_CONTRACT_SHARE)
        is_new_household[0] = True
        head = np.maximum.accumulate(np.where(is_new_household, np.arange(self.count), 0))
        advisors = max(self.book_size // _CONTRACTS_PER_ADVISOR, 1)
        advisor = (advisors * self.rng.random(self.count) ** 1.5).astype(int)[head]
        # A fixed scatter of advisors over firms, with the first firms the largest.
        firm = (len(_FIRMS) * (advisor * 0.618034 % 1) ** 1.6).astype(int)
        carrier = (len(_CARRIERS) * self.rng.random(self.count) ** 1.6).astype(int)
        self._put("contract_id", _numbered("SYN-", self.numbers, 7))
        self._put("carrier", np.array([f"Synthetic {x} Life" for x in _CARRIERS])[carrier])
        self._put("distributor", np.array([f"Synthetic {x} Wealth" for x in _FIRMS])[firm])
        has_advisor = ~self._chance(_UNASSIGNED_SHARE)[head]
        self._put("advisor_id", _numbered("ADV-", advisor + 1, 5), has_advisor)
        self._put("household_id", _numbered("HH-", self.numbers[head], 7))

    def _add_lives(self, issued: Array) -> tuple[Array, Array]:
        """Returns the younger and the older age at purchase."""
        # One rank serves both ages, so that couples are of about an age.
        rank = self.rng.random(self.count)
        close_rank = np.abs(1 - np.abs(1 - rank - self.rng.normal(0, 0.1, self.count)))
        ages: dict[str, Array] = {}
        for life, exists, life_rank in [
            ("primary", self.has_life, rank),
            ("secondary", self.is_joint, close_rank),
        ]:
            age = self._draw(f"{life}_age", life_rank)[1].astype(int)
            days_past_birthday = self.rng.integers(1, 364, self.count).astype("timedelta64[D]")
            self._put(
                f"{life}_birth_date", _add_months(issued, -12 * age) - days_past_birthday, exists
            )
            has_died = exists & self._chance(_DEATH_SHARE)
            died = issued + np.multiply(self.as_of - issued, self.rng.random(self.count))
            self._put(f"{life}_death_date", died, has_died & self.is_joint)
            ages[life] = np.where(exists, age, ages.get("primary", age))
        gender_rank = self.rng.random(self.count)
        self._put("primary_gender", self._draw("primary_gender", gender_rank)[0], self.has_life)
        secondary_gender = self._draw("secondary_gender", 1 - gender_rank)[0]
        self._put("secondary_gender", secondary_gender, self.is_joint)
        self._put("lives_type", np.where(self.is_joint, "J", "S"), self.has_life)

        reduces_on, share = self._draw("continuation")
        for life, other in [("primary", "secondary"), ("secondary", "primary")]:
            reduces = self.is_joint & np.isin(reduces_on, ["first death", f"{other} death"])
            self._put(f"{life}_survivor_type", np.full(self.count, "P"), reduces)
            self._put(f"{life}_survivor_pct", share.astype(int), reduces)
        return np.minimum(*ages.values()), np.maximum(*ages.values())

    def _add_guarantee(self, start: Array) -> tuple[Array, Array]:
        guarantee, years = self._draw("guarantee")
        option = np.select(
            [
                ~self.has_life,
                guarantee == "period",
                guarantee == "cash refund",
                guarantee == "installment refund",
            ],
            ["PC", "LC", "CR", "IR"],
            "LO",
        )
        is_rare = self._chance(_RARE_FORM_SHARE)
        option[is_rare & (option == "LC")] = "TI"
        option[is_rare & (option == "CR")] = "LR"
        has_period = np.isin(option, ["PC", "LC", "TI"])
        self._put("payout_option", option)
        self._put("certain_period", years.astype(int), has_period)
        self._put("certain_period_qualifier", np.full(self.count, "BD"), has_period)
        death_benefit = np.where(option == "LO", "NONE", "PREMIUM")
        self._put("deferral_death_benefit", death_benefit, self.has_life & (start > self.as_of))
        return option, np.where(has_period, years.astype(int), 0)

    def _add_payments(
        self, start: Array, deferral: Array, age: Array, option: Array, period: Array
    ) -> None:
        frequency = self._draw("frequency")[0]
        frequency[self._chance(_RARE_FORM_SHARE)] = "BM"
        frequency[self._chance(_RARE_FORM_SHARE)] = "BW"
        increase, increase_pct = self._draw("increase")
        is_variable = self._chance(_VARIABLE_SHARE) & (increase == "none")
        premium = np.maximum(self._draw("premium")[1], 5_000).round(-2)

        # A rough price, as an annuity certain for about the expected lifetime.
        lifetime = np.maximum(0.8 * (91 - age - deferral / 12), 0) + 3 + 3 * self.is_joint
        lifetime *= np.where(np.isin(option, ["CR", "IR", "LR"]), 1.12, 1)
        years = np.where(np.isin(option, ["PC", "TI"]), period, np.maximum(lifetime, period))
        growth = np.select(
            [increase == "COLA", increase == "CPI"], [increase_pct / 100, CPI_RATE_PCT / 100], 0
        )
        force = np.log1p(_PRICING_RATE) - np.log1p(growth) + 1e-9
        price = -np.expm1(-force * years) / force / (1 + _PRICING_RATE) ** (deferral / 12)
        years_paid = np.maximum((self.as_of - start).astype(int) // 365.25, 0)
        payments_a_year = pd.Series(frequency).map(_PAYMENTS_A_YEAR).to_numpy()
        payment = premium / price / payments_a_year * (1 + growth) ** years_paid

        self._put("payout_type", np.where(is_variable, "V", "F"))
        self._put("payment_amount", _money(payment))
        self._put("payment_frequency", frequency)
        self._put("payment_start_date", start)
        self._put("premium", _money(premium))
        self._put("payment_increase_type", increase, increase != "none")
        self._put("payment_increase_pct", increase_pct.round(2), increase == "COLA")
        self._put("assumed_interest_rate_pct", self.rng.choice([3.5, 5], self.count), is_variable)
        self._put("levelization", np.full(self.count, "Y"), is_variable)

        changes = self._chance(_RARE_FORM_SHARE)
        change_months = 12 * (years_paid.astype(int) + self.rng.integers(2, 8, self.count))
        self._put("payout_change_date", _add_months(start, change_months), changes)
        self._put("payout_change_amount", self.rng.choice([10, 25], self.count), changes)
        self._put("payout_change_qualifier", np.full(self.count, "P1"), changes)
        self._put("payout_change_direction", self.rng.choice(["I", "D"], self.count), changes)

    def _draw(self, dimension: str, rank: Array | None = None) -> tuple[Array, Array]:
        """A survey category for each contract, and a value from within its band."""
        bands = self.survey[self.survey["dimension"] == dimension]
        rank = self.rng.random(self.count) if rank is None else rank
        chosen = np.zeros(self.count, dtype=int)
        for kind, column in enumerate(_QUOTES):
            quotes, of_kind = bands[column].to_numpy().cumsum(), self.kind == kind
            if quotes[-1]:
                chosen[of_kind] = np.searchsorted(quotes, rank[of_kind] * quotes[-1])
        open_low, open_high = _OPEN_BANDS.get(dimension, (0, 0))
        low = bands["lowest"].fillna(open_low).to_numpy()[chosen]
        high = bands["highest"].fillna(open_high).to_numpy()[chosen]
        whole_units = dimension != "increase"  # then the top of a band is one of its values
        value = low + self.rng.random(self.count) * (high - low + whole_units)
        return bands["category"].to_numpy(dtype=str)[chosen], np.floor(
            value
        ) if whole_units else value

    def _chance(self, share: float) -> Array:
        return self.rng.random(self.count) < share

    def _put(self, name: str, values: Array | pa.Array, where: Array | None = None) -> None:
        self.columns[name] = pa.array(values, mask=None if where is None else ~where).cast("string")


def _add_months(days: Array, months: Array) -> Array:
    month = days.astype("datetime64[M]")
    moved = month + months.astype("timedelta64[M]")
    last_day = (moved + 1).astype("datetime64[D]") - 1
    result: Array = np.minimum(moved.astype("datetime64[D]") + (days - month), last_day)
    return result


def _numbered(prefix: str, numbers: Array, digits: int) -> Array:
    return np.strings.add(prefix, np.strings.zfill(numbers.astype(str), digits))


def _money(amounts: Array) -> Array:
    cents = np.round(amounts * 100).astype(np.int64)
    return np.strings.add((cents // 100).astype(str), _numbered(".", cents % 100, 2))
