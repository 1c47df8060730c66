"""Partial annuitization and the tax forms, through the command."""

import gzip
import shutil
from decimal import Decimal

import numpy as np
import pytest

from support import DATA, copy_project, query, seed_rows
from support.close import BIRCH, CEDAR, DECEMBER, NOVEMBER, OCTOBER, Desk
from support.plain_dbt import dbt
from support.year_end import (
    accounts,
    annuities,
    close_year,
    deferred,
    distributions,
    figures,
    rows_by,
)

VALUE_ONLY = dict.fromkeys(["payment_amount", "payment_start_date", "primary_birth_date"], "")
QLAC = {"fund_type": "QLAC", "payment_start_date": "2038-07-01", "deferral_death_benefit": "NONE"}
SPOUSE = {"birth_date": "1951-12-31", "spouse_birth_date": "1966-01-01"}
OWNERS = [
    *("ann", "due", "stepped", "mixed", "rejected", "unknown"),
    *("reported", "late", "carried", "inherited", "widow"),
]
OF_THE_GROUP = ("fct_owner_distributions", "fct_owner_items", "fct_tax_forms")


def owned(owner, *changes, **more):
    return {"owner_id": owner, **{k: v for x in changes for k, v in x.items()}, **more}


def random_accounts():
    rng = np.random.default_rng(204)
    for number in range(300):
        born = np.datetime64("1906-01-02") + rng.integers(0, 60 * 365)
        spouse = min(born + rng.integers(-3_000, 12_000), np.datetime64("2000-01-01"))
        person = {"birth_date": born, "spouse_birth_date": spouse if number % 2 else ""}
        for _ in range(rng.integers(1, 4)):
            balance, kind = round(rng.lognormal(11, 2), 2), rng.choice(["ira", "403b"])
            yield owned(f"R{number}", person, balance=balance, account_type=kind)


@pytest.fixture(scope="module")
def year_end(built_once):
    """Birch is carried from November, and Cedar's October is too old to be."""

    def build(folder):
        desk = Desk.with_files(folder / "desk")
        desk.run("2025-10-31", annuities(desk, LATE=owned("late", carrier=CEDAR)))
        desk.run(NOVEMBER, annuities(desk, CARRIED=owned("carried", carrier=BIRCH)))
        book = deferred(
            desk,
            DEFERRED=owned("mixed"),
            TEACHER=owned("mixed", fund_type="403(b)", account_value=26_500),
            UNTYPED=owned("unknown", fund_type=""),
            BROKEN=owned("rejected", account_value="x"),
        )
        desk("rmd", book, "--as-of", DECEMBER)
        book = annuities(
            desk,
            WORKED={"reported_value": 250_000},
            DUE=owned("due", payment_start_date="2020-01-31", reported_value=251_250),
            STEPPED=owned(
                "stepped",
                payment_start_date="2020-07-15",
                payment_increase_type="COLA",
                payment_increase_pct=2,
            ),
            WIDOW=owned(
                "widow",
                lives_type="J",
                secondary_birth_date="1950-01-05",
                secondary_gender="M",
                secondary_death_date="2024-01-05",
                payment_frequency="Yearly",
                primary_survivor_type="P",
                primary_survivor_pct=50,
            ),
            ROTH=owned("mixed", fund_type="Roth IRA"),
            TAXED=owned("inherited", fund_type="Inherited Non-Qualified"),
            HEIR=owned("inherited", fund_type="Inherited IRA"),
            BAD=owned("rejected", payment_amount="x"),
            VAGUE=owned("unknown", fund_type="Qualified"),
            REPORTED=owned("reported", VALUE_ONLY, reported_value=53_000),
            STRANGER=owned("stranger"),
            NOBODY=owned(""),
            Q1=owned("mixed", QLAC, premium=110_000),
            Q2=owned("mixed", QLAC, premium="100000.01"),
            Q3=owned("inherited", QLAC, premium=210_000, payment_start_date="2038-07-02"),
        )
        given = accounts(
            desk,
            *map(owned, OWNERS),
            owned("mixed", balance=12_000),
            owned("joint", SPOUSE, balance=283_000),
            owned("ten", SPOUSE, spouse_birth_date="1961-12-31", balance=246_000),
            owned("split", SPOUSE, balance=46_000),
            owned("split", SPOUSE, spouse_birth_date=""),
            owned("young", birth_date="1954-01-01"),
            owned("faulty", balance=26_500),
            owned("faulty", balance=-1),
            owned("faulty", account_type="401k"),
            owned("twice", account_id="7"),
            owned("twice", account_id="7"),
            owned("twin", birth_date="1940-01-02"),
            owned("twin"),
            owned("", balance="lots"),
            owned("stepped", balance=100_000),
            *random_accounts(),
        )
        done = close_year(
            desk,
            book,
            *given,
            "--prefer",
            "reported",
            "--carry-forward",
            45,
            "--with",
            "statements",
        )
        (folder / "notes.txt").write_text(done.stderr)

    return Desk(built_once("year_end", build) / "desk")


