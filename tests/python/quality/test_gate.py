import duckdb
import pytest

from income_value import value_contracts
from income_value.errors import CheckFailedError
from income_value.jobs.subjects import INCOME_VALUE
from income_value.quality import gate, suites
from support import (
    AS_OF,
    VALUES_ONLY,
    WORKED,
    book,
    contents,
    curve_on,
    income_value,
    query,
    replace_in,
    run,
    seed_rows,
    write_csv,
)


@pytest.fixture
def corrupted(own_project):
    """The death rate of a woman of 60, up by a ten-thousandth. Only those aged 55 meet it."""
    line = next(
        ",".join(row.values())
        for row in seed_rows("mortality_rates")
        if (row["mortality_table"], row["gender"], row["age"]) == ("A2000", "F", "60")
    )
    wrong = f"A2000,F,60,{float(line.split(',')[-1]) + 0.0001}"
    replace_in(own_project / "seeds/assumptions/mortality_rates.csv", line, wrong)
    return {"INCOME_VALUE_PROJECT_DIR": own_project}


def test_a_corrupt_rate_fails_the_run_names_the_case_and_publishes_nothing(
    corrupted, own_warehouse
):
    before = contents(own_warehouse)
    done = run(own_warehouse, WORKED, *VALUES_ONLY, env=corrupted, expect=1)
    assert "2012-02-14 F55 certain 10" in done.stderr
    assert "M55" not in done.stderr
    assert "FAILED: 10 of 12" in done.stdout
    assert contents(own_warehouse) == before


def test_a_corrupt_rate_fails_the_audit_which_records_it(corrupted, tmp_path):
    done = income_value("audit", "--warehouse", tmp_path / "w.duckdb", env=corrupted, expect=1)
    assert "F55 certain 0" in done.stderr
    failed = query(
        tmp_path / "w.duckdb",
        "select case_id from marts.audit_results where not passed and audit = 'appendix_e'",
    )
    assert sorted(failed) == [("2012-02-14 F55 certain 0",), ("2012-02-14 F55 certain 10",)]


def test_a_corrupt_rate_stops_python_callers_too(corrupted):
    with pytest.raises(CheckFailedError, match="F55 certain 10"):
        value_contracts(book({}), AS_OF)


@pytest.mark.usefixtures("direct_builds")
def test_an_absurd_curve_fails_the_run(tmp_path):
    curve = write_csv(
        tmp_path / "curve.csv", curve_on(AS_OF).assign(treasury_rate_pct=20, spread_pct=9)
    )
    done = run(tmp_path / "w.duckdb", WORKED, "--curve", curve, *VALUES_ONLY, expect=1)
    assert "Spot rates lie between" in done.stderr
    assert not (tmp_path / "w.duckdb").exists()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("guaranteed_value = -1, life_contingent_value = life_contingent_value + 1", "negative"),
        ("income_value = income_value + 0.01", "add up"),
        ("duration_years = 500", "Durations"),
        ("status = 'nothing_left_to_pay'", "worth nothing"),
    ],
)
def test_each_check_of_the_values_can_fail(own_warehouse, change, message):
    with duckdb.connect(own_warehouse) as build:
        assert gate.failed_checks(build, [suites.values_suite()]) == []
        build.execute(f"update marts.fct_income_values set {change} where contract_id = 'W01'")
        [failure] = gate.failed_checks(build, [suites.values_suite()])
    assert message in failure
    assert "contract W01" in failure


def test_a_lost_row_fails_the_counts(own_warehouse):
    with duckdb.connect(own_warehouse) as build:
        build.execute("create schema raw; create table raw.contracts as from range(59)")
        [failure] = gate.failed_checks(
            build, [suites.counts_suite("raw.contracts", "marts.fct_income_values", None)]
        )
    assert "59 read, 58 valued, 0 rejected" in failure


def test_data_docs_show_each_suite(worked_warehouse):
    index = (worked_warehouse.parent / "docs" / "index.html").read_text()
    assert all(f"expectations/{name}.html" in index for name in ("audit", "curve", "values"))


def test_an_audit_that_has_lost_a_case_fails(own_warehouse):
    def failures(build):
        return gate.failed_checks(build, [suites.audit_suite(INCOME_VALUE.published_cases)])

    with duckdb.connect(own_warehouse) as build:
        assert failures(build) == []
        build.execute("delete from marts.audit_results where case_id like '%F55 certain 10'")
        assert failures(build) == ['Failed: "The published audit cases are there"']


def test_each_suite_is_judged_on_its_own_rows():
    """They share one of Great Expectations' batches, under which it keeps what it has computed."""

    def of_cases(name, count, error):
        columns = f"'{name}' as subject, 1 as actual, {error} as error_past_tolerance"
        expectations = suites.audit_suite(fewest_cases=2).expectations
        return suites.Suite(name, f"select {columns} from range({count})", expectations)

    checks = [of_cases("sound", 2, 0), of_cases("wrong", 1, 5), of_cases("sound_again", 3, 0)]
    assert sorted(gate.failed_checks(duckdb.connect(), checks)) == [
        'Failed: "Every audit case matches its published figure"\n  wrong',
        'Failed: "The published audit cases are there"',
    ]
