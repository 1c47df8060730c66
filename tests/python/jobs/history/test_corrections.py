"""The user's corrections of carriers' cells."""

import pandas as pd
import pytest

from income_value import value_contracts
from income_value.errors import InputError
from support import AS_OF, LIFE_ONLY_VALUE, book, read_text_table, write_csv
from support.close import ACME, DECEMBER, NOVEMBER, OCTOBER

HEADER = "carrier,contract_id,column,value,reason,sent_value,from_date,through_date"
FIX = "Acme Life,A001,payment_amount,800,Letter of 3 November,768.73,,"


def corrections(desk, *rows):
    (desk.folder / "fixes.csv").write_text("\n".join([HEADER, *rows, ""]))
    return ["--corrections", "fixes.csv"]


def payment(desk, day):
    query = "select payment_amount from marts.fct_income_values where contract_id = 'A001'"
    return float(desk.one(f"{query} and valuation_date = ?", day))


def outcomes(desk):
    return dict(desk.query("select contract_id, outcome from marts.fct_corrections"))


def test_a_correction_outlasts_the_next_run_of_its_date_and_of_later_ones(october):
    october.run(OCTOBER, "acme.csv", *corrections(october, FIX))
    corrected = october.latest_run()
    october.run(OCTOBER, "acme.csv")
    assert "Corrections applied: 1, such as" in october.run(NOVEMBER, "acme.csv").stderr

    assert payment(october, OCTOBER) == payment(october, NOVEMBER) == 800
    words = "payment_amount from 768.73 to 800 (Letter of 3 November)"
    assert f"Corrected {words}" in october("explain", "A001").words
    assert words in october("diff", "--run", corrected).words
    assert "Corrected" not in october("explain", "A002").words


def test_undo_takes_the_corrections_back_with_their_run(october):
    before = october.marts()
    october.run(OCTOBER, "acme.csv", *corrections(october, FIX))
    corrected = october.latest_run()
    october("undo")
    assert october.marts() == before
    assert "Corrected" in october("explain", "A001", "--run", corrected).words

    october.run(NOVEMBER, "acme.csv")
    assert payment(october, NOVEMBER) == 768.73


def test_a_file_with_only_its_header_ends_them_and_says_so(october):
    october.run(OCTOBER, "acme.csv", *corrections(october, FIX))
    done = october.run(NOVEMBER, "acme.csv", *corrections(october))
    assert "lack 1 of the warehouse's" in done.stderr and "payment_amount of A001" in done.stderr
    october.run(DECEMBER, "acme.csv")
    assert [payment(october, x) for x in (OCTOBER, NOVEMBER, DECEMBER)] == [800, 768.73, 768.73]


def test_forget_keeps_the_standing_corrections_and_erases_earlier_ones(october):
    october.run(OCTOBER, "acme.csv", *corrections(october, FIX.replace("800", "801")))
    october.run(OCTOBER, "acme.csv", *corrections(october, FIX))
    october.run(NOVEMBER, "acme.csv")
    october("forget", "--before", NOVEMBER, "--yes")
    october.run(DECEMBER, "acme.csv")
    assert payment(october, DECEMBER) == 800
    assert october.query("select value from history.corrections") == [("800",)]


