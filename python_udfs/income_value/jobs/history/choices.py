"""What a date remembers of the options that it is given."""

from collections.abc import Collection

from income_value.jobs.history.revising import Revision
from income_value.warehouse.history.facts import GROUP, SETTING, TABLE, Entries, Slot
from income_value.warehouse.history.reach import GROUPS, REMEMBERED_SETTINGS, REMEMBERED_TABLES
from income_value.warehouse.inputs import Inputs


def chosen(
    revision: Revision, inputs: Inputs, marts: Collection[str], without: Collection[str]
) -> Entries:
    """What is not given stays as it was. A group that goes takes its tables and settings along."""
    day, settings = inputs.valuation_date, inputs.settings.given()
    entries: dict[Slot, str | None] = {Slot(GROUP, day, x): "built" for x in marts if x in GROUPS}
    for name in REMEMBERED_SETTINGS.keys() & settings.keys():
        entries[Slot(SETTING, day, name)] = settings[name]
    for name, group in REMEMBERED_TABLES.items():
        if inputs.tables.get(name) and group not in without:
            entries[Slot(TABLE, day, name)] = revision.references.add(name, inputs.tables[name])
    for name in without:
        entries[Slot(GROUP, day, name)] = None
        entries |= {Slot(TABLE, day, x): None for x in GROUPS[name].tables}
        entries |= {Slot(SETTING, day, x): None for x in GROUPS[name].settings}
    return {slot: x for slot, x in entries.items() if x != revision.ledger.facts.get(slot)}
