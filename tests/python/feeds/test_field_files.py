"""Files as the field sends them. Those in data/files are made up, each to show one fault."""

import gzip
import io
import json
import resource
import warnings
import zipfile
from datetime import date
from decimal import Decimal

import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import xlsxwriter
import xlwt

from income_value import value_contracts
from income_value.errors import InputError
from support import AS_OF, DATA, LIFE_ONLY, LIFE_ONLY_VALUE, book, execute, pov, write_csv

FILES = DATA / "files"
USUAL, FROM_JANUARY = 156_595.68, 156_212.77


def read(path, **options):
    """Each contract's value or reasons, and the notes."""
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        rows = value_contracts(path, AS_OF, **options)
    results = rows["income_value"].astype(object).fillna(rows["reasons"])
    return list(zip(rows["contract_id"], results, strict=True)), " ".join(
        str(x.message) for x in notes
    )


ZERO = "is likely a zero date"
RIGHT = {
    "zero_death_dates.csv": {
        "ALIVE": USUAL,
        "EPOCH": ZERO,
        "SASZERO": ZERO,
        "JOINT_OK": 203_019.26,
        "JOINT_EPOCH": ZERO,
    },
    "formula_not_calculated.xlsx": {"formula": "was never calculated", "typed": 205_512.33},
    "pov_left_justified.txt": {"P1": "does not fill its field"},
    "pov_hdr_no_end.txt": {"P1": USUAL},
    "pov_comma_id.txt": {"P1": USUAL},
    "pov_stripped.txt": {"P1": USUAL, "P2": USUAL},
    "pov_wrapped_blocked.txt": {"P1": USUAL, "P2": USUAL},
    "overflow.csv": {"ok": FROM_JANUARY, "cp_unused": FROM_JANUARY},
    "formatted_to_XFD.xlsx": {"1": FROM_JANUARY},
    "sas_dots.csv": dict.fromkeys(["S1", "S2", "S3", "S4"], USUAL),
    "r_na.csv": {"S1": USUAL, "S2": USUAL, "S3": '"#N/A" is not a date'},
    "sqlcmd.csv": {"S1": USUAL},
    **{
        f"{x}.xlsx": dict.fromkeys(["X0", "X1", "X2"], USUAL)
        for x in ("bad_style", "biltin", "strict")
    },
}


@pytest.mark.parametrize("name", RIGHT)
def test_each_contract_comes_out_right(name):
    results, _ = read(FILES / name)
    assert [contract for contract, _ in results] == list(RIGHT[name])
    for (_, found), right in zip(results, RIGHT[name].values(), strict=True):
        assert right in found if isinstance(right, str) else found == right


@pytest.mark.parametrize(
    "name",
    ["int96_death_9999.parquet", "spark_folder.parquet", "book_zipped.zip", "book.parquet.gz"],
)
def test_the_usual_contract_in_another_container(name):
    assert read(FILES / name)[0][0][1] == USUAL


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("acord.xml", "is ACORD XML.*Ask its sender"),
        ("html_as.xls", "is a web page.*save it as"),
        ("snowflake_cols.parquet", "has no column names.*HEADER = TRUE"),
        ("pov_336_headers.txt", "336, not 300.*another layout.*--pov-layout"),
    ],
)
def test_what_stays_unreadable_is_named(name, message):
    with pytest.raises(InputError, match=f"{name}.* {message}"):
        read(FILES / name)


