"""SQL that recognises the codes for no answer, however a column stores them."""

import re
from collections.abc import Iterable, Sequence

from census_weights.common.sql import literal
from census_weights.inputs.mapping.codes import as_number

_NUMBER_TYPE = re.compile(r"U?(TINY|SMALL|BIG|HUGE)?INT(EGER)?|FLOAT|DOUBLE|DECIMAL\(.*\)")
# What a program may add to a whole number. Three zeros may be a thousand.
_FLOAT_TAILS = ("", ".0", ",0", ".00", ",00")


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
        subject = f"trim({sql}::varchar)"
        listed = [literal(text) for code in codes for text in _spellings(code.strip())]
        size = f"try_cast({sql}::varchar as double)"
    tests = [f"{subject} in ({', '.join(listed)})"] if listed else []
    tests += [f"{size} between '{low}'::double and '{high}'::double" for low, high in ranges]
    return " or ".join(tests)


def _spellings(code: str) -> list[str]:
    whole = re.fullmatch(r"(-?[0-9]+)([.,]00?)?", code)
    if whole:
        return [whole[1] + tail for tail in _FLOAT_TAILS]
    return sorted({code, as_number(code) or code})


def without_missing(sql: str, sql_type: str, codes: Iterable[str]) -> str:
    """`sql` in its own type, but null where it is one of `codes`."""
    test = is_missing(sql, sql_type, codes)
    return f"case when not ({test}) then {sql} end" if test else sql
