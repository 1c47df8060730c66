"""Which books have come for a date."""

import filecmp
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from income_value.database_uris import DatabaseUri
from income_value.errors import InputError
from income_value.feeds.tables.formats import is_database
from income_value.feeds.tables.given import DatabaseTable, resolved
from income_value.feeds.tables.servers import has_rows
from income_value.jobs import PROJECT_FILE
from income_value.jobs.project.description import Carrier, Job

StoredBook = Path | DatabaseTable | DatabaseUri


def arrived(job: Job, notify: Callable[[str], None] = lambda notice: None) -> list[StoredBook]:
    """The carriers' files and the inbox's; with `job.carrier`, only that carrier's."""
    found = [x for carrier in job.carriers.values() for x in _books_of(carrier)]
    shared = {x.path.resolve() for x in found if isinstance(x, DatabaseTable)}
    found += [path for path in job.inbox if resolved(path) not in shared]
    if job.carrier:
        if (name := job.name_of(job.carrier)) not in job.carriers:
            raise InputError(f'The project file has no carrier "{name}". Name the books to run.')
        found = _books_of(job.carriers[name])
    mappings = {x.mapping.resolve() for x in job.carriers.values() if x.mapping}
    books: dict[object, StoredBook] = {}
    for book in found:
        if resolved(book) in books or resolved(book) in mappings:
            continue
        # Two carriers' files can be alike, where only their mappings name them.
        sender = job.carrier_with(book)
        twins = (x for x in books.values() if sender in (job.carrier_with(x), None))
        if twin := next((x for x in twins if _is_copy(book, x)), None):
            notify(f"{book} is a copy of {twin}, and is taken once.")
        else:
            books[resolved(book)] = book
    return list(books.values())


def with_arrivals(job: Job, notify: Callable[[str], None]) -> Job:
    """A job that names no books takes those that have arrived."""
    if job.books:
        return job
    if job.add:
        raise InputError("Name the books to add.")
    books = arrived(job, notify)
    for empty in [x for x in books if isinstance(x, DatabaseUri) and not has_rows(x)]:
        notify(f"{empty} has no rows, so that book has not arrived.")
        books.remove(empty)
    if not books:
        whose = f" from {job.carrier}" if job.carrier else ""
        raise InputError(
            f"No book has arrived{whose} for {job.as_of}. Name one, or put it where the `inbox` or "
            f"a carrier's `files` in {PROJECT_FILE} will find it. `income-value init` starts a "
            "project, and `income-value rebuild` applies a new roster or table to a stored date."
        )
    return replace(job, books=tuple(books))


def _books_of(carrier: Carrier) -> list[StoredBook]:
    table = carrier.table
    files = [x for x in carrier.files if isinstance(x, Path)]
    return [
        *(DatabaseTable(x, table) if table and is_database(x) else x for x in files),
        *(carrier.with_its_table(x) for x in carrier.files if isinstance(x, DatabaseUri)),
    ]


def _is_copy(book: StoredBook, other: StoredBook) -> bool:
    if isinstance(book, DatabaseTable) and isinstance(other, DatabaseTable):
        return book.name == other.name and _is_copy(book.path, other.path)
    return isinstance(book, Path) and isinstance(other, Path) and filecmp.cmp(book, other, False)