def zipped(**members):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return content.getvalue()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b'[{"contract_id": 1}]', "is JSON"),
        (b"<?xml version='1.0'?><policies/>", r"is XML \(policies\)"),
        (b'<?xml version="1.0"?><!DOCTYPE a [<!ENTITY b "c">]><feed>&b;</feed>', "entities"),
        (b'<?xml version="1.0" encoding="gbk"?><feed/>', "multi-byte .* Save it as UTF-8"),
        (bytes(100_000), "is not text"),
        (b"SQLite format 3\x00", "SQLite"),
        (zipped(**{"content.xml": ""}), "OpenDocument"),
        (zipped(a="1", b="2"), r"holds 2 files \(a, b\)"),
        (zipped(inner=zipped(a="1")), "holds another archive"),
        (zipped(a="x,y\n1,2"), "no header row"),
        (zipped(a=b"\n" * 60_000_000), "expands more than 500 times"),
    ],
    ids=lambda x: x if isinstance(x, str) else "",
)
def test_other_kinds_of_file_are_named_too(tmp_path, content, message):
    (tmp_path / "book.csv").write_bytes(content)
    with pytest.raises(InputError, match=f"book.csv.*{message}"):
        read(tmp_path / "book.csv")


def test_whole_numbers_stored_as_decimals(tmp_path):
    assert ("123", 162_802.61) in read(FILES / "dec_id_scale.parquet")[0]
    long_id = "12345678901234567890"
    assert read(book({"contract_id": Decimal(f"{long_id}.00")}))[0] == [(long_id, LIFE_ONLY_VALUE)]
    for ids, expected in [(["7.0", "80.0"], ["7", "80"]), (["7.0", "7.1"], ["7.0", "7.1"])]:
        path = write_csv(tmp_path / "b.csv", book(*({"contract_id": x} for x in ids)))
        assert [contract for contract, _ in read(path)[0]] == expected


def test_the_blanks_of_statistics_pool_no_households():
    blanks = ["NA", "nan", "<NA>", "None", "."]
    rows = value_contracts(
        book(*({"household_id": x, "payment_increase_type": x} for x in blanks)), AS_OF
    )
    assert rows["household_id"].isna().all() and set(rows["income_value"]) == {LIFE_ONLY_VALUE}


def test_totals_and_footers_are_passed_over_but_a_torn_contract_is_not(tmp_path):
    footers = [
        *("Total,,2000.00,,,,,,", ",,2000.00,,,,,,", "Acme Life Total,,2000,,,,,,", "TRAILER,2"),
        *("=====", "2 rows selected.", "Report made on 14 February 2012", "(2 rows)"),
    ]
    contracts = book({}, {"contract_id": "Total"}).to_csv(index=False)
    (tmp_path / "b.csv").write_text(contracts + "\n".join([*footers, "A9,F,10", "A10"]))
    results, notes = read(tmp_path / "b.csv")
    assert [contract for contract, _ in results] == ["A1", "Total", "A9", "A10"]
    assert 'footers: row 4 ("Total 2000.00"), 5' in notes and "and 3 more" in notes


def workbook_of(path, cells, **options):
    """The life-only contract, with `cells` as values and formats, by XlsxWriter or as xls."""
    row = {name: (value, "General") for name, value in LIFE_ONLY.items()} | cells
    if path.suffix == ".xls":
        sheet = (workbook := xlwt.Workbook()).add_sheet("Book")
        for at, (name, (value, shown)) in enumerate(row.items()):
            sheet.write(0, at, name)
            sheet.write(1, at, value, xlwt.easyxf(num_format_str=shown))
        workbook.save(path)
        return path
    with xlsxwriter.Workbook(path, options) as workbook:
        sheet = workbook.add_worksheet()
        for at, (name, (value, shown)) in enumerate(row.items()):
            sheet.write(0, at, name)
            sheet.write(1, at, value, workbook.add_format({"num_format": shown}))
    return path


@pytest.mark.parametrize("name", ["b.xlsx", "b.xls"])
def test_number_formats(tmp_path, name):
    cells = {
        "contract_id": (12345678, "000-00-0000"),
        "advisor_id": (42, '"REP "0000'),
        "household_id": (1234567, r"000\-000"),
        "payment_amount": (1000, '"$"0_)'),
        "primary_birth_date": (date(1944, 9, 20), "[$-409]d-mmm-yy;@"),
        "payment_increase_pct": (3, "0.0_%"),
    }
    expected = value_contracts(book({"payment_increase_pct": "3"}), AS_OF)["income_value"][0]
    for increase in [(3, "0.0_%"), (0.03, "0.0%"), (3, '0.0"%"'), (3, r"0.0\%;[Red]-0.0%")]:
        path = workbook_of(tmp_path / name, cells | {"payment_increase_pct": increase})
        [row] = value_contracts(path, AS_OF).itertuples()
        assert (row.contract_id, row.advisor_id, row.household_id) == (
            "012-34-5678",
            "REP 0042",
            "1234-567",
        )
        assert row.income_value == expected


