import duckdb
import openpyxl
import pytest

from income_value.errors import InputError
from income_value.feeds.exports import SHEET_ROWS, write_table


def test_a_small_decimal_is_written_without_an_exponent(tmp_path):
    cells = ["0.00000000", "-0.00000012", "", "0.00000100", "-12.50000000"]
    rows = duckdb.sql(
        "select 'a' as name, try_cast(unnest(?) as decimal(18, 8)) as rate", params=[cells]
    )
    write_table(rows, tmp_path / "a.csv")
    assert (tmp_path / "a.csv").read_text().split() == ["name,rate", *(f"a,{x}" for x in cells)]


def test_rows_that_were_counted_are_read_once_for_a_workbook(tmp_path):
    with duckdb.connect() as connection:
        connection.execute("create sequence reads")
        rows = connection.sql("from range(2) where nextval('reads') > 0")
        write_table(rows, tmp_path / "a.xlsx", row_count=2)
        assert connection.sql("select currval('reads')").fetchall() == [(2,)]
    assert list(openpyxl.load_workbook(tmp_path / "a.xlsx").active.values)[1:] == [(0,), (1,)]


@pytest.mark.parametrize("row_count", [None, SHEET_ROWS])
def test_too_many_rows_for_a_sheet_are_refused(tmp_path, row_count):
    with pytest.raises(InputError, match="A sheet holds 1,048,575 rows"):
        write_table(
            duckdb.sql(f"from range({SHEET_ROWS})"), tmp_path / "a.xlsx", None, None, row_count
        )
    assert list(tmp_path.iterdir()) == []
