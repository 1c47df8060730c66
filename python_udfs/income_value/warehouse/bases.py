"""The basis that a published run used, for valuing its contracts again."""

from datetime import date

from duckdb import DuckDBPyConnection

from income_value.actuarial.basis import Basis, make_basis


def stored_basis(connection: DuckDBPyConnection, run_id: str, valuation_date: date) -> Basis:
    forwards = connection.execute(
        "select monthly_forward_rate from marts.fct_curve_annual_rates "
        "where run_id = ? order by curve_year",
        [run_id],
    ).fetchall()
    tables = []
    for gender in "MF":
        rates = dict(
            connection.execute(
                "select age, projected_rate from marts.fct_projected_mortality "
                "where run_id = ? and gender = ?",
                [run_id, gender],
            ).fetchall()
        )
        tables.append([rates.get(age, float("nan")) for age in range(max(rates) + 1)])
    return make_basis(valuation_date, [rate for (rate,) in forwards], *tables)
