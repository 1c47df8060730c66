from datetime import date

import openpyxl
import pandas as pd
import pytest

from income_value import value_contracts
from income_value.errors import CheckFailedError, InputError
from income_value.feeds.market.audit_tables import read_audit_table
from income_value.feeds.market.curves import read_curves
from income_value.feeds.market.treasury import read_treasury
from income_value.feeds.tables.reader import ReadOptions
from support import (
    AS_OF,
    LIFE_ONLY_VALUE,
    WORKED,
    book,
    curve_on,
    public_file,
    query,
    run,
    seed_rows,
    write_csv,
)

PRINTED = """/******** Income Annuity Yield Curve ********

Date [yyyy mm dd]: {day}

\tTreasury\t\t\t\tIncome Annuity
Year\tRate\t+\tSpread\t=\tYield Curve
1\t0.170000\t\t0.33442509\t\t0.50442509
5\t0.820000\t\t0.50894315\t\t1.32894315
10\t1.940000\t\t1.31684217\t\t3.25684217
30\t3.080000\t\t0.83565272\t\t3.91565272

/******** Annual Rates ********
Year\tSpot Rates\tSpot Rates\tForward Rates
1\t0.00504425\t0.00505061\t0.00505061
"""
PRINTED_AUDIT = "/*** Income Value Audit Table ***\nIncome Value\n" + "\n".join(
    row["income_value"] for row in seed_rows("audit_valuations")
)
DAYS = {
    "2012 214": "2012-02-14",
    "2012 2 3": "2012-02-03",
    "20121105": "2012-11-05",
    "201211 1": "2012-11-01",
    "2012 111": "2012-01-11",
}
TREASURY = pd.DataFrame(
    [
        ["10/12/10", 0.1, 0.21, 1.14, 2.44, 3.80],
        ["10/11/10", None, None, None, None, None],
        ["10/8/10", 0.1, 0.21, 1.11, 2.41, 3.75],
        ["10/7/10", 0.1, 0.22, 1.14, 2.41, None],
    ],
    columns=["Date", "1.5 Month", "1 Yr", "5 Yr", "10 Yr", "30 Yr"],
)
INDEXED = book({"payment_increase_type": "CPI"})


def points(*tables):
    rows, _ = read_curves(tables, ReadOptions())
    return [{name: value for name, value in row.items() if name != "place"} for row in rows]


def saved(tmp_path, text, encoding="utf-8"):
    (tmp_path / "curve.txt").write_text(text, encoding)
    return tmp_path / "curve.txt"


@pytest.mark.parametrize("gap", ["\t", "   ", ","])
def test_curves_as_printed_many_dates_at_once(tmp_path, gap):
    text = "\n".join(PRINTED.format(day=day) for day in DAYS).replace("\t", gap)
    assert points(saved(tmp_path, text)) == points(curve_on(*DAYS.values()))


def test_a_printed_workbook_with_a_sheet_for_each_date(tmp_path):
    workbook = openpyxl.Workbook()
    for day in ([2012, 214], [date(2012, 2, 15)]):
        sheet = workbook.create_sheet()
        for line in PRINTED.splitlines():
            cells = [float(x) if x[:1].isdigit() else x.replace("=", "") for x in line.split("\t")]
            sheet.append(["Date [yyyy mm dd]:", *day] if line.startswith("Date") else cells)
    workbook.save(tmp_path / "curves.xlsx")
    assert points(tmp_path / "curves.xlsx") == points(curve_on(AS_OF, "2012-02-15"))


def test_a_tidy_curve_comes_through_the_same_reader_as_books(tmp_path):
    text = curve_on("14.02.2012").to_csv(index=False, sep=";", decimal=",").upper()
    assert points(saved(tmp_path, f"Daily curve\r\n{text}", "utf-16")) == points(curve_on(AS_OF))


