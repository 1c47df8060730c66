from datetime import date

import duckdb
import pytest

from income_value import basis_handle, register_udfs
from income_value.actuarial.basis import make_basis
from support import AS_OF

APPENDIX_D = """
    payment_amount := 1000, payment_start_date := date '2012-02-14', payout_option := 'LC',
    period_end_date := date '2022-02-14', primary_gender := 'M', primary_age_months := 85 * 12
"""


@pytest.fixture(scope="module")
def handle():
    return basis_handle(AS_OF)


@pytest.fixture
def connection():
    with duckdb.connect() as connection:
        register_udfs(connection)
        register_udfs(connection)  # a second time does no harm
        yield connection


def value(connection, handle, terms):
    sql = f"select annuity_value(?::bigint, struct_pack({terms})).income_value"
    return connection.execute(sql, [handle]).fetchone()[0]


def test_the_udf_works_on_ones_own_connection(connection, handle):
    assert value(connection, handle, APPENDIX_D) == pytest.approx(121_998.6443, abs=5e-5)
    assert value(connection, None, APPENDIX_D) is None


def test_one_query_can_value_on_several_bases_of_its_own(connection):
    values = connection.sql(
        """
        select annuity_value(
            valuation_basis(date '2020-01-01', [rate], [0.5, 1], [0.5, 1]),
            {payment_amount: 100, payment_start_date: date '2020-01-01', payout_option: 'PC',
             period_end_date: date '2021-01-01'}
        ).income_value
        from unnest([0, 0.01]) as rates(rate)
        """
    ).fetchall()
    assert values == [(1200,), (pytest.approx(sum(100 / 1.01**n for n in range(12))),)]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("payment_amount", "payment", "payment is not a term"),
        ("'LC'", "'XX'", "payout_option is XX"),
        ("'LC'", "'CR'", "premium is missing"),
        ("85 * 12", "130 * 12", "outside the mortality table"),
        ("'M'", "null", "primary_gender is missing"),
        ("date '2022-02-14'", "null", "period_end_date is missing"),
        ("date '2012-02-14'", "date '9999-12-31'", "payment_start_date is outside"),
    ],
)
def test_terms_that_would_be_misread_are_refused(connection, handle, old, new, message):
    with pytest.raises(duckdb.Error, match=message):
        value(connection, handle, APPENDIX_D.replace(old, new))


def test_an_unknown_handle_is_refused(connection):
    with pytest.raises(duckdb.Error, match="7 is not a handle"):
        value(connection, 7, APPENDIX_D)


@pytest.mark.parametrize(
    ("expense_rate", "cause"),
    [
        ("0.5", "No valuation rate from 1% to 20% .* expense_rate 0.5"),
        ("null", "a term or a schedule is missing"),
    ],
)
def test_an_adequate_rate_that_cannot_be_found_says_why(connection, expense_rate, cause):
    with pytest.raises(duckdb.Error, match=cause):
        connection.execute(
            f"""
            select interest_adequacy(
                {{mortality: [0.1, 0.5, 1], expense_rate: {expense_rate}, tax_rate: 0,
                  yearly_trend: 0}},
                {{outstanding: [1, 0.5], rate_falls: [0, 1], not_prepaid: [1, 1]}}
            )
            """
        )


def test_a_rate_for_each_month_is_not_taken_for_a_rate_for_each_year():
    yearly = [0.002 + year / 10_000 for year in range(30)]
    tables = [0.5, 1], [0.5, 1]
    assert make_basis(date(2020, 1, 1), yearly, *tables).first_flat_year == 29
    for years in (30, 10):
        monthly = [0, *(rate for rate in yearly[:years] for _ in range(12))]
        with pytest.raises(ValueError, match="look like one for each month"):
            make_basis(date(2020, 1, 1), monthly, *tables)
