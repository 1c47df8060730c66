"""Arrow tables, Polars frames and DuckDB relations, wherever Python gives a table."""

import pickle
from datetime import datetime
from decimal import Decimal
from zoneinfo import ZoneInfo

import duckdb
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv
import pytest

from income_value import basis_handle, describe_job, register_udfs, run_job, value_contracts
from income_value.errors import InputError
from income_value.jobs.steps import build
from support import AS_OF, LIFE_ONLY_VALUE, book, curve_on, without_dbt
from support.close import ACME, BIRCH, CEDAR, OCTOBER, Desk

FORMS = {
    "Table": lambda table: table,
    "RecordBatchReader": lambda table: table.to_reader(1),
    "DataFrame": pl.from_arrow,
    "LazyFrame": lambda table: pl.from_arrow(table).lazy(),
    "DuckDBPyRelation": lambda table: duckdb.connect().from_arrow(table),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_is_valued_alike(form):
    # A date that is not plainly spelled takes a second pass, which a stream cannot give.
    rows = book({"primary_birth_date": "20/09/1944"}, {"payout_option": "XX"})
    contracts, curve = (FORMS[form](pa.table(x)) for x in (rows, curve_on(AS_OF)))
    with pytest.warns(UserWarning, match=f"{form}: dates were read day-first"):
        results = value_contracts(contracts, AS_OF, curve=curve)
    assert isinstance(results, pd.DataFrame)
    assert results["income_value"][0] == LIFE_ONLY_VALUE
    assert "XX" in results["reasons"][1]


def test_arrow_and_polars_types():
    late = datetime(2009, 6, 1, 23, tzinfo=ZoneInfo("America/New_York"))  # the 2nd, in UTC
    parts = [
        pl.from_pandas(book({"contract_id": name})).with_columns(
            pl.col("contract_id", "payout_option").cast(pl.Categorical),
            pl.col("primary_gender").cast(pl.Enum(["F", "M"])),
            pl.col("primary_birth_date").str.to_date(),
            payment_amount=pl.lit(Decimal("1000.000000")),
            payment_start_date=pl.lit(late),
            primary_death_date=None,
        )
        for name in ("007", " 008 ")
    ]
    table = pa.table(pl.concat(parts, rechunk=False)).drop_columns("lives_type")
    results = value_contracts(
        table.append_column("lives_type", pc.run_end_encode(["S", "S"])), AS_OF
    )
    assert list(results["contract_id"]) == ["007", "008"]
    assert list(results["income_value"]) == [LIFE_ONLY_VALUE] * 2


def test_a_basis_takes_a_frame():
    def value_on(**basis):
        terms = "{payment_amount: 1, payment_start_date: date '2012-02-14', "
        terms += "primary_gender: 'M', primary_age_months: 840}"
        query = f"select annuity_value(?, {terms}).income_value"
        return connection.execute(query, [basis_handle(AS_OF, **basis)]).fetchone()

    register_udfs(connection := duckdb.connect())
    days = pd.DataFrame({"Date": [AS_OF], "1 Yr": 1.0, "5 Yr": 2.0, "10 Yr": 3.0, "30 Yr": 4.0})
    on_pandas = value_on(treasury=days, spread_pct=1)
    assert value_on(treasury=pl.from_pandas(days), spread_pct=1) == on_pandas != value_on()


def test_a_job_of_frames_gives_the_marts_of_their_files(october, tmp_path, monkeypatch):
    monkeypatch.setattr(build, "run_dbt", without_dbt.run_dbt)
    october("rebuild", "--as-of", OCTOBER, "--roster", "crm.csv")
    desk = Desk.with_files(tmp_path / "frames")
    monkeypatch.chdir(desk.folder)
    (desk.folder / "as_it_is.yml").write_text("columns:")
    (desk.folder / "income_value.yml").write_text(f"carriers:\n  {ACME}: {{files: acme.csv}}")
    with duckdb.connect() as connection:
        job = describe_job(
            OCTOBER,
            desk.folder,
            books=[pa.csv.read_csv("acme.csv"), *map(pl.read_csv, ["birch.csv", "cedar.csv"])],
            mappings=["as_it_is.yml", "birch.yml", "cedar.yml"],
            curves=pa.csv.open_csv("curves.csv"),
            roster=connection.read_csv("crm.csv"),
        )
    run_job(pickle.loads(pickle.dumps(job)))

    assert desk.marts() == october.marts()
    assert desk.query(
        "select distinct carrier, source_file from marts.fct_income_values order by all"
    ) == [(ACME, "Table 1"), (BIRCH, "DataFrame 2"), (CEDAR, "DataFrame 3")]


def test_what_is_no_table_says_why():
    spent = pa.table(book({})).to_reader()
    spent.read_all()
    for given, cause in [
        ({"contract_id": [1]}, "type dict is not a table"),
        (spent, "RecordBatchReader has a header, but no contracts"),
        (pl.LazyFrame({"a": [1]}).select("b"), "LazyFrame cannot be read"),
        (pa.table(book({"payment_amount": [1]})), "column payment_amount: values of type list"),
    ]:
        with pytest.raises(InputError, match=cause):
            value_contracts(given, AS_OF)
    with pytest.raises(InputError, match="roster: A value of type int is not a table"):
        describe_job(AS_OF, roster=5)
