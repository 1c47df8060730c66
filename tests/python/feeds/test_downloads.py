"""Market data and mortality as their publishers give them."""

import csv
from datetime import date
from decimal import Decimal

import pandas as pd
import pytest

from income_value import value_contracts
from income_value.errors import InputError
from income_value.feeds.market.cpi import read_cpi
from income_value.feeds.market.treasury import read_treasury
from income_value.feeds.mortality import read_mortality_table
from income_value.feeds.reserves import read_reference_yields
from income_value.feeds.tables.reader import ReadOptions
from support import (
    AS_OF,
    DATA,
    JOINT,
    WORKED,
    book,
    public_file,
    read_text_table,
    seed_rows,
    write_csv,
)

FILES = DATA / "files"


def rates(*paths):
    return {
        (x["curve_date"], x["tenor_years"]): x["treasury_rate_pct"]
        for x in read_treasury(paths, [0])
    }


def index(path):
    return {x["cpi_month"]: x["cpi_index"] for x in read_cpi(path)}


def assert_agree(ours, theirs, at_least):
    shared = ours.keys() & theirs.keys()
    assert len(shared) >= at_least
    assert [key for key in shared if ours[key] != theirs[key]] == []


@pytest.mark.parametrize(
    ("name", "at_least"), [("FRB_H15.csv", 9_000), ("treasury-feed-2019.xml", 280)]
)
def test_the_same_treasury_rates_from_other_sources(name, at_least):
    assert_agree(
        rates(public_file(name)),
        rates(public_file("par-yield-curve-rates-2010-2019.csv")),
        at_least,
    )


@pytest.mark.parametrize("name", ["cu.data.1.AllItems.txt", "CPIAUCNS.xlsx"])
def test_the_same_cpi_from_other_sources(name):
    assert_agree(index(public_file(name)), index(public_file("CPIAUCNS-1913-2024.csv")), 1_300)


def test_the_seasonally_adjusted_index_is_the_wrong_series():
    with pytest.raises(InputError, match="wrong series: CPIAUCSL is seasonally adjusted"):
        read_cpi(public_file("CPIAUCSL.xls"))


def test_freds_series_in_one_file_or_four(tmp_path):
    together = rates(FILES / "fredgraph_dgs.csv")
    assert (len(together), together[date(2024, 12, 31), 30]) == (8, Decimal("4.70"))
    table = read_text_table(FILES / "fredgraph_dgs.csv").fillna(".")
    apart = [write_csv(tmp_path / x, table[["observation_date", x]]) for x in table.columns[1:]]
    assert rates(*apart[::-1]) == together
    with pytest.raises(InputError, match="DGS30 must be given too"):
        rates(*apart[:3])


def test_the_h15_download_and_the_feed(tmp_path):
    names = ",".join(f"RIFLGFCY{n:02}_N.B" for n in (1, 5, 10, 30))
    (tmp_path / "h15").write_text(
        f"Unit:,a,b,c,d\nTime Period,{names}\n2020-01-01,ND,ND,ND,ND\n2020-01-02,1,2,3,4"
    )
    cells = "".join(
        f"<d:BC_{n}YEAR>{x}</d:BC_{n}YEAR>" for x, n in enumerate((1, 5, 10, 30), start=1)
    )
    (tmp_path / "feed").write_text(
        '<feed xmlns:d="d" xmlns:m="m"><entry><m:properties>'
        f"<d:NEW_DATE>2020-01-02T00:00:00</d:NEW_DATE>{cells}</m:properties></entry></feed>"
    )
    assert rates(tmp_path / "h15") == rates(tmp_path / "feed")
    assert list(rates(tmp_path / "feed").values()) == [1, 2, 3, 4]


def test_the_bureaus_two_layouts(tmp_path):
    wide = index(FILES / "bls_year_by_month.xlsx")
    assert (len(wide), wide[date(2024, 12, 1)]) == (24, 320)
    rows = [("CUSR0000SA0", "M01", 99), ("CUUR0000SA0", "M01", 100), ("CUUR0000SA0", "M13", 105)]
    lines = [f"{series}  \t2024\t{period}\t  {value}\t" for series, period, value in rows]
    (tmp_path / "flat").write_text(
        "\n".join(["series_id\tyear\tperiod\tvalue\tfootnote_codes", *lines])
    )
    assert index(tmp_path / "flat") == {date(2024, 1, 1): 100}
    (tmp_path / "adjusted").write_text("Series Id:,CUSR0000SA0\nYear,Jan\n2024,300")
    with pytest.raises(InputError, match="wrong series"):
        read_cpi(tmp_path / "adjusted")


