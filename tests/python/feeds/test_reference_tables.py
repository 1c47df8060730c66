"""The small tables that decide who pays, as spreadsheets and other programs spoil them."""

import shutil

import openpyxl
import pytest

from income_value.errors import InputError
from income_value.feeds.addressees import read_households
from income_value.feeds.billing import read_paying_accounts
from income_value.feeds.distribution import read_fee_schedules, read_other_assets
from income_value.feeds.events import read_events
from income_value.feeds.mortality import read_by_gender
from income_value.feeds.roster import read_roster
from income_value.feeds.tables.reader import ReadOptions
from support import DATA, read_text_table, replace_in
from support.close import Desk

TABLES, MARCH = DATA / "tables", "2024-03-31"
INVOICES = ["invoices", "--period", "2024-Q1", "--out", "out"]


@pytest.fixture(scope="module")
def loaded(built_once):
    def build(folder):
        desk = Desk(shutil.copytree(TABLES, folder / "desk"))
        desk("run", "book.csv", "--as-of", MARCH, "--fee-schedules", "fees.csv")

    return built_once("tables", build) / "desk"


@pytest.fixture
def march(loaded, tmp_path):
    return Desk(shutil.copytree(loaded, tmp_path / "desk"))


def read(reader, path):
    notices = []
    rows = reader(path, ReadOptions(notify=notices.append))
    return rows if isinstance(rows, list) else rows.to_pylist(), " ".join(notices)


def written(folder, text, encoding="utf-8"):
    (folder / "table.csv").write_text(text, encoding=encoding)
    return folder / "table.csv"


@pytest.mark.parametrize(
    ("reader", "table", "refusal"),
    [
        (read_roster, "roster_lookup_errors.xlsx", r'row \d, column household_id: "#N/A" is a'),
        (read_roster, "roster_sci_household.csv", r'row 4, column household_id: "5.50012E\+11"'),
        (read_paying_accounts, "accounts_sci.csv", r"row \d, column paying_account"),
        (read_other_assets, "distributor,household_id,other_assets\n#REF!,H1,5", "distributor"),
        (read_households, "distributor,household_id,name\nA,H1,#VALUE!", "column name"),
        (
            read_events,
            "carrier,contract_id,event,event_date,new_contract_id\nA,1,renumbered,2025-01-01,1E+15",
            "column new_contract_id",
        ),
    ],
)
def test_a_spoilt_id_refuses_its_table(tmp_path, reader, table, refusal):
    with pytest.raises(InputError, match=refusal):
        read(reader, written(tmp_path, table) if "\n" in table else TABLES / table)


def test_a_spoilt_id_in_a_book_joins_nothing_and_is_pointed_out(march):
    said = march("run", "book_bad_ids.csv", "--as-of", "2012-02-14").output
    assert 'WARNING: book_bad_ids.csv, row 3, column household_id: "#N/A"' in said
    assert march.query(
        "select contract_id, household_id, contains(warnings, 'is left blank') "
        "from marts.fct_income_values order by 1"
    ) == [("A1", None, True), ("A2", None, True)]
    assert march.one("select count(*) from marts.rejected_contracts") == 2


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([*INVOICES, "--advisor-shares", "shares_zeros.csv"], '"7" (is it "007", with the leading'),
        (["rebuild", "--as-of", MARCH, "--roster", "roster_zeros.csv"], '(is it "00012345", with'),
        (["rebuild", "--as-of", MARCH, "--other-assets", "assets_zeros.csv"], '"000417", with'),
        ([*INVOICES, "--paying-accounts", "accounts.csv"], '"417" (is it "000417", with the'),
        ([*INVOICES, "--logo", "logo_html_text.svg"], "has text in HTML, which is not drawn"),
    ],
)
def test_what_would_be_lost_is_named_with_its_likely_cause(march, arguments, words):
    rows = "distributor,household_id,account\nJuniper Wealth,417,Z1"
    (march.folder / "accounts.csv").write_text(rows)
    assert words in march(*arguments).stderr


def test_a_merged_cell_serves_all_its_rows(march):
    tiers, _ = read(read_fee_schedules, TABLES / "fees_merged.xlsx")
    assert [x["distributor"] for x in tiers] == ["Juniper Wealth", "Juniper Wealth", None]
    roster, _ = read(read_roster, TABLES / "roster_merged.xlsx")
    assert [x["household_id"] for x in roster][:2] == ["FAM1", "FAM1"]


@pytest.mark.parametrize(
    ("reader", "table", "column", "cells"),
    [
        (read_fee_schedules, "fees_accounting.csv", "from_assets", [0, 500_000]),
        (read_other_assets, "assets_accounting.csv", "other_assets", [2_000_000, 0]),
        (read_other_assets, "assets_custodian_footer.csv", "other_assets", [2_000_000, 1500]),
        (read_other_assets, "assets_empty_style.xlsx", "other_assets", [2_000_000]),
        (read_roster, "roster_crm_footer.csv", "household_id", ["FAM1", "FAM1"]),
    ],
)
def test_ordinary_tables_are_read(reader, table, column, cells):
    rows, notices = read(reader, TABLES / table)
    assert [row[column] for row in rows] == cells
    assert ("passed over as totals, rules or footers" in notices) == ("footer" in table)


def test_a_row_that_is_cut_short_is_no_footer(tmp_path):
    rows = "carrier,contract_id,household_id\nAlder Life Company,1,H\nAlder Life Company\n"
    with pytest.raises(InputError, match="row 3: the row has 1 cells"):
        read(read_roster, written(tmp_path, rows))


