"""How two records can agree on each field, as Splink takes it.

Each level has its usual share among the pairs that are one person, two strangers and two
housemates. Those stand in as far as the lists are too small to tell their own.
"""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Level:
    name: str
    sql: str
    usual: tuple[float, float, float]
    frequency: dict[str, Any] = field(default_factory=dict)
    """Splink's settings, if agreeing on a common value counts for less."""


@dataclass(frozen=True)
class Comparison:
    name: str
    is_unknown: str
    levels: tuple[Level, ...]
    """The first that holds counts, and the last holds otherwise."""
    is_shared: bool = False
    """Whether the members of a household have it in common."""

    def number(self, level: str) -> int:
        """Splink counts the levels up from the last."""
        return [own.name for own in reversed(self.levels)].index(level)


def _by(column: str) -> dict[str, Any]:
    return {"tf_adjustment_column": column, "disable_tf_exact_match_detection": True}


def _same(column: str, usual: tuple[float, float, float], name: str = "same") -> Level:
    return Level(name, f"{column}_l = {column}_r", usual, _by(column))


def _either_null(column: str) -> str:
    return f"{column}_l is null or {column}_r is null"


def _similarity(one: str, other: str) -> str:
    return f"jaro_winkler_similarity({one}, {other})"


_REORDERED = "whole_name_l = whole_name_r and given_l <> given_r"
_CROSSED = (
    "given_l <> given_r "
    f"and ((given_l = surname_r and {_similarity('surname_l', 'given_r')} > 0.8) "
    f"or (surname_l = given_r and {_similarity('given_l', 'surname_r')} > 0.8))"
)


def _name(name: str, housemates: float, has_both: bool) -> Comparison:
    """`housemates` is how often two of them have it in common."""
    a, b = f"{name}_l", f"{name}_r"
    ends = [f"{name}_{end}" for end in ("first", "last")]
    is_part = " or ".join(f"{a} = {end}_r or {b} = {end}_l" for end in ends)
    is_turned = f"({ends[0]}_l = {ends[1]}_r and {ends[1]}_l = {ends[0]}_r)"
    overlaps = " or ".join(f"{one}_l = {other}_r" for one in ends for other in ends)
    similarity = _similarity(a, b)
    is_slip = (
        f"case when abs(length({a}) - length({b})) > 1 or {similarity} < 0.6 then false "
        f"else damerau_levenshtein({a}, {b}) < 2 end"
    )
    swapped = (
        Level("swapped", _REORDERED, (0.005, 1e-6, 1e-4), _by("whole_name")),
        Level("crossed", _CROSSED, (0.001, 1e-6, 1e-4)),
    )
    levels = (
        _same(name, (0.85, 0.01, housemates)),
        *(swapped if has_both and name == "given" else ()),
        Level("part", f"{is_part} or {is_turned}", (0.03, 0.003, housemates / 10), _by(name)),
        Level(
            "slip",
            is_slip,
            (0.07, 0.003, housemates / 6),
            {"tf_adjustment_column": name, "tf_adjustment_weight": 0.5},
        ),
        Level("close", f"{similarity} > 0.86", (0.02, 0.005, 0.01)),
        Level(
            "like",
            f"{overlaps} or {similarity} > 0.75 or starts_with({a}, {b}) or starts_with({b}, {a})",
            (0.01, 0.03, 0.04),
        ),
        Level("other", "else", (0.015, 0.95, 0.95 - 1.25 * housemates)),
    )
    # Swapped names are judged once, with the given name.
    is_swapped = f" or ({_REORDERED}) or ({_CROSSED})" if has_both and name == "surname" else ""
    return Comparison(name, _either_null(name) + is_swapped, levels)


