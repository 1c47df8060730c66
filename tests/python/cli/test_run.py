import hashlib
from datetime import date
from decimal import Decimal

from income_value import __version__
from support import AS_OF, WORKED, book, frame, query, read_text_table, run, write_csv


def test_the_worked_contracts_to_the_cent(worked_warehouse):
    worked = read_text_table(WORKED).set_index("contract_id")["expected_income_value"]
    values = query(
        worked_warehouse, "select contract_id, income_value from marts.fct_income_values"
    )
    assert len(values) == 58
    assert dict(values) == worked.map(Decimal).to_dict()


def test_each_value_carries_its_qualifier_and_basis(worked_warehouse):
    assert query(
        worked_warehouse,
        "select distinct value_qualifier, curve_date, mortality_table, projection_year, "
        "cpi_rate_pct, is_standard_basis from marts.fct_income_values",
    ) == [("INV", date(2012, 2, 14), "A2000", 2012, 3, True)]


def test_the_summary(worked_warehouse):
    printed = " ".join((worked_warehouse.parent / "printed.txt").read_text().split())
    total = read_text_table(WORKED)["expected_income_value"].map(Decimal).sum()
    assert "Valued 58 Rejected 0 Warnings 1 " in printed
    assert f"Total value ${total:,}" in printed
    assert "Audit passed" in printed
    assert "ignored columns: case, expected_income_value" in printed


def test_a_value_traces_to_its_run_and_files(worked_warehouse):
    [record] = frame(
        worked_warehouse,
        """
        select runs.*, run_inputs.sha256, source_row
        from marts.fct_income_values join marts.runs using (run_id)
        join marts.run_inputs using (run_id)
        where contract_id = 'W03' and file_name = source_file
        """,
    ).to_dict("records")
    assert record["sha256"] == hashlib.sha256(WORKED.read_bytes()).hexdigest()
    assert (record["product_version"], record["source_row"]) == (__version__, 4)
    assert (record["rows_read"], record["contracts_valued"]) == (58, 58)
    assert '"cpi_rate_pct": "3.0"' in record["given_settings"]


def test_rows_read_are_valued_or_rejected_across_files(tmp_path):
    first = write_csv(
        tmp_path / "first.csv", book({}, {"payment_amount": "x", "lives_type": ""}, {})
    )
    second = write_csv(tmp_path / "second.csv", book({}, {"contract_id": "B"}))
    with second.open("a") as file:
        file.write("C,F,1,000.00,MO,2009-06-01,LO,S,1944-09-20,M\n")

    done = run("w.duckdb", first.name, second.name, "--rejected-out", "out.csv", cwd=tmp_path)

    warehouse = tmp_path / "w.duckdb"
    duplicate = "duplicate: this carrier has 2 rows with this contract_id"
    assert query(
        warehouse,
        "select contract_id, valuation_date::varchar, source_file, source_row, reasons "
        "from marts.rejected_contracts order by source_file, source_row",
    ) == [
        ("A1", AS_OF, "first.csv", 2, duplicate),
        ("A2", AS_OF, "first.csv", 3, 'payment_amount "x" is not a number; lives_type is missing'),
        ("A1", AS_OF, "second.csv", 2, duplicate),
        ("C", AS_OF, "second.csv", 4, "the row has 10 cells, but the header has 9"),
    ]
    valued = query(warehouse, "select contract_id from marts.fct_income_values order by 1")
    assert valued == [("A3",), ("B",)]
    assert query(warehouse, "select rows_read from marts.runs") == [(6,)]
    assert f"2  {duplicate} (first at first.csv, row 2)" in done.stdout
    assert len(read_text_table(tmp_path / "out.csv")) == 4
