"""An advisor's page, in a month with a roster, a late carrier, rejections and reported values."""

import re
from datetime import date
from decimal import Decimal
from functools import partial

import pytest

from income_value.reports import advisors
from income_value.reports.events import coming_events
from income_value.reports.figures import Figures
from income_value.warehouse.bases import stored_basis
from income_value.warehouse.store import open_for_reading
from support import LIFE_ONLY, book, write_csv
from support.close import DECEMBER, NOVEMBER, OCTOBER, Desk

AS_OF = date.fromisoformat(DECEMBER)
OURS = {"carrier": "Acme", "distributor": "Our Wealth", "advisor_id": "A<1>", "household_id": "H1"}
COLLEAGUE = {"advisor_id": "COLLEAGUE", "payment_amount": "7777"}
NAMESAKE = {"distributor": "Rival", "household_id": "RIVAL-HOME", "payment_amount": "8888"}
VALUE = dict.fromkeys(set(LIFE_ONLY) - {"contract_id"}) | {"reported_value": "1234.56"}
FIVE_YEARS = {"payment_start_date": "2021-04-15", "certain_period": "5"}
REFUND = {"premium": "100000", "payment_start_date": "2018-01-20", "payments_to_date": "96500"}
STEADY = {
    "starts": {"payment_start_date": "2026-02-01"},
    "starts later": {"payment_start_date": "2027-02-01"},
    "once": {"payment_start_date": "2026-09-09", "payment_frequency": "EL"},
    "certain": FIVE_YEARS | {"payout_option": "PC"},
    "yearly": FIVE_YEARS
    | {"payout_option": "LC", "payment_frequency": "BD", "certain_period": "6"},
    "inherited": FIVE_YEARS | {"payout_option": "LC", "primary_death_date": "2024-01-05"},
    "temporary": FIVE_YEARS | {"payout_option": "TI"},
    "installments": REFUND | {"payout_option": "IR"},
    "cash": REFUND | {"payout_option": "CR", "payments_to_date": None},
    "rising": REFUND | {"payout_option": "CR", "payment_increase_pct": "20"},
    "repaid": REFUND | {"payout_option": "CR", "payments_to_date": "100000"},
    "reported": VALUE | {"household_id": "H2"},
    "SHARED": COLLEAGUE | {"payment_start_date": "2026-03-03"},
    "NAMESAKE": NAMESAKE,
    "joined": NAMESAKE | {"payment_amount": "500"},
    "left": {"household_id": "H3"},
}
IN_DECEMBER = {
    "spoilt": {"primary_gender": "?", "household_id": "H4", "distributor": "OUR WEALTH"},
    "ROSTERED-AWAY": {"payout_option": "?", "household_id": "AWAY-HOME"},
}
LATE = {"carrier": "Tardy", "household_id": "H5", "payment_start_date": "2026-01-05"}
ROSTER = """carrier,contract_id,distributor,advisor_id,household_id
Acme,joined,Our Wealth,A<1>,H1
Acme,left,,COLLEAGUE,AWAY-HOME
Acme,ROSTERED-AWAY,,COLLEAGUE,
Silent,LOST-AWAY,,COLLEAGUE,
"""


@pytest.fixture(scope="module")
def month(built_once):
    def build(folder):
        desk = Desk.with_files(folder / "desk")
        (desk.folder / "roster.csv").write_text(ROSTER)
        silent = {"carrier": "Silent", "household_id": "H6"}
        for day, contracts, options in [
            (OCTOBER, {"lost": silent, "LOST-AWAY": silent | {"household_id": "AWAY-HOME"}}, []),
            (NOVEMBER, STEADY | {"late": LATE}, []),
            (DECEMBER, STEADY | IN_DECEMBER, ["--roster", "roster.csv", "--carry-forward", 45]),
        ]:
            rows = book(*(OURS | row | {"contract_id": name} for name, row in contracts.items()))
            desk.run(day, write_csv(desk.folder / "book.csv", rows), "--without=sizing", *options)

    return Desk(built_once("advisors", build) / "desk")


@pytest.fixture
def connection(month):
    with open_for_reading(month.warehouse) as connection:
        yield connection


@pytest.fixture
def figures(connection):
    return Figures(connection, AS_OF, "Our Wealth", "A<1>")


@pytest.fixture(scope="module")
def page(month, tmp_path_factory):
    out = tmp_path_factory.mktemp("page") / "page.html"
    month("report", "--advisor", "A<1>", "--distributor", "Our Wealth", "--out", out)
    return re.sub(r"\s+", " ", out.read_text(encoding="utf-8"))


