"""Users' text, expressions and columns in SQL: quoting, so that text stays text, and numbers."""


def literal(text: object) -> str:
    """The SQL string literal of `text`."""
    return "'" + str(text).replace("'", "''") + "'"


def identifier(name: str) -> str:
    """The quoted SQL identifier of `name`."""
    return '"' + name.replace('"', '""') + '"'


def enclosed(expression: str) -> str:
    """In brackets, after a line break that ends any comment which it closes with."""
    return f"({expression}\n)"


def as_double(expression: str) -> str:
    """A user's expression as a double, in which NaN is null."""
    return f"nullif(cast({enclosed(expression)} as double), 'nan')"


def is_number_id(type_id: str) -> bool:
    """Whether a DuckDB type, given by its `id`, holds numbers."""
    return type_id.endswith(("int", "integer", "decimal", "float", "double"))
