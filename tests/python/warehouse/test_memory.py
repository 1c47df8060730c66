import pytest

from income_value.errors import InputError
from income_value.warehouse.memory import duckdb_memory_limit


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
