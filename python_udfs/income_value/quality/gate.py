"""Validates a build against the suites, and writes Data Docs on request."""

import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import great_expectations as gx
from duckdb import DuckDBPyConnection
from great_expectations.data_context.data_context.context_factory import project_manager
from great_expectations.data_context.types.base import (
    DataContextConfig,
    InMemoryStoreBackendDefaults,
    ProgressBarsConfig,
)
from great_expectations.exceptions import DataContextRequiredError

from income_value.quality.data_docs import write_data_docs
from income_value.quality.suites import Suite

_SUBJECTS_NAMED = 12
_CONTEXT_IN_USE = threading.Lock()


@contextmanager
def _borrowing_the_context() -> Iterator[None]:
    """A process has one current context, which the caller or another run may be using."""
    with _CONTEXT_IN_USE:
        try:
            callers = project_manager.get_current_project()
        except DataContextRequiredError:
            callers = None
        try:
            yield
        finally:
            project_manager.set_project(callers)


@_borrowing_the_context()
def failed_checks(
    build: DuckDBPyConnection, suites: Sequence[Suite], data_docs: Path | None = None
) -> list[str]:
    """A message for each expectation that is not met, naming the rows that break it."""
    context = gx.get_context(
        mode="ephemeral",
        project_config=DataContextConfig(
            store_backend_defaults=InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
            progress_bars=ProgressBarsConfig(globally=False),
            analytics_enabled=False,
        ),
    )
    # One for all the suites, since each addition has the context write out its whole configuration.
    asset = context.data_sources.add_pandas("build").add_dataframe_asset("rows")
    batch = asset.add_batch_definition_whole_dataframe("all")
    failures = []
    for suite in suites:
        rows = build.execute(suite.query).df()
        validation = context.validation_definitions.add(
            gx.ValidationDefinition(
                name=suite.name,
                data=batch,
                suite=context.suites.add(gx.ExpectationSuite(suite.name, suite.expectations)),
            )
        )
        outcome = validation.run(batch_parameters={"dataframe": rows}, result_format="COMPLETE")
        for result in outcome.results:
            if not result.success and not suite.is_advisory:
                subjects = rows["subject"].iloc[result.result.get("unexpected_index_list", [])]
                failures.append(_describe(result, list(subjects)))
    if data_docs:
        write_data_docs(context, data_docs)
    return failures


def _describe(result: Any, subjects: list[str]) -> str:
    lines = [f'Failed: "{result.expectation_config.description}"', *subjects[:_SUBJECTS_NAMED]]
    if len(subjects) > _SUBJECTS_NAMED:
        lines.append(f"and {len(subjects) - _SUBJECTS_NAMED} more")
    return "\n  ".join(lines)