def test_those_that_change_nothing_are_pointed_out(october):
    given = corrections(
        october,
        "ACME LIFE,A001,Payment Amount,800,Old,700,,",
        'Acme Life,A002,payment_amount,"$1,444.490",Mended since,,,',
        "Acme Life,A003,advisor_id,ADV9,Not yet,,2025-12-01,",
        "Acme Life,A004,advisor_id,ADV9,No longer,,,2025-10-31",
        "Acme Life,A005,advisor_id,ADV9,Only now,,2025-11-30,2025-11-30",
        "Acme Life,A999,advisor_id,ADV9,Misspelt,,,",
        "Acne Life,A006,advisor_id,ADV9,Misspelt,,,",
    )
    said = october.run(NOVEMBER, "acme.csv", *given).stderr
    assert outcomes(october) == {
        "A001": "sent_changed",
        "A002": "already_right",
        "A005": "applied",
        "A999": "not_in_files",
    }
    assert payment(october, NOVEMBER) == 768.73
    for words in ("no longer sends", "now sends that value", "A999", '"Acne Life"'):
        assert words in said


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_rejected_rows_filled_in_are_corrections(october, ending):
    spoilt = read_text_table(october.folder / "acme.csv")
    spoilt.loc[0, "primary_birth_date"] = "1946-13-10"
    spoilt.loc[1, "primary_gender"] = None
    spoilt.loc[2, "payout_option"] = "?"
    write_csv(october.folder / "spoilt.csv", spoilt)
    form = october.folder / f"form.{ending}"
    october.run(NOVEMBER, "spoilt.csv", "--rejected-out", form)
    assert "17, 3 rejected" in october("status").words
    assert (
        "Fill those in"
        in october.run(NOVEMBER, "spoilt.csv", "--corrections", form, expect=2).stderr
    )

    rows = read_text_table(form) if ending == "csv" else pd.read_excel(form, dtype=str)
    assert rows[["column", "sent_value"]].to_numpy().tolist() == [
        ["primary_birth_date", "1946-13-10"],
        ["primary_gender", "blank"],
        ["payout_option", "?"],
    ]
    rows = rows.assign(value=["10 August 1946", "Male", None], reason=["Asked", "Asked", None])
    (rows.to_csv if ending == "csv" else rows.to_excel)(form, index=False)
    said = october.run(NOVEMBER, "spoilt.csv", "--corrections", form).stderr

    assert "are left out: 1" in said and "ignored" not in said
    assert october.query("select contract_id from marts.rejected_contracts") == [("A003",)]
    assert "from 1946-13-10 to 1946-08-10" in october("explain", "A001").words


def test_a_file_of_values_gains_no_terms_and_leaves_the_corrected_terms(october):
    given = corrections(october, FIX, "Acme Life,A001,reported_value,90000,In cents,,,")
    october.run(NOVEMBER, "acme.csv", *given)
    (october.folder / "values.csv").write_text(
        f"carrier,contract_id,reported_value\n{ACME},A001,9000000\n"
    )
    october.run(NOVEMBER, "values.csv")
    assert october.one("select count(*) from marts.rejected_contracts") == 0
    assert october.query(
        "select source_file, reported_value from marts.fct_reported_values where carrier = ?", ACME
    ) == [("values.csv", 90_000)]
    assert "payment_amount from 768.73 to 800" in october("explain", "A001").words


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (["Acme Life,A001,payment_amont,1,Why,,,"], 'row 2, column column: "payment_amont" is not'),
        (["Acme Life,A001,contract_id,B,Why,,,"], "contract_id cannot be corrected"),
        (["Acme Life,A001,premium,1,,,,"], "column reason: the value is missing"),
        (["Acme Life,A001,premium,,Why,,,"], 'To empty the cell, write "blank"'),
        (["Acme Life,A001,premium,1.234,Why,,,"], "could be 1.234 or 1234"),
        (["Acme Life,A001,issue_date,3/4/2001,Why,,,"], "could be 2001-03-04 or 2001-04-03"),
        (["Acme Life,A001,premium,1,Why,,2025-02-01,2025-01-01"], "through_date before"),
        (
            [FIX, "acme life,A001,payment_amount,9,Again,,2026-01-01,"],
            "payment_amount of contract A001 of acme life is given twice",
        ),
    ],
)
def test_a_bad_row_is_named_and_nothing_changes(october, rows, cause):
    before = october.contents()
    assert cause in october.run(NOVEMBER, "acme.csv", *corrections(october, *rows), expect=2).stderr
    assert october.contents() == before


def test_python_takes_them_too_and_blank_empties_a_cell():
    dead = book({"carrier": "Acme", "primary_death_date": "2011-01-01"})
    cell = {"carrier": "Acme", "contract_id": "A1", "column": "primary_death_date"}
    alive = pd.DataFrame([cell | {"value": "blank", "reason": "Another person's"}])
    assert value_contracts(dead, AS_OF)["income_value"][0] == 0
    assert value_contracts(dead, AS_OF, corrections=alive)["income_value"][0] == LIFE_ONLY_VALUE
    with pytest.raises(InputError, match="given twice"):
        value_contracts(dead, AS_OF, corrections=pd.concat([alive, alive]))
