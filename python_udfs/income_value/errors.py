"""The failures a user can act on. Each carries the command line's exit code."""

# Marks a message for the user inside a database error. The `refuse` macro writes the same.
REFUSAL_MARK = "[income-value] "


class IncomeValueError(Exception):
    """A failure whose message is fit to show as it is."""

    exit_code = 4


class CheckFailedError(IncomeValueError):
    """The figures were computed but failed a check, so they were not published."""

    exit_code = 1
    summary: object = None  # the RunSummary, where a run got as far as having one


class InputError(IncomeValueError, ValueError):
    """A file, argument or setting cannot be used."""

    exit_code = 2


class WarehouseError(IncomeValueError):
    """The warehouse cannot be opened or written."""

    exit_code = 3


class WarehouseInUseError(WarehouseError):
    """Another process has it for now."""


class SnapshotError(IncomeValueError):
    """The change was published, but a snapshot that follows the warehouse was not written."""

    exit_code = 5
    summary: object = None  # the RunSummary, where the change was a run
