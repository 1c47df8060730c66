import re
from decimal import Decimal

import pandas as pd

from support import curve_on, income_value, query, seed_rows, write_csv


def test_the_twelve_published_values_to_the_cent(tmp_path):
    done = income_value("audit", cwd=tmp_path)
    results = query(
        tmp_path / "income_value.duckdb",
        "select expected, actual, tolerance, passed from marts.audit_results "
        "where audit = 'appendix_e' order by 1",
    )
    published = sorted(Decimal(row["income_value"]) for row in seed_rows("audit_valuations"))
    assert results == [(value, value, 0, True) for value in published]
    assert len(results) == 12
    assert query(
        tmp_path / "income_value.duckdb",
        "select audit, count(*), bool_and(passed) from marts.audit_results group by 1 order by 1",
    ) == [
        ("adequacy", 9, True),
        ("adequacy_fitted", 17, True),
        ("ag33", 44, True),
        ("appendix_e", 12, True),
        ("methodology", 24, True),
        ("rates_1979", 352, True),
        ("rmd", 50, True),
        ("rmd_by_year", 163, True),
    ]
    assert done.stdout.count("121,998.64") == 2
    assert re.search(r"life annual premium +falling +5.55 +5.40 +not reproduced", done.stdout)
    assert "left out of the counts below: 7 not reproduced, 13 not modelled." in done.stdout
    assert "a projection period that was fitted" in done.stdout


def test_a_users_own_audit_table_is_checked_on_its_own_curve(own_warehouse, tmp_path):
    table = pd.DataFrame(seed_rows("audit_valuations")).assign(curve_date="2012-03-30")
    table.loc[0, "income_value"] = str(Decimal(table["income_value"][0]) + Decimal("0.01"))
    curves = pd.concat([curve_on("2012-03-30"), curve_on("2012-04-02", shift=1)])

    done = income_value(
        *("audit", "--warehouse", own_warehouse),
        *("--curve", write_csv(tmp_path / "curve.csv", curves)),
        *("--audit-table", write_csv(tmp_path / "audit.csv", table)),
        expect=1,
    )

    assert "supplied_table case 2012-03-30" in done.stderr
    assert query(
        own_warehouse,
        "select count(*), count(*) filter (passed) from marts.audit_results "
        "where audit = 'supplied_table'",
    ) == [(12, 11)]
    assert query(own_warehouse, "select count(*) from marts.fct_income_values") == [(58,)]
