"""Programs that were written against an earlier release."""

import pickle
from datetime import date
from importlib import import_module

import pytest

import income_value
from income_value.old_names import MOVED
from support import WORKED, query


@pytest.mark.parametrize("module", MOVED)
def test_each_old_name_leads_to_its_new_one(module):
    old = import_module(f"income_value.{module}")
    for home, names in MOVED[module].items():
        for name, _, new_name in (x.partition("=") for x in names.split()):
            new = getattr(import_module(f"income_value.{home}"), new_name or name)
            assert getattr(old, name) is new
    with pytest.raises(AttributeError, match="no_such_name"):
        old.no_such_name  # noqa: B018


def test_an_old_pickle_finds_its_class():
    assert pickle.loads(b"cincome_value.jobs.building\nProgress\n.") is income_value.Progress


def test_a_job_can_still_be_given_in_parts(tmp_path, direct_builds):
    from income_value.jobs.building import Progress
    from income_value.jobs.inputs import Books, Market, gather_inputs
    from income_value.warehouse.settings import Settings

    from income_value.jobs.run import Gate, RejectionLimit, run_book
    from income_value.jobs.subjects import INCOME_VALUE
    from income_value.warehouse.workspace import Access

    books, settings = Books([WORKED], None, "Acme"), Settings(date(2012, 2, 14), cpi_rate_pct=3)
    inputs, warehouse = gather_inputs(books, Market(), settings, print), tmp_path / "w.duckdb"
    gate, access = Gate(RejectionLimit.parse("0")), Access("2GB", 1, (tmp_path / "s.duckdb",))
    summary = run_book(
        INCOME_VALUE, inputs, warehouse, Progress(), gate, ["aum"], access=access, expected=["Elm"]
    )
    assert (summary.outcome.marts, summary.outcome.never_sent) == (["aum"], ["Elm"])
    loads = "select carrier, contracts_valued from marts.carrier_loads"
    assert query(warehouse, loads) == query(tmp_path / "s.duckdb", loads) == [("Acme", 58)]
