"""Lays out INCOME VALUE as POV 13/02 records, under their 10 and 12 headers."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from income_value.feeds.pov.layout import Layout

QUALIFIER = "INV"
OFF_STANDARD_QUALIFIER = "AV"


@dataclass(frozen=True)
class Transmission:
    """One carrier's values for one distributor."""

    carrier_participant: str
    distributor_participant: str
    transmission_id: str
    valuation_date: date
    values: Sequence[tuple[str, Decimal]]  # each contract's id and value
    off_standard: Collection[str] = ()  # the ids to write under that qualifier


def pov_records(transmission: Transmission, layout: Layout) -> Iterator[str]:
    count = len(transmission.values)
    yield _record(
        layout,
        "10",
        {
            "participant": transmission.carrier_participant,
            "transmission_id": transmission.transmission_id,
            "total_count": count,
            "valuation_date": f"{transmission.valuation_date:%Y%m%d}",
        },
    )
    yield _record(
        layout,
        "12",
        {
            "contra_participant": transmission.distributor_participant,
            "submitted_count": count,
            "delivered_count": count,
        },
    )
    for contract_id, value in transmission.values:
        qualifier = (
            OFF_STANDARD_QUALIFIER if contract_id in transmission.off_standard else QUALIFIER
        )
        yield _record(
            layout,
            "13/02",
            {"contract_id": contract_id, "amount_1": value, "qualifier_1": qualifier},
        )


def _record(layout: Layout, kind: str, values: Mapping[str, str | int | Decimal]) -> str:
    record_type, _, sequence = kind.partition("/")
    values = {"record_type": record_type, "sequence": sequence, **values}
    text = bytearray(b" " * layout.record_length)
    for name, field in layout.records[kind].items():
        if name in values or field.constant:
            text[field.span] = field.written(values.get(name, field.constant)).encode()
    return text.decode()
