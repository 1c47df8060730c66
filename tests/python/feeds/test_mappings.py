"""What a mapping can say of a carrier's file."""

import gzip
import re

import pytest

from income_value import value_contracts
from income_value.errors import InputError
from income_value.feeds.tables.cells import FAULT_MARK
from income_value.feeds.tables.stated_formats import date_speller, number_speller
from support import AS_OF, JOINT, LIFE_ONLY_VALUE, book

FIXED_WIDTH = """
positions: {POL: 1-4, AMT: 5-13, START: 14-21, DOB: 22-28, SEX: 29, premium: 30-38}
columns: {POL: contract_id, AMT: payment_amount, START: payment_start_date,
  DOB: primary_birth_date, SEX: primary_gender}
numbers: {payment_amount: cents}
dates: {payment_start_date: MMDDYYYY, primary_birth_date: CYYMMDD}
defaults: {payout_type: F, payment_frequency: MO, payout_option: LO, lives_type: S}
"""
RECORD = "A1  00010000{060120090440920M000150000"


@pytest.fixture
def valued(tmp_path):
    def with_mapping(rows, mapping):
        (tmp_path / "mapping.yml").write_text(mapping)
        return value_contracts(rows, AS_OF, mapping=tmp_path / "mapping.yml")

    return with_mapping


def values(results):
    return [float(x) for x in results["income_value"]]


@pytest.mark.parametrize(
    ("speller", "stated", "cells"),
    [
        (
            number_speller,
            "cents",
            {"123456": "1234.56", "1,200": "12", "50-": "-0.50", "1J": "-0.11"},
        ),
        (number_speller, "cents", {"1234.56": ..., "12.00": ..., "x": ..., "100.0": "1"}),
        (number_speller, "3 implied decimals", {"03250": "3.2500", "1234": "1.2340"}),
        (number_speller, "fraction", {"0.03": "3", ".025": "2.5", "3%": "3%", "3 pc": ...}),
        (date_speller, "MMDDYYYY", {"02141950": "1950-02-14", "2141950": "1950-02-14"}),
        (date_speller, "MMDDYYYY", {"0": None, "99999999": None, "14021950": ..., "21950": ...}),
        (date_speller, "%d/%m/%Y", {"3/2/1950": "1950-02-03", "1950-02-14": "1950-02-14"}),
        (date_speller, "YYYYDDD", {"2024366": "2024-12-31", "2023366": ..., "2023000": ...}),
        (date_speller, "CYYMMDD", {"1240229": "2024-02-29", "500214": "1950-02-14"}),
        (
            date_speller,
            "DD-MON-YY from 1930",
            {"14-FEB-30": "1930-02-14", "1-Mar-29": "2029-03-01"},
        ),
        (date_speller, "excel", {"40953": "2012-02-14", "0": None, "May": ...}),
        (date_speller, "sas", {"-3608": "1950-02-14"}),
    ],
)
def test_a_stated_form_is_read_or_its_cell_refused(speller, stated, cells):
    spelled = {cell: speller(stated)(cell) for cell in cells}
    assert {x: ... if y and y.startswith(FAULT_MARK) else y for x, y in spelled.items()} == cells


def test_one_code_sets_several_columns(valued):
    halves = {
        f"{x}_survivor_{y}": z
        for x in ("primary", "secondary")
        for y, z in [("type", "P"), ("pct", "50")]
    }
    ours = book({"payout_option": "LC", "certain_period": "10"}, JOINT | halves, {}, {})
    theirs = ours.drop(columns=["payout_option", "lives_type", "certain_period", *halves])
    results = valued(
        theirs.assign(FORM=["l10", "J50", "LO", "L15"]).fillna(
            {"secondary_birth_date": "00000000"}
        ),
        f"""
        combined_codes:
          FORM:
            L10: {{payout_option: LC, certain_period: 10}}
            J50: {halves | {"payout_option": "LO"}}
            LO: {{payout_option: LO}}
          secondary_birth_date: {{"*": {{lives_type: J}}}}
        columns: {{secondary_birth_date: secondary_birth_date}}
        defaults: {{lives_type: S}}
        """,
    )
    assert values(results[:3]) == values(value_contracts(ours[:3], AS_OF))
    assert len(set(values(results[:3]))) == 3
    assert results["reasons"][3] == 'FORM "L15" is not a known code'