@pytest.fixture(scope="module")
def owners(year_end):
    return distributions(year_end)


def test_the_worked_example(owners):
    assert figures(owners["ann ira"]) == ("7547.17", "1981.13")
    assert owners["ann ira"]["valuation_method"] == "The carrier's reported value"
    assert (owners["ann ira"]["is_complete"], owners["ann ira"]["notes"]) == ("true", None)


def test_a_payment_due_on_the_day_is_of_the_old_year(owners):
    assert figures(owners["due ira"]) == ("7547.17", "1981.13")


def test_payments_are_as_scheduled_and_the_value_is_the_position(year_end, owners):
    stepped = owners["stepped ira"]
    assert stepped["annuity_payments"] == f"{6 * 1250 + 6 * 1275}.00"
    assert owners["widow ira"]["annuity_payments"] == "1250.00"  # the book's is the reduced one
    value = year_end.one("select income_value from marts.fct_positions where owner_id = 'stepped'")
    assert Decimal(figures(stepped)[1]) == round((300_000 + value) / Decimal("26.5") - 15_150, 2)
    assert stepped["annuity_value"] == str(value)
    assert stepped["valuation_method"] == "INCOME VALUE, off the standard basis"


def test_accounts_and_entire_interests_add_up_within_their_own_group(owners):
    assert figures(owners["mixed ira"]) == ("10000.00", "10000.00")
    assert figures(owners["mixed 403b"]) == ("1000.00", "1000.00")
    assert figures(owners["inherited ira"]) == ("7547.17", "7547.17")
    assert owners["inherited ira"]["is_complete"] == "true"


def test_the_divisor_follows_the_owner_and_a_much_younger_spouse(owners):
    divisors = [owners[f"{x} ira"]["divisor"] for x in ("joint", "ten", "split", "young")]
    assert divisors == ["28.3", "24.6", "24.6", None]
    assert {figures(owners[f"{x} ira"])[0] for x in ("joint", "ten", "split")} == {"10000.00"}
    assert "joint table is not used" in owners["split ira"]["notes"]
    assert figures(owners["young ira"]) == ("0.00", "0.00")


def test_with_no_annuity_the_election_changes_nothing(owners):
    single = {
        x["age"]: x["divisor"] for x in seed_rows("rmd_divisors") if x["first_year"] == "2022"
    }
    joint = {
        (x["owner_age"], x["spouse_age"]): x["divisor"] for x in seed_rows("rmd_joint_divisors")
    }
    expected = {}
    for row in random_accounts():
        born, spouse = (int(str(row[x])[:4] or 0) for x in ("birth_date", "spouse_birth_date"))
        age = str(2026 - born)
        divisor = joint.get((age, str(2026 - spouse))) or single.get(age)
        share = Decimal(str(row["balance"])) / Decimal(divisor) if born <= 1953 else 0
        key = f"{row['owner_id']} {row['account_type']}"
        expected[key] = expected.get(key, 0) + share
    for key, amount in expected.items():
        without, with_it = figures(owners[key])
        assert without == with_it
        assert abs(Decimal(without) - amount) <= Decimal("0.005")


@pytest.mark.parametrize(
    ("owner", "is_complete", "said"),
    [
        ("rejected", "false", "BAD of Acme Life is left out, as it was rejected."),
        ("rejected", "false", "BROKEN of Birch Life is left out, as it was rejected."),
        ("late", "false", "LATE of Cedar Life is left out, as its carrier has not reported it"),
        ("unknown", "false", 'VAGUE of Acme Life is left out, as the tax type of "Qualified"'),
        ("unknown", "false", "UNTYPED of Birch Life is left out, as it has no fund_type"),
        ("reported", "false", "REPORTED of Acme Life is counted, but only its value is reported"),
        ("carried", "true", "is counted, but its value is carried from 2025-11-30"),
        ("faulty", "false", "row 20 is left out, as it was rejected: balance is outside 0 to"),
        ("faulty", "false", 'account_type "401k" is not a known code'),
        ("twice", "false", "duplicate: 2 rows have this account_id"),
        ("twin", "false", "the owner's rows disagree on birth_date"),
    ],
)
def test_what_is_missing_or_in_doubt_is_said_beside_the_figure(owners, owner, is_complete, said):
    assert said in owners[f"{owner} ira"]["notes"]
    assert owners[f"{owner} ira"]["is_complete"] == is_complete


