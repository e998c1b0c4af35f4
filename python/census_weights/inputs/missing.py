"""SQL that recognises the codes for no answer, however a column stores them."""

import re
from collections.abc import Iterable, Sequence

from census_weights.common.sql import literal
from census_weights.inputs.codes import as_number

_NUMBER_TYPE = re.compile(r"U?(TINY|SMALL|BIG|HUGE)?INT(EGER)?|FLOAT|DOUBLE|DECIMAL\(.*\)")
# Three zeros may be a thousand.
_FLOAT_TAIL = r"^(-?[0-9]+)[.,](0|00|0000+)$"


def is_number_type(sql_type: str) -> bool:
    return bool(_NUMBER_TYPE.fullmatch(sql_type))


def is_missing(
    sql: str, sql_type: str, codes: Iterable[str], ranges: Sequence[tuple[float, float]] = ()
) -> str:
    """Whether the cell is one of `codes` or within `ranges`; empty if none can be.

    Numbers compare as numbers, so 999.90 is 999.9. In text, 99.0 is 99, and 099 is not.
    """
    if is_number_type(sql_type):
        numbers = [number for number in map(as_number, codes) if number]
        if "INT" in sql_type:
            numbers = [number for number in numbers if "." not in number]
        cast = "::float" if sql_type == "FLOAT" else ""
        subject, listed, size = sql, [f"{number}{cast}" for number in numbers], sql
    elif sql_type == "BOOLEAN":
        subject, listed, size = f"{sql}::varchar", [literal(c.lower()) for c in codes], "null"
    else:
        subject = f"regexp_replace(trim({sql}::varchar), {literal(_FLOAT_TAIL)}, '\\1')"
        listed = [literal(re.sub(_FLOAT_TAIL, r"\1", code.strip())) for code in codes]
        size = f"try_cast({sql}::varchar as double)"
    tests = [f"{subject} in ({', '.join(listed)})"] if listed else []
    tests += [f"{size} between '{low}'::double and '{high}'::double" for low, high in ranges]
    return " or ".join(tests)


def without_missing(sql: str, sql_type: str, codes: Iterable[str]) -> str:
    """`sql` in its own type, but null where it is one of `codes`."""
    test = is_missing(sql, sql_type, codes)
    return f"case when not ({test}) then {sql} end" if test else sql
