"""A household's statement, typeset when it is asked for."""

from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory

from income_value.explorer.pages import RequestError
from income_value.explorer.site import Site
from income_value.explorer.views.owners import figures_of
from income_value.jobs.documents.households import Branding
from income_value.jobs.documents.statements import StatementRequest, write_statements
from income_value.jobs.progress import Progress


def statement_pdf(site: Site, distributor: str, household: str, as_of: date | None) -> bytes:
    with site.reading(as_of) as reading:
        figures_of(site, reading, distributor, household=household)
    job = site.job
    branding = Branding(job.letterheads, None, job.logo, job.households, job.advisors)
    with TemporaryDirectory() as folder, site.turn() as warehouse:
        request = StatementRequest(
            Path(folder),
            reading.as_of,
            distributor=distributor,
            household=household,
            branding=branding,
            carriers=job.carriers,
        )
        paths = write_statements(warehouse, request, Progress())
        if not paths:
            raise RequestError("It has no statement for this date, or a file of its is in doubt.")
        return paths[0].read_bytes()
