"""What market analysts supply: the industry's figures, and shocks of their own."""

from dataclasses import replace

from income_value.errors import InputError
from income_value.feeds.tables import checked_tables as fields
from income_value.feeds.tables.checked_tables import Rows
from income_value.feeds.tables.given import TableInput
from income_value.feeds.tables.reader import ReadOptions

_LARGEST_SHIFT_BP = 1_000
_LARGEST_MORTALITY_FACTOR = 10
_SHIFTS = {
    "rate_shift_bp": ["parallel_shift_bp", "parallel_bp", "shift_bp"],
    **{f"shift_{years}y_bp": [f"{years}y_bp"] for years in (1, 5, 10, 30)},
}
SHOCK_COLUMNS = ("shock", *_SHIFTS, "mortality_factor", "mortality_table", "improvement_scale")


def read_industry(path: TableInput, options: ReadOptions) -> Rows:
    """In any unit, since only the carriers' shares count."""
    reserves = fields.amount("reserves", 0, 10**15).or_blank()
    columns = [
        fields.text("carrier", "company", "company_name", "insurer"),
        replace(reserves, column=replace(reserves.column, unless="sales")),
        fields.amount("sales", 0, 10**15).optional(),
    ]
    return fields.checked_table(path, columns, ["carrier"], options)


def read_shocks(path: TableInput, options: ReadOptions) -> Rows:
    columns = [
        fields.text("shock", "scenario", "name"),
        *(
            fields.amount(name, -_LARGEST_SHIFT_BP, _LARGEST_SHIFT_BP, *aliases).optional()
            for name, aliases in _SHIFTS.items()
        ),
        fields.amount(
            "mortality_factor", 0, _LARGEST_MORTALITY_FACTOR, hint=". For 10% lighter, give 0.9"
        ).optional(),
        fields.text("mortality_table").optional(),
        fields.text("improvement_scale").optional(),
    ]
    shocks = fields.checked_table(path, columns, ["shock"], options)
    for row in shocks:
        # Its figures may be under a header that was not recognised.
        if row["shock"] != "none" and all(row[name] is None for name in SHOCK_COLUMNS[1:]):
            raise InputError(
                f'{row["place"]}: the shock "{row["shock"]}" gives none of '
                f"{', '.join(SHOCK_COLUMNS[1:])}."
            )
    if 0 < max(abs(row[name] or 0) for row in shocks for name in _SHIFTS) < 1:
        raise InputError(f"{path} has every shift under 1. Give basis points: 100 for 1%.")
    return shocks
