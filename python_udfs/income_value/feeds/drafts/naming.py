"""Which of our columns each of a carrier's is. Its header must say so, and its cells agree."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from statistics import median

from income_value.catalogue.column import DATE_KINDS, NUMBER_KINDS
from income_value.catalogue.columns import CONTRACT_COLUMNS, REPORTED_AMOUNTS
from income_value.feeds.drafts.codes import CODE_LISTS, STATUS, our_code, read_code
from income_value.feeds.drafts.survey import OUR_NAMES, SentColumn
from income_value.feeds.tables.columns import header_key
from income_value.feeds.tables.header_meanings import (
    Fit,
    meanings,
    points_elsewhere,
    says,
    words_of,
)

_KINDS = {x.name: x.kind for x in CONTRACT_COLUMNS}
# Their headers are used for other things too, so a coded one is taken only if its codes are clear.
_KNOWN_BY_CODES = (
    *("payout_type", "payment_amount_qualifier", "deferral_death_benefit"),
    *("certain_period_qualifier", "payout_change_qualifier"),
    *("primary_survivor_type", "secondary_survivor_type", "payment_increase_type"),
)
_ALSO_NAMED_BY_TYPE = ("payout_type", "payout_option", "lives_type")
# Cells such as Monthly, Female and Roth IRA can tell these without a header's help.
_TOLD_BY_CELLS = (
    "payment_frequency",
    "payout_option",
    "primary_gender",
    "fund_type",
    "product_type",
)
# Many columns are named after these and hold something else, such as a premium's tax.
_NEVER_LOOSELY = ("_death_date", "premium", "_id", "carrier", "distributor", "_type", "_to_date")
_SETTLED_LOOSELY = {x for x in _KINDS if not x.endswith(_NEVER_LOOSELY) and "reported" not in x}
_SETTLED_LOOSELY |= {"contract_id", *_TOLD_BY_CELLS}
_PRODUCTS = r"\b(SPIA|DIA|QLAC|IVA|immediate|deferred)\b"
_FUNDS = r"^N?Q$|IRA|qual|roth|40[13]"
# A yearly income is over this share of its premium, and a monthly one is under it.
_LEAST_YEARLY_SHARE, _MOST_YEARLY_SHARE = 0.03, 0.3


@dataclass(frozen=True)
class Naming:
    sent: SentColumn
    column: str | None = None
    candidates: Sequence[str] = ()  # if it is not settled


def name_columns(sent: Sequence[SentColumn], given: Mapping[str, Sequence[str]]) -> list[Naming]:
    """`given` is what a mapping already reads each header as, by the header's key."""
    prefix = _shared_prefix([x.header for x in sent])
    fits = [
        _fits(x, x.header.removeprefix(prefix)) if header_key(x.header) not in given else {}
        for x in sent
    ]
    named = {at: ours[0] for at, x in enumerate(sent) if (ours := given.get(header_key(x.header)))}
    taken = {name for ours in given.values() for name in ours}
    # Each header that is settled leaves fewer choices to the others.
    for least in (Fit.PLAIN, Fit.PLAIN, Fit.LIKELY, Fit.LIKELY, Fit.LOOSE):
        for at, column in _only_claims(sent, fits, named, taken, least).items():
            named[at] = column
            taken.add(column)
    if "reported_value_date" in taken and not taken & {*REPORTED_AMOUNTS.values()}:
        named = {at: x for at, x in named.items() if x != "reported_value_date" or not fits[at]}
    _settle_yearly(sent, fits, named)
    taken |= {*named.values()}
    for at, other in _in_doubt({column: (at, sent[at]) for at, column in named.items()}).items():
        if fits[at]:
            taken.discard(named.pop(at))
            fits[at] |= {other: Fit.CANDIDATE}
    return [
        Naming(x, named.get(at), () if at in named else _candidates(x, fits[at], taken))
        for at, x in enumerate(sent)
    ]


def _only_claims(
    sent: Sequence[SentColumn],
    fits: Sequence[Mapping[str, Fit]],
    named: Mapping[int, str],
    taken: set[str],
    least: Fit,
) -> dict[int, str]:
    """The headers that fit only one column so well, where no other header does the same."""
    free = _KINDS.keys() - taken if least > Fit.LOOSE else _SETTLED_LOOSELY - taken
    if "yearly_payment_amount" in taken and least is Fit.LOOSE:
        free -= {"payment_amount"}
    choices = {
        at: [x for x, fit in found.items() if fit >= least and x in free]
        for at, found in enumerate(fits)
        if at not in named
    }
    claims = {at: only[0] for at, only in choices.items() if len(only) == 1}
    counts = Counter(claims.values())
    return {at: x for at, x in claims.items() if counts[x] == 1 or sent[at].header == x}


