"""Guesses which files hold the persons and households, and their standard columns."""

from collections.abc import Sequence
from dataclasses import dataclass

from census_weights.common.sql import literal
from census_weights.inputs.context import Column
from census_weights.inputs.drafting import names
from census_weights.inputs.drafting.draft import Draft
from census_weights.inputs.drafting.mapper import BY_NAME, Mapper, meanings, worded
from census_weights.inputs.drafting.no_answers import draft_missing, labelled_unknown, unknown_ages
from census_weights.inputs.drafting.sources import Source, cell
from census_weights.inputs.mapping import cells
from census_weights.inputs.wording.words import age_span, plain

BY_VALUES = "by its values"
_OLD_AGE = 70
# From the finest to the coarsest.
_LEVELS = ("dwelling", "building", "segment_id", "place", "section_id", "department")


@dataclass
class Census:
    """The mappers of the persons and of the households, which are one for a flat file."""

    persons: Mapper
    households: Mapper


def draft_microdata(draft: Draft, sources: list[Source]) -> Census | None:
    free = (source for source in sources if not source.role)
    by_size = sorted(free, key=lambda source: (not source.is_named("persons"), -source.rows))
    source = next((s for s in by_size if s.is_named("persons") or _holds_persons(s)), None)
    if source is None:
        return None
    persons = Mapper(draft, "persons", source)
    key = household_key(source)
    why = "the dictionary's keys" if source.keys else "by names; each has one address"
    persons.map("household_id", key, why)
    if not key:
        persons.lack("household_id")
    _map_person(persons, key)
    households = persons
    if own := _household_file(by_size, key):
        households = Mapper(draft, "households", own)
        same = own.same_columns(key)
        households.map("household_id", household_key(own) if same is None else same, why)
        persons.map("department", _department(source, by_size) * ("source" in persons.mapped))
    _map_places(households, by_size)
    _map_fieldwork(households)
    return Census(persons, households)


def draft_further_missing(census: Census) -> None:
    """Once every standard column is known, the codes of the further ones."""
    draft_missing(census.persons)
    if census.households is not census.persons:
        draft_missing(census.households)


def _holds_persons(source: Source) -> bool:
    has_key = source.keys or source.named("household_id") or source.named("dwelling")
    is_long = source.rows > 1000 and not source.named("population")
    return bool((has_key or is_long) and _age(source)[0])


def _most_varied(source: Source, columns: Sequence[Column]) -> list[Column]:
    return sorted(columns, key=lambda column: -source.groups([column]))[:1]


def _completed(
    source: Source, key: list[Column], levels: Sequence[str], scope: list[Column]
) -> list[Column]:
    """`key`, after each coarser level that it does not already settle within `scope`."""
    for level in levels:
        for column in _most_varied(source, source.named(level)):
            if column not in (*key, *scope) and not source.determines([*scope, *key], column.sql):
                key = [column, *key]
    return key


def household_key(source: Source) -> list[Column]:
    if own := source.column("household_id"):
        return [own]
    if source.keys:
        return [column for column in source.columns if column.heading in source.keys]
    key = _most_varied(source, source.named("household_id") or source.named("dwelling"))
    return _completed(source, key, _LEVELS, []) if key else []


def _household_file(sources: list[Source], key: list[Column]) -> Source | None:
    """The other table with a row for each household."""
    others = [source for source in sources if not source.role]
    if named := [source for source in others if source.is_named("households")]:
        return named[0]
    # A record of visits may happen to have one row for each household.
    others.sort(key=lambda source: bool(source.record and source.record.repeats))
    for source in others if key else ():
        same = source.same_columns(key)
        if same and source.named("department") and source.groups(same) == source.rows:
            return source
    return None


def _age(source: Source) -> tuple[Column | None, str]:
    if named := source.named("age"):
        return named[0], BY_NAME
    return next((c for c in source.columns if _looks_like_ages(source, c)), None), BY_VALUES