def test_the_page_holds_nothing_of_another_advisor_or_firm(month, page):
    amounts = month.query(
        "select income_value from marts.fct_positions "
        "where contract_id in ('SHARED', 'NAMESAKE') "
        "or (contract_id = 'left' and valuation_date = $1) "
        "union select income_value from marts.fct_household_aum "
        "where household_id = 'H1' and valuation_date = $1 "
        "union select income_value from marts.fct_distributor_aum where valuation_date = $1 "
        "union select income_value from marts.carrier_loads where carrier != 'Tardy'",
        DECEMBER,
    )
    secrets = ["COLLEAGUE", "Rival", "RIVAL", "SHARED", "NAMESAKE", "AWAY", "payout_option is"]
    secrets += ["7,777", "8,888", "A<1>", *(f"${amount:,}" for (amount,) in amounts)]
    assert [text for text in secrets if text in page] == []
    assert "Advisor A&lt;1&gt;" in page


def test_doubtful_values_are_marked(page):
    households = page.split("<h2>Households")[1].split("</table>")[0]
    marks = {
        name: re.findall("<mark.*?>(.*?)</mark>", rest)
        for name, rest in re.findall(r"<td>(H\d)</td>(.*?)(?=<td>H\d|$)", households)
    }
    assert re.fullmatch(r"Carried: \$[\d,.]+ of 30 Nov 2025", marks.pop("H5")[0])
    assert marks == {
        "H1": [],
        "H2": ["Reported by the carrier: $1,234.56"],
        "H4": ["Incomplete: 1 rejected"],
        "H6": ["Incomplete: 1 not sent"],
    }


def test_every_advisors_figures_are_those_of_the_marts(connection):
    marts = connection.sql(
        "select distributor, advisor_id, income_value, annual_income, rows_rejected, "
        "contracts_unreported, opening_value, transfers_in, transfers_out "
        "from marts.fct_advisor_aum "
        "join marts.fct_advisor_movements using (valuation_date, distributor, advisor_id) "
        f"where valuation_date = '{DECEMBER}'"
    ).fetchall()
    assert len(marts) == 3
    for distributor, advisor, *expected in marts:
        figures = Figures(connection, AS_OF, distributor, advisor)
        homes, change = advisors.households(figures), figures.change()
        sums = ("income_value", "annual_income", "rows_rejected", "contracts_unreported")
        assert expected == [
            *(sum(home[name] for home in homes) for name in sums),
            change.opening_value,
            *(change.parts.get(label, 0) for label in ("Transfers in", "Transfers out")),
        ]
        assert change.opening_value + sum(change.parts.values()) == expected[0]


def test_transfers_name_only_our_own_households(figures):
    rows, parts = advisors.transfers(figures), figures.change().parts
    assert [(x["contract_id"], x["household_id"], x["amount"]) for x in rows] == [
        ("joined", "H1", parts["Transfers in"]),
        ("left", "H3", parts["Transfers out"]),
    ]


def test_coming_events(connection, figures):
    events = coming_events(figures, partial(stored_basis, connection), 12).events
    assert [(x.contract_id, str(x.day), x.title, x.stops_income) for x in events] == [
        ("late", "2026-01-05", "Income starts", None),
        ("starts", "2026-02-01", "Income starts", None),
        ("certain", "2026-03-15", "Certain period ends", True),
        ("inherited", "2026-03-15", "Certain period ends", True),
        ("temporary", "2026-03-15", "Temporary annuity ends", True),
        ("rising", "2026-03-20", "Refund runs out", False),  # $3,500 is left, at $1,200 a month
        ("yearly", "2026-04-15", "Certain period ends", False),
        ("cash", "2026-04-20", "Refund runs out", False),  # the hundredth payment
        ("installments", "2026-04-20", "Refund runs out", False),
        ("once", "2026-09-09", "Single payment", None),
    ]
    assert [x.contract_id for x in events if x.is_estimated] == ["cash"]
    assert [x.contract_id for x in events if x.carried_from] == ["late"]
    assert {x.contract_id: x.payment for x in events}["rising"] == Decimal("1200.00")
    later = coming_events(figures, partial(stored_basis, connection), 14).events
    assert later[-1].contract_id == "starts later"


def test_an_advisor_must_be_known_and_at_one_firm(month, connection):
    assert "Name one with --distributor" in month("report", "--advisor", "A<1>", expect=2).stderr
    unknown = month("report", "--advisor", "COLLEAGUE", "--distributor", "Rival", expect=2)
    assert 'no contracts of advisor "COLLEAGUE" at "Rival"' in unknown.stderr
    assert Figures(connection, AS_OF, None, "COLLEAGUE").distributor == "Our Wealth"
