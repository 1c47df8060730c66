"""The one table of names that have moved since a release, each of which can still be imported."""

import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

# By the module that had them, and then the one that has: the names, with `old=new` for a new one.
MOVED = {
    "cli.catalogue": {"cli.help_entries": "ENTRIES Entry GROUPS OPTION_HEADINGS"},
    "cli.corrections": {"cli.changes": "forget mark_gone rebuild undo withdraw"},
    "cli.summary": {"cli.summary": "conclude_correction=conclude_change"},
    "feeds.books": {"catalogue.columns": "IDENTITY_COLUMNS"},
    "feeds.contracts": {
        "catalogue.columns": "CONTRACT_COLUMNS REPORTED_AMOUNTS TERMS_COLUMNS",
        "feeds.books": "CONTRACTS",
    },
    "feeds.firm_files": {
        "feeds.distributor_files": "UNASSIGNED file_stems require_ours stale_files"
    },
    "feeds.reserves": {"feeds.books": "DEFERRED_ANNUITIES"},
    "feeds.rmd": {"feeds.books": "RMD_BENEFITS"},
    "feeds.tables.columns": {"catalogue.column": "Kind"},
    "feeds.tables.dates": {"catalogue.options": "Order=DateOrder"},
    "feeds.tables.own_columns": {"catalogue.columns": "OWN_COLUMNS"},
    "jobs": {
        "catalogue.groups": "USUAL_MARTS",
        "catalogue.options": "USUAL_WAREHOUSE",
        "old_calls": "MARTS_ON_REQUEST",
    },
    "jobs.building": {
        "jobs.progress": "Progress",
        "jobs.steps.plan": "RECORDS",
        "jobs.steps.workspace": "Turn=Workspace taking_turn=open_workspace",
    },
    "jobs.documents.households": {
        "jobs.documents.households": "by_firm=by_distributor firm_named=distributor_named "
        "require_one_firm=require_one_distributor"
    },
    "jobs.documents.invoices": {"jobs.documents.invoices": "FirmTotal=DistributorTotal"},
    "jobs.history.corrections": {"jobs.history.changes": "forget mark_gone rebuild undo withdraw"},
    "jobs.history.outcome": {"jobs.history.outcome": "loads_by_slot=loads_by_key"},
    "jobs.inputs": {
        "catalogue.options": "Market",
        "jobs.steps.describe": "inputs_of=describe with_choices",
        "old_calls": "Books gather_inputs inputs_from_options",
    },
    "jobs.project.running": {
        "jobs.project.dates": "jobs_through",
        "jobs.run": "attempt_job run_job",
        "jobs.summary": "require_passed",
        "old_calls": "run_inputs",
    },
    "jobs.run": {
        "catalogue.options": "Gate RejectionLimit",
        "jobs.summary": "Finding",
        "old_calls": "run_book",
    },
    "warehouse.dbt_standby": {"warehouse.dbt_process": "Standby=DbtProcess keeping_dbt"},
    "warehouse.history.erasure": {"warehouse.rewriting": "rewrite"},
    "warehouse.history.facts": {"warehouse.history.facts": "Slot=FactKey"},
    "warehouse.history.reach": {
        "catalogue.groups": "ALL_GROUPS CHECKS DISTRIBUTIONS GROUPS Group INDUSTRY POSITIONS "
        "ROSTER",
        "catalogue.options": "REMEMBERED_SETTINGS REMEMBERED_TABLES",
        "warehouse.history.restatement": "Reader=Dependencies Restated groups_on holdings_dates "
        "is_year_end restated",
    },
    "warehouse.landing": {
        "warehouse.inputs": "ValuedElsewhere",
        "warehouse.landing": "land=land_inputs",
    },
    "warehouse.queries": {"warehouse.direct_build": "Queries=models_over"},
    "warehouse.settings": {"catalogue.settings": "Settings"},
}


def _moved(module: str, name: str) -> Any:
    for home, names in MOVED[module].items():
        for old, _, new in (x.partition("=") for x in names.split()):
            if old == name:
                return getattr(import_module(f"income_value.{home}"), new or old)
    raise AttributeError(f"module 'income_value.{module}' has no attribute {name!r}")


class _OldNames(MetaPathFinder, Loader):
    """Gives each of those modules its old names. One that has gone is made of them alone."""

    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        package, _, module = fullname.partition(".")
        if package != "income_value" or module not in MOVED:
            return None
        spec = PathFinder.find_spec(fullname, path) or ModuleSpec(fullname, None)
        spec.loader_state, spec.loader = spec.loader, self
        return spec

    def exec_module(self, module: ModuleType) -> None:
        assert module.__spec__
        if own_loader := module.__spec__.loader_state:
            module.__loader__ = module.__spec__.loader = own_loader
            own_loader.exec_module(module)
        vars(module)["__getattr__"] = partial(_moved, module.__name__.partition(".")[2])


def keep_old_names() -> None:
    sys.meta_path.insert(0, _OldNames())
