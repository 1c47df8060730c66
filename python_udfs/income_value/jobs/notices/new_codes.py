"""Codes that a carrier's mapping lacks, each with the line to add."""

import re
from collections.abc import Iterator

from duckdb import DuckDBPyConnection

from income_value.feeds.drafts.codes import CODE_LISTS, STATUS, read_code
from income_value.feeds.drafts.draft import code_line, combined_line
from income_value.feeds.drafts.lines import Line
from income_value.feeds.tables.mapping import CarrierMapping
from income_value.sql_text import literal
from income_value.warehouse.inputs import Inputs
from income_value.wording import counted

_UNKNOWN = r'(?:^|; )([^;"]+) "([^"]*)" (?:is not a known code|was taken as in force)'
_MOST_NOTED = 5


def lines_for_new_codes(
    database: DuckDBPyConnection, messages: str, mapping: CarrierMapping
) -> list[Line]:
    """`messages` is a query whose column `message` has rows' reasons and warnings."""
    found = database.execute(
        "select said, count(*) from (select unnest(regexp_extract_all(message, $unknown)) as said "
        f"from ({messages})) group by said order by 2 desc, 1",
        {"unknown": _UNKNOWN},
    ).fetchall()
    counts: dict[tuple[str, str], int] = {}
    for said, count in found:
        [(name, code)] = re.findall(_UNKNOWN, said)
        counts[name, code] = counts.get((name, code), 0) + count
    lines = []
    for (name, code), count in counts.items():
        rows = counted(count, "row")
        if name in mapping.combined_codes:
            lines.append(combined_line(name, code, read_code("payout_option", code), rows))
        elif name in (*CODE_LISTS, STATUS):
            beside = {*mapping.codes.get(name, ()), *(x for y, x in counts if y == name)}
            reading = read_code(name, code, beside=beside)
            if reading and len(reading.terms) > 1:
                lines.append(combined_line(mapping.header_of(name) or name, code, reading, rows))
            else:
                lines.append(code_line(name, code, reading, rows))
    return lines


def new_code_notices(build: DuckDBPyConnection, inputs: Inputs) -> Iterator[str]:
    """For the books that have a mapping to add them to."""
    for book in inputs.books:
        if not (mapping := inputs.read_options_of(book).mapping).path:
            continue
        of_book = f"where source_file = {literal(str(book))}"
        messages = (
            f"select reasons as message from marts.rejected_contracts {of_book} "
            f"union all select warnings from marts.fct_income_values {of_book} and warnings != ''"
        )
        lines = lines_for_new_codes(build, messages, mapping)
        for line in lines[:_MOST_NOTED]:
            yield (
                f'{book} has the new code "{line.keys[-1]}". In {mapping.path}, under '
                f"`{line.section}` and `{line.keys[0]}`, add `{line.entry}` ({line.remark}). "
                f"{line.choices}"
            ).strip()
        if len(lines) > _MOST_NOTED:
            yield f"`income-value map {book} --mapping {mapping.path}` lists all its new codes."
