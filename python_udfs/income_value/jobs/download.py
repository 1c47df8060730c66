"""Brings Treasury's yields and CPI-U into a folder. A file is replaced only by a fuller one."""

import csv
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import partial
from itertools import pairwise
from pathlib import Path

from income_value.errors import InputError
from income_value.feeds.market import publishers
from income_value.feeds.market.cpi import read_cpi
from income_value.feeds.market.curves import TENORS
from income_value.feeds.outputs import replacing

_TITLE = "Downloaded by income-value"  # by which a file is known to be ours
# Treasury's longest break is a long weekend. CPI-U comes six weeks after its month starts, and has
# once skipped a month.
_LONGEST_TREASURY_GAP = timedelta(7)
_LONGEST_CPI_GAP, _LONGEST_CPI_WAIT = timedelta(62), timedelta(125)

Days = Mapping[date, Sequence[object]]


@dataclass(frozen=True)
class Request:
    folder: Path
    first_year: int
    today: date
    seconds: float
    treasury_url: str = publishers.TREASURY_URL
    cpi_url: str = publishers.BLS_URL


@dataclass(frozen=True)
class Downloaded:
    path: Path
    last_date: date | None = None  # None, with no fault, if nothing is published yet
    fault: str | None = None


def download(request: Request) -> Iterator[Downloaded]:
    """One that fails is left as it was, and does not hold up the others."""
    years = range(request.first_year, request.today.year + 1)
    wanted: dict[Path, Callable[[Path], date | None]] = {
        request.folder / "treasury" / f"treasury_{year}.csv": partial(_treasury, request, year)
        for year in years
    }
    for path, fetch in (wanted | {request.folder / "cpi.csv": partial(_cpi, request)}).items():
        try:
            yield Downloaded(path, fetch(path))
        except InputError as error:
            yield Downloaded(path, fault=str(error))


def _treasury(request: Request, year: int, path: Path) -> date | None:
    had = _rows_of(path)
    days = publishers.treasury_yields(year, request.treasury_url, request.seconds)
    span = date(year, 1, 1), min(date(year, 12, 31), request.today)
    _require_whole(days, had, span, _LONGEST_TREASURY_GAP, _LONGEST_TREASURY_GAP)
    if days:
        with replacing(path) as partial_file:
            _write(partial_file, request.treasury_url, [f"{n} Yr" for n in TENORS], days)
    return max(days, default=None)


def _cpi(request: Request, path: Path) -> date:
    """From two years earlier, since January's rate is the change over the year to November."""
    had, first_year = _rows_of(path), request.first_year - 2
    months: dict[date, Sequence[object]] = {}
    for start in range(first_year, request.today.year + 1, publishers.BLS_MOST_YEARS):
        end = min(start + publishers.BLS_MOST_YEARS - 1, request.today.year)
        index = publishers.cpi_index(start, end, request.cpi_url, request.seconds)
        months |= {month: [value] for month, value in index.items()}
    span = date(first_year, 1, 1), request.today
    _require_whole(months, had, span, _LONGEST_CPI_GAP, _LONGEST_CPI_WAIT)
    with replacing(path) as partial_file:
        _write(partial_file, request.cpi_url, [publishers.CPI_SERIES], {**had, **months})
        read_cpi(partial_file)
    return max(months)


def _require_whole(
    days: Days, had: Days, span: tuple[date, date], longest_gap: timedelta, longest_wait: timedelta
) -> None:
    first, last = span
    if strays := [x for x in days if not first <= x <= last]:
        raise InputError(f"The reply has {min(strays)}, which was not asked for.")
    if lost := [x for x in had if x >= first and x not in days]:
        raise InputError(f"The reply lacks {min(lost)}, which the file has.")
    dates = [first, *sorted(days)]
    gaps = [(x, y) for x, y in pairwise(dates) if y - x > longest_gap]
    for start, end in gaps + [(dates[-1], last)] * (last - dates[-1] > longest_wait):
        raise InputError(f"The reply is partial: it has nothing between {start} and {end}.")


def _rows_of(path: Path) -> Days:
    if not path.exists():
        return {}
    try:
        with path.open(encoding="utf-8", newline="") as file:
            title, _, *rows = csv.reader(file)
        if title[0].startswith(_TITLE):
            return {date.fromisoformat(day): cells for day, *cells in rows}
    except (OSError, ValueError, IndexError, csv.Error):
        pass
    raise InputError("It is not as `download` wrote it. Move it, or give another --out.")


def _write(path: Path, url: str, headers: Sequence[str], days: Days) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        rows = ([day, *days[day]] for day in sorted(days))
        csv.writer(file).writerows([[f"{_TITLE} from {url}"], ["Date", *headers], *rows])
