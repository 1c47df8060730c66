"""`income-value map`, and what a run says when a carrier's file outgrows its mapping."""

import json
import re
import shutil
from decimal import Decimal

import pandas as pd
import pytest
import yaml

from income_value import value_contracts
from income_value.feeds.drafts.naming import name_columns
from income_value.feeds.drafts.survey import survey
from income_value.feeds.tables.reader import ReadOptions
from support import AS_OF, DATA, LIFE_ONLY_VALUE, book, curve_on, replace_in, write_csv
from support.close import OCTOBER, Desk

GRANITE, LAKESHORE = "granite_2024-09-30.csv", "lakeshore_2024-09-30.txt"


@pytest.fixture
def carriers(tmp_path):
    desk = Desk(shutil.copytree(DATA / "carriers", tmp_path / "carriers"))
    write_csv(desk.folder / "curves.csv", curve_on("2024-09-30"))
    return desk


def with_every_guess(path):
    path.write_text(re.sub(r"(?m)^( +)# (?=\S+:)", r"\1", path.read_text()))


def drafted(desk, rows):
    write_csv(desk.folder / "book.csv", rows)
    found = desk.json("map", "book.csv", "--as-of", AS_OF, "--curve", "curves.csv")
    return yaml.load(found["text"], yaml.BaseLoader), found["trial"]


@pytest.fixture
def plain(tmp_path):
    write_csv(tmp_path / "curves.csv", curve_on(AS_OF))
    return Desk(tmp_path)


def test_nearly_all_columns_are_named_and_none_wrongly():
    meanings = json.loads((DATA / "layouts" / "meanings.json").read_text())
    pairs = [
        (layout, x.sent.header, x.column, meant[x.sent.header])
        for layout, meant in meanings.items()
        for x in name_columns(survey(DATA / "layouts" / layout, ReadOptions()), {})
    ]
    assert [x for x in pairs if x[2] not in (None, x[3])] == []
    assert sum(bool(x[2]) for x in pairs) >= 0.85 * sum(bool(x[3]) for x in pairs) > 700


def test_granite_is_drafted_decided_and_checked(carriers):
    done = carriers("map", GRANITE, "--out", "granite.yml")
    assert "Columns named 13 of 13 Rows read 26 Valued 0" in done.words
    text = (carriers.folder / "granite.yml").read_text()
    assert re.search(r'# "02": LC +# 13 rows; a guess, since all have a period', text)
    assert re.search(r"# 12: MO +# 26 rows; a guess", text)
    checked = carriers("map", GRANITE, "--mapping", "granite.yml", expect=1)
    assert "# payout_type: F" in checked.stdout and "# U:" in checked.stdout

    with_every_guess(carriers.folder / "granite.yml")
    trial = carriers.json("map", GRANITE, "--mapping", "granite.yml", "--curve", "curves.csv")
    assert (trial["rows_valued"], trial["rows_rejected"], trial["lines_to_add"]) == (25, 1, [])
    assert not carriers.warehouse.exists()
    run = carriers.run("2024-09-30", GRANITE, "--mapping", "granite.yml", "--json")
    assert json.loads(run.stdout)["income_value"] == trial["income_value"]


def test_lakeshore_loads_with_no_script(carriers):
    carriers("map", LAKESHORE, "--out", "lakeshore.yml")
    with_every_guess(carriers.folder / "lakeshore.yml")
    carriers.run("2024-09-30", LAKESHORE, "--mapping", "lakeshore.yml")

    sent = pd.read_csv(carriers.folder / LAKESHORE, sep="|", skiprows=1, dtype=str)[:-1]
    is_joint, genders = sent["FORM"] == "J50", {"1": "M", "2": "F"}
    by_script = {
        "contract_id": sent["CNTR"],
        "payout_type": "F",
        "payment_amount": [f"{Decimal(x) / 12:.2f}" for x in sent["ANNUAL_BEN"]],
        "payment_frequency": "MO",
        "payment_start_date": sent["INC_DT"],
        "payout_option": sent["FORM"].replace({"L10": "LC", "L20": "LC", "J50": "LO"}),
        "certain_period": sent["FORM"].map({"L10": "10", "L20": "20"}),
        "lives_type": is_joint.map({True: "J", False: "S"}),
        "premium": sent["PREM"],
    }
    for number, life in [(1, "primary"), (2, "secondary")]:
        by_script[f"{life}_birth_date"] = sent[f"DOB{number}"]
        by_script[f"{life}_gender"] = sent[f"SEX{number}"].map(genders)
        by_script |= {f"{life}_survivor_type": "P", f"{life}_survivor_pct": "50"}
    expected = value_contracts(pd.DataFrame(by_script), "2024-09-30", curve=curve_on("2024-09-30"))
    found = carriers.query(
        "select income_value::double from marts.fct_income_values order by contract_id"
    )
    assert [x for (x,) in found] == [float(x) for x in expected["income_value"]]
    assert len(found) == 15