def test_one_column_can_fill_two_of_ours(valued):
    shares = ["primary_survivor_pct", "secondary_survivor_pct"]
    joint = JOINT | {"primary_survivor_type": "P", "secondary_survivor_type": "P"}
    results = valued(book(joint | {"SHARE": "75"}), f"columns: {{SHARE: {shares}}}")
    assert values(results) == values(
        value_contracts(book(joint | dict.fromkeys(shares, "75")), AS_OF)
    )


def test_a_yearly_amount_is_paid_in_installments_of_whole_cents(valued):
    cases = [
        ("12000", "MO"),
        ("1000.02", "SP"),
        ("2600", "BW"),
        ("9", "BD"),
        ("9", "EL"),
        ("x", "MO"),
    ]
    rows = book(*({"payment_amount": x, "payment_frequency": y} for x, y in cases))
    results = valued(rows, "columns: {payment_amount: yearly_payment_amount}")
    assert [float(x) for x in results["payment_amount"][:4]] == [1000, 250.01, 100, 9]
    assert values(results)[0] == LIFE_ONLY_VALUE
    assert list(results["reasons"][4:]) == [
        "yearly_payment_amount cannot give a single payment",
        'yearly_payment_amount "x" is not a number',
    ]


def test_fixed_width_records_are_read_by_position(valued, tmp_path):
    lines = ["HDR 2012", RECORD, "", RECORD.replace("A1", "A2")[:29], RECORD[:33], "TRL 3"]
    (path := tmp_path / "book.txt").write_text("\r\n".join(lines))
    with pytest.warns(match="skip_lines passed over 2 of its lines"):
        results = valued(path, FIXED_WIDTH + "skip_lines: [HDR, TRL]")
    assert list(results["source_row"]) == [2, 4, 5]
    assert results["reasons"][2] == "the record has 33 characters, and is cut short"
    assert float(results["income_value"][1]) == LIFE_ONLY_VALUE


def test_records_may_lie_end_to_end(valued, tmp_path):
    records = RECORD + RECORD.replace("A1", "A2") + "A3  0001"
    (path := tmp_path / "book.gz").write_bytes(gzip.compress(records.encode()))
    results = valued(path, FIXED_WIDTH + "record_length: 38")
    assert values(results[:2]) == [LIFE_ONLY_VALUE] * 2
    assert results["reasons"][2] == "the record has 8 characters, and not 38"


@pytest.mark.parametrize(
    ("mapping", "message"),
    [
        ("numbers: {premium: pennies}", '"pennies" is not a form of numbers'),
        ("numbers: {issue_date: cents}", "issue_date does not hold numbers"),
        ("dates: YYYYMM", '"YYYYMM" is not a form of dates'),
        ("dates: MMDDYY", 'as in "MMDDYY from 1930"'),
        ("positions: {POL: 8-1}", "Give its first and last character"),
        (
            "positions: {POL: 1-8}\nrecord_length: 5",
            "record_length must be a number, and 8 or more",
        ),
        ("skip_lines: [HDR]", "go with positions"),
        ("combined_codes: {FORM: {L10: LC}}", 'FORM: L10 must hold "name: value" pairs'),
        ("combined_codes: {FORM: {L10: {period: 10}}}", "Did you mean certain_period?"),
        ("combined_codes: {FORM: {L: {payout_option: LO}}}", "the header lacks FORM"),
        ("columns: {A: {b: c}}", 'columns must hold "name: value" pairs'),
    ],
)
def test_a_wrong_mapping_is_refused_with_its_cause(valued, mapping, message):
    with pytest.raises(InputError, match=re.escape(message)):
        valued(book({}), mapping)