@pytest.mark.parametrize("book", ["book_trailing_comma_footer.csv", "book_uuid.parquet"])
def test_ordinary_books_are_read(march, book):
    march("run", book, "--as-of", "2012-02-14")
    values = march.query("select distinct income_value::varchar from marts.fct_income_values")
    assert values == [("157148.04",)] and march.query("from marts.rejected_contracts") == []


def test_a_uuid_is_read_as_text():
    [row, *_], _ = read(read_roster, TABLES / "roster_uuid.parquet")
    assert [len(part) for part in row["household_id"].split("-")] == [8, 4, 4, 4, 12]


def test_any_tables_sheet_can_be_named(march):
    refusal = march(*INVOICES, "--paying-accounts", "accounts_two_sheets.xlsx", expect=2).stderr
    sheet = openpyxl.load_workbook(TABLES / "accounts_two_sheets.xlsx").worksheets[0]
    assert f'"accounts_two_sheets.xlsx#sheet={sheet.title}"' in refusal
    march(*INVOICES, "--paying-accounts", f"accounts_two_sheets.xlsx#sheet={sheet.title}")
    debits = read_text_table(march.folder / "out/Juniper_Wealth/debits_2024-Q1.csv")
    assert str(sheet["C2"].value) in set(debits["paying_account"])


@pytest.mark.parametrize(
    ("name", "encoding", "is_doubted"),
    [
        ("José Müller", "cp1252", False),
        ("O\N{RIGHT SINGLE QUOTATION MARK}Brien Conceição", "cp1252", False),
        ("José", "mac-roman", True),
        ("José", "cp850", True),
        ("Иванов", "cp1251", True),
        ("Małgorzata", "cp1250", True),
    ],
)
def test_another_encoding_is_doubted_and_can_be_named(tmp_path, name, encoding, is_doubted):
    path = written(tmp_path, f"distributor,household_id,name\nA,H1,{name}\n", encoding)
    assert ("It probably is not" in read(read_households, path)[1]) == is_doubted
    [row], notices = read(read_households, tmp_path / f"table.csv#encoding={encoding}")
    assert (row["name"], notices) == (name, "")


def test_a_book_and_a_projects_table_name_their_encodings(march):
    book = (march.folder / "book.csv").read_text().replace("H3", "Ж3")
    (march.folder / "book.csv").write_text(book, encoding="cp1251")
    written(march.folder, "distributor,household_id,other_assets\nJuniper Wealth,Ж3,7", "koi8-r")
    (march.folder / "income_value.yml").write_text("other_assets: table.csv#encoding=koi8-r")
    assert (
        "not an encoding"
        in march("run", "book.csv", "--as-of", MARCH, "--encoding", "x", expect=2).stderr
    )
    march("run", "book.csv", "--as-of", MARCH, "--encoding", "cp1251")
    found = "select household_id from marts.fct_statement_lines where other_assets = 7"
    assert march.one(found) == "Ж3"


@pytest.mark.parametrize(
    ("column", "cell", "refusal"),
    [
        ("Household", "H3", "seems to be household_id"),
        ("Start Date", "2024-02-01", "seems to be effective_date"),
        ("Minimum Fee", "250", "a least or greatest fee, which is not supported"),
        ("Minimum Fee", "", None),
        ("Notes", "Agreed", None),
    ],
)
def test_an_ignored_column_that_would_change_a_fee_is_refused(tmp_path, column, cell, refusal):
    path = written(tmp_path, f"from_assets,annual_rate_pct,{column}\n0,1,{cell}\n")
    if refusal:
        with pytest.raises(InputError, match=refusal):
            read(read_fee_schedules, path)
    else:
        assert read(read_fee_schedules, path)[1].endswith(f"ignored columns: {column}.")


def test_an_ignored_column_that_would_change_a_value_is_a_warning_or_stops_a_strict_run(desk):
    book = desk.edited("acme.csv", lambda rows: rows.assign(DOD="2025-01-01"))
    said = desk.run("2025-10-31", book, "--dry-run").stderr
    assert 'WARNING: edited.csv: the column "DOD" is ignored, but seems to be primary_death' in said
    assert '"DOD"' in desk.run("2025-10-31", book, "--strict", expect=2).stderr
    (desk.folder / "map.yml").write_text("columns:\n  DOD:")
    assert "WARNING" not in desk.run("2025-10-31", book, "--strict", "--mapping", "map.yml").stderr


def test_two_firms_share_a_household_only_on_the_users_word(march):
    rows = [f"Alder Life,{n},{x},1001,5" for n, x in enumerate(["A&B Wealth", "AB Wealth"])]
    header = "carrier,contract_id,distributor,household_id,reported_value"
    book, before = written(march.folder, "\n".join([header, *rows])), march.contents()
    run = ["run", book, "--as-of", "2024-04-30"]
    assert "each has a household 1001" in march(*run, expect=2).stderr
    assert march.contents() == before
    march(*run, "--same-distributor", "AB Wealth")
    replace_in(book, "A&B Wealth", "AB WEALTH.")
    march(*run)
    households = "select count(*) from marts.fct_household_aum where household_id = '1001'"
    assert march.one(households) == 1


def test_a_published_table_must_be_of_deaths_and_is_noted_if_it_stops_early():
    with pytest.raises(InputError, match='holds "Termination Voluntary"'):
        read_by_gender([TABLES / "table_lapses.xml"] * 2, False, print)
    notices = []
    read_by_gender([TABLES / "table_to_80.xml"] * 2, False, notices.append)
    assert "stops at age 80" in notices[0]