def _settle_yearly(
    sent: Sequence[SentColumn], fits: Sequence[Mapping[str, Fit]], named: dict[int, str]
) -> None:
    """ANN_BEN may be the annual benefit or the annuity's. Its share of the premium can tell."""
    by_column = {column: (at, sent[at]) for at, column in named.items()}
    both = {"payment_amount", "yearly_payment_amount"}
    torn = [at for at, x in enumerate(fits) if {x.get(y) for y in both} == {Fit.PLAIN}]
    if len(torn) == 1 and not both & by_column.keys():
        share = _share_of_premium(sent[torn[0]], by_column)
        if 0 < share < _LEAST_YEARLY_SHARE / 2:
            named[torn[0]] = "payment_amount"
        elif _LEAST_YEARLY_SHARE < share < _MOST_YEARLY_SHARE and _is_mostly_monthly(by_column):
            named[torn[0]] = "yearly_payment_amount"


def _share_of_premium(payment: SentColumn, named: Mapping[str, tuple[int, SentColumn]]) -> float:
    premium = named["premium"][1].usual_number if "premium" in named else 0
    return premium and payment.usual_number / premium


def _shared_prefix(headers: Sequence[str]) -> str:
    """A record's name, such as PM- or just PM, before nearly all of its fields."""
    prefixes = Counter(
        found[0] if (found := re.match(r"\w+?[-_.]|[A-Z]{2}", x)) else "" for x in headers
    )
    [(prefix, count)] = prefixes.most_common(1)
    return prefix if count >= 0.75 * len(headers) else ""


def _fits(sent: SentColumn, header: str) -> dict[str, Fit]:
    if header in _KINDS:
        return {header: Fit.PLAIN}
    found = meanings(header)
    if ours := OUR_NAMES.get(header_key(header)):
        found = {x: min(fit, Fit.LIKELY) for x, fit in found.items()} | {ours: Fit.PLAIN}
    found = {x: fit for x, fit in found.items() if _can_hold(sent, x)}
    said = [x for x, fit in found.items() if fit >= Fit.LIKELY]
    shown = [x for x in said if _shows(sent, x)]
    if len(shown) > 1 and "payout_option" in shown:  # "Single Life" is a form as well as a count
        shown = ["lives_type" if _are_ours(sent, "lives_type") else "payout_option"]
    for column in said:
        is_vague = found[column] < Fit.PLAIN or column in _KNOWN_BY_CODES or len(said) > 1
        needs_its_cells = column in (*CODE_LISTS, "product_type", "fund_type") and is_vague
        if shown == [column] and column in _ALSO_NAMED_BY_TYPE:
            found[column] = Fit.PLAIN
        elif column not in shown and (shown or needs_its_cells) and sent.filled:
            may_be_a_plan = column == "payout_option" and not shown and len(sent.counts or ()) > 1
            found[column] = Fit.LOOSE if may_be_a_plan else Fit.CANDIDATE
    if all(fit is Fit.CANDIDATE for fit in found.values()) and not points_elsewhere(header):
        return found | dict.fromkeys(_told_by_cells(sent, header), Fit.LOOSE)
    return found


def _told_by_cells(sent: SentColumn, header: str) -> list[str]:
    if words_of(header) and all(says(x, "amount") for x in words_of(header)):
        return ["payment_amount"] * _can_hold(sent, "payment_amount")
    return [x for x in _TOLD_BY_CELLS if _shows(sent, x)]