def _years(fields: Collection[str]) -> Comparison:
    """By the year of birth or the age, whichever is nearer. A year is held without its century."""
    gaps = {"age": "abs(age_l - age_r)", "year": "50 - abs(50 - abs(year_l - year_r))"}
    gap = f"least({', '.join(sql for name, sql in gaps.items() if name in fields)})"
    return Comparison(
        "years",
        f"{gap} is null",
        (
            Level("same", f"{gap} = 0", (0.85, 0.012, 0.03)),
            Level("one", f"{gap} = 1", (0.08, 0.024, 0.06)),
            Level("three", f"{gap} <= 3", (0.035, 0.045, 0.12)),
            Level("six", f"{gap} <= 6", (0.012, 0.065, 0.12)),
            Level("eleven", f"{gap} <= 11", (0.013, 0.1, 0.08)),
            Level("other", "else", (0.01, 0.754, 0.59)),
        ),
    )


_BIRTHDAY = Comparison(
    "birthday",
    f"({_either_null('day')}) and ({_either_null('month')})",
    (
        Level("same", "day_l = day_r and month_l = month_r", (0.9, 0.0028, 0.008)),
        Level("swapped", "day_l = month_r and month_l = day_r", (0.01, 0.001, 0.001)),
        Level(
            "half",
            "(day_l = day_r or month_l = month_r) and day_l * month_l * day_r * month_r is null",
            (0.02, 0.002, 0.002),
        ),
        Level("slip", "day_l = day_r or month_l = month_r", (0.05, 0.11, 0.11)),
        Level("other", "else", (0.02, 0.884, 0.879)),
    ),
)
_SEX = Comparison(
    "sex",
    _either_null("sex"),
    (Level("same", "sex_l = sex_r", (0.99, 0.5, 0.4)), Level("other", "else", (0.01, 0.5, 0.6))),
)
_ID_NUMBER = Comparison(
    "id_number",
    _either_null("id_number"),
    (
        _same("id_number", (0.95, 1e-6, 0.001)),
        Level("slip", "damerau_levenshtein(id_number_l, id_number_r) < 2", (0.035, 1e-5, 0.01)),
        Level("other", "else", (0.015, 1, 0.989)),
    ),
)
_PHONE = Comparison(
    "phone",
    _either_null("phone"),
    (_same("phone", (0.7, 1e-5, 1)), Level("other", "else", (0.3, 1, 1))),
    is_shared=True,
)


def _place(fields: Collection[str], is_one_list: bool) -> Comparison:
    """An address implies its area, so they are one comparison. An in-mover may be from anywhere."""
    is_like = f"{_similarity('address_l', 'address_r')} > 0.9"
    levels = [
        (_same("dwelling", (0.75, 1e-5, 1), "address"), "address"),
        (
            Level("like", f"case when area_l = area_r then {is_like} end", (0.07, 1e-4, 1)),
            "address",
        ),
        (_same("address", (0.02, 1e-5, 1), "moved_address"), "address"),
        (_same("area", (0.1 if "address" in fields else 0.9, 0.003, 1), "area"), "area"),
        (Level("near", "list_contains(near_l, area_r)", (0.02, 0.01, 1)), "near"),
        (_same("department", (0.2 if is_one_list else 0.02, 0.1, 1), "department"), "department"),
        (Level("other", "else", (0.2 if is_one_list else 0.01, 0.9, 1)), "department"),
    ]
    is_elsewhere = "address_l is distinct from address_r" if "address" in fields else "true"
    return Comparison(
        "place",
        f"mover_l = 'in' or mover_r = 'in' or (({_either_null('area')}) and {is_elsewhere})",
        tuple(level for level, needed in levels if needed in fields),
        is_shared=True,
    )


def comparisons_of(fields: Collection[str], is_one_list: bool) -> list[Comparison]:
    """Those that the columns `fields` of `people` allow."""
    has_both = {"given", "surname"} <= set(fields)
    found = [
        _name(name, housemates, has_both)
        for name, housemates in (("given", 0.015), ("surname", 0.55))
        if name in fields
    ]
    found += [_years(fields)] if {"age", "year"} & set(fields) else []
    found += [_BIRTHDAY] if {"day", "month"} & set(fields) else []
    found += [own for own in (_SEX, _ID_NUMBER, _PHONE) if own.name in fields]
    return [*found, _place(fields, is_one_list)]
