"""However a book is saved, it reads as the clean file does, or is refused with the cause."""

import gzip
import zipfile
from datetime import date, datetime
from decimal import Decimal

import openpyxl
import pandas as pd
import pytest

from income_value import value_contracts
from income_value.catalogue.columns import CONTRACT_COLUMNS
from income_value.errors import InputError
from income_value.feeds.books import CONTRACTS
from income_value.feeds.tables.reader import ReadOptions
from support import AS_OF, LIFE_ONLY_VALUE, WORKED, book, read_text_table

CLEAN = read_text_table(WORKED).assign(distributor="Société Vie")
TEXT = CLEAN.to_csv(index=False)
DATES = [name for name in CLEAN if name.endswith("_date") and name != "payments_to_date"]
MONEY = ["payment_amount", "premium", "payments_to_date"]
RATES = [name for name in CLEAN if name.endswith("_pct")]
NUMBERS = [*MONEY, *RATES, "certain_period", "payout_change_amount"]


def cells(path, **options):
    """What lands, with numbers by value and "no date" as none."""
    rows = [
        row for batch in CONTRACTS.read(path, ReadOptions(**options)) for row in batch.to_pylist()
    ]
    assert not any(row["row_fault"] for row in rows)
    return [
        {
            column.name: Decimal(cell) if column.name in NUMBERS else cell
            for column in CONTRACT_COLUMNS
            if (cell := row[column.name]) not in (None, "9999-12-31")
        }
        for row in rows
    ]


def rewritten(columns, spell, blank=None):
    table = CLEAN.copy()
    for name in columns:
        table[name] = [blank if pd.isna(cell) else spell(cell) for cell in table[name]]
    return table


def dated(pattern, blank=None):
    def spell(cell):
        return pattern.format(datetime.fromisoformat(cell))

    return rewritten(DATES, spell, blank).to_csv(index=False).encode()


def european(cell):
    return f"{Decimal(cell):,}".translate(str.maketrans(",.", ".,"))


SAVED = {
    "utf-8 mark": TEXT.encode("utf-8-sig"),
    "utf-16": TEXT.encode("utf-16"),
    "utf-16 unmarked": TEXT.encode("utf-16-be"),
    "windows-1252": TEXT.encode("cp1252"),
    "gzip": gzip.compress(TEXT.encode("utf-16")),
    "no-break spaces": TEXT.replace(" Vie", "\xa0Vie").encode(),
    "crlf": TEXT.replace("\n", "\r\n").encode(),
    "cr": TEXT.replace("\n", "\r").encode(),
    "tab": CLEAN.to_csv(index=False, sep="\t").encode(),
    "pipe": CLEAN.to_csv(index=False, sep="|").encode(),
    "titles": f'In-force "extract"; page 1\n\n,,,\n{TEXT}'.encode(),
    "blank rows": TEXT.replace("\nW1", "\n\n , ,\nW1").encode(),
    "trailing delimiter": TEXT.replace("\n", ",\n").replace(",\n", "\n", 1).encode(),
    "spaced headers": CLEAN.rename(columns=lambda x: f" {x.replace('_', ' ').title()}")
    .to_csv()
    .encode(),
    "appendix a headers": TEXT.replace("payment_amount", "Annuity Payout Amount")
    .replace("primary_birth_date", "Date of Birth - Primary")
    .encode(),
    "padded": rewritten(CLEAN, lambda x: f" {x}\xa0", "  ").to_csv(index=False).encode(),
    "dollars": rewritten(MONEY, lambda x: f"${Decimal(x):,.2f}").to_csv(index=False).encode(),
    "percent signs": rewritten(RATES, lambda x: f"{x} %").to_csv(index=False).encode(),
    "decimal commas": rewritten(NUMBERS, european).to_csv(index=False, sep=";").encode(),
    "month first": dated("{0.month}/{0.day}/{0.year}", "12/31/9999"),
    "day first": dated("{:%d/%m/%Y}", "31/12/9999"),
    "digits": dated("{:%Y%m%d}", "00000000"),
    "dotted": dated("{:%d.%m.%Y}"),
    "named months": dated("{:%d-%b-%Y}", "NULL"),
    "timestamps": dated("{:%Y-%m-%dT23:30:00-05:00}", "9999-12-31 00:00:00"),
}


@pytest.fixture(scope="module")
def clean():
    return cells(CLEAN)


@pytest.fixture
def saved(tmp_path):
    def save(content):
        path = tmp_path / "book.csv"
        path.write_bytes(
            content if isinstance(content, bytes) else content.to_csv(index=False).encode()
        )
        return path

    return save


@pytest.mark.parametrize("way", SAVED)
def test_text_saved_another_way(way, saved, clean):
    assert cells(saved(SAVED[way])) == clean


def typed_table():
    table = rewritten(DATES, date.fromisoformat)
    return table.assign(**{name: table[name].astype(float) for name in NUMBERS})


def test_parquet_with_typed_columns(tmp_path, clean):
    typed_table().to_parquet(tmp_path / "book")
    assert cells(tmp_path / "book") == clean


