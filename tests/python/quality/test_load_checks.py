"""Bad months are held with their cause, and honest ones pass."""

from datetime import date

import pandas as pd
import pytest

from income_value.catalogue.checks import LOAD_CHECKS
from income_value.feeds.samples.book import sample_book
from income_value.feeds.samples.history import books_over_time
from support import curve_on, read_text_table, write_csv
from support.close import ACME, BIRCH, CEDAR, DECEMBER, FILES, NOVEMBER, OCTOBER


def scaled(column, factor, rows=slice(None)):
    def edit(book):
        book.loc[rows, column] = (book.loc[rows, column].astype(float) * factor).map(
            "{:.2f}".format
        )
        return book

    return edit


def swapped_day_and_month(book):
    return book.assign(
        primary_birth_date=book["primary_birth_date"].str.replace(
            r"(-..)(-..)", r"\2\1", regex=True
        )
    )


def with_new_contracts(count, **columns):
    def edit(book):
        new = book[:count].assign(contract_id=[f"N{n}" for n in range(count)], **columns)
        return pd.concat([book, new])

    return edit


NEW = {"payment_start_date": "2025-11-15"}
BAD_MONTHS = {
    "cents": (
        "acme_cents.csv",
        {"payments", "value", "premiums", "typical_income"},
        "payments are 100 times what they were on 2025-10-31: cents?",
    ),
    "annual": ("acme_annual.csv", {"payments", "value", "premiums"}, "12 times what they were"),
    "half": ("acme_half.csv", {"exits"}, "Of the 20 contracts of 2025-10-31, 10 left"),
    "renamed": ("acme_inc.csv", {"other_carrier"}, '20 of 20 contracts are also under "Acme Life"'),
    "marked yearly": (
        lambda x: x.assign(payment_frequency="BD"),
        {"payments", "value", "premiums"},
        "monthly amounts marked yearly?",
    ),
    "net of tax": (
        scaled("payment_amount", 0.8),
        {"payments", "value"},
        "0.8 times what they were",
    ),
    "one in cents": (
        scaled("payment_amount", 100, [3]),
        {"value", "premium_outliers"},
        "Continuing contracts are worth $",
    ),
    "premiums in cents": (scaled("premium", 100), {"premiums"}, "premiums in cents?"),
    "genders": (
        lambda x: x.assign(primary_gender=x["primary_gender"].map({"M": "F", "F": "M"})),
        {"genders"},
        "20 of 20 continuing contracts have another gender",
    ),
    "day first": (swapped_day_and_month, {"birth_dates"}, "are day and month swapped?"),
    "options": (
        lambda x: x.assign(payout_option="LC", certain_period="5"),
        {"options"},
        "another payout option",
    ),
    "all dead": (lambda x: x.assign(primary_death_date=NOVEMBER), {"exits"}, "20 report a death"),
    "ids": (
        lambda x: x.assign(contract_id=x["contract_id"].str[1:]),
        {"exits", "contract_count"},
        "are the contract ids written differently?",
    ),
    "doubled": (with_new_contracts(20), {"contract_count"}, "40 contracts, against 20"),
    "new in cents": (
        with_new_contracts(2, **NEW, premium=None, payment_amount="150000"),
        {"new_business"},
        "2 new contracts with no premium",
    ),
    "rows twice": (lambda x: pd.concat([x, x[:8]]), {"rejections"}, "16 of 28 rows are rejected"),
    "no advisors": (lambda x: x.drop(columns="advisor_id"), {"owners"}, "is a column missing"),
}


@pytest.mark.parametrize(("book", "checks", "words"), BAD_MONTHS.values(), ids=BAD_MONTHS)
def test_a_bad_month_is_held(october, book, checks, words):
    before, path = october.contents(), october.edited("acme.csv", book) if callable(book) else book

    done = october.json(
        "run", path, "--as-of", NOVEMBER, "--curve", "curves.csv", "--strict", expect=1
    )

    assert {doubt["check_name"] for doubt in done["raised"]} == checks
    assert words in " ".join(doubt["message"] for doubt in done["raised"])
    assert words in done["failed_checks"][0]
    assert (done["published"], october.contents()) == (False, before)


@pytest.mark.parametrize(
    ("name", "edit", "check"),
    [
        ("acme_annual.csv", lambda x: x, "premiums"),
        ("acme.csv", scaled("payment_amount", 12, [0, 1]), "premium_outliers"),
        ("acme_cents.csv", scaled("premium", 100), "typical_income"),
    ],
)
def test_a_first_load_is_held_against_itself(desk, name, edit, check):
    done = desk.run(OCTOBER, desk.edited(name, edit), "--strict", expect=1)
    assert f"DOUBT {ACME} ({check})" in done.words
    assert not desk.warehouse.exists()


def test_a_second_part_would_drop_the_first(desk):
    desk.run(OCTOBER, "acme_half.csv", "--strict")
    done = desk.run(OCTOBER, "acme_part2.csv", "--strict", expect=1)
    assert "drops 10 of the 10 contracts that it replaces: is it a further part" in done.words


def test_a_firm_that_changes_its_spelling_is_pointed_out(october):
    done = october.run(NOVEMBER, "birch.csv", "--mapping", "birch_caps.yml", "--strict", expect=1)
    assert 'distributor "OUR WEALTH", which was "Our Wealth"' in done.words