def _looks_like_ages(source: Source, column: Column) -> bool:
    """Nearly everybody has one, every year to 70 occurs, and no year holds a tenth of them."""
    counts = {int(v): n for v, n in source.values(column).items() if v.isdigit() and age_span(v)}
    return (
        sum(counts.values()) > 0.95 * source.rows
        and len(counts.keys() & range(_OLD_AGE)) > 0.9 * _OLD_AGE
        and max(counts.values()) < 0.1 * source.rows
        and sum(n for age, n in counts.items() if age > 90) < 0.05 * source.rows
    )


def _sex(source: Source, key: list[Column], age: Column | None) -> tuple[Column | None, str]:
    if named := source.named("sex"):
        return named[0], BY_NAME
    if column := worded(source, "sex"):
        return column, BY_VALUES
    halves = [
        column
        for column in source.columns
        if len(counts := list(source.values(column).values())[:2]) == 2
        and sum(counts) > 0.98 * source.rows
        and counts[1] > 0.42 * source.rows
        and not (key and source.determines(key, column.sql))
    ]
    near = source.columns.index(age) if age else 0
    nearest = min(halves, key=lambda c: abs(source.columns.index(c) - near), default=None)
    return nearest, "two codes in near halves, mixed in households"


def _map_person(persons: Mapper, key: list[Column]) -> None:
    source = persons.source
    for column in source.named("person_id")[:1] if key else ():
        is_unique = source.groups(key, column.sql) == source.groups(key, "_file", "_row")
        persons.map("person_id", [column] * is_unique)
    age, age_guess = _age(source)
    sex, sex_guess = _sex(source, key, age)
    unknown = {}
    if sex:
        is_usual = {"1", "2"} <= source.values(sex).keys()
        persons.map_sex(sex, sex_guess, None if is_usual or not age else _oldest(source, sex, age))
        unknown["sex"] = sorted({*labelled_unknown(source, sex), *_rare_codes(source, sex)})
    else:
        persons.lack("sex")
    if age:
        persons.map("age", [age], age_guess)
        unknown["age"] = unknown_ages(source, age)
    else:
        persons.lack("age")
    _map_source(persons)
    known = source.rows
    for standard, codes in unknown.items():
        counts = source.values(persons.mapped[standard][0])
        known = min(known, sum(n for value, n in counts.items() if value not in codes))
        if codes:
            persons.set(("missing", standard), codes, f"no {standard}")
    if 0 < known < source.rows:
        guess = f"at least {source.rows - known:,} persons lack one; `stop` refuses them"
        persons.set("unknown_age_or_sex", "impute", guess)


def _rare_codes(source: Source, sex: Column) -> list[str]:
    """Beyond the two commonest values, those that say no sex."""
    read = meanings(source, sex, "sex")
    return [value for value in list(source.values(sex))[2:] if not read[value]]


def _oldest(source: Source, sex: Column, age: Column) -> str | None:
    """The commonest code among the old, who are mostly women."""
    is_old = f"try_cast({age.sql} as double) between {_OLD_AGE} and 95"
    found = source.ask(f"mode({cell(sex)}) filter ({is_old})")
    return str(found).removesuffix(".0") if found else None


def _map_source(persons: Mapper) -> None:
    source = persons.source
    if column := source.column("source") or worded(source, "source"):
        persons.map("source", [column], BY_VALUES)
        return
    for column in source.named("source")[:1]:
        if len(codes := list(source.values(column))) == 2:
            persons.map("source", [column])
            meant = dict(zip(codes, ("enumerated", "administrative"), strict=True))
            persons.set(("codes", "source"), meant, "the commoner code is the census's own")


def _department(source: Source, sources: list[Source]) -> list[Column]:
    """Of the likely columns, one that a table of ages has too."""
    tables = [other for other in sources if not other.role and other.named("age")]
    named = source.named("department")
    return ([c for c in named if any(table.column(c.heading) for table in tables)] or named)[:1]