def test_excels_own_zero_date_and_its_other_calendar(tmp_path):
    zero = workbook_of(tmp_path / "b.xlsx", {"primary_death_date": (0, "yyyy-mm-dd")})
    assert ZERO in read(zero)[0][0][1]
    born = {"primary_birth_date": (date(1944, 9, 20), "yyyy-mm-dd")}
    assert read(workbook_of(tmp_path / "b.xlsx", born, date_1904=True))[0] == [
        ("A1", LIFE_ONLY_VALUE)
    ]


@pytest.mark.parametrize("column", ["payment_amount", "distributor", "primary_death_date"])
def test_a_formula_with_no_saved_value_rejects_its_row(tmp_path, column):
    workbook = openpyxl.Workbook()
    row = LIFE_ONLY | {column: "=1+1"}
    workbook.active.append(list(row))
    workbook.active.append(list(row.values()))
    workbook.save(tmp_path / "b.xlsx")
    assert f'{column} "=1+1" was never calculated' in read(tmp_path / "b.xlsx")[0][0][1]


def test_a_partitioned_folder_keeps_its_keys_as_text(tmp_path, desk):
    rows = book({"carrier": "A/B Life", "advisor_id": "007"}, {"carrier": "Z", "advisor_id": None})
    pq.write_to_dataset(
        pa.Table.from_pandas(rows), folder := tmp_path / "book", ["carrier", "advisor_id"]
    )
    (folder / "_SUCCESS").touch()
    desk("run", folder, "--as-of", AS_OF)
    stored = desk.query("select carrier, advisor_id from marts.fct_income_values order by 1")
    assert stored == [("A/B Life", "007"), ("Z", None)]
    (folder / "_delta_log").mkdir()
    assert "Delta table" in desk("run", folder, "--as-of", AS_OF, expect=2).stderr


def test_a_workbook_in_a_zip_or_in_gzip(tmp_path):
    content = workbook_of(tmp_path / "b.xlsx", {}).read_bytes()
    for packed in (gzip.compress(content), zipped(**{"in/b.xlsx": content, "__MACOSX/._b": "x"})):
        (tmp_path / "packed").write_bytes(packed)
        assert read(tmp_path / "packed")[0] == [("A1", LIFE_ONLY_VALUE)]


def test_a_repeating_change_needs_a_mapping_and_is_then_valued_as_one(tmp_path):
    path = FILES / "pov_change_frequency.txt"
    assert 'payout_change_frequency "BD"' in dict(read(path)[0])["YEARLY"]
    (tmp_path / "m.yml").write_text("codes: {payout_change_frequency: {BD: yearly}}")
    values = dict(read(path, mapping=tmp_path / "m.yml")[0])
    # It is the 3% COLA a year late: the first 13 payments are level, and the rest a year behind.
    terms = {
        "payment_start_date": "2010-03-01",
        "primary_birth_date": "1942-02-14",
        "payment_increase_pct": "3",
    }
    held_back = {"payout_change_date": "2012-03-01", "payout_change_amount": "30"}
    held_back |= {"payout_change_qualifier": "DO", "payout_change_direction": "D"}
    assert (
        values["ONCE"]
        < values["YEARLY"]
        == read(book(terms | held_back))[0][0][1]
        < values["COLA3"]
    )


