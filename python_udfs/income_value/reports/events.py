"""Coming events: income that starts, and guarantees that end.

Their dates and amounts are read off the projection that valued the contract.
"""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from functools import cache
from typing import Any

import numpy as np
import pyarrow as pa

from income_value.actuarial.basis import Basis
from income_value.actuarial.compiling import Records
from income_value.actuarial.terms import TERMS
from income_value.actuarial.trace import trace_annuity
from income_value.reports.scope import Scope
from income_value.udfs.arrow_records import to_records

BasisOf = Callable[[str, date], Basis]  # of a run, and its valuation date

# By payout option: the part of the projection that runs out, and what that is called.
_ENDINGS = {
    "PC": ("payment", "Certain period ends"),
    "LC": ("guaranteed_payment", "Certain period ends"),
    "TI": ("payment", "Temporary annuity ends"),
    "IR": ("guaranteed_payment", "Refund runs out"),
    "CR": ("death_benefit", "Refund runs out"),
    "LR": ("death_benefit", "Refund runs out"),
}
_DAY_ZERO = date(1970, 1, 1)


@dataclass(frozen=True)
class Event:
    day: date  # of the first payment, or of the last that is guaranteed
    household_id: str | None
    carrier: str
    contract_id: str
    title: str
    stops_income: bool | None  # None where income starts
    payment: Decimal
    frequency: str
    is_estimated: bool
    carried_from: date | None


@dataclass(frozen=True)
class Outlook:
    last_day: date
    events: list[Event]


def coming_events(scope: Scope, basis_of: BasisOf, months: int) -> Outlook:
    [ahead] = scope.rows("select (? + to_months(?))::date as day", scope.as_of, months)
    contracts = scope.rows(
        f"""
        select
            terms.*,
            held.* exclude (valuation_date, carrier, contract_id, payout_option),
            {scope.name_of("payment_frequency")} as frequency
        from {scope.values} as held
        inner join {scope.models.ref("fct_contract_terms")} as terms
            on (held.loaded_on, held.carrier, held.contract_id)
                = (terms.valuation_date, terms.carrier, terms.contract_id)
        where status != 'nothing_left_to_pay' and payment_start_date <= $1 and (
            status = 'deferred'
            or held.payout_option in ('IR', 'CR', 'LR')
            -- The last payment of a period is at most a year before its end.
            or period_end_date <= $1 + 366
        )
        """,
        ahead["day"],
    )
    events, basis_of = [], cache(basis_of)
    for contract in contracts:
        given = {name: contract[name] for name in TERMS.defaults if contract[name] is not None}
        terms = to_records(pa.array([given]), TERMS)
        trace = trace_annuity(terms, basis_of(contract["run_id"], contract["loaded_on"]))
        events += [x for x in _events(contract, trace) if scope.as_of <= x.day <= ahead["day"]]
    return Outlook(ahead["day"], sorted(events, key=lambda x: (x.day, x.carrier, x.contract_id)))


def _events(contract: dict[str, Any], trace: Records) -> list[Event]:
    option = contract["payout_option"]
    is_variable = contract["assumed_interest_rate"] is not None
    may_vary = is_variable or contract["increase_type"] == "CPI"

    def event(at: int, title: str, stops_income: bool | None, is_estimated: bool) -> Event:
        return Event(
            _DAY_ZERO + timedelta(int(trace["date"][at])),
            contract["household_id"],
            contract["carrier"],
            contract["contract_id"],
            title,
            stops_income,
            Decimal(f"{trace['payment'][at]:.2f}"),
            contract["frequency"],
            is_estimated,
            contract["loaded_on"] if contract["value_source"] == "carried" else None,
        )

    events, payments = [], np.flatnonzero(trace["payment"])
    if contract["status"] == "deferred" and len(payments):
        if contract["payment_frequency"] == "EL":
            return [event(payments[0], "Single payment", None, is_variable)]
        events.append(event(payments[0], "Income starts", None, is_variable))
    if option in _ENDINGS:
        part, title = _ENDINGS[option]
        has_no_past = contract["status"] == "deferred" or contract["payments_to_date"] is not None
        is_estimated = may_vary or (option in ("IR", "CR", "LR") and not has_no_past)
        stops_income = part == "payment" or contract["status"] == "paying_beneficiary"
        events += [
            event(at, title, stops_income, is_estimated) for at in np.flatnonzero(trace[part])[-1:]
        ]
    return events