def test_a_plain_layout_is_valued_at_once(plain):
    names = {
        "Policy #": "A1",
        "Fixed/Variable": "Fixed",
        "PMT_AMT_CENTS": "100000",
        "PmtMode": "M",
        "FIRSTPMTDT": "06012009",
        "Annuity Type": "Straight Life",
        "ANNT_DOB": "9201944",
        "Annuitant Sex": "Male",
        "Joint Annuitant DOB": "",
        "Owner Name": "X",
    }
    mapping, trial = drafted(
        plain, pd.DataFrame([names, names | {"Policy #": "A2", "FIRSTPMTDT": "06132009"}])
    )
    assert mapping["numbers"] == {"payment_amount": "cents"}
    assert mapping["dates"] == dict.fromkeys(
        ["payment_start_date", "primary_birth_date"], "MMDDYYYY"
    )
    assert (trial["rows_valued"], trial["lines_to_add"]) == (2, [])
    assert abs(float(trial["income_value"]) / LIFE_ONLY_VALUE - 2) < 0.01


@pytest.mark.parametrize(
    "change",
    [
        {"payment_amount": "100000"},  # dollars or cents
        {"payment_frequency": "12"},  # a count of payments, or of months
        {"primary_gender": "1"},
        {"payout_option": "L10"},
        {"payout_option": "LC", "certain_period": "24"},  # years or months
        {"payment_increase_pct": "300"},
        {"payout_option": "Joint and 50% Survivor", "secondary_birth_date": "1947-03-05"},
        {"lives_type": "J", "secondary_birth_date": "1947-03-05", "secondary_gender": "F"}
        | {"secondary_survivor_type": "H"},  # a half, or our two thirds
        {"payment_amount": None, "Benefit": "12000.00", "premium": "170000.00"},  # yearly?
        {"primary_birth_date": None, "Owner DOB": "1944-09-20"},
        {"payment_amount": None, "Net Payment": "1000.00"},
    ],
    ids=str,
)
def test_what_would_change_a_value_is_never_guessed(plain, change):
    _, trial = drafted(plain, book(change, change).dropna(axis="columns"))
    assert (trial["rows_valued"], trial["rows_rejected"]) == (0, 2)
    assert trial["lines_to_add"]


def test_a_files_text_stays_text_and_its_peoples_data_stays_out(plain):
    header, code = "a: b\n#'\"\x85", "x\ndefaults: {premium: 1}"
    rows = book({"payout_option": code}, {}, {}).assign(**{header: ["123-45-6789", "b", "c"]})
    write_csv(plain.folder / "book.csv", rows)
    plain("map", "book.csv", "--out", "m.yml")
    text = (plain.folder / "m.yml").read_text()
    assert "123-45" not in text and "premium" not in (yaml.safe_load(text).get("defaults") or {})
    assert "is there already" in plain("map", "book.csv", "--out", "m.yml", expect=2).stderr
    plain("map", "book.csv", "--out", "m.yml", "--replace")


def test_a_new_code_or_column_is_named_with_the_line_to_add(desk):
    def changed(rows):
        rows.loc[0, "SEX"] = "Woman"
        return rows.assign(AnnDOD=["2025-01-02", *[""] * (len(rows) - 1)], BatchNo="7")

    arguments = [desk.edited("birch.csv", changed), "--mapping", "birch.yml"]
    notes = " ".join(desk.run(OCTOBER, *arguments).stderr.split())
    assert "In birch.yml, under `codes` and `primary_gender`, add `Woman: F` (1 row)." in notes
    assert "`AnnDOD: primary_death_date`, `BatchNo:`. A line with nothing after" in notes
    assert 'WARNING: edited.csv: the column "AnnDOD" is ignored' in notes
    lines = desk("map", *arguments, expect=1).words
    assert "AnnDOD: primary_death_date" in lines and "Woman: F" in lines

    replace_in(
        desk.folder / "birch.yml",
        "{POL_NO",
        "{AnnDOD: primary_death_date, BatchNo: , INV_VALUE: , CLIENT_NAME: , POL_NO",
    )
    replace_in(desk.folder / "birch.yml", "{1: M", "{Woman: F, 1: M")
    assert "birch.yml" not in desk.run(OCTOBER, *arguments).stderr
    assert "Lines to add" not in desk("map", *arguments).stdout


def test_a_file_with_no_header_is_sent_to_positions(plain):
    (plain.folder / "book.txt").write_text("A1  000100000060120091944092 M\n" * 3)
    assert "write their `positions`" in plain("map", "book.txt", expect=2).stderr
    assert "`income-value map`" in plain("run", "book.txt", "--as-of", AS_OF, expect=2).stderr
