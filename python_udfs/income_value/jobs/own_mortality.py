"""Puts a user's own mortality table and improvement scale beside the seeds', and chooses them."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from income_value.errors import InputError
from income_value.feeds.mortality import read_by_gender, year_in_name
from income_value.warehouse.inputs import Inputs


def with_own_mortality(
    inputs: Inputs,
    tables: Sequence[Path],
    scales: Sequence[Path],
    base_year: int | None,
    notify: Callable[[str], None],
) -> Inputs:
    settings = inputs.settings
    if tables and settings.mortality_table:
        raise InputError("Give --mortality-table or --mortality, not both.")
    if scales and settings.improvement_scale:
        raise InputError("Give --improvement-scale or --scale, not both.")
    if base_year and not tables:
        raise InputError("--base-year goes with --mortality; the seeds' tables have their own.")
    if scales:
        scale = {"improvement_scale": (name := _name_of(scales))}
        rows = [scale | row for row in read_by_gender(scales, True, notify)]
        inputs = inputs.with_table("improvement_scales", rows, *scales).with_table(
            "improvement_strengths", [scale | {"gender": x, "strength": 1} for x in "MF"]
        )
        settings = replace(settings, improvement_scale=name)
    if tables:
        table = {"mortality_table": (name := _name_of(tables))}
        rows = [table | row | {"qx": row["rate"]} for row in read_by_gender(tables, False, notify)]
        if (settings.improvement_scale or "NONE").upper() != "NONE" and not base_year:
            base_year = _named_year(tables, notify)
        about = table | {"base_year": base_year or 2000, "usual_scale": "NONE"}
        inputs = inputs.with_table("mortality_rates", rows, *tables).with_table(
            "mortality_tables", [about]
        )
        inputs = inputs.with_options(base_year=base_year)
        settings = replace(settings, mortality_table=name)
    return replace(inputs, settings=settings)


def _name_of(paths: Sequence[Path]) -> str:
    """No seed's name has a space, so a file called A2000 cannot pass for the standard's table."""
    return "OWN " + "+".join(dict.fromkeys(path.stem for path in paths)).upper()


def _named_year(tables: Sequence[Path], notify: Callable[[str], None]) -> int:
    years = {year_in_name(path) for path in tables}
    if len(years) > 1 or not (year := years.pop()):
        raise InputError("A scale needs the year that the table's rates are for: give --base-year.")
    notify(f"Mortality is improved from {year}, the year in the table's name. See --base-year.")
    return year
