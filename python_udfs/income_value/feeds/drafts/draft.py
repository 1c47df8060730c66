"""The lines that a file needs in its mapping."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from income_value.catalogue.column import DATE_KINDS
from income_value.catalogue.columns import CONTRACT_COLUMNS
from income_value.feeds.drafts.codes import (
    ACTIVE,
    CODE_LISTS,
    STATUS,
    Reading,
    choices,
    our_code,
    read_code,
)
from income_value.feeds.drafts.lines import Line
from income_value.feeds.drafts.naming import Naming, name_columns
from income_value.feeds.drafts.survey import SentColumn
from income_value.feeds.tables.columns import header_key
from income_value.feeds.tables.combined_codes import ANY_OTHER
from income_value.feeds.tables.header_meanings import says, words_of
from income_value.feeds.tables.mapping import CarrierMapping
from income_value.feeds.tables.stated_formats import UNSURE
from income_value.wording import counted, first_few

Named = Mapping[str, SentColumn]  # by our column

_COLUMNS = {x.name: x for x in CONTRACT_COLUMNS}
# Whole numbers that are usually over these may be cents.
_MOST_DOLLARS = {"payment_amount": 5_000, "yearly_payment_amount": 60_000, "premium": 2_000_000}
_AMOUNTS = [*_MOST_DOLLARS, "payments_to_date", *(x for x in _COLUMNS if x.endswith("_value"))]
_COUNTED_TEXTS = ("product_type", "fund_type")
_MOST_LISTED = 12


def draft(sent: Sequence[SentColumn], mapping: CarrierMapping) -> list[Line]:
    """Every line, whether or not `mapping` has it. Its word on a column is taken."""
    namings = name_columns(sent, mapping.renames)
    named = {x.column: x.sent for x in namings if x.column in _COLUMNS}
    lines = [_column_line(x) for x in namings if x.column != x.sent.header]
    for column, cells in named.items():
        lines += _code_lines(column, cells, named) if column in (*CODE_LISTS, STATUS) else []
        lines += _date_lines(column, cells) if _COLUMNS[column].kind in DATE_KINDS else []
    return [*lines, *_number_lines(named), *_default_lines(named, namings)]


def code_line(column: str, code: str, reading: Reading | None, remark: str = "") -> Line:
    value = reading.terms[column] if reading else ""
    line = Line("codes", (column, code), value, remark, bool(reading and reading.is_sure))
    line = _with_doubt(line, column, reading)
    if not line.is_sure and our_code(CODE_LISTS.get(column, column), code):
        return replace(line, value=UNSURE, is_sure=True)  # as a comment, it would be read as ours
    return line


def combined_line(header: str, code: str, reading: Reading | None, remark: str = "") -> Line:
    terms = reading.terms if reading else {"payout_option": ""}
    is_sure = bool(reading and reading.is_sure)
    line = Line("combined_codes", (header, code), terms, remark, is_sure)
    return _with_doubt(line, "payout_option", reading)


def _with_doubt(line: Line, column: str, reading: Reading | None) -> Line:
    if line.is_sure:
        return line
    guess = f"a guess, {reading.doubt}".removesuffix(", ") if reading else ""
    remark = "; ".join(filter(None, [line.remark, guess]))
    return replace(line, remark=remark, choices=f"Choose from {choices(column)}.")


def _column_line(naming: Naming) -> Line:
    sent, keys = naming.sent, (naming.sent.header,)
    if naming.column:
        return Line(
            "columns", keys, naming.column, _values(sent) * (naming.column in _COUNTED_TEXTS)
        )
    if naming.candidates:
        first, *others = naming.candidates
        remark = f"a guess; it may be {first_few(others)}" if others else "a guess"
        matters = any(_COLUMNS[x].changes_figures for x in naming.candidates)
        return Line("columns", keys, first, f"{remark}. {_contents(sent)}", False, matters)
    if says(sent.header, "aside"):
        return Line("columns", keys, remark="no value depends on it")
    return Line("columns", keys, "", f"not known. {_contents(sent)}", False, False)


def _contents(sent: SentColumn) -> str:
    """A mapping is shared more widely than a book, so only codes are quoted."""
    if not sent.filled:
        return "It is empty"
    if any(sent.dates):
        return "It has dates"
    is_coded = sent.counts and len(sent.counts) <= min(_MOST_LISTED, sent.counts.total() / 3)
    return f"It has {_values(sent) if is_coded else 'numbers' if sent.numbers else 'text'}"


def _values(sent: SentColumn) -> str:
    counts = sent.counts.most_common() if sent.counts else []
    return first_few([f"{value[:40]} ({count:,})" for value, count in counts], _MOST_LISTED)


def _code_lines(column: str, sent: SentColumn, named: Named) -> list[Line]:
    counts = dict(sent.counts.most_common()) if sent.counts else {}
    counts = {
        x: n for x, n in counts.items() if x == next(y for y in counts if y.upper() == x.upper())
    }
    readings = {
        x: _beside(read_code(column, x, sent.header, counts), column, named) for x in counts
    }
    if column == "payout_option" and "certain_period" in named:
        readings = {x: readings[x] or _by_period(x, sent, named["certain_period"]) for x in counts}
    rows = {x: counted(count, "row") for x, count in counts.items()}
    if any(len(x.terms) > 1 for x in readings.values() if x):
        return [combined_line(sent.header, x, readings[x], rows[x]) for x in counts]
    return [code_line(column, x, readings[x], rows[x]) for x in counts]


def _by_period(code: str, options: SentColumn, periods: SentColumn) -> Reading | None:
    pairs = zip(options.sample, periods.sample, strict=True)
    have_one = {bool((period or "").strip("0.")) for option, period in pairs if option == code}
    if len(have_one) != 1:
        return None
    ours, how_many = ("LC", "all") if have_one.pop() else ("LO", "none")
    return Reading({"payout_option": ours}, False, f"since {how_many} have a period")


def _beside(reading: Reading | None, column: str, named: Named) -> Reading | None:
    """What the file has a column for is left to that column."""
    if not reading:
        return None
    own = {*named, *(["certain_period_qualifier"] if "certain_period" in named else [])} - {column}
    terms = {x: value for x, value in reading.terms.items() if x not in own}
    return replace(reading, terms=terms)


def _date_lines(column: str, sent: SentColumn) -> Iterator[Line]:
    if forms := sent.date_forms:
        remarks = [f"it may be {first_few(forms[1:])}"] * (len(forms) > 1)
        remarks += ["two-digit years would be 1930 to 2029"] * ("from" in forms[0])
        remark = "; ".join(["a guess", *remarks]) * bool(remarks)
        yield Line("dates", (column,), forms[0], remark, not remarks)


def _number_lines(named: Named) -> Iterator[Line]:
    whole = [x for x in _AMOUNTS if x in named and named[x].numbers and _is_whole(named[x])]
    in_cents = [x for x in whole if "cents" in words_of(named[x].header)]
    is_unsure = in_cents or any(
        named[x].usual_number >= _MOST_DOLLARS.get(x, float("inf")) or _is_padded(named[x])
        for x in whole
    )
    for column in whole if is_unsure else ():
        remark = (
            "" if column in in_cents else "dollars or cents? Until you say, its rows are rejected"
        )
        yield Line("numbers", (column,), UNSURE if remark else "cents", remark)
    for column, sent in named.items():
        if not column.endswith("_pct") or not sent.usual_number or "%" in "".join(sent.filled):
            continue
        most_fraction, most_pct = (1, 100) if "survivor" in column else (0.15, 25)
        if max(sent.numbers) <= most_fraction:
            yield Line("numbers", (column,), "fraction", f"none is over {max(sent.numbers):g}")
        elif sent.usual_number > most_pct:
            remark = "too large for a percent: how many implied decimals has it?"
            yield Line("numbers", (column,), UNSURE, remark)


def _is_whole(sent: SentColumn) -> bool:
    return all(re.fullmatch(r"[-+]?\d+[-+]?", x) for x in sent.filled)


def _is_padded(sent: SentColumn) -> bool:
    return any(re.match(r"[-+]?0+[1-9]", x) for x in sent.filled)


def _default_lines(named: Named, namings: Sequence[Naming]) -> Iterator[Line]:
    def default(column: str, value: str, remark: str, is_sure: bool = False) -> Line:
        return Line("defaults", (column,), value, remark, is_sure)

    lacking = _COLUMNS.keys() - named.keys() - {y for x in namings for y in x.candidates[:1]}
    payment, period = named.get("payment_amount"), named.get("certain_period")
    if "reported_value" in named and not named.keys() & {"payout_option", "payment_start_date"}:
        return
    if "payout_type" not in named:
        yield default("payout_type", "F", "the file does not say: F (fixed) or V (variable)")
    if "payment_frequency" in lacking:
        is_said = bool(payment and says(payment.header, "monthly"))
        remark = f"as {payment.header} says" if payment and is_said else "the file does not say"
        yield default("payment_frequency", "MO", remark, is_said)
    if "payout_option" in lacking:
        yield default("payout_option", "LO", f"the file does not say: {choices('payout_option')}")
    if "lives_type" not in named:
        second = named.get("secondary_birth_date")
        is_said = bool(second and not says(second.header, "spouse"))
        remark = "where there is no second life" if second else "if no contract has a second life"
        yield default("lives_type", "S", remark, is_said)
        if second:
            keys = (second.header, ANY_OTHER)
            yield Line("combined_codes", keys, {"lives_type": "J"}, "any birth date", is_said)
    if period and period.usual_number and "certain_period_qualifier" not in named:
        yield from _period_unit(period)
    shares = [x for x in ("primary", "secondary") if f"{x}_survivor_pct" in named]
    for life in (x for x in shares if f"{x}_survivor_type" not in named):
        remark = (
            "if only the primary's death cuts the payment. If either does, read the column as "
            "[primary_survivor_pct, secondary_survivor_pct], and make both types P"
        )
        yield default(f"{life}_survivor_type", "P", remark * (len(shares) == 1), len(shares) > 1)


def _period_unit(period: SentColumn) -> Iterator[Line]:
    """A blank unit is years, so a period that may be months is held back."""
    may_be_months = all(x % 12 == 0 for x in period.numbers)
    if says(period.header, "months") or (may_be_months and max(period.numbers) > 100):
        yield Line("defaults", ("certain_period_qualifier",), "MO", f"{period.header} is in months")
    elif may_be_months and not says(period.header, "years"):
        remark = f"is {period.header} in MO (months) or BD (years)?"
        yield Line("defaults", ("certain_period_qualifier",), UNSURE, remark)


def lacking_from(mapping: CarrierMapping, lines: Sequence[Line], is_read: set[str]) -> list[Line]:
    """The lines on which it is silent. `is_read` has the headers that need none."""

    def is_settled(line: Line) -> bool:
        name, code = line.keys[0], line.keys[-1]
        if line.section == "columns":
            return header_key(name) in mapping.renames or name in is_read
        if line.section in ("numbers", "dates"):
            return name in mapping.formats
        if line.section == "defaults" or code == ANY_OTHER:
            return (name if line.section == "defaults" else "lives_type") in mapping.supplied
        column = name if line.section == "codes" else "payout_option"
        listed = [*mapping.codes.get(column, ()), *mapping.combined_for(column)]
        is_ours = our_code(CODE_LISTS.get(column, column), code) or code.title() == ACTIVE
        return bool(is_ours) or code.upper() in map(str.upper, listed) or ANY_OTHER in listed

    return [x for x in lines if not is_settled(x)]