def test_a_status_is_kept_and_a_mapping_can_end_a_contract(desk):
    (desk.folder / "m.yml").write_text("codes: {contract_status: {DC: out of force}}")
    done = desk("run", FILES / "pov_status.txt", "--as-of", AS_OF, "--mapping", "m.yml")
    assert "Valued 2 Passed over 1" in done.words and 'contract_status "SU"' in done.words
    statuses = "select contract_id, contract_status from marts.fct_income_values order by 1"
    assert desk.query(statuses) == [("P1", None), ("P3", "SU")]


def test_associated_companies_keep_their_contracts_apart(tmp_path):
    (tmp_path / "m.yml").write_text("codes: {carrier: {0111: Acme, 0111/CO-TWO: Acme of New York}}")
    rows = value_contracts(FILES / "pov_associated.txt", AS_OF)
    assert rows[["carrier", "income_value"]].values.tolist() == [
        ["0111/CO-ONE", USUAL],
        ["0111/CO-TWO", USUAL],
    ]
    mapped = value_contracts(FILES / "pov_associated.txt", AS_OF, mapping=tmp_path / "m.yml")
    assert mapped["carrier"].tolist() == ["Acme", "Acme of New York"]


def test_pov_that_may_be_cut_short(tmp_path):
    assert "may be cut short" in read(FILES / "pov_hdr_no_end.txt")[1]
    assert "cut short" not in read(FILES / "pov_wrapped_blocked.txt")[1]
    (tmp_path / "cut").write_bytes((FILES / "pov_stripped.txt").read_bytes()[:-9])
    with pytest.raises(InputError, match="cut short"):
        read(tmp_path / "cut")
    lines = pov.transmission([pov.contract(LIFE_ONLY)])
    lines[-1] = lines[-1][:152] + pov.percent(100) + lines[-1][162:]
    assert "has a return of premium" in read(pov.write(tmp_path / "b", lines))[0][0][1]


CAPPED = """
import json, sys
from pathlib import Path
from income_value.errors import InputError
from income_value.feeds.books import CONTRACTS
from income_value.jobs.project.description import Job
from income_value.jobs.steps.describe import describe
from income_value.warehouse.landing import input_files

for path in map(Path, sys.argv[1:]):
    try:
        inputs = describe(Job(books=(path,)), str)
        input_files(inputs)
        print(json.dumps(sum(map(len, CONTRACTS.read(path, inputs.read_options)))))
    except InputError as error:
        print(json.dumps(str(error)))
"""


def test_small_files_that_claim_much_end_within_a_cap_on_memory_and_time(tmp_path):
    for name, size in [("huge.csv", 10**12), ("hollow.csv", 4 * 10**10)]:
        with (tmp_path / name).open("wb") as file:
            file.truncate(size)
    many = pa.table({name: pa.repeat(cell, 200_000) for name, cell in LIFE_ONLY.items()})
    repeated = pa.DictionaryArray.from_arrays(pa.repeat(0, 200_000), ["x" * 30_000])
    pq.write_table(
        many.append_column("distributor", repeated),
        tmp_path / "repeated.parquet",
        store_schema=False,
    )
    with xlsxwriter.Workbook(tmp_path / "sparse.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        for row, cells in [(0, LIFE_ONLY), (1_048_575, LIFE_ONLY.values())]:
            sheet.write_row(row, 0, list(cells))
        sheet.write(1_048_575, 16_383, "far away")
    names = ["huge.csv", "hollow.csv", "repeated.parquet", "sparse.xlsx"]

    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (1_500 * 10**6,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (30, 30))

    paths = [
        *(tmp_path / x for x in names),
        FILES / "long_cell.parquet",
        FILES / "formatted_to_XFD.xlsx",
    ]
    done = execute("python", "-c", CAPPED, *paths, preexec_fn=cap, env={"OPENBLAS_NUM_THREADS": 1})

    huge, hollow, repeated, sparse, long_cell, formatted = map(json.loads, done.stdout.splitlines())
    assert "more than 50 GB" in huge and "is not text" in hollow
    assert "expands more than 500 times" in repeated and "a cell has more than" in long_cell
    assert (sparse, formatted) == (1, 1)