def test_what_such_figures_count(owners):
    assert figures(owners["reported ira"]) == ("7547.17", "9547.17")
    assert figures(owners["late ira"]) == ("7547.17", "7547.17")
    assert figures(owners["faulty ira"]) == ("1000.00", "1000.00")
    assert figures(owners["twin ira"]) == (None, None)
    carried = owners["carried ira"]
    assert carried["carried_value"] == carried["annuity_value"] != "0.00"
    assert carried["annuity_payments"] == "15000.00"


def test_the_run_points_out_what_no_figure_shows(year_end):
    notes = (year_end.folder.parent / "notes.txt").read_text()
    assert "Retirement accounts rejected: 7" in notes
    assert "no row in the retirement accounts: 1, such as STRANGER" in notes
    assert "have no owner_id: 1, such as NOBODY" in notes
    assert "starting too late: 3" in notes
    ownerless = year_end.one("select note from marts.fct_owner_items where owner_id is null")
    assert "owner_id is missing" in ownerless and 'balance "lots"' in ownerless


def test_the_forms(year_end):
    forms = rows_by(year_end, "fct_tax_forms", "contract_id")

    def boxes(contract, *names):
        return [forms[contract][name] for name in names]

    of_5498 = "is_distribution_due", "distribution_due_date", "required_distribution"
    assert boxes("DUE", "tax_form", "fair_market_value") == ["5498", "251250.00"]
    assert boxes("DUE", *of_5498) == ["true", "2027-04-01", "15000.00"]
    assert boxes("DEFERRED", *of_5498) == ["true", "2027-04-01", "2000.00"]
    assert "Entire interest" in forms["DEFERRED"]["valuation_method"]
    assert boxes("ROTH", "tax_form", *of_5498) == ["5498", "false", None, None]
    of_1098 = "tax_form", "qlac_payment", "qlac_start_date", "qlac_premiums"
    assert boxes("Q1", *of_1098) == ["1098-Q", "1250.00", "2038-07-01", "110000.00"]
    limits = "owner_premiums", "is_over_premium_limit", "is_start_too_late"
    assert boxes("Q1", *limits) == ["210000.01", "true", "false"]
    assert boxes("Q3", *limits) == ["210000.00", "false", "true"]
    assert boxes("BAD", "fair_market_value", "notes") == [None, "it was rejected"]
    assert boxes("LATE", "tax_form", "fair_market_value") == ["5498", None]
    assert not {"TAXED", "TEACHER"} & forms.keys()


def test_year_end_values_leave_out_an_inherited_non_qualified_contract(year_end):
    values = rows_by(year_end, "fct_year_end_values", "contract_id")
    assert "TAXED" not in values
    assert [values["HEIR"][x] for x in ("tax_status", "tax_type")] == ["qualified", "inherited"]


def test_explain_shows_an_owners_sum(year_end):
    words = year_end("explain", "--owner", "ann").words
    assert "(200,000.00 + 0.00) / 26.5 = $7,547.17" in words
    assert "(200,000.00 + 0.00 + 250,000.00) / 26.5 - 15,000.00) = $1,981.13" in words
    for owner, said in {
        "late": "NOT complete",
        "young": "nothing is due before 2027",
        "twin": "there is no figure",
        "stranger": "no figure without a usable row",
        "joint": "a spouse 15 years younger",
    }.items():
        assert said in year_end("explain", "--owner", owner).words
    assert "no owner eve" in year_end("explain", "--owner", "eve", expect=2).stderr


def test_exports_keep_their_columns(year_end, tmp_path):
    year_end("export", "--out", tmp_path / "values.csv")
    assert "owner_id" not in (tmp_path / "values.csv").read_text()


def of_the_group(desk):
    return {name: rows for name, rows in desk.marts().items() if name in OF_THE_GROUP}


