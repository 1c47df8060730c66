"""INCOME VALUE: the actuarial present value of an income annuity's remaining benefits."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from income_value.version import __version__ as __version__

if TYPE_CHECKING:
    from income_value.jobs.in_memory import basis_handle, value_contracts
    from income_value.jobs.project.project_file import describe_job
    from income_value.jobs.project.running import run_job
    from income_value.jobs.snapshot import write_snapshot
    from income_value.udfs.functions import register_udfs
    from income_value.udfs.spark import register_spark_udfs
    from income_value.warehouse.dbt_standby import keeping_dbt

__all__ = [
    "basis_handle",
    "describe_job",
    "keeping_dbt",
    "register_spark_udfs",
    "register_udfs",
    "run_job",
    "value_contracts",
    "write_snapshot",
]

# Imported on first use, so that the command line starts at once.
_MODULES = {
    "basis_handle": "income_value.jobs.in_memory",
    "describe_job": "income_value.jobs.project.project_file",
    "keeping_dbt": "income_value.warehouse.dbt_standby",
    "run_job": "income_value.jobs.project.running",
    "register_spark_udfs": "income_value.udfs.spark",
    "register_udfs": "income_value.udfs.functions",
    "value_contracts": "income_value.jobs.in_memory",
    "write_snapshot": "income_value.jobs.snapshot",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_MODULES[name]), name)
