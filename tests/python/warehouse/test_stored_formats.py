"""A warehouse of each released format still opens whole. Never regenerate these files."""

import gzip

from support import DATA, WORKED, contents, income_value, query, run


def test_format_1_opens_whole_and_takes_a_new_month(tmp_path):
    warehouse = tmp_path / "w.duckdb"
    warehouse.write_bytes(gzip.decompress((DATA / "format_1.duckdb.gz").read_bytes()))
    before = contents(warehouse)

    assert "$169,060.93" in income_value("explain", "W01", "--warehouse", warehouse).stdout
    run(warehouse, WORKED, "--carrier", "Acme", "--cpi-rate", 3, as_of="2012-02-20")

    after = contents(warehouse)
    del before["marts.audit_results"]  # it holds only the latest
    assert len(before["marts.fct_income_values"]) == 58
    assert [name for name, rows in before.items() if not set(rows) <= set(after[name])] == []
    continuing = "select count(*) from marts.fct_value_movements where movement_type = 'continuing'"
    assert query(warehouse, continuing) == [(58,)]
