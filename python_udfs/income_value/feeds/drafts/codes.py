"""What a carrier's code may mean."""

import csv
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cache

from income_value.catalogue.column import Kind
from income_value.catalogue.columns import CONTRACT_COLUMNS
from income_value.feeds.tables.columns import header_key
from income_value.feeds.tables.header_meanings import says
from income_value.project import seed_paths

CODE_LISTS = {x.name: x.codes or x.name for x in CONTRACT_COLUMNS if x.kind is Kind.CODE}
STATUS, ACTIVE, OUT_OF_FORCE = "contract_status", "Active", "Out of Force"

# Beside the names in the seed of codes. One that ends in ? is only likely.
_OTHER_NAMES = {
    "frequency": {
        "MO": "m mth mthly mnthly mon mos monthly",
        "SP": "q qt qtr qtrly qtly qrtly",
        "SA": "semi semiann semiannl halfyear s? h?",
        "BD": "a y an ann annl yr yrs yrly",
    },
    "gender": {"M": "man 1?", "F": "woman fem w? 2?"},
    "lives_type": {"S": "sl sgl sngl 1?", "J": "jl js jt jnt jointsurvivor jointandsurvivor 2?"},
    "payout_type": {"F": "fix fxd fixedannuity", "V": "var variableannuity"},
    "increase_type": {"COLA": "compound fixed? y? yes? c? f?", "": "none no n level flat 0"},
    STATUS: {
        ACTIVE: "a act actv active if inforce inf inpay inpayout inpayment paying payout",
        OUT_OF_FORCE: "outofforce oof terminated surrendered lapsed cancelled canceled nottaken "
        "expired t? term? i? inactive? x? c? s? closed? matured?",
    },
}
_NO_SCHEDULE = ("Cycles", "Inception to Date", "Calendar Year to Date", "Contract Year to Date")
_PAYMENTS_A_YEAR = {"12": "MO", "6": "BM", "4": "SP", "2": "SA", "1": "BD", "26": "BW"}
_MONTHS_APART = {"1": "MO", "2": "BM", "3": "SP", "6": "SA", "12": "BD"}
_OPTION_WORDS = {
    "life": "life lifetime lives straight only sla annuity income",
    "single": "single",
    "certain": "certain guaranteed guarantee guar cert continuous pc period fixed term",
    "years": "year years yr yrs",
    "months": "month months mo mos",
    "joint": "joint survivor js",
    "refund": "refund",
    "cash": "cash",
    "installment": "installment instalment",
    "filler": "with w and for of to a",
}
# Short codes, as in L10 and J50. They are never more than likely.
_SHORT_OPTIONS = {
    r"(?:l|lc|lpc|lg|cl|cc|life)(\d+)|(\d+)(?:cc|cl|lc)": "life {} years certain",
    r"(?:c|pc|cp|p|fp)(\d+)|(\d+)(?:pc|c)": "{} years certain",
    r"(?:j|js|jt)(\d+)": "joint life {}%",
    r"(j|js|jl)": "joint life",
    r"(l|sl|lon|lif)": "life",
    r"(?:l|sl)(cr|cash)": "life cash refund",
    r"(?:l|sl)(ir|inst)": "life installment refund",
}


@dataclass(frozen=True)
class Reading:
    terms: Mapping[str, str]  # by our column
    is_sure: bool
    doubt: str = ""


def our_code(code_list: str, text: str) -> str | None:
    """That which the models would take it for."""
    return _spellings().get((code_list, _key(text)))


def choices(column: str) -> str:
    if column == STATUS:
        return f"{ACTIVE}, {OUT_OF_FORCE}"
    listed = (x for x in _seed() if x["code_list"] == CODE_LISTS[column])
    return ", ".join(f"{x['code']} ({x['name']})" for x in listed if x["name"] not in _NO_SCHEDULE)


def read_code(
    column: str, code: str, header: str = "", beside: Collection[str] = ()
) -> Reading | None:
    """`beside` has all the codes of its column."""
    code_list, key = CODE_LISTS.get(column, column), header_key(code)
    if ours := our_code(code_list, code):
        is_half = code_list == "survivor_type" and key == "h"
        return Reading({column: ours}, not is_half, "our H is two thirds, not a half" * is_half)
    if column == "payout_option":
        return _option(code)
    if column == "payment_frequency" and key.isdigit():
        return _frequency(key.lstrip("0"), header, {x.lstrip("0") for x in (key, *beside)})
    if column == "lives_type" and (lives := _lives(key, header)):
        return Reading({column: lives}, is_sure=True)
    for ours, names in _OTHER_NAMES.get(code_list, {}).items():
        if {key, f"{key}?"} & set(names.split()):
            is_among_modes = code_list == "frequency" and "Q" in beside
            return Reading({column: ours}, key in names.split() or is_among_modes)
    return None


