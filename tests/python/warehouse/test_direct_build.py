"""The models without dbt, as Python callers run them."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from income_value import value_contracts
from income_value.errors import CheckFailedError, InputError
from income_value.udfs import annuities
from support import AS_OF, LIFE_ONLY_VALUE, book, replace_in


def value(**basis):
    return value_contracts(book({}), AS_OF, **basis)["income_value"][0]


def test_every_call_is_audited(monkeypatch):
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


def test_threads_get_their_own_results():
    def payment_of(amount):
        return value_contracts(book({"payment_amount": amount}), AS_OF)["payment_amount"].tolist()

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(payment_of, range(1, 7))) == [[x] for x in range(1, 7)]


def test_a_dangling_link_in_the_project_is_passed_over(own_project):
    (own_project / "analyses" / "gone.sql").symlink_to("nowhere")
    assert value_contracts(book({}), AS_OF)["income_value"][0] == LIFE_ONLY_VALUE
