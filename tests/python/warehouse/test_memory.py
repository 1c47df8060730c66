import duckdb
import pytest

from income_value.errors import InputError
from income_value.warehouse.memory import duckdb_memory_limit, release_memory


@pytest.mark.parametrize(
    ("given", "share"),
    [(None, "1530MB"), ("2GB", "680MB"), ("8 g", "5780MB"), ("2500MB", "1105MB")],
)
def test_duckdb_gets_what_python_leaves_of_the_limit(given, share):
    assert duckdb_memory_limit(given) == share


@pytest.mark.parametrize("given", ["1GB", "4", "plenty", "-4GB", "4GB'; drop table x"])
def test_a_limit_that_cannot_be_kept_is_refused(given):
    with pytest.raises(InputError, match="not a size of at least 2GB"):
        duckdb_memory_limit(given)


def test_releasing_empties_the_cache_and_keeps_the_limit(tmp_path):
    cached = "select sum(memory_usage_bytes) / 1e6 from duckdb_memory()"
    with duckdb.connect(tmp_path / "w.duckdb") as connection:
        connection.execute("create table numbers as select hash(range) from range(12_000_000)")
        connection.execute("select max(columns(*)) from numbers where random() < 2").fetchall()
        [(before,)] = connection.sql(cached).fetchall()

        release_memory(connection, "1GiB")

        [(after,)] = connection.sql(cached).fetchall()
        assert before > 90 and after <= 32
        assert connection.sql("select current_setting('memory_limit')").fetchall() == [("1.0 GiB",)]
