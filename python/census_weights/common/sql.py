"""Quoting, so that users' text stays text in SQL."""


def literal(text: object) -> str:
    """The SQL string literal of `text`."""
    return "'" + str(text).replace("'", "''") + "'"


def identifier(name: str) -> str:
    """The quoted SQL identifier of `name`."""
    return '"' + name.replace('"', '""') + '"'