def test_an_audit_table_printed_with_the_curve_is_checked(tmp_path):
    text = PRINTED.format(day="2012 3 1") + PRINTED_AUDIT
    assert value_contracts(book({}), "2012-03-01", curve=saved(tmp_path, text))[
        "is_standard_basis"
    ][0]
    with pytest.raises(CheckFailedError, match=r"failed: 2012-03-01 M85 certain 10\.$"):
        value_contracts(
            book({}), "2012-03-01", curve=saved(tmp_path, text.replace("998.64", "998.65"))
        )


def test_an_undated_audit_table_needs_a_single_curve(tmp_path):
    path, day = saved(tmp_path, PRINTED_AUDIT), date(2012, 3, 1)
    cases = read_audit_table(path, [day], ReadOptions())
    assert [(x["curve_date"], x["gender"], x["age"]) for x in cases[2:4]] == [
        (day, "M", 85),
        (day, "F", 55),
    ]
    with pytest.raises(InputError, match="needs a curve_date"):
        read_audit_table(path, [day, date(2012, 3, 2)], ReadOptions())


CURVE = curve_on(AS_OF)


@pytest.mark.parametrize(
    ("curve", "message"),
    [
        (CURVE[:3], "is missing the 30-year tenor"),
        (curve_on(AS_OF, AS_OF), "row 5, column curve_date: duplicate"),
        (CURVE.assign(tenor_years=[1, 5, 10, 20]), "20-year tenor"),
        (CURVE.assign(spread_pct=[33, 51, 132, 84]), "Is it in basis points"),
        (CURVE.assign(spread_pct=CURVE["spread_pct"] / 100), "spread under 0.02"),
        (CURVE.assign(treasury_rate_pct=CURVE["treasury_rate_pct"] / 100), "look like fractions"),
        (
            CURVE.assign(spread_pct=[0.3, None, 1.3, 0.8]),
            "row 2, column spread_pct: the value is missing",
        ),
        (PRINTED.format(day="2012 230"), "is not a yyyy mm dd date"),
        (
            PRINTED.format(day="2012 214").replace("1.940", "1.490"),
            r"row 9: 1.490000 \+ 1.31684217 is not",
        ),
        (PRINTED.format(day="2012 214") + "Date [yyyy mm dd]: 2012 215", "missing every tenor"),
        (PRINTED.format(day="2012 214") + PRINTED_AUDIT[:-9], "has 11 values"),
    ],
)
def test_an_unusable_curve_is_refused(curve, message, tmp_path):
    curve = saved(tmp_path, curve) if isinstance(curve, str) else curve
    with pytest.raises(InputError, match=message):
        value_contracts(book({}), AS_OF, curve=curve)


@pytest.mark.parametrize(
    ("name", "days"),
    [
        ("daily-treasury-rates-2023.csv", 250),
        ("daily-treasury-rates-2024.csv", 250),
        ("daily-treasury-rates-2025.csv", 242),
        ("par-yield-curve-rates-2010-2019.csv", 2501),
        ("par-yield-curve-rates-2020-2022.csv", 751),
    ],
)
def test_treasurys_downloads_load(name, days):
    rows = read_treasury([public_file(name)], [0])
    assert len(rows) == 4 * days
    assert all(str(row["curve_date"].year)[:2] == "20" for row in rows)


def test_bill_rates_are_the_wrong_download():
    bills = pd.DataFrame({"Date": ["11/05/2024"], "4 WEEKS BANK DISCOUNT": [4.54]})
    with pytest.raises(InputError, match="wrong download"):
        read_treasury([bills], [0])
    with pytest.raises(InputError, match="wrong download"):
        read_treasury([public_file("wrong-product-bill-rates-2024.csv")], [0])


def test_a_holiday_uses_the_last_business_day():
    result = value_contracts(book({}), "2010-10-11", treasury=TREASURY, spread_pct=0.5).iloc[0]
    assert (result["curve_date"].date(), result["curve_source"]) == (
        date(2010, 10, 8),
        "treasury_plus_spread",
    )