def test_the_figures_follow_from_the_facts_in_any_order(desk, tmp_path):
    other = Desk.with_files(tmp_path / "other")
    for each in (desk, other):
        annuities(each, "acme.csv", A={})
        annuities(each, "cedar.csv", C={"carrier": CEDAR, "owner_id": ""})
        deferred(each, D={"owner_id": "bob"}, BROKEN={"account_value": ""})
        given = accounts(each, {}, {"owner_id": "bob"})
        (each.folder / "crm.csv").write_text(
            f"carrier,contract_id,owner_id\n{CEDAR},C,bob\n{BIRCH},D,ann\n"
        )
    other("rmd", "deferred.csv", "--as-of", DECEMBER)
    close_year(other, "acme.csv", "cedar.csv", *given, "--roster", "crm.csv")

    close_year(desk, "acme.csv")
    desk("run", "--as-of", DECEMBER, *given)
    before = of_the_group(desk)
    desk("rmd", "deferred.csv", "--as-of", DECEMBER)
    assert distributions(desk)["bob ira"]["entire_interests"] == "53000.00"
    desk("undo")
    assert of_the_group(desk) == before
    desk("rmd", deferred(desk, "wrong.csv", D={}, E={}), "--as-of", DECEMBER)
    desk("rmd", "deferred.csv", "--as-of", DECEMBER)
    close_year(desk, "cedar.csv")
    desk("rebuild", "--as-of", DECEMBER, "--roster", "crm.csv")
    assert of_the_group(desk) == of_the_group(other) != before
    assert figures(distributions(desk)["ann ira"])[0] == "9547.17"
    assert distributions(desk)["bob ira"]["annuity_payments"] == "15000.00"

    desk("withdraw", "--as-of", DECEMBER, "--subject", "rmd")
    assert figures(distributions(desk)["ann ira"])[0] == "7547.17"
    desk("undo")
    assert of_the_group(desk) == of_the_group(other)


def test_a_late_november_restates_the_year_end_that_carries_it(desk):
    close_year(desk, annuities(desk, A={}), *accounts(desk, {}), "--carry-forward", 45)
    desk.run(NOVEMBER, annuities(desk, B={"carrier": BIRCH}))
    assert distributions(desk)["ann ira"]["annuity_payments"] == "30000.00"


def test_other_months_refuse_the_flag_and_pass_over_the_projects_key(desk):
    book, given = annuities(desk, A={}), accounts(desk, {})
    for flags in (given, ["--with", "distributions"]):
        assert "is for a 31 December" in desk.run(NOVEMBER, book, *flags, expect=2).stderr
    (desk.folder / "income_value.yml").write_text(
        "retirement_accounts: accounts_{date}.csv\nmarts: [distributions]\n"
    )
    assert desk.json("run", book, "--as-of", NOVEMBER, "--curve", "curves.csv")["marts"] == []
    shutil.copy(desk.folder / given[1], desk.folder / f"accounts_{DECEMBER}.csv")
    desk.run(DECEMBER, book)
    assert figures(distributions(desk)["ann ira"])[0] == "7547.17"


@pytest.mark.parametrize("stored", ["format_1_quarter", "format_2"])
def test_an_earlier_formats_loads_join_a_year_end(desk, stored):
    desk.warehouse.write_bytes(gzip.decompress((DATA / f"{stored}.duckdb.gz").read_bytes()))
    assert "no owner ann" in desk("explain", "--owner", "ann", expect=2).stderr
    (desk.folder / "crm.csv").write_text(f"carrier,contract_id,owner_id\n{BIRCH},B001,ann\n")
    close_year(desk, annuities(desk, A={}), *accounts(desk, {}), "--roster", "crm.csv")
    words = desk("explain", "--owner", "ann").words
    assert "= $7,547.17" in words and "B001 of Birch Life is left out" in words
    assert "$768.73 MO" in desk("explain", "A001", "--as-of", OCTOBER).stdout


def test_dbt_gives_the_same_under_the_command_and_by_itself(desk, tmp_path):
    desk.uses_dbt = True
    book = annuities(desk, A={"reported_value": 250_000}, BAD={"payment_amount": ""})
    close_year(desk, book, *accounts(desk, {}), "--prefer", "reported")
    assert figures(distributions(desk)["ann ira"]) == ("7547.17", "1981.13")
    desk("rmd", deferred(desk, D={}, BROKEN={"account_value": ""}), "--as-of", DECEMBER)
    assert figures(distributions(desk)["ann ira"]) == ("9547.17", "3981.13")

    project = copy_project(tmp_path / "project")
    files = {
        "contracts": book,
        "yield_curves": "curves.csv",
        "retirement_accounts": "accounts.csv",
        "rmd_benefits": "deferred.csv",
    }

    def build(*selection):
        given = {
            f"{name}_relation": f"read_csv('{desk.folder / file}', all_varchar = true)"
            for name, file in files.items()
        }
        given |= {"valuation_date": DECEMBER, "preferred_value": "reported"}
        given |= {"mart_groups": ["rmd", "distributions"]}
        dbt("build", "--vars", str(given), *selection, cwd=project)

    build("-s", "+fct_owner_distributions", "+fct_tax_forms")
    for mart in ("fct_owner_distributions", "fct_tax_forms"):
        rows = f"from marts.{mart} order by all"
        assert query(project / "dev.duckdb", rows) == desk.query(rows)
