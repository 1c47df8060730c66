"""What holds for every kind of book."""

from datetime import date

import pytest

from income_value.catalogue.settings import Settings
from income_value.jobs.subjects import SUBJECTS
from income_value.warehouse.direct_build import built_directly
from income_value.warehouse.inputs import Inputs


@pytest.mark.parametrize("subject", SUBJECTS.values(), ids=SUBJECTS)
def test_the_models_take_each_column_that_the_reader_gives_as_its_kind(subject):
    types = {"TEXT": "varchar", "CODE": "varchar", "DATE": "date"}
    read = {x.name: types.get(x.kind.name, "decimal") for x in subject.book.columns}

    with built_directly(Inputs(Settings(date(2012, 2, 14)), book_kind=subject.book)) as models:
        written = models.select(f"base_{subject.book.name}").columns
        staged = models.select(f"stg_{subject.book.name}")
        typed = {name: x.id for name, x in zip(staged.columns, staged.types, strict=True)}

    assert set(written) - {"corrections"} == {"basis_name", *subject.book.schema.names}
    assert {name: typed[name] for name in read} == read