@pytest.mark.usefixtures("direct_builds")
def test_four_spreads_give_the_published_value_but_not_its_name(tmp_path):
    day = pd.DataFrame([["02/14/2012", 0, *CURVE["treasury_rate_pct"]]], columns=TREASURY.columns)
    warehouse = tmp_path / "w.duckdb"
    cpi = pd.DataFrame({"DATE": ["2010-12-01", "2011-12-01"], "CPIAUCNS": ["200.000", "206.000"]})
    done = run(
        *(warehouse, WORKED, "--spread", ",".join(map(str, CURVE["spread_pct"]))),
        *("--treasury", write_csv(tmp_path / "2010.csv", TREASURY)),
        *("--treasury", write_csv(tmp_path / "2012.csv", day)),
        *("--cpi", write_csv(tmp_path / "cpi.csv", cpi)),
    )
    assert "NOT STANDARD: treasury plus spread curve" in done.stdout
    assert "CPI 3% (December 2011)" in done.stdout
    assert query(
        warehouse,
        "select income_value::double, is_standard_basis from marts.fct_income_values "
        "where contract_id = 'W01'",
    ) == [(LIFE_ONLY_VALUE, False)]


@pytest.mark.parametrize(
    ("as_of", "basis", "message"),
    [
        ("2010-10-07", {}, "Missing tenor: 30"),
        ("2010-10-29", {}, "17 days earlier: a gap"),
        ("2010-10-12", {"spread_pct": 50}, "basis points"),
        ("2010-10-12", {"spread_pct": 0.005}, "looks like a fraction"),
        ("2010-10-12", {"spread_pct": [1, 2]}, "one spread, or four"),
        ("2010-10-12", {"treasury": TREASURY.iloc[[0, 0]]}, "duplicate"),
        ("2010-10-12", {"treasury": TREASURY.drop(columns="30 Yr")}, "lacks 30 Yr"),
        ("2010-10-12", {"curve": CURVE}, "not both"),
    ],
)
def test_unusable_treasury_rates_are_refused(as_of, basis, message):
    with pytest.raises(InputError, match=message):
        value_contracts(book({}), as_of, **{"treasury": TREASURY, "spread_pct": 0.5} | basis)


def cpi_rate(as_of, cpi):
    return value_contracts(INDEXED, as_of, curve=curve_on(as_of), cpi=cpi)["cpi_rate_pct"][0]


@pytest.mark.parametrize(
    ("name", "as_of", "levels"),
    [
        ("CPIAUCNS-old-header.csv", AS_OF, (219.179, 225.672)),
        ("CPIAUCNS-1913-2024.csv", "2024-12-31", (307.051, 315.493)),
        ("cpiai.csv", "2025-11-30", (315.301, 324.8)),
        ("cpiai.csv", "2025-12-31", (315.493, 324.122)),
    ],
)
def test_the_public_cpi_files(name, as_of, levels):
    assert cpi_rate(as_of, public_file(name)) == round(100 * (levels[1] / levels[0] - 1), 8)


CPI = pd.DataFrame(
    {
        "observation_date": [
            f"{year}-{month:02}-01" for year in (2024, 2025) for month in (9, 10, 11)
        ],
        "CPIAUCNS": ["100", "101", "104", "103", ".", "106.6"],
    }
)


@pytest.mark.parametrize(
    ("as_of", "rate"), [("2025-11-30", 3), ("2025-12-14", 3), ("2025-12-15", 2.5)]
)
def test_cpi_is_the_latest_published_change_matched_by_month(as_of, rate):
    assert cpi_rate(as_of, CPI) == rate


@pytest.mark.parametrize(
    ("cpi", "message"),
    [
        (CPI[3:], "has a gap"),
        (CPI.assign(CPIAUCNS=2.7), "2.7 is outside 9 to"),
        (CPI.replace("106.6", "1066"), "Is it the index"),
        (CPI.replace("2025-09-01", "2025-11-15"), "duplicate"),
    ],
)
def test_an_unusable_cpi_file_is_refused(cpi, message):
    with pytest.raises(InputError, match=message):
        cpi_rate("2025-12-31", cpi)