def _frequency(number: str, header: str, beside: set[str]) -> Reading | None:
    """12 is monthly if it counts a year's payments, and yearly if it counts the months between."""
    as_counts, as_months = beside <= _PAYMENTS_A_YEAR.keys(), beside <= _MONTHS_APART.keys()
    as_counts = as_counts and not says(header, "months")
    as_months = as_months and not says(header, "years")
    is_clear = as_counts != as_months and ("12" in beside or says(header, "years"))
    if as_counts:
        doubt = "if it counts a year's payments"
        return Reading({"payment_frequency": _PAYMENTS_A_YEAR[number]}, is_clear, doubt)
    if as_months:
        doubt = "if it counts the months between payments"
        return Reading({"payment_frequency": _MONTHS_APART[number]}, is_clear, doubt)
    return None


def _lives(key: str, header: str) -> str | None:
    if says(header, "joint") and not says(header, "single"):
        return {"y": "J", "yes": "J", "true": "J", "n": "S", "no": "S", "false": "S"}.get(key)
    return {"1": "S", "2": "J"}.get(key) if re.search("lives", header, re.I) else None


def _option(code: str) -> Reading | None:
    for pattern, in_words in _SHORT_OPTIONS.items():
        if (found := re.fullmatch(pattern, header_key(code))) and "%" not in code:
            count = next(filter(None, found.groups()))
            is_months = count.isdigit() and int(count) > 50
            spelled = _option(
                in_words.format(count).replace("years", "months" if is_months else "years")
            )
            return spelled and Reading(spelled.terms, False, spelled.doubt)
    text = re.sub(r"\bj ?& ?s\b", "js", code.lower())
    share = re.search(r"(\d+(?:\.\d+)?) ?%", text)
    words = re.findall(r"[^\W\d_]+|\d+", text.replace(share[0], " ") if share else text)
    counts = [x for x in words if x.isdigit()]
    ideas = {x for x, names in _OPTION_WORDS.items() if set(words) & set(names.split())}
    is_plain = set(words) <= {*counts, *" ".join(_OPTION_WORDS.values()).split()}
    is_for_life = bool({"life", "lifetime", "sla", "continuous"} & set(words) or "joint" in ideas)
    if "refund" in ideas:
        terms = {"payout_option": "IR" if "installment" in ideas else "CR"}
        is_plain = is_plain and not counts and len(ideas & {"cash", "installment"}) == 1
    elif ideas & {"certain", "years", "months"} and len(counts) < 2:
        terms = {"payout_option": "LC" if is_for_life else "PC"}
        terms |= {"certain_period": counts[0]} if counts else {}
        terms |= {"certain_period_qualifier": "MO"} if counts and "months" in ideas else {}
        has_unit = not counts or ideas & {"years", "months"} or int(counts[0]) % 12
        is_plain = is_plain and "certain" in ideas and bool(has_unit)
    elif is_for_life:
        terms, is_plain = {"payout_option": "LO"}, is_plain and not counts
    else:
        return None
    if "joint" in ideas:
        return _joint(terms, share[1] if share else None, is_plain)
    return Reading(
        terms | ({"lives_type": "S"} if "single" in ideas else {}), is_plain and not share
    )


def _joint(terms: dict[str, str], share: str | None, is_plain: bool) -> Reading:
    terms = terms | {"lives_type": "J"}
    if share is None:
        return Reading(terms, False, "if the survivor is paid in full, or a column gives the share")
    if float(share) == 100:
        return Reading(terms, is_plain)
    for life in ("primary", "secondary"):
        terms |= {f"{life}_survivor_type": "P", f"{life}_survivor_pct": share}
    return Reading(terms, False, "leave out primary_* if only the primary's death cuts the payment")


def _key(text: str) -> str:
    """As the macro `code_key` makes it."""
    return text.upper() if len(text) <= 2 else re.sub(r"[\s_/().-]", "", text.upper())


@cache
def _spellings() -> dict[tuple[str, str], str]:
    return {
        (x["code_list"], _key(name)): x["code"]
        for x in _seed()
        for name in (x["code"], x["name"], *x["other_names"].split("|"))
    }


@cache
def _seed() -> list[dict[str, str]]:
    with seed_paths()["pov_codes"].open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
