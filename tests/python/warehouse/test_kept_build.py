"""A build that is kept between calls gives what a new one would."""

from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import pytest

from income_value import value_contracts
from income_value.errors import CheckFailedError, InputError
from income_value.udfs import annuities
from income_value.warehouse import kept_build
from support import AS_OF, LIFE_ONLY_VALUE, WORKED, book, curve_on, read_text_table, replace_in


def value(**basis):
    return value_contracts(book({}), AS_OF, **basis)["income_value"][0]


def test_each_call_gives_what_a_new_build_does(monkeypatch):
    worked = read_text_table(WORKED).drop(columns=["case", "expected_income_value"])
    faulty = book({"payout_option": "XX"}, {"contract_id": "A1"}, {"reported_value": "5"})
    calls = [
        (book({}), AS_OF, {}),
        (worked, AS_OF, {"cpi_rate_pct": 2}),
        (faulty, "2012-02-20", {"mortality_table": "IAM2012", "age_rule": "last_birthday"}),
        (worked, AS_OF, {"curve": curve_on(AS_OF, shift=1)}),
        (worked, "2020-02-29", {"curve": curve_on("2020-02-28", shift=-1)}),
    ]

    def results():
        return [value_contracts(rows, day, **basis) for rows, day, basis in calls]

    with monkeypatch.context() as patch:
        patch.setattr(kept_build, "built_directly", None)  # nothing may fall back on it
        kept = results()
    monkeypatch.setattr(kept_build, "LARGEST_BOOK", 0)
    for ours, new in zip(kept, results(), strict=True):
        pd.testing.assert_frame_equal(ours, new, check_exact=True)


def test_a_later_call_builds_nothing_but_is_audited(monkeypatch):
    value()
    monkeypatch.setattr(kept_build, "_KeptBuild", None)
    assert value() == LIFE_ONLY_VALUE

    def a_cent_off(*arguments, right=annuities.value_annuities):
        values = right(*arguments)
        values["income_value"] += 0.01
        return values

    monkeypatch.setattr(annuities, "value_annuities", a_cent_off)
    with pytest.raises(CheckFailedError):
        value()


def test_a_refusal_leaves_nothing_behind():
    value()
    with pytest.raises(InputError, match="There is no mortality table"):
        value(mortality_table="X")
    assert value() == LIFE_ONLY_VALUE


def test_an_edit_counts_from_the_next_call(own_project):
    def carrier():
        return value_contracts(book({}), AS_OF)["carrier"][0]

    assert carrier() == "unspecified"
    replace_in(own_project / "macros" / "books.sql", "'unspecified'", "'UNSPECIFIED'")
    assert carrier() == "UNSPECIFIED"
    # What a model looks up while it is rendered cannot be kept.
    replace_in(
        own_project / "models" / "intermediate" / "contracts" / "int_contracts__results.sql",
        "contracts.carrier,",
        "'{{ run_query('select count(*) from raw.contracts').rows[0][0] }}' as carrier,",
    )
    assert carrier() == "1"


def test_threads_get_their_own_results():
    def payment_of(amount):
        return value_contracts(book({"payment_amount": amount}), AS_OF)["payment_amount"].tolist()

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(payment_of, range(1, 7))) == [[x] for x in range(1, 7)]


def test_a_dangling_link_in_the_project_is_passed_over(own_project):
    (own_project / "analyses" / "gone.sql").symlink_to("nowhere")
    assert value_contracts(book({}), AS_OF)["income_value"][0] == LIFE_ONLY_VALUE
