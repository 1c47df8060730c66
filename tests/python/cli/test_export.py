import openpyxl
import pandas as pd
import pytest

from support import ROOT, book, income_value, query, read_text_table, run, write_csv

HOSTILE = "x'); drop table marts.runs; -- {{ env_var('HOME') }} {% raw %}"
FORMULA = '=HYPERLINK("x")'


@pytest.fixture(scope="module")
def warehouse(built_once):
    """Its folder, book and values all try to break out of SQL, Jinja or a spreadsheet."""

    def build(folder):
        contracts = book(
            {"contract_id": "007", "carrier": "0123", "distributor": "0456"},
            {"contract_id": FORMULA, "carrier": "0123", "distributor": HOSTILE},
            {"carrier": "Acme Life", "distributor": "../up"},
            {"carrier": "Acme Life", "primary_gender": "F"},
            {"carrier": "0123", "distributor": "0456", "payment_amount": HOSTILE},
        )
        (folder / HOSTILE).mkdir()
        path = write_csv(folder / HOSTILE / "it's {{ 1 }} [a]*.csv", contracts)
        run(folder / HOSTILE / "w.duckdb", path, "--carrier", HOSTILE, cwd=folder / HOSTILE)

    return built_once("export", build) / HOSTILE / "w.duckdb"


def export(warehouse, *arguments, **options):
    return income_value("export", "--warehouse", warehouse, *arguments, **options)


def test_hostile_text_is_only_text(warehouse):
    assert query(
        warehouse, "select contract_id from marts.fct_income_values where distributor = ?", HOSTILE
    ) == [(FORMULA,)]
    assert query(warehouse, "select contracts_valued, rows_rejected from marts.runs") == [(4, 1)]


def test_pov_records_by_position(warehouse, tmp_path):
    done = export(warehouse, "--as-of", "2012-02-14", "--out", tmp_path / "pov")

    assert len(list((tmp_path / "pov").iterdir())) == 4
    assert (tmp_path / "pov" / "unassigned_2012-02-14.pov").exists()
    assert len(list((tmp_path / "pov").glob("up-*_2012-02-14.pov"))) == 1
    header, firm, value = (tmp_path / "pov" / "0456_2012-02-14.pov").read_text().splitlines()
    assert (header[:7], header[40:]) == ("C100123", "00000000000120120214P".ljust(260))
    assert firm == "C120456    00000000010000000001".ljust(300)
    assert value == ("C1302" + "007".ljust(30) + "0000000016906093INV").ljust(300)
    assert "1 rows were rejected" in done.stderr
    assert "participant number is blank for ../up, Acme Life" in done.stderr


def test_participant_numbers_come_from_a_file(warehouse, tmp_path):
    numbers = tmp_path / "numbers.csv"
    numbers.write_text("name,participant\nAcme Life,0042\n")
    choice = ("--participants", numbers, "--distributor", "../up", "--out", tmp_path / "a.pov")
    assert 'no number for "../up"' in export(warehouse, *choice, expect=2).stderr
    assert list(tmp_path.iterdir()) == [numbers]

    numbers.write_text("name,participant\nAcme Life,0042\n../up,9001\n")
    export(warehouse, *choice)
    assert [x[:7] for x in (tmp_path / "a.pov").read_text().splitlines()[:2]] == [
        "C100042",
        "C129001",
    ]


def test_an_id_too_long_for_its_field_is_never_cut(warehouse, tmp_path):
    layout = (
        (ROOT / "seeds/pov/pov_layout.csv")
        .read_text()
        .replace("contract_id,6,35", "contract_id,6,9")
    )
    (tmp_path / "layout.csv").write_text(layout)
    done = export(
        warehouse, "--pov-layout", tmp_path / "layout.csv", "--out", tmp_path / "pov", expect=2
    )
    assert "contract_id holds 4 plain ASCII characters" in done.stderr
    assert list((tmp_path / "pov").iterdir()) == []


def test_tables_hold_the_values_and_no_formula(warehouse, tmp_path):
    for name in ("v.csv", "v.xlsx", "v.parquet"):
        export(warehouse, "--out", tmp_path / name)
    stored = dict(query(warehouse, "select contract_id, income_value from marts.fct_income_values"))

    parquet = pd.read_parquet(tmp_path / "v.parquet").set_index("contract_id")
    assert parquet["income_value"].to_dict() == stored
    text = read_text_table(tmp_path / "v.csv").set_index("contract_id")["income_value"]
    assert text.to_dict() == {id_.replace("=", "'="): str(value) for id_, value in stored.items()}
    rows = list(openpyxl.load_workbook(tmp_path / "v.xlsx").active.iter_rows(min_row=2))
    assert {row[2].value: row[3].value for row in rows} == {k: float(v) for k, v in stored.items()}
    assert {row[2].data_type for row in rows} == {"s"}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--as-of", "2012-03-01", "--out", "a.csv"], "Its latest dates: 2012-02-14"),
        (["--distributor", "' or 1=1 --", "--out", "a.csv"], "No value of 2012-02-14"),
        (["--out", "a.doc"], "names no format"),
    ],
)
def test_an_export_of_nothing_is_an_error(warehouse, tmp_path, arguments, message):
    assert message in export(warehouse, *arguments, cwd=tmp_path, expect=2).stderr


def test_a_database_is_never_overwritten(own_warehouse):
    done = export(own_warehouse, "--out", own_warehouse, "--format", "csv", expect=2)
    assert "will not be overwritten" in done.stderr
