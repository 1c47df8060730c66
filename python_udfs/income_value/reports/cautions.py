"""What a reader must know before trusting a page's figures. The report and explorer share it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from income_value.reports.amounts import exact_dollars
from income_value.reports.figures import Figures


@dataclass(frozen=True)
class Caution:
    headline: str
    words: str = ""
    details: Sequence[str] = ()
    is_grave: bool = False


def in_words(day: date) -> str:
    return f"{day.day} {day:%B %Y}"


def of_doubts(figures: Figures) -> Iterator[Caution]:
    """A doubt's message tells of its carrier's whole book, so only the whole book's page has it."""
    for carrier, doubts in figures.doubts().items():
        is_open = not all(x.accepted for x in doubts)
        state = "is in doubt" if is_open else "was accepted in spite of doubts"
        headline = f"The file of {carrier} {state}."
        if figures.is_whole_book:
            details = [x.message + f" Accepted: {x.accepted}" * bool(x.accepted) for x in doubts]
            yield Caution(headline, details=details, is_grave=is_open)
        else:
            yield Caution(headline, "Its values here may be restated.", is_grave=is_open)


def of_missing_carriers(figures: Figures) -> Iterator[Caution]:
    whose = "its contracts" if figures.is_whole_book else "any contracts that it has here"
    for carrier in figures.never_sent:
        yield Caution(
            f"{carrier} is missing from this date.",
            f"It has sent nothing yet, so {whose} are left out of these totals.",
        )
    for row in figures.missing_carriers():
        fate = "carried forward at that in" if row["is_carried"] else "left out of"
        yield Caution(
            f"{'Part of ' * row['is_part']}{row['carrier']} is missing from this date.",
            f"Its contracts{' here' * (not figures.is_whole_book)} were worth "
            f"{exact_dollars(row['income_value'])} on {in_words(row['valuation_date'])}, "
            f"and are {fate} these totals.",
        )


def of_basis(figures: Figures) -> Iterator[Caution]:
    sentences = [
        f"Valued on the {x['curve_source'].replace('_', ' ')} curve of "
        f"{' and '.join(map(in_words, x['curve_dates']))}, with {x['mortality_table']} mortality, "
        f"scale {x['improvement_scale']} and age by {x['age_rule'].replace('_', ' ')}."
        for x in figures.bases()
        if not x["is_standard_basis"]
    ]
    if sentences:
        yield Caution("Not the standard basis.", " ".join(sentences))


def cautions(figures: Figures) -> list[Caution]:
    return [*of_doubts(figures), *of_basis(figures), *of_missing_carriers(figures)]
