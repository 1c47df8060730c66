from decimal import Decimal

import pytest

from income_value import value_contracts
from income_value.errors import CheckFailedError
from income_value.jobs.project.description import Job
from income_value.jobs.quote import Request, quote_contract
from support import AS_OF, WORKED, book, curve_on, read_text_table, replace_in, seed_rows, write_csv

MAN = "--age 70 --gender M"
LIFE = "--birth-date 1944-09-20 --gender M"
IN_FORCE = f"{LIFE} --start-date 2009-06-01"
JOINT = f"{IN_FORCE} --joint-birth-date 1947-03-05 --joint-gender female"
DEFERRED = "--birth-date 1955-01-10 --gender M --start-date 2022-03-01"
WORKED_AS_FLAGS = {
    "W09": f"{IN_FORCE} --frequency quarterly",
    "W12": f"{IN_FORCE} --frequency fortnightly",
    "W14": "--option period-certain --frequency lump-sum --start-date 2020-01-01",
    "W17": f"{IN_FORCE} --certain-months 120",
    "W18": f"{IN_FORCE} --end-date 2019-05-01",
    "W26": f"{IN_FORCE} --option temporary-life --certain-years 10",
    "W27": f"{IN_FORCE} --option cash-refund --premium 180,000 --payments-to-date 30500",
    "W32": f"{IN_FORCE} --option return-of-premium --premium $180000",
    "W37": f"{JOINT} --survivor 2/3",
    "W38": f"{JOINT} --primary-survivor 1/3",
    "W41": f"{JOINT} --joint-survivor 50% --option installment-refund --premium 180000",
    "W43": f"{JOINT} --joint-survivor 50 --certain-years 10 --death-date 2011-11-02",
    "W46": f"{IN_FORCE} --cpi-linked --cpi-rate 3",
    "W47": f"{IN_FORCE} --change -25% --change-date 2015-06-01",
    "W48": f"{IN_FORCE} --cola 3 --change +200 --change-date 2015-06-01",
    "W50": f"{IN_FORCE} --air 3.5",
    "W51": f"{IN_FORCE} --air 0",
    "W54": f"{DEFERRED} --death-benefit premium --premium 95000",
    "W56": f"{DEFERRED} --death-benefit none --certain-years 10",
}


@pytest.fixture
def quote(desk):
    return lambda flags, **options: desk.json("quote", "--as-of", AS_OF, *flags.split(), **options)


def test_the_standards_audit_values(quote):
    for case in seed_rows("audit_valuations"):
        flags = "--age {age} --gender {gender} --certain-years {certain_years}".format(**case)
        result = quote(f"{flags} --payment {case['monthly_payment']}")
        assert (result["income_value"], result["is_standard_basis"]) == (case["income_value"], True)


@pytest.mark.parametrize("contract_id", WORKED_AS_FLAGS)
def test_each_form_has_its_worked_value(desk, contract_id):
    value = read_text_table(WORKED).set_index("contract_id")["expected_income_value"][contract_id]
    done = desk("quote", "--as-of", AS_OF, "--payment", 1000, *WORKED_AS_FLAGS[contract_id].split())
    assert done.words.startswith(f"INCOME VALUE ${Decimal(value):,} ")
    assert ("Note" in done.stderr) == (contract_id == "W51")  # an AIR of zero is doubted


def test_years_and_a_repeated_change_are_a_books_dates_and_codes(quote):
    row = {
        "primary_birth_date": "1951-08-14",
        "payment_start_date": "2017-05-14",
        "payout_change_date": "2020-01-01",
        "payout_change_amount": "10",
        "payout_change_qualifier": "DO",
        "payout_change_direction": "D",
        "payout_change_frequency": "HALF_YEARLY",
    }
    result = quote(
        "--age 60.5 --gender M --defer-years 5.25 --payment 1000 "
        "--change -10 --change-date 2020-01-01 --change-every half-yearly"
    )
    assert float(result["income_value"]) == value_contracts(book(row), AS_OF)["income_value"][0]


@pytest.mark.parametrize(
    "form",
    [
        "",
        "--option CR",
        "--option IR --cola 2 --frequency yearly",
        "--defer-years 30 --frequency lump-sum",  # pays many times the premium
        "--defer-years 5 --death-benefit premium --change -100 --change-date 2020-01-01",
    ],
)
def test_a_premium_buys_the_nearest_cent_of_income(quote, form):
    flags = f"{MAN} {form} --premium 100000"
    solved = quote(flags)
    payment, cent = Decimal(solved["payment_amount"]), Decimal("0.01")
    less, same, more = (
        Decimal(quote(f"{flags} --payment {payment + step}")["income_value"])
        for step in (-cent, 0, cent)
    )
    assert (solved["solved_for"], Decimal(solved["income_value"])) == ("payment", same)
    assert less <= 100_000 <= more
    assert abs(same - 100_000) <= min(100_000 - less, more - 100_000)


