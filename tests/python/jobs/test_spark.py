import json
import shutil

import pandas as pd
import pytest

from income_value import basis_handle, register_spark_udfs, value_contracts
from income_value.errors import CheckFailedError
from income_value.jobs.spark import require_every_row
from support import AS_OF, BIN, frame, income_value, query, story, write_csv
from support.story import DECEMBER, JANUARY

pyspark = pytest.importorskip("pyspark", reason="needs the spark extra")
pytestmark = pytest.mark.skipif(not shutil.which("java"), reason="Spark needs Java")

# Two executors, each a JVM of its own with its own Python workers.
CLUSTER = "local-cluster[2,1,1024]"
SPARK_SETTINGS = {"SPARK_HOME": pyspark.__path__[0], "SPARK_LOCAL_IP": "127.0.0.1"}
OUT = "valued [2024]"  # which Spark and DuckDB would each take for a pattern
# A default file system that is not the local one, and holds nothing but an empty folder.
OTHER_FILE_SYSTEM = """
spark.hadoop.fs.defaultFS viewfs://other/
spark.hadoop.fs.viewfs.mounttable.other.link./empty {empty}
"""


def contracts():
    """With a rejected row, and a duplicate at the far end of the file."""
    rows = story.book_on(JANUARY)
    return pd.concat([rows, rows[:1]], ignore_index=True)


def corrections():
    cell = {"column": "payment_amount", "value": "123.45", "reason": "Agreed"}
    return contracts()[1:2][["carrier", "contract_id"]].assign(**cell)


@pytest.fixture(scope="module")
def folder(built_once):
    def build(folder):
        contracts().to_parquet(folder / "book.parquet")
        (empty := folder / "empty").mkdir()
        (folder / "spark-defaults.conf").write_text(OTHER_FILE_SYSTEM.format(empty=empty.as_uri()))
        income_value(
            *("spark", "book.parquet", "--as-of", JANUARY, "--as-of", DECEMBER, "--cpi-rate", 2),
            *("--curve", write_csv(folder / "curves.csv", story.curves())),
            *("--corrections", write_csv(folder / "corrections.csv", corrections())),
            *("--master", CLUSTER, "--out", OUT),
            cwd=folder,
            env=SPARK_SETTINGS | {"SPARK_CONF_DIR": folder},
            apart=True,
        )
        income_value("take-in", OUT, cwd=folder)

    return built_once("spark", build)


@pytest.mark.parametrize("day", [DECEMBER, JANUARY])
def test_spark_agrees_with_duckdb_to_the_cent(folder, day):
    expected = value_contracts(
        contracts(), day, corrections=corrections(), curve=story.curves(), cpi_rate_pct=2
    )
    warehouse, dated = (
        folder / "income_value.duckdb",
        f"where valuation_date = '{day}' order by source_row",
    )

    values = frame(warehouse, f"from marts.fct_income_values {dated}")
    columns = ["contract_id", "income_value", "guaranteed_value", "status", "source_row"]
    assert (
        values[columns].values.tolist()
        == expected.dropna(subset="income_value")[columns].values.tolist()
    )
    rejected = frame(warehouse, f"from marts.rejected_contracts {dated}")["reasons"]
    assert rejected.tolist() == expected["reasons"].dropna().tolist()
    assert rejected.str.startswith("duplicate").sum() == 2
    assert frame(warehouse, f"from marts.fct_corrections {dated}")["outcome"].tolist() == [
        "applied"
    ]


def test_what_is_taken_in_is_a_whole_run(folder):
    warehouse = folder / "income_value.duckdb"
    assert query(warehouse, "select count(*) > 400 from marts.fct_value_movements") == [(True,)]
    assert query(
        warehouse, "select distinct file_name from marts.run_inputs where input_role = 'book'"
    ) == [("book.parquet",)]
    assert "INCOME VALUE = $" in income_value("explain", "refund", "--warehouse", warehouse).stdout


def test_a_folder_that_has_lost_a_part_is_not_published(folder, tmp_path):
    copy = shutil.copytree(folder / OUT, tmp_path / OUT)
    next((copy / f"valuation_date={DECEMBER}").glob("*.parquet")).unlink()
    with pytest.raises(CheckFailedError, match=f"for {DECEMBER}"):
        require_every_row(copy, [JANUARY, DECEMBER], len(contracts()))
    assert "every_row_read" in income_value("take-in", copy, cwd=tmp_path, expect=1).stderr

    manifest = json.loads((copy / "_manifest.json").read_text())
    (copy / "_manifest.json").write_text(json.dumps(manifest | {"product_version": "0"}))
    assert "another release" in income_value("take-in", copy, cwd=tmp_path, expect=2).stderr


@pytest.fixture(scope="module")
def spark():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYSPARK_PYTHON", str(BIN / "python"))
        patch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
        with pyspark.sql.SparkSession.builder.master("local[1]").getOrCreate() as session:
            yield session


def test_spark_reads_the_folder_as_one_table_partitioned_by_date(folder, spark, tmp_path):
    copy = shutil.copytree(folder / OUT, tmp_path / "plain_name")
    totals = spark.read.parquet(str(copy)).groupBy("valuation_date").sum("income_value")
    assert sorted(map(tuple, totals.collect())) == query(
        folder / "income_value.duckdb",
        "select valuation_date, income_value from marts.runs order by all",
    )


def test_the_kernel_as_an_arrow_udf(spark):
    handles = [basis_handle(AS_OF), basis_handle(AS_OF, mortality_table="IAM2012")]
    register_spark_udfs(spark, *handles)
    standard, lighter = spark.sql(
        f"""
        select round(annuity_value(handle, named_struct(
            'payment_amount', 1000.0, 'payment_start_date', date '{AS_OF}',
            'primary_gender', 'M', 'primary_age_months', 70 * 12
        )).income_value, 2) as value
        from values ({handles[0]}), ({handles[1]}) as bases (handle)
        """
    ).collect()
    assert standard.value == 157_148.04 < lighter.value