def _can_hold(sent: SentColumn, column: str) -> bool:
    """An empty column can be anything."""
    if not sent.filled:
        return True
    if _KINDS[column] in DATE_KINDS:
        years = [int(x[:4]) for x in sent.dates if x and x < "9999"]
        is_too_late = "birth" in column and years and median(years) > date.today().year - 15
        return sent.date_forms is not None and not is_too_late
    if _KINDS[column] in NUMBER_KINDS:
        is_small = column.endswith(("_pct", "_period"))
        least = 20 if column.endswith(("payment_amount", "premium")) else 0
        most = 100_000 if is_small else float("inf")
        is_dates = any(sent.dates) and sent.date_forms == []
        is_flag = is_small and set(sent.numbers) == {0, 1} and not says(sent.header, "percent")
        is_in_range = least <= (sent.usual_number or least) <= most
        return bool(sent.numbers) and is_in_range and not (is_dates or is_flag)
    if column == "state":
        return _are_ours(sent, column)
    if column.endswith("_id") and _mostly(
        [bool(re.search(r"[a-z]{2},? ", x)) for x in sent.filled]
    ):
        return False  # they are names
    if column == "owner_id" and sent.header == "OwnerId":  # Salesforce's is a member of staff
        return not sent.filled[0].startswith("005")
    if column == "contract_id":
        return sent.is_unique
    if column in (*CODE_LISTS, STATUS):
        most_codes = 60 if column == "payout_option" else 4 if column == "lives_type" else 15
        most = 365 if column == "payment_frequency" else float("inf")
        is_amount = sent.usual_number > most or any(x % 1 for x in sent.numbers)
        return sent.counts is not None and len(sent.counts) <= most_codes and not is_amount
    return not any(sent.dates) or column.endswith("_id")


def _shows(sent: SentColumn, column: str) -> bool:
    """Whether its cells alone point to that column."""
    if pattern := {"product_type": _PRODUCTS, "fund_type": _FUNDS}.get(column):
        return _mostly([bool(re.search(pattern, x, re.I)) for x in sent.filled])
    if column == "state":
        return _are_ours(sent, column)
    if column not in (*CODE_LISTS, STATUS) or not sent.counts:
        return False
    readings = {x: read_code(column, x, sent.header, sent.counts) for x in sent.counts}
    # A digit or an unsure letter fits too many lists to tell them apart.
    clear = {x for x, found in readings.items() if found and (found.is_sure or len(x) > 2)}
    return _mostly([x in clear for x in sent.filled])


def _are_ours(sent: SentColumn, column: str) -> bool:
    return _mostly([bool(our_code(CODE_LISTS.get(column, column), x)) for x in sent.filled])


def _mostly(cases: Sequence[bool]) -> bool:
    return sum(cases) > len(cases) / 2


def _in_doubt(named: Mapping[str, tuple[int, SentColumn]]) -> dict[int, str]:
    """The columns that others contradict, each with what else it may be."""
    doubts = {}
    if {"issue_date", "payment_start_date"} <= named.keys():
        (issue_at, issue), (start_at, start) = named["issue_date"], named["payment_start_date"]
        if _mostly([x > y for x, y in zip(issue.dates, start.dates, strict=True) if x and y]):
            doubts = {issue_at: "payment_start_date", start_at: "issue_date"}
    if "payment_amount" in named and "yearly_payment_amount" not in named:
        at, payment = named["payment_amount"]
        modes = named["payment_frequency"][1].counts or () if "payment_frequency" in named else ()
        codes = {
            (x := read_code("payment_frequency", y)) and x.terms["payment_frequency"] for y in modes
        }
        if says(payment.header, "monthly"):
            is_unsure = len(modes) > 1 or bool(codes - {"MO", None})
            return doubts | ({at: "payment_amount"} if is_unsure else {})
        is_said = says(payment.header, "modal") or header_key(payment.header) in OUR_NAMES
        may_be_yearly = _LEAST_YEARLY_SHARE < _share_of_premium(payment, named) < _MOST_YEARLY_SHARE
        if may_be_yearly and not is_said and codes != {"BD"} and _is_mostly_monthly(named):
            doubts[at] = "yearly_payment_amount"
    return doubts


def _is_mostly_monthly(named: Mapping[str, tuple[int, SentColumn]]) -> bool:
    """Or it cannot be told that it is not."""
    if "payment_frequency" not in named:
        return True
    modes = named["payment_frequency"][1]
    readings = (
        read_code("payment_frequency", x, modes.header, modes.counts or ()) for x in modes.filled
    )
    return not _mostly(
        [bool(x and x.is_sure and x.terms["payment_frequency"] != "MO") for x in readings]
    )


def _candidates(sent: SentColumn, fits: Mapping[str, Fit], taken: set[str]) -> list[str]:
    """By its header, or failing that by its cells."""
    if by_header := [x for x in sorted(fits, key=lambda x: -fits[x]) if x not in taken]:
        return by_header
    if fits or says(sent.header, "aside") or not sent.filled:
        return []
    free = [x for x in _KINDS if x not in taken and not x.startswith(("payout_change", "reported"))]
    if any(sent.dates):
        return [x for x in free if _KINDS[x] in DATE_KINDS and _can_hold(sent, x)]
    return [x for x in free if _shows(sent, x)]