def test_baa_serves_with_a_note(tmp_path, desk):
    months = pd.date_range("2007-07-01", "2010-06-01", freq="MS").strftime("%Y-%m-%d")
    path, notes = (
        write_csv(tmp_path / "b", pd.DataFrame({"observation_date": months, "BAA": "6.5"})),
        [],
    )
    assert len(read_reference_yields(path, ReadOptions(notify=notes.append))) == 36
    assert "Moody's Baa yields. The law's reference" in notes[0]
    desk.uses_dbt = True
    assert " 2015 " in desk("rates", public_file("BAA.csv")).words


def soa_file(path, name, seed, key, gender, content="Annuitant Mortality", axes=("Age",)):
    rows = [list(x.values()) for x in seed_rows(seed)]
    cells = [(age, rate) for table, sex, age, rate in rows if (table, sex) == (key, gender)]
    if path.suffix == ".csv":
        about = [
            ("Table Name:", name),
            ("Content Type:", content),
            ("Row, Column->ScaleType:", *axes),
        ]
        with path.open("w", encoding="cp1252", newline="") as file:
            csv.writer(file).writerows([*about, (), ("Row\\Column", 1), *cells])
        return path
    path.write_text(
        f"<XTbML><TableName>{name}</TableName><ContentType>{content}</ContentType><Table>"
        + "".join(f"<AxisDef><ScaleType>{axis}</ScaleType></AxisDef>" for axis in axes)
        + "".join(f'<Y t="{age}">{rate}</Y>' for age, rate in cells)
        + "</Table></XTbML>",
        encoding="utf-8-sig",
    )
    return path


def iam_files(folder):
    words = {"F": "Female", "M": "Male"}
    return [
        [
            soa_file(
                folder / f"{key}{x}{ending}",
                f"{name} \N{EN DASH} {words[x]}",
                seed,
                key,
                x,
                content,
            )
            for x in words
        ]
        for name, seed, key, content, ending in [
            ("2012 IAM Period", "mortality_rates", "IAM2012", "Annuitant Mortality", ".xml"),
            ("Scale G2", "improvement_scales", "G2", "Projection Scale", ".csv"),
        ]
    ]


@pytest.mark.parametrize("is_download", [False, True])
def test_a_run_takes_the_societys_tables_as_it_would_the_seeds(desk, tmp_path, is_download):
    tables, scales = iam_files(tmp_path)
    if is_download:
        tables, scales = (
            [public_file(f"t{n}.xml"), public_file(f"t{n + 1}.xml")] for n in (2585, 2583)
        )
    options = [
        x
        for flag, paths in [("--mortality", tables), ("--scale", scales)]
        for p in paths
        for x in (flag, p)
    ]
    day, basis = "2015-02-14", ["--cpi-rate", 3, "--max-curve-age", 2_000]

    done = desk("run", WORKED, "--as-of", day, *options, *basis)

    assert "NOT STANDARD" in done.words and "improved from 2012" in done.stderr
    expected = value_contracts(
        WORKED, day, mortality_table="IAM2012", cpi_rate_pct=3, max_curve_age_days=2_000
    )
    found = desk.query(
        "select income_value::double from marts.fct_income_values order by source_row"
    )
    assert [x for (x,) in found] == expected["income_value"].tolist()


def test_a_plain_table_by_gender(tmp_path):
    rows = pd.DataFrame(seed_rows("mortality_rates")).query("mortality_table == 'IAM1983'")
    path = write_csv(tmp_path / "A2000.csv", rows[["age", "gender", "qx"]])
    [own], [seeded] = (
        value_contracts(book(JOINT), AS_OF, **x)["income_value"]
        for x in ({"mortality_files": [path]}, {"mortality_table": "IAM1983"})
    )
    assert own == seeded
    with pytest.raises(InputError, match="give --base-year"):
        value_contracts(book({}), AS_OF, mortality_files=[path], improvement_scale="G")


def test_a_table_that_does_not_fit_is_refused(tmp_path):
    (women, _), scales = iam_files(tmp_path)
    select = soa_file(
        tmp_path / "s.xml", "VBT", "mortality_rates", "A2000", "M", axes=["Age", "Duration"]
    )
    for files, message in [
        ([women], "no rates for men"),
        (scales, "is an improvement scale, not a mortality table"),
        ([select], "is by Age and Duration"),
    ]:
        with pytest.raises(InputError, match=message):
            value_contracts(book({}), AS_OF, mortality_files=files)


def test_the_societys_tables_serve_for_rmds_and_illustrations(tmp_path):
    assert read_mortality_table(iam_files(tmp_path)[0][0], 2026)[-1] == {"age": 120, "qx": 1}
    assert read_mortality_table(public_file("t17.csv"), 2026)[0] == {
        "age": 0,
        "qx": Decimal("0.00245"),
    }
