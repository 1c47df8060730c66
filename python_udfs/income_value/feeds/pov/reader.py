"""A POV file as a source of cells: a row for each contract, in the columns of a contract file."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import lru_cache
from itertools import islice
from pathlib import Path

import pyarrow as pa

from income_value.catalogue.columns import CONTRACT_COLUMNS, REPORTED_AMOUNTS
from income_value.feeds.pov.layout import Layout
from income_value.feeds.pov.records import ENVELOPE, ContractRecords, Fields, Section, contracts_in
from income_value.feeds.tables.cells import (
    BATCH_ROWS,
    RECORD_FAULT,
    ROW,
    ROW_FAULT,
    fault,
    value_as_text,
)
from income_value.feeds.tables.columns import Header
from income_value.feeds.tables.delimited import DELIMITERS

_NAMES = [column.name for column in CONTRACT_COLUMNS]
_SCHEMA = pa.schema(
    [(ROW, pa.int64()), *((name, pa.string()) for name in (*_NAMES, ROW_FAULT, RECORD_FAULT))]
)
_ANNUITANT, _JOINT_ANNUITANT, _CONTINGENT_ANNUITANT = "G2", "HC", "HD"
_PREMIUM = "PR"
_OTHER_PRODUCT = "OTHER"
# Zeros usually fill a field that does not apply. Beside these codes, they are the rate.
_ZERO_IS_MEANT = {
    "assumed_interest_rate_pct": ("payout_type", "V"),
    "primary_survivor_pct": ("primary_survivor_type", "P"),
    "secondary_survivor_pct": ("secondary_survivor_type", "P"),
}

Cells = dict[str, str | None]


@dataclass(frozen=True)
class PovFormat:
    layout: Layout
    valuation_date: date | None

    @property
    def record_length(self) -> int:
        return self.layout.record_length

    def recognises(self, opening_text: str) -> bool:
        length = self.record_length
        lines = opening_text.split("\n")
        if "\n" not in opening_text.strip():  # records end to end
            lines = [opening_text[at : at + length] for at in range(0, len(opening_text), length)]
        records = [line for line in lines if line.strip() and not line.startswith(ENVELOPE)]
        first, second = [*records, "", ""][:2]
        span = self.layout.records["10"]["record_type"].span
        is_plain = not any(mark in first[:length] for mark in DELIMITERS) and len(first) >= 60
        return (first[span], second[span]) == ("10", "12") or (
            first[span] in ("10", "12", "13") and is_plain
        )

    def source(self, name: str, utf8_copy: Path) -> "PovSource":
        return PovSource(name, utf8_copy, self)


class PovSource:
    prefers_decimal_point = True

    def __init__(self, name: str, utf8_copy: Path, pov: PovFormat) -> None:
        self.name, self.path, self.pov = name, utf8_copy, pov
        self.notices: list[str] = []
        self.broader_names: dict[str, str] = {}
        self.header = Header(0, _NAMES, {name: at for at, name in enumerate(_NAMES)})

    def batches(self) -> Iterator[pa.Table]:
        rows = self._rows()
        while batch := list(islice(rows, BATCH_ROWS // 5)):
            yield pa.Table.from_pylist(batch, _SCHEMA)

    def _rows(self) -> Iterator[dict[str, object]]:
        transmission = None
        for contract in contracts_in(self.name, self.path, self.pov.layout, self._note):
            if contract.transmission is not transmission:
                transmission = contract.transmission
                self._note_doubts(transmission)
            faults: list[str] = []
            cells = self._cells(contract, faults)
            yield {**cells, ROW: contract.line, RECORD_FAULT: "; ".join(faults) or None}

    def _note_doubts(self, transmission: Section) -> None:
        place, as_of = f"{self.name}, row {transmission.line}", self.pov.valuation_date
        doubts = []
        if transmission.fields.get("test_indicator") == "T":
            doubts.append(f"{place}: the transmission is marked as a test.")
        stated = transmission.fields.get("valuation_date")
        if as_of and stated and stated != f"{as_of:%Y%m%d}":
            doubts.append(f"{place}: the transmission is dated {stated}, but is valued at {as_of}.")
        for doubt in doubts:
            self._note(doubt)

    def _note(self, notice: str) -> None:
        if notice not in self.notices:  # a file may be read twice
            self.notices.append(notice)

    def _party(self, header: Section, participant: str, associated: str) -> str | None:
        """Associated companies share a participant number, but not their contracts."""
        number, company = header.fields[participant], header.fields.get(associated)
        if not company:
            return number or None
        self.broader_names[name := f"{number}/{company}"] = number
        return name

    def _cells(self, contract: ContractRecords, faults: list[str]) -> Cells:
        records = contract.records
        everything = [contract.transmission.fields, contract.firm.fields]
        everything += [fields for of_kind in records.values() for fields in of_kind]
        if codes := sorted({fields.get("reject_codes", "") for fields in everything} - {""}):
            faults.append(f'its POV records carry the reject codes "{" ".join(codes)}"')

        payouts = records.get("13/11", [])
        gross = [x for x in payouts if x.get("payment_amount_qualifier", "") in ("KN", "")]
        amounts = self._amounts(records.get("13/02", []))
        file_type = contract.transmission.fields.get("business_code")
        if not payouts and "INV" not in amounts:
            faults.append("it has no 13/11 payout record, so it is not an annuity in payout")
            file_type = _OTHER_PRODUCT
        elif file_type not in ("PFF", "PNF"):
            file_type = "PVF"
        cells = self._decoded("13/01", _only(records.get("13/01", []), "13/01 records", faults))
        payout = _only(gross or payouts, "13/11 payout records", faults)
        cells |= self._decoded("13/11", payout)
        for rate, (code, needing_it) in _ZERO_IS_MEANT.items():
            if payout.get(rate) and payout.get(code) == needing_it:
                cells[rate] = cells[rate] or "0"
        returned = cells.get("return_of_premium_pct")
        if returned and cells.get("payout_option") not in ("CR", "IR", "LR"):
            faults.append("it has a return of premium, but its payout option has none")
        elif returned not in (None, "100"):
            faults.append("it returns only a part of the premium, which the method does not cover")

        parties = records.get("13/09", [])
        second_role = _JOINT_ANNUITANT
        if cells.get("lives_type") == "J" and all(x["role"] != second_role for x in parties):
            second_role = _CONTINGENT_ANNUITANT
        for life, role in [("primary", _ANNUITANT), ("secondary", second_role)]:
            in_role = [party for party in parties if party["role"] == role]
            party = _only(in_role, f"annuitants in role {role}", faults)
            cells[f"{life}_birth_date"] = party.get("birth_date") or None
            cells[f"{life}_gender"] = party.get("gender") or None

        # Of a team, the first is the one of record.
        agents = (agent.get("advisor_id") for agent in records.get("13/05", []))
        stated = contract.transmission.fields.get("valuation_date") if "INV" in amounts else None
        cells |= {name: amounts.get(qualifier) for qualifier, name in REPORTED_AMOUNTS.items()}
        return cells | {
            "advisor_id": next(filter(None, agents), None),
            "reported_value_date": stated or None,
            "pov_file_type": file_type,
            "contract_id": contract.contract_id or None,
            "carrier": self._party(contract.transmission, "participant", "associated_carrier"),
            "distributor": self._party(contract.firm, "contra_participant", "associated_firm"),
            "premium": None if amounts.get(_PREMIUM) == "0" else amounts.get(_PREMIUM),
        }

    def _decoded(self, kind: str, fields: Fields) -> Cells:
        layout = self.pov.layout.records[kind]
        return {name: _cell(text, layout[name].implied_decimals) for name, text in fields.items()}

    def _amounts(self, value_records: list[Fields]) -> dict[str, str]:
        """By qualifier. Beside one, zeros are an amount."""
        layout = self.pov.layout.records["13/02"]
        found: dict[str, set[str]] = {}
        for fields in value_records:
            for name, qualifier in fields.items():
                amount = name.replace("qualifier", "amount")
                if qualifier and name.startswith("qualifier_") and fields.get(amount):
                    cell = _cell(fields[amount], layout[amount].implied_decimals)
                    found.setdefault(qualifier, set()).add(cell or "0")
        return {
            qualifier: min(cells)
            if len(cells) == 1
            else fault(" and ".join(sorted(cells)), "is given more than once")
            for qualifier, cells in found.items()
        }


def _only(records: list[Fields], what: str, faults: list[str]) -> Fields:
    """The one record of its kind. Copies that agree count as one."""
    if any(record != records[0] for record in records[1:]):
        faults.append(f"it has {len(records)} {what}, which differ")
    return records[0] if records else {}


@lru_cache(maxsize=10_000)
def _cell(text: str, implied_decimals: int | None) -> str | None:
    if implied_decimals is None or not text:
        return text or None
    if text.endswith(" "):
        return fault(text.strip(), "does not fill its field, so its decimal places are unknown")
    if not (text.isascii() and text.isdigit()):
        return fault(text, "is not all digits, as a POV number must be")
    # A number that does not apply is filled with zeros.
    return (
        value_as_text(Decimal(text).scaleb(-implied_decimals).normalize() + 0)
        if int(text)
        else None
    )