@pytest.mark.parametrize("form", ["--option CR", "--defer-years 5 --death-benefit premium"])
def test_a_refund_with_no_premium_returns_the_fair_one(quote, form):
    fair = quote(f"{MAN} {form} --payment 1000")
    assert (fair["solved_for"], fair["premium"]) == ("premium", fair["income_value"])
    assert Decimal(fair["death_benefit_value"]) > 0
    assert quote(f"{MAN} {form} --premium {fair['premium']}")["payment_amount"] == "1000.00"


def test_it_takes_the_projects_basis_as_run_does_and_writes_nothing(desk):
    write_csv(desk.folder / "one.csv", book({}))
    write_csv(desk.folder / "own.csv", curve_on(AS_OF, shift=1))
    (desk.folder / "income_value.yml").write_text("curves: own.csv\nmortality_table: IAM2012")
    files = set(desk.folder.iterdir())
    done = desk("quote", "--as-of", AS_OF, "--payment", 1000, *IN_FORCE.split())
    assert set(desk.folder.iterdir()) == files

    desk("run", "one.csv", "--as-of", AS_OF)
    assert f"${desk.one('select income_value from marts.fct_income_values'):,} " in done.words
    assert "NOT STANDARD" in done.stdout


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (MAN, "Give --payment to find its value, or --premium"),
        ("--payment 1", "--age or --birth-date is missing; --gender is missing."),
        ("--payment 1 --age 70 --option CR", "valued: --gender is missing."),
        ("--payment 1 --age 120 --gender premium", "--age is outside the mortality table's"),
        ("--payment 1 --age 70 --gender premium", '--gender "premium" is not a known code'),
        ("--payment 1 --age 70.3 --gender M", "--age 70.3 is not a whole number of months"),
        (f"{MAN} --payment 1,5", '"1,5" is not an amount'),
        (f"{MAN} --premium 0", "--premium must be more than zero"),
        (f"{MAN} {LIFE} --payment 1", "Give --age or --birth-date, not both"),
        (f"{JOINT} --payment 1 --survivor 150", "valued: --survivor is outside 0% to 100%."),
        (f"{MAN} --payment 1 --option TI", "needs --certain-years or --certain-months or --end"),
        (f"{MAN} --payment 1 --change +5", "--change-date is missing"),
        (f"{MAN} --payment 1 --survivor 50", "--survivor has no effect"),
        (f"{MAN} --payment 1 --option PC --certain-years 5", "--age has no effect"),
        (f"{MAN} --payment 1 --option CR --certain-years 5", "--certain-years has no effect"),
        (f"{MAN} --payment 1 --death-benefit none", "--death-benefit has no effect"),
        (f"{MAN} --payment 1 --payments-to-date 5", "--payments-to-date has no effect"),
        (f"{IN_FORCE} --payment 1 --option CR", "Give both --payment and --premium"),
        (f"{IN_FORCE} --premium 1000 --death-date 2011-01-01", "No one payment"),
        (f"{MAN} --premium 100000 --option CR --air 0", "No one payment"),
        (f"{MAN} --premium 100000 --option IR --air -1", "No one payment"),
        (f"{MAN} --payment 1000 --option CR --air 0", "No one premium"),
        (f"{MAN} --payment 1000 --option IR --air -1", "No one premium"),
        (f"{MAN} --payment 1 --as-of 2013-01-01", "Supply a newer curve"),
    ],
)
def test_an_error_names_the_flag(quote, flags, cause):
    assert cause in quote(flags, expect=2)["error"]


def test_a_doubt_is_told_by_its_flag(quote):
    assert quote(f"{MAN} --payment 1000 --cola 0.03")["warnings"] == [
        '--cola "0.03" looks like a fraction, but was read as a percentage'
    ]


def test_a_failed_audit_gives_no_quote(own_project):
    replace_in(own_project / "seeds" / "audit" / "audit_valuations.csv", "222102.30", "222102.31")
    request = Request(premium=Decimal(1000), age=Decimal(70), gender="M")
    with pytest.raises(CheckFailedError, match="M55 certain 10"):
        quote_contract(request, Job.of(valuation_date=AS_OF), print)
