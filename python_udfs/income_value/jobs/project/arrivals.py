"""Which books have come for a date."""

import filecmp
from collections.abc import Callable
from pathlib import Path

from income_value.errors import InputError
from income_value.jobs.project.description import Job


def arrived(job: Job, notify: Callable[[str], None] = lambda notice: None) -> list[Path]:
    """The carriers' files and the inbox's; with `job.carrier`, only that carrier's."""
    found = [*(x for carrier in job.carriers.values() for x in carrier.files), *job.inbox]
    if job.carrier:
        if (name := job.name_of(job.carrier)) not in job.carriers:
            raise InputError(f'The project file has no carrier "{name}". Name the books to run.')
        found = list(job.carriers[name].files)
    mappings = {x.mapping.resolve() for x in job.carriers.values() if x.mapping}
    books: dict[Path, Path] = {}
    for path in found:
        if path.resolve() in books or path.resolve() in mappings:
            continue
        # Two carriers' files can be alike, where only their mappings name them.
        sender = job.carrier_with(path)
        twins = (x for x in books.values() if sender in (job.carrier_with(x), None))
        if twin := next((x for x in twins if filecmp.cmp(x, path, shallow=False)), None):
            notify(f"{path} is a copy of {twin}, and is taken once.")
        else:
            books[path.resolve()] = path
    return list(books.values())
