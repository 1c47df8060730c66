"""Text that stays text inside SQL."""


def literal(text: object) -> str:
    """For the statements that take no parameters, such as ATTACH."""
    return "'" + str(text).replace("'", "''") + "'"


def identifier(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'
