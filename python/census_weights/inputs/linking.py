"""Ties the smaller inputs to the households, by matching their codes to the households'."""

from collections.abc import Collection

from duckdb import DuckDBPyConnection

from census_weights.common.sql import identifier, literal
from census_weights.inputs.catalogue import TABLES
from census_weights.inputs.context import SCHEMA, Reading
from census_weights.inputs.flat import ENUMERATED
from census_weights.inputs.mapping import StandardInput
from census_weights.inputs.words import age_span, fold

# The column of the households that each code of another input refers to.
_REFERS_TO = {
    "department": "department",
    "segment_id": "segment_id",
    "neighbour_id": "segment_id",
    "locality_id": "locality_id",
}


def align_codes(db: DuckDBPyConnection, present: Collection[str]) -> None:
    """Respell the codes of the smaller inputs as the households spell them."""
    db.execute(
        "create or replace temp table places as "
        f"select distinct department, segment_id, locality_id from {SCHEMA}.households"
    )
    for layout in TABLES.values():
        for name in layout.names if layout.name in present else []:
            if name in _REFERS_TO:
                scope = "''" if name == "department" else "department"
                known = f"select {scope}, {_REFERS_TO[name]} from places"
                _align(db, f"{SCHEMA}.{layout.name}", name, scope, known)


def _align(db: DuckDBPyConnection, table: str, column: str, scope: str, known: str) -> None:
    """`1` becomes `01`, and `ARTIGAS` `Artigas`, if that is the only candidate and is not taken.

    `01` never becomes `001`: a spreadsheet drops all leading zeros or none.
    """

    def loose(code: str) -> str:
        code = f"regexp_replace({code}, '[.]0+$', '')"
        return f"lower(strip_accents(regexp_replace({code}, '(^|-)0+([0-9])', '\\1\\2', 'g')))"

    def padded(code: str) -> str:
        return f"regexp_matches({code}, '(^|-)0[0-9]')"

    db.execute(f"""
        update {table} set {column} = _theirs
        from (
            with
                known(scope, code) as (select distinct * from ({known})),
                own(scope, code) as (select distinct {scope}, {column} from {table})
            select own.scope as _scope, own.code as _ours, min(known.code) as _theirs
            from own
            join known on own.scope = known.scope and {loose("own.code")} = {loose("known.code")}
            group by own.scope, own.code
            having count(*) = 1 and not ({padded("_ours")} and {padded("_theirs")})
            qualify count(*) over (partition by own.scope, _theirs) = 1
        )
        where {scope} = _scope and {column} = _ours and _ours <> _theirs""")


def classify_households(
    reading: Reading, rates: StandardInput, persons: StandardInput, households: StandardInput
) -> str:
    """Give each row of `omission_rates` its class, and return the SQL for a household's.

    That SQL is over the persons where they hold the households' columns.
    """
    db, table = reading.db, f"{SCHEMA}.omission_rates"
    is_flat = "segment_id" in persons.headings
    holder = persons if is_flat else households
    relation = f"{SCHEMA}.{'persons' if is_flat else 'households'}"
    relation = f"(from {relation} where {ENUMERATED})" if is_flat else relation
    available = {fold(heading): name for heading, name in holder.passed.items()}
    available |= {fold(name): name for name in holder.passed.values()}
    available |= {fold(name): name for name in households.headings}
    ours, theirs = ["''"], ["''"]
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
        _align(db, table, key, "''", f"select '', {value} from {relation}")
        prefix = literal(f"{', ' if len(ours) > 1 else ''}{heading} ")
        ours.append(f"{prefix} || coalesce({key}, '(empty)')")
        theirs.append(f"{prefix} || coalesce({value}, '(empty)')")
    if len(ours) == 1:
        ours = theirs = ["'all households'"]
    db.execute(f"alter table {table} add column _class varchar")
    db.execute(f"update {table} set _class = {' || '.join(ours)}")
    return f"case when {ENUMERATED if is_flat else 'true'} then {' || '.join(theirs)} end"


def align_groups(db: DuckDBPyConnection, table: str, holders: dict[str, str]) -> None:
    """Respell the groups of a control's totals. `holders` has the relation with each column."""
    department = next((name for name in holders if name.lower() == "department"), None)
    for name in sorted(holders, key=lambda name: name != department):
        is_within = department and name.lower() in ("segment_id", "section_id", "locality_id")
        scope = "department" if is_within else "''"
        holder = holders[name]
        if name.lower() in _REFERS_TO.values() and holder == f"{SCHEMA}.households":
            holder = "places"
        known = f"select {scope}, {identifier(name)}::varchar from {holder}"
        _align(db, table, identifier(name), scope, known)


def align_survey_domains(
    reading: Reading, persons: StandardInput, households: StandardInput
) -> None:
    """Respell the domains of `pes`, and their values, as the release spells them."""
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
    if rows:
        _align(db, table, "domain_value", "domain", "select 'department', department from places")


def _as_code(name: str) -> str:
    return f"regexp_replace({identifier(name)}::varchar, '[.]0$', '')"
