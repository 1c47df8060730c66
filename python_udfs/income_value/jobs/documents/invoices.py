"""Bills a period: a PDF for each household, and each distributor's billing files."""

from collections.abc import Callable, Collection, Mapping
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from pathlib import Path

import pyarrow as pa

from income_value.errors import InputError
from income_value.feeds.billing import read_advisor_shares, read_paying_accounts, read_trails
from income_value.feeds.distributor_files import UNASSIGNED
from income_value.feeds.document_folders import DocumentFolder
from income_value.feeds.exports import write_table
from income_value.feeds.tables.reader import ReadOptions
from income_value.jobs.documents import households, issuing
from income_value.jobs.documents.addressing import (
    Directory,
    Key,
    by_distributor_and,
    note_unmatched,
)
from income_value.jobs.documents.billing import Billing, billing_of
from income_value.jobs.documents.billing import InvoiceRequest as InvoiceRequest
from income_value.jobs.documents.billing_files import DistributorTotal as DistributorTotal
from income_value.jobs.documents.billing_files import Folder, folders_of
from income_value.jobs.progress import Progress
from income_value.reports.documents.invoice import invoice
from income_value.reports.documents.typesetting import typesetting
from income_value.warehouse.issued import debits_written, record_debits
from income_value.warehouse.names import name_key
from income_value.warehouse.store import open_for_reading, require_history

Batches = Collection[tuple[str, int]]  # of debits, each with its distributor


def write_invoices(
    warehouse: Path, request: InvoiceRequest, progress: Progress
) -> list[DistributorTotal]:
    """Issuing records the invoices first, so that a command that is cut short can be run again."""
    if not (request.issue or request.void):
        with open_for_reading(warehouse) as connection:
            require_history(connection)
            billing = billing_of(connection, request, progress)
        if len(billing.issued):
            progress.notice(
                f"{request.terms.period} has been issued, so these are copies. Do not send its "
                "debit files again."
            )
        return _totals(_write(billing, request, progress))

    period = str(request.terms.period)
    with issuing.right_to_issue(warehouse, request, progress) as workspace:
        with workspace.reading() as connection:
            if request.void:
                distributor = issuing.require_voidable(connection, request)
                request = replace(request, issue=True, distributor=distributor)
            billing = billing_of(connection, request, progress)
            sent = debits_written(connection, period)
        folders = _write(
            billing, request, progress, sent, partial(issuing.record, workspace, billing, request)
        )
        batches = {(x.distributor, batch) for x in folders for batch in x.batches() if x.lines}
        if batches - sent:
            with workspace.writing() as connection:
                record_debits(connection, period, batches - sent)
        if sent:
            fresh = sum((x.distributor, y.batch) not in sent for x in folders for y in x.invoices)
            progress.notice(
                f"{period} had been issued. {fresh:,} invoices are new, and only those are in a "
                "new debit file."
            )
    return _totals(folders)


def _write(
    billing: Billing,
    request: InvoiceRequest,
    progress: Progress,
    sent: Batches = (),
    before_writing: Callable[[], None] = lambda: None,
) -> list[Folder]:
    """All that could be refused is tried before anything is recorded or written."""
    options, period = ReadOptions(notify=progress.notice), request.terms.period
    given = (
        read_paying_accounts(request.paying_accounts, options) if request.paying_accounts else []
    )
    accounts = by_distributor_and(given, "household_id", UNASSIGNED)
    directory = Directory(request.branding, options)
    folders = folders_of(
        billing, {x: row["paying_account"] for x, row in accounts.items()}, request.issue
    )
    if not any(x.bill for x in folders):
        raise InputError(
            "No firm here has a fee schedule or a trail. Give the closing date one with "
            "`income-value rebuild --fee-schedules FILE`."
        )

    everyone = {x.distributor: {y["household_id"] for y in (*x.lines, *x.held)} for x in folders}
    patterns = [f"{name}_{period}*" for name in ("billing", "debits", "held")]
    out = DocumentFolder(request.out, f"invoice_{period}", everyone, patterns)
    places, first_pdfs = out.folders(), out.pdfs()
    invoices = {}
    for folder in folders:
        for bill in folder.invoices:
            path = first_pdfs[folder.distributor, bill.household_id]
            if path in invoices:  # its first was voided
                path = path.with_stem(f"{path.stem}.{bill.number}")
            invoices[path] = folder.distributor, bill
    files, left_alone = dict[Path, pa.Table](), set[Path]()
    for folder in folders:
        place, batches = places[folder.distributor], folder.batches()
        due = [x for x in batches if (folder.distributor, x) not in sent]
        tables = dict(folder.tables(str(period), due))
        files |= {place / f"{name}.{request.file_format}": rows for name, rows in tables.items()}
        left_alone |= {place / x for x, _ in folder.tables(str(period), batches) if x not in tables}
    out.require_ours([*invoices, *files])

    with typesetting("invoice.typ") as typesetter, ExitStack() as together:
        billed = [x.distributor for x in folders if x.bill]
        headings = households.headings(request.branding, billed, typesetter, progress)
        before_writing()
        for path, rows in files.items():  # they appear once every invoice has
            write_table(rows, together.enter_context(out.writing(path)), request.file_format)
        documents = (
            invoice(
                bill,
                (period.start, period.end),
                headings[name],
                directory.addressee(name, bill.household_id, (x["advisor_id"] for x in bill.lines)),
            )
            for name, bill in invoices.values()
        )
        households.write_pdfs(out, invoices, documents, typesetter, progress)
    only = next(iter(places)) if billing.distributor else None
    stale = out.stale({*invoices, *files}, only)
    households.remove((x for x in stale if x.with_suffix("") not in left_alone), progress)
    directory.note_gaps({(name, x.household_id) for name, x in invoices.values()}, progress)
    _give_notices(folders, progress)
    _note_unused_rows(folders, accounts, request, progress)
    return folders


def _give_notices(folders: list[Folder], progress: Progress) -> None:
    if direct := sum(x.paying_account is None for folder in folders for x in folder.invoices):
        progress.notice(f"{direct:,} invoices have no paying account, and ask the client to pay.")
    if unbilled := [x.distributor for x in folders if not x.bill]:
        progress.notice(
            f'{len(unbilled):,} distributors have no fee schedule, such as "{unbilled[0]}". Their '
            "contracts are listed as held."
        )


def _note_unused_rows(
    folders: list[Folder],
    accounts: Mapping[Key, object],
    request: InvoiceRequest,
    progress: Progress,
) -> None:
    """A misspelt id would otherwise fall to a default, unseen."""
    quietly = ReadOptions()  # they have been read once already
    shares = read_advisor_shares(request.advisor_shares, quietly) if request.advisor_shares else []
    trails = read_trails(request.trails, quietly) if request.trails else []
    billed = [(name_key(x.distributor), line) for x in folders for line in x.lines]
    known = {
        (name_key(x.distributor), y["household_id"]) for x in folders for y in (*x.lines, *x.held)
    }
    for rows, what, used in [
        (accounts, "paying accounts match no billed household", known),
        (
            by_distributor_and(shares, "advisor_id"),
            "advisor shares match no advisor who is paid",
            {(key, x["advisor_id"]) for key, x in billed},
        ),
        (
            by_distributor_and(trails, "carrier"),
            "trails match no billed contract",
            {(key, name_key(x["carrier"])) for key, x in billed if x["carrier"]},
        ),
    ]:
        note_unmatched(rows, what, used, request.distributor, progress)


def _totals(folders: list[Folder]) -> list[DistributorTotal]:
    return [folder.total() for folder in folders if folder.bill]
