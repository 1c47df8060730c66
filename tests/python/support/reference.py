"""docs/concepts/method.md written again, sharing nothing with the product but seeds."""

import itertools
import math
from datetime import date, timedelta

from dateutil.relativedelta import relativedelta

from support import seed_rows

MONTHS = {"MO": 1, "BM": 2, "SP": 3, "SA": 6, "BD": 12}
YEARS_PROJECTED = 130


class Reference:
    def __init__(self, as_of, spot_pct, cpi_pct):
        self.as_of, self.spot_pct, self.cpi = as_of, spot_pct, cpi_pct / 100
        scale = {
            (row["gender"], int(row["age"])): float(row["rate"])
            for row in seed_rows("improvement_scales")
            if row["improvement_scale"] == "G"
        }
        self.survivors = {"M": {}, "F": {}}
        for row in seed_rows("mortality_rates"):
            if row["mortality_table"] == "A2000":
                gender, age = row["gender"], int(row["age"])
                improvement = scale[gender, age] * (1 if gender == "M" else 0.5)
                q = float(row["qx"]) * (1 - improvement) ** (as_of.year - 2000)
                alive = self.survivors[gender].setdefault(age, 1.0)
                self.survivors[gender][age + 1] = 0.0 if age == 115 else alive * (1 - q)

    def value(self, row):
        c = {name: text for name, text in row.items() if isinstance(text, str)}
        c |= {n: date.fromisoformat(t) for n, t in c.items() if n.endswith("_date") and "-" in t}
        option, start = c["payout_option"], c["payment_start_date"]
        period_end = self._period_end(c)
        refund = 0.0
        if option in ("CR", "IR", "LR"):
            refund = max(float(c["premium"]) - self._paid(c), 0)

        flows = []
        for step, day, months in self._grid(c):
            payment = self._payment(c, day) if self._pays(c, step) else 0.0
            within = period_end is None or day < period_end
            if option in ("PC", "TI") and not within:
                payment = 0.0
            certain = payment if option in ("PC", "LC") and within else 0.0
            certain = min(payment, refund) if option == "IR" else certain
            has_ended = c["payment_frequency"] == "EL" and step > 0
            on_death = refund if option in ("CR", "LR") and not has_ended else 0.0
            refund = round(max(refund - payment, 0), 8)
            flows.append((step, months, payment, certain, on_death))

        p1, p2 = self._survival(c, "primary"), self._survival(c, "secondary")
        s1, s2 = self._share(c, "primary"), self._share(c, "secondary")
        is_deferred = start > self.as_of
        if p1(0) != p2(0) and not is_deferred and not any(flow[3] for flow in flows):
            s1 = s2 = 1.0

        def anyone(months):
            return p1(months) + p2(months) - p1(months) * p2(months)

        ends_on_death = is_deferred and option != "PC" and "deferral_death_benefit" in c
        reaches_income = anyone(next(f[1] for f in flows if f[0] == 0)) if ends_on_death else 1
        total = previous = 0.0
        for step, months, payment, certain, on_death in flows:
            if ends_on_death and step <= 0:
                on_death = float(c["premium"]) if c["deferral_death_benefit"] == "PREMIUM" else 0
            if payment or on_death:
                a, b = p1(months), p2(months)
                share = a * b + s1 * a * (1 - b) + s2 * b * (1 - a)
                total += self._discount(c, months / 12) * (
                    certain * reaches_income
                    + (payment - certain) * share
                    + on_death * (anyone(previous) - anyone(months))
                )
            previous = months
        return total

    @staticmethod
    def _day(c, step):
        is_fortnightly = c["payment_frequency"] == "BW"
        move = timedelta(14 * step) if is_fortnightly else relativedelta(months=step)
        return c["payment_start_date"] + move

    @staticmethod
    def _pays(c, step):
        if c["payment_frequency"] == "EL":
            return step == 0
        return step >= 0 and step % MONTHS.get(c["payment_frequency"], 1) == 0

    def _grid(self, c):
        is_fortnightly = c["payment_frequency"] == "BW"
        guess = int((self.as_of - c["payment_start_date"]).days / (14 if is_fortnightly else 30.44))
        first = next(k for k in itertools.count(guess - 3) if self._day(c, k) >= self.as_of)
        first_day = self._day(c, first)
        part = (first_day - self.as_of) / (first_day - self._day(c, first - 1))
        for step in itertools.count(first):
            day = self._day(c, step)
            days = (day - self.as_of).days
            if days > YEARS_PROJECTED * 366:
                return
            yield step, day, days * 12 / 365.25 if is_fortnightly else part + step - first

    def _increase(self, c):
        if c.get("payment_increase_type") == "CPI":
            return self.cpi
        return float(c.get("payment_increase_pct", 0)) / 100

    def _grown(self, c, since, until):
        if not self._increase(c):
            return 1.0
        years = [max(relativedelta(x, c["payment_start_date"]).years, 0) for x in (since, until)]
        return (1 + self._increase(c)) ** (years[1] - years[0])

    def _payment(self, c, day):
        amount, changes_on = float(c["payment_amount"]), c.get("payout_change_date")
        if not (changes_on and self.as_of < changes_on <= day):
            return amount * self._grown(c, self.as_of, day)
        amount *= self._grown(c, self.as_of, changes_on)
        change = float(c["payout_change_amount"])
        change *= amount / 100 if c["payout_change_qualifier"] == "P1" else 1
        amount += change if c["payout_change_direction"] == "I" else -change
        return max(amount, 0) * self._grown(c, changes_on, day)

    def _paid(self, c):
        if "payments_to_date" in c:
            return float(c["payments_to_date"])
        steps = itertools.takewhile(lambda k: self._day(c, k) < self.as_of, itertools.count())
        return sum(
            float(c["payment_amount"]) / self._grown(c, self._day(c, step), self.as_of)
            for step in steps
            if self._pays(c, step)
        )

    @staticmethod
    def _period_end(c):
        if "certain_period" not in c:
            return c["payment_end_date"] + timedelta(1) if "payment_end_date" in c else None
        count, unit = int(c["certain_period"]), c.get("certain_period_qualifier", "BD")
        length = (
            timedelta(14 * count) if unit == "BW" else relativedelta(months=count * MONTHS[unit])
        )
        return c["payment_start_date"] + length

    def _survival(self, c, life):
        exists = c["payout_option"] != "PC" and (life == "primary" or c["lives_type"] == "J")
        if not exists or c.get(f"{life}_death_date", date.max) <= self.as_of:
            return lambda months: 0.0
        lived = relativedelta(self.as_of, c[f"{life}_birth_date"])
        age, table = 12 * lived.years + lived.months, self.survivors[c[f"{life}_gender"]]

        def alive(months):
            whole, part = divmod(months / 12, 1)
            return (1 - part) * table.get(whole, 0.0) + part * table.get(whole + 1, 0.0)

        return lambda months: alive(age + months) / alive(age)

    @staticmethod
    def _share(c, life):
        kind = c.get(f"{life}_survivor_type") if c.get("lives_type") == "J" else None
        if kind == "P":
            return float(c[f"{life}_survivor_pct"]) / 100
        return {"H": 2 / 3, "R": 1 / 3, None: 1.0}[kind]

    def _discount(self, c, years):
        if c["payout_type"] == "V":
            return (1 + float(c["assumed_interest_rate_pct"]) / 100) ** -years
        whole = math.floor(years)
        early, late = self._whole_years(whole), self._whole_years(whole + 1)
        return early * (late / early) ** (years - whole)

    def _whole_years(self, years):
        tenor = min(max(years, 1), 30)
        (low, low_rate), (high, high_rate) = next(
            pair
            for pair in itertools.pairwise(zip((1, 5, 10, 30), self.spot_pct, strict=True))
            if tenor <= pair[1][0]
        )
        spot = low_rate + (high_rate - low_rate) * (tenor - low) / (high - low)
        return (1 + spot / 200) ** (-2 * years)
