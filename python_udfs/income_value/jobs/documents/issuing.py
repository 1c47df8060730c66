"""Records invoices as issued, and voids and reprices them."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from duckdb import DuckDBPyConnection

from income_value.errors import InputError
from income_value.jobs.documents.billing import (
    Billing,
    InvoiceRequest,
    as_issued,
    bill_asked,
    chosen_distributor,
    require_values,
    sources_of,
)
from income_value.jobs.documents.fees import fee_models
from income_value.jobs.documents.periods import Period
from income_value.jobs.history.adjustments import InvoicedChange, changes_to
from income_value.jobs.progress import Progress
from income_value.jobs.steps.publish import write_snapshots
from income_value.jobs.steps.workspace import Workspace, open_workspace
from income_value.stopping import Committed
from income_value.warehouse.dbt_marts import is_published
from income_value.warehouse.direct_build import models_over
from income_value.warehouse.issued import (
    LINES,
    PENDING,
    Bill,
    issued_bills,
    record_bills,
    record_lines,
    replace_pending,
)
from income_value.warehouse.publish import changing
from income_value.warehouse.sql import records
from income_value.warehouse.store import require_warehouse

_ISSUED = Committed(
    "The invoices are recorded as issued.",
    "Run `invoices --issue` for the period to write their files. None is issued twice.",
)


@contextmanager
def right_to_issue(
    warehouse: Path, request: InvoiceRequest, progress: Progress
) -> Iterator[Workspace]:
    """No run, and no other issuing, can come between working invoices out and recording them."""
    require_warehouse(warehouse)
    with open_workspace(warehouse, request.access, progress) as workspace:
        with workspace.reading() as connection:
            if not is_published(connection):
                raise InputError(
                    f"Plain dbt built {warehouse}, so invoices can only be drafted from it. "
                    "Issuing needs a warehouse that `income-value run` keeps."
                )
        yield workspace
        write_snapshots(workspace)


def require_voidable(warehouse: DuckDBPyConnection, request: InvoiceRequest) -> str:
    """Returns the invoice's distributor."""
    lines, number = models_over(warehouse).ref(LINES), request.void
    if not (request.reason or "").strip():
        raise InputError("Say why the invoice is voided, with --reason.")
    query = f"from {lines} where $1 in (invoice_number, voids) order by issued_at desc limit 1"
    if not (found := records(warehouse, query, number)):
        raise InputError(f'No invoice has the number "{number}". See marts.{LINES}.')
    if (line := found[0])["voids"]:
        raise InputError(f"{line['voids']} has been voided, by {line['invoice_number']}.")
    return str(line["distributor"])


def record(workspace: Workspace, billing: Billing, request: InvoiceRequest) -> None:
    """In one transaction, and before any file is written."""
    fresh = [x for x in billing.bills if x not in billing.on_record]
    _require_no_overlap(fresh, billing.on_record)
    if fresh or len(billing.new):
        with (
            workspace.writing() as warehouse,
            changing(warehouse, workspace.progress.notice, _ISSUED),
        ):
            record_bills(warehouse, fresh)
            record_lines(warehouse, billing.new)
            models = fee_models(sources_of(warehouse, request.carriers), issued_bills(warehouse))
            replace_pending(warehouse, models.select(PENDING).to_arrow_table())


def reprice(warehouse: Path, request: InvoiceRequest, progress: Progress) -> list[InvoicedChange]:
    """Gives an issued period today's schedules and the request's options. No invoice changes.

    Unless the request is to issue, it only finds what the next invoices would then adjust.
    """
    with right_to_issue(warehouse, request, progress) as workspace:
        with workspace.reading() as connection:
            sources, bills = sources_of(connection, request.carriers), issued_bills(connection)
            asked = bill_asked(request, chosen_distributor(connection, request), progress)
            old = {
                x.distributor_key: x
                for x in bills
                if x.period == asked.period and asked.distributor_key in (None, x.distributor_key)
            }
            if not old:
                raise InputError(f"{asked.period} has not been issued, so it cannot be repriced.")
            require_values(sources, request.terms, progress)
            others = [x for x in bills if x not in old.values()]
            found = as_issued(connection, fee_models(sources, [*others, asked]), asked)
            new = [x for x in found if x.distributor_key in old]
            pending = fee_models(sources, [*others, *new]).select(PENDING).to_arrow_table()
            changes = changes_to(connection, pending)
        if request.issue:
            with (
                workspace.writing() as connection,
                changing(connection, progress.notice, Committed(f"{asked.period} was repriced.")),
            ):
                record_bills(connection, new)
                replace_pending(connection, pending)
    return changes


def _require_no_overlap(fresh: Sequence[Bill], on_record: Sequence[Bill]) -> None:
    for bill in fresh:
        for other in (x for x in on_record if x.distributor_key == bill.distributor_key):
            if Period.parse(bill.period).overlaps(Period.parse(other.period)):
                raise InputError(
                    f"{bill.distributor} has issued {other.period}, so {bill.period} would bill "
                    "the same days again."
                )