def test_a_carrier_spelled_almost_as_another_is_pointed_out(october):
    book = october.edited(
        "acme.csv", lambda x: x.assign(carrier="Birch-Life", primary_birth_date="1950-01-01")
    )
    assert f'very like "{BIRCH}"' in october.run(OCTOBER, book, "--strict", expect=1).words


def test_a_stray_date_is_held_even_between_two_good_ones(november):
    assert "(valuation_date)" in november.run("2025-12-01", "acme.csv", "--strict", expect=1).words
    november.run(DECEMBER, "acme.csv")
    done = november.run("2025-12-30", "acme.csv", "--max-curve-age", 31, "--strict", expect=1)
    assert f"{ACME} on {DECEMBER} (valuation_date)" in done.words


def test_without_strict_a_doubt_is_published_and_stands_out_until_it_is_mended(october):
    done = october.run(NOVEMBER, "acme_cents.csv")
    assert f"DOUBT {ACME} (payments)" in done.words
    assert october.one("select max(income_value) from marts.carrier_loads") > 4e8
    october("report", "--out", "all.html")
    assert "100 times what they were" in (october.folder / "all.html").read_text()
    october("report", "--out", "ours.html", "--distributor", "Our Wealth")
    ours = (october.folder / "ours.html").read_text()
    assert f"{ACME} is in doubt" in ours and "100 times" not in ours
    assert "from loads in doubt" in october("export", "--out", "out.csv").stderr

    # December is sound, and is doubted only for as long as November is wrong.
    october.run(DECEMBER, "acme.csv")
    assert "0.01 times" in october.doubts()[DECEMBER, ACME, "payments"]
    october.run(NOVEMBER, "acme.csv", "--strict")
    assert october.doubts() == {}


def test_an_acceptance_is_recorded_and_holds_for_that_file_alone(october):
    reason = "Half of it went to O'Neill & <Co>"
    october.run(NOVEMBER, "acme_half.csv", "--strict", "--accept", reason)
    assert (NOVEMBER, ACME, "exits") in october.doubts()
    assert october.query("select reason from history.changes where reason is not null") == [
        (reason,)
    ]
    recorded = "select count(*) from marts.runs where given_settings ->> 'accept' = ?"
    assert october.one(recorded, reason) == 1

    assert f"Reason: {reason}" in october.run(NOVEMBER, "acme_half.csv", "--strict").words
    october.run(NOVEMBER, october.edited("acme.csv", lambda x: x[:9]), "--strict", expect=1)
    assert "in words" in october.run(NOVEMBER, "acme.csv", "--accept", " ", expect=2).stderr


def test_one_carriers_doubt_does_not_hold_another(october):
    october.run(NOVEMBER, "acme_cents.csv")
    assert f"DOUBT {ACME}" in october.run(NOVEMBER, *FILES[BIRCH], "--strict").words


def test_a_dry_run_shows_it_all_and_writes_nothing(october):
    before = {path: path.read_bytes() for path in october.folder.iterdir()}
    done = october.run(OCTOBER, "acme_half.csv", "--dry-run")
    assert f"Replaced {ACME}: 20 contracts worth $4," in done.words
    assert "(replacement)" in done.words and "Nothing was written" in done.words
    assert {path: path.read_bytes() for path in october.folder.iterdir()} == before


@pytest.mark.parametrize("shift", [-1, 1])
def test_an_honest_month_of_twenty_passes_through_a_move_of_100_basis_points(october, shift):
    curves = read_text_table(october.folder / "curves.csv")
    curves["treasury_rate_pct"] = (curves["treasury_rate_pct"].astype(float) + shift).round(2)
    write_csv(october.folder / "curves.csv", curves)
    # Two die, one is corrected, three are sold, and five change advisor.
    october.edited("acme_newadv.csv", lambda x: with_new_contracts(3, **NEW)(x[:-2]), "acme.csv")
    october.edited("acme.csv", scaled("payment_amount", 1.04, [7]), "acme.csv")

    done = october.load_all(NOVEMBER, "--strict")

    assert "Load checks passed" in done.words and "DOUBT" not in done.words
    assert f"since {OCTOBER}" in done.words
    checked = "select count(distinct check_name) from marts.load_checks where carrier = ?"
    assert october.one(checked, CEDAR) < october.one(checked, ACME) == len(LOAD_CHECKS) - 4


@pytest.mark.parametrize("size", [160, 8_000])
def test_the_whole_market_mix_passes_month_after_month_and_after_a_long_gap(desk, size):
    days = {date(2023, 6, 30): 0, date(2024, 12, 31): 2, date(2025, 1, 31): 1, date(2025, 2, 28): 2}
    curves = pd.concat(curve_on(day, shift=shift) for day, shift in days.items())
    write_csv(desk.folder / "curves.csv", curves)
    latest = sample_book(size, max(days), seed=size).read_pandas()
    months = pd.date_range(min(days), max(days), freq="ME").date
    for day, book in books_over_time(latest, list(months), seed=size):
        if day in days:
            write_csv(desk.folder / "book.csv", book)
            desk.run(day, "book.csv", "--cpi-rate", 2.5, "--strict")
    assert desk.one("select count(*) from marts.load_checks where check_name = 'value'") >= 20


def test_the_data_docs_show_the_book_suite(worked_warehouse):
    assert "expectations/book.html" in (worked_warehouse.parent / "docs" / "index.html").read_text()