def test_a_workbook_with_date_and_percent_cells(tmp_path, clean):
    workbook = openpyxl.Workbook()
    workbook.active.append(["Read me"])
    sheet = workbook.create_sheet("Book")
    for row in (["In force"], [], list(CLEAN)):
        sheet.append(row)
    for number, row in enumerate(typed_table().to_dict("records"), start=4):
        for at, (name, value) in enumerate(row.items(), start=1):
            if pd.notna(value):
                cell = sheet.cell(number, at, value / 100 if name in RATES else value)
                cell.number_format = "0.00%" if name in RATES else cell.number_format
    workbook.save(tmp_path / "book.xlsx")
    assert cells(tmp_path / "book.xlsx") == clean

    workbook.copy_worksheet(sheet)
    workbook.save(tmp_path / "book.xlsx")
    with pytest.raises(InputError, match="Name one with --sheet"):
        cells(tmp_path / "book.xlsx")
    assert cells(tmp_path / "book.xlsx", sheet="Book") == clean


def test_codes_as_plain_names():
    names = {
        "payout_type": "fixed",
        "payment_frequency": " MONTHLY",
        "payout_option": "Life  only",
        "lives_type": "s",
        "primary_gender": "Male",
    }
    assert value_contracts(book(names), AS_OF)["income_value"][0] == LIFE_ONLY_VALUE


def test_a_mapping_gives_a_carriers_own_names_codes_and_defaults(tmp_path):
    theirs = book({"primary_gender": "01"}).rename(columns={"payment_amount": "BEN_AMT"})
    mapping = tmp_path / "acme.yml"
    mapping.write_text(
        "columns: {BEN_AMT: payment_amount}\n"
        "codes: {primary_gender: {01: M, 02: F}}\n"
        "defaults: {carrier: NO, payout_type: F}\n"
    )
    result = value_contracts(theirs.drop(columns="payout_type"), AS_OF, mapping=mapping).iloc[0]
    assert (result["carrier"], result["income_value"]) == ("NO", LIFE_ONLY_VALUE)

    mapping.write_text("columns: {BEN_AMT: payment}")
    with pytest.raises(InputError, match="payment is not a column of ours"):
        value_contracts(theirs, AS_OF, mapping=mapping)


def test_a_mapping_in_windows_1252_is_read_with_a_note(tmp_path):
    mapping = tmp_path / "acme.yml"
    mapping.write_text("defaults: {carrier: Société Vie}", encoding="cp1252")
    with pytest.warns(UserWarning, match="acme.yml is not UTF-8"):
        assert value_contracts(book({}), AS_OF, mapping=mapping)["carrier"][0] == "Société Vie"


def test_slashed_dates_are_month_first_unless_any_row_proves_otherwise(saved):
    early = {"payment_start_date": "1/6/2009", "primary_birth_date": "2/9/1944"}
    assert cells(saved(book(early)))[0]["payment_start_date"] == "2009-01-06"
    assert (
        cells(saved(book(early)), date_order="day-first")[0]["payment_start_date"] == "2009-06-01"
    )
    proven = book(*[early] * 3_000, {"issue_date": "20/9/2008"})
    assert cells(saved(proven))[0]["payment_start_date"] == "2009-06-01"


def test_a_misspelt_column_is_pointed_out(saved):
    notices = []
    cells(saved(book({"primary_deth_date": "2011-01-01"})), notify=notices.append)
    assert "primary_deth_date (is it primary_death_date?)" in notices[0]


def test_a_number_with_two_readings_is_rejected(saved):
    path = saved(book({"payment_amount": "1.250"}).to_csv(index=False, sep=";").encode())
    assert "could be 1.250 or 1250" in value_contracts(path, AS_OF)["reasons"][0]


MIXED = book({"primary_birth_date": "20/9/1944"}, {"payment_start_date": "6/15/2009"})
REFUSED = {
    "row 2, column primary_birth_date .* day-first, but row 3, column payment_start_date": MIXED,
    "is empty": b"",
    "has a header, but no contracts": TEXT.splitlines()[0].encode(),
    "the header lacks payout_option": CLEAN.drop(columns="payout_option"),
    "both stand for payment_amount": CLEAN.assign(**{"Payment Amount": "1"}),
    "no header row": b"a,b\n1,2\n",
    "row 3: a quote is opened": book({}, {}, {}, {})
    .to_csv(index=False)
    .replace("A2", '"A2')
    .encode(),
    "incomplete gzip": gzip.compress(TEXT.encode())[:-20],
    "a line of more than 1,000,000": TEXT.encode() + b"x" * 1_000_001,
    "expands more than 500 times": gzip.compress(b"\n" * 60_000_000),
    "not text in one encoding": TEXT.encode() + b"\xe9",
    "damaged old .xls": b"\xd0\xcf\x11\xe0\xa1\xb1",
    "incomplete Parquet": b"PAR1 and no more",
    "not a whole xlsx": b"PK\x03\x04 and no more",
}


@pytest.mark.parametrize("message", REFUSED)
def test_a_file_that_cannot_be_read_for_certain_is_refused(message, saved):
    with pytest.raises(InputError, match=f"book.csv.*{message}"):
        cells(saved(REFUSED[message]))


def test_a_zip_bomb_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "book.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * 20_000_000)
    with pytest.raises(InputError, match="unzips to 20,000,000 bytes"):
        cells(tmp_path / "book.xlsx")
