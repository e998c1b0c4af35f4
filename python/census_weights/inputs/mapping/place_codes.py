"""Says which codes of the smaller inputs stand for the census's own.

The model `input_table_rows` respells them, with macros/aligning.sql.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from census_weights.common.sql import identifier, literal
from census_weights.inputs.context import SCHEMA, Reading
from census_weights.inputs.mapping.columns import StandardInput
from census_weights.inputs.mapping.flat import ENUMERATED
from census_weights.inputs.wording.words import age_span, fold

# The column of the households that each code of another input refers to.
_REFERS_TO = {
    "department": "department",
    "segment_id": "segment_id",
    "neighbour_id": "segment_id",
    "locality_id": "locality_id",
}


@dataclass(frozen=True)
class PlaceCode:
    """A column to be spelled as `known` is in `holder`, where the two scopes agree. All are SQL."""

    column: str
    known: str
    holder: str = "places"
    scope: str = "''"
    known_scope: str = "''"


@dataclass(frozen=True)
class Classes:
    """The class of a row of `omission_rates` and of a household, as SQL."""

    of_rate: str
    of_household: str
    codes: list[PlaceCode]


def standard_codes(names: Iterable[str]) -> list[PlaceCode]:
    """Those among an input's standard columns. The department comes first, and scopes the rest."""
    return [
        PlaceCode(name, name)
        if name == "department"
        else PlaceCode(name, _REFERS_TO[name], scope="department", known_scope="department")
        for name in _REFERS_TO
        if name in names
    ]


def omission_classes(
    reading: Reading, rates: StandardInput, persons: StandardInput, households: StandardInput
) -> Classes:
    """A household's class is over the persons where they hold the households' columns."""
    db, table = reading.db, f"{SCHEMA}.omission_rates"
    is_flat = "segment_id" in persons.headings
    holder, is_classed = (persons, ENUMERATED) if is_flat else (households, "true")
    available = {fold(heading): name for heading, name in holder.passed.items()}
    available |= {fold(name): name for name in holder.passed.values()}
    available |= {fold(name): name for name in households.headings}
    ours, theirs, codes = ["''"], ["''"], []
    for heading, name in rates.passed.items():
        if fold(heading) not in available:
            if households.headings and heading not in rates.headings.values():
                reading.warn(
                    f"column `{heading}` is not a column of the households, so the rates are not "
                    "keyed by it. If they should be, give it the same name in both.",
                    heading,
                )
            continue
        key, value = f"_key_{len(ours)}", _as_code(available[fold(heading)])
        db.execute(f"alter table {table} add column {key} varchar")
        db.execute(f"update {table} set {key} = {_as_code(name)}")
        known = f"case when {is_classed} then {value} end"
        codes.append(PlaceCode(key, known, "persons" if is_flat else "households"))
        prefix = literal(f"{', ' if len(ours) > 1 else ''}{heading} ")
        ours.append(f"{prefix} || coalesce({key}, '(empty)')")
        theirs.append(f"{prefix} || coalesce({value}, '(empty)')")
    if len(ours) == 1:
        ours = theirs = ["'all households'"]
    return Classes(
        " || ".join(ours), f"case when {is_classed} then {' || '.join(theirs)} end", codes
    )


def group_codes(holders: Mapping[str, str]) -> list[PlaceCode]:
    """Those of a control's totals. `holders` says of each whether persons or households have it."""
    department = next((name for name in holders if name.lower() == "department"), None)
    codes = []
    for name in sorted(holders, key=lambda name: name != department):
        is_within = department and name.lower() in ("segment_id", "section_id", "locality_id")
        scope = "department" if is_within else "''"
        is_place = name.lower() in _REFERS_TO.values() and holders[name] == "households"
        holder = "places" if is_place else holders[name]
        codes.append(
            PlaceCode(identifier(name), f"{identifier(name)}::varchar", holder, scope, scope)
        )
    return codes


def name_survey_domains(
    reading: Reading, persons: StandardInput, households: StandardInput
) -> list[PlaceCode]:
    """Reads the headings, sexes and age groups in `pes`. Its departments are left to respell."""
    db, table = reading.db, f"{SCHEMA}.pes"
    names = {"total": "all", "all": "all", "agegroup": "age_group"}
    for mapped in (persons, households):
        names |= {fold(heading): name for heading, name in mapped.passed.items()}
    names |= {fold(name): name for name in (*persons.headings, *households.headings)}
    rows = db.sql(f"select rowid, domain, domain_value from {table} where domain <> ''").fetchall()
    sexes = {fold(value or "") for _, domain, value in rows if fold(domain) == "sex"}
    sexes.add(fold(persons.headings.get("sex", "")))  # Its language settles M beside V.
    for row, domain, value in rows:
        name, spelled = names.get(fold(domain), domain), value
        if name == "age_group" and (span := age_span(value or "")) and span[0] != span[1]:
            spelled = f"{span[0]}+" if span[1] is None else f"{span[0]}-{span[1]}"
        elif name == "sex":
            spelled = reading.spellings.sure_meaning("sex", value or "", sexes) or value
        elif name == "all":
            spelled = "all"
        if (name, spelled) != (domain, value):
            change = f"update {table} set domain = ?, domain_value = ? where rowid = ?"
            db.execute(change, [name, spelled, row])
    return [PlaceCode("domain_value", "department", scope="domain", known_scope="'department'")]


def _as_code(name: str) -> str:
    return f"regexp_replace({identifier(name)}::varchar, '[.]0$', '')"
