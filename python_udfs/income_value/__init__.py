"""INCOME VALUE: the actuarial present value of an income annuity's remaining benefits."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from income_value.old_names import keep_old_names
from income_value.version import __version__ as __version__

if TYPE_CHECKING:
    from income_value.jobs.in_memory import basis_handle as basis_handle
    from income_value.jobs.in_memory import value_contracts as value_contracts
    from income_value.jobs.progress import Progress as Progress
    from income_value.jobs.project.project_file import describe_job as describe_job
    from income_value.jobs.run import run_job as run_job
    from income_value.jobs.snapshot import write_snapshot as write_snapshot
    from income_value.udfs.functions import register_udfs as register_udfs
    from income_value.udfs.spark import register_spark_udfs as register_spark_udfs
    from income_value.warehouse.dbt_process import keeping_dbt as keeping_dbt

keep_old_names()

# Imported on first use, so that the command line starts at once.
_MODULES = {
    "Progress": "income_value.jobs.progress",
    "basis_handle": "income_value.jobs.in_memory",
    "describe_job": "income_value.jobs.project.project_file",
    "keeping_dbt": "income_value.warehouse.dbt_process",
    "run_job": "income_value.jobs.run",
    "register_spark_udfs": "income_value.udfs.spark",
    "register_udfs": "income_value.udfs.functions",
    "value_contracts": "income_value.jobs.in_memory",
    "write_snapshot": "income_value.jobs.snapshot",
}
__all__ = sorted(_MODULES)


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_MODULES[name]), name)