def _map_places(households: Mapper, sources: list[Source]) -> None:
    source = households.source
    department = _department(source, sources)
    households.map("department", department)
    if not department:
        households.set(
            ("columns", "department"), {"value": "country"}, "no column seems to hold it"
        )
    section = source.named("section_id")[:1]
    households.map("section_id", section)
    if own := source.column("segment_id"):
        households.map("segment_id", [own])
    elif segment := _most_varied(source, source.named("segment_id")):
        levels = ("place", "section_id")
        households.map("segment_id", _completed(source, segment, levels, department))
    elif coarser := source.named("place")[:1] or section or department:
        households.map("segment_id", coarser, "no segments were found; this is the finest area")
    else:
        households.lack("segment_id")
    for column in source.named("segment_type")[:1]:
        texts = source.texts(column)
        if len(texts) == 2 and _is_of_household(households, column.sql):
            households.map("segment_type", [column])
            _code_areas(households, texts)
    if any(other.is_named("locality_benchmarks") for other in sources):
        households.map("locality_id", source.named("locality_id")[:1])


def _code_areas(households: Mapper, texts: dict[str, str]) -> None:
    if all(value != text for value, text in texts.items()):
        codes = {value: plain(texts[value]) for value in sorted(texts)}
        households.set(("codes", "segment_type"), codes, "by the labels")
    elif texts.keys() == {"1", "2"}:
        households.set(("codes", "segment_type"), {"1": "urban", "2": "rural"}, "the usual codes")


def _is_of_household(households: Mapper, sql: str) -> bool:
    key = households.mapped.get("household_id")
    return not key or households.source.determines(key, sql)


def _map_fieldwork(households: Mapper) -> None:
    source = households.source
    if column := source.column("mode") or worded(source, "mode"):
        households.map("mode", [column], BY_VALUES)
    for standard in ("linked", "visits"):
        households.map(standard, source.named(standard)[:1])
    column = source.column("dwelling_type") or worded(source, "dwelling_type")
    if column and all(meanings(source, column, "dwelling_type").values()):
        households.map("dwelling_type", [column], BY_VALUES)
    else:
        _map_dwelling_type(households)


def _map_dwelling_type(households: Mapper) -> None:
    """The column whose answers speak of most kinds of dwelling, or one with a usual name."""
    source, found = households.source, []
    for column in source.columns:
        texts = source.texts(column)
        kinds = {v: kind for v, text in texts.items() if (kind := names.dwelling_type(text))}
        rows = sum(source.values(column)[value] for value in kinds)
        if kinds and rows < source.rows / 4:
            found.append((len(set(kinds.values())), "collective" in kinds.values(), column, kinds))
    for *_, column, kinds in sorted(found, key=lambda item: item[:2], reverse=True):
        if _is_of_household(households, cells.switch(f"{column.sql}::varchar", kinds, "null")):
            households.map("dwelling_type", [column], BY_VALUES)
            households.set(("codes", "dwelling_type"), kinds | {"*": "private"}, "by the wording")
            return
    for column in source.named("dwelling_type")[:1]:
        codes = list(source.values(column))
        if codes[:1] == ["1"] and set(codes) <= set("123"):
            households.map("dwelling_type", [column])
            usual = {"1": "private", "2": "collective", "3": "homeless"}
            households.set(("codes", "dwelling_type"), usual, "the usual codes")


def map_coded_mode(households: Mapper, web_households: float) -> None:
    """A mode in bare codes: the web's is the one with as many households as the segments count."""
    source, key = households.source, households.mapped.get("household_id")
    for column in source.named("mode")[:1] if key and "mode" not in households.mapped else ():
        counts = {
            code: source.ask(
                f"count(distinct ({', '.join(part.sql for part in key or ())})) "
                f"filter ({cell(column)} in ({literal(code)}, {literal(code + '.0')}))"
            )
            for code in list(source.values(column))[:4]
        }
        web = [code for code, n in counts.items() if abs(n - web_households) < 0.05 * n]
        if len(web) == 1 and len(counts) <= 3:
            others = zip(
                (code for code in counts if code not in web), ("CAPI", "CATI"), strict=False
            )
            households.map("mode", [column])
            codes = dict(sorted([*others, (web[0], "CAWI")]))
            households.set(("codes", "mode"), codes, "CAWI has the segments' web households")
