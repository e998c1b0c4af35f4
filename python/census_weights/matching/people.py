"""The view `people`: the census and one other list, with the fields that both have."""

import math

from duckdb import DuckDBPyConnection

from census_weights.inputs.context import SCHEMA

COMPARED = (
    *("given", "surname", "sex", "age", "year", "month", "day"),
    *("address", "phone", "id_number", "area"),
)
MOST_NAMESAKES = 0.1
"""How many others of their area a person may be expected to be like in every field."""
_HELPFUL = {
    "given": "given_name",
    "surname": "surname",
    "day": "birth_date",
    "address": "address",
    "id_number": "id_number",
}


def choose_people(db: DuckDBPyConnection, source: str) -> list[str]:
    """Makes the view, and returns the fields."""
    counts = ", ".join(f"count({name}) > 0" for name in COMPARED)
    rows = db.execute(
        f"select {counts} from records where list in ('census', ?) group by list", [source]
    ).fetchall()
    fields = [name for name, *found in zip(COMPARED, *rows, strict=True) if all(found)]
    area = "area" if "area" in fields else "(hash(department) >> 33)::integer"
    near = "null::integer[]"
    if source == "survey" and "area" in fields and _find_neighbours(db):
        fields.append("near")
        near = "neighbours.near"
    db.execute(f"""
        create table if not exists neighbours (area integer, near integer[]);
        create or replace view people as
        select
            * exclude (area, near),
            {area} as area,
            {near} as near,
            case when address is not null and {area} is not null then hash({area}, address) end
                as dwelling,
            split_part(given, ' ', 1) as given_first,
            split_part(given, ' ', -1) as given_last,
            split_part(surname, ' ', 1) as surname_first,
            split_part(surname, ' ', -1) as surname_last,
            case
                when given is null or surname is null then null
                when contains(given, ' ') or contains(surname, ' ') then
                    array_to_string(list_sort(string_split(given || ' ' || surname, ' ')), ' ')
                else least(given, surname) || ' ' || greatest(given, surname)
            end as whole_name
        from records left join neighbours using (area)
        where list in ('census', '{source}')""")
    return list(dict.fromkeys([*fields, "area", "department"]))


def lacking_fields(db: DuckDBPyConnection, fields: list[str], is_one_list: bool) -> list[str]:
    """Those that would help, if `fields` cannot tell people apart. Only names tell twins apart."""
    needed = {"given", "id_number"} if is_one_list else {"given", "surname", "day", "id_number"}
    told = [name for name in fields if name in COMPARED and (name != "year" or "age" not in fields)]
    # An address says all that its area does.
    told = ["dwelling" if name == "address" else name for name in told]
    told = [name for name in told if name != "area" or "dwelling" not in told]
    chances = {name: _chance_of_agreeing(db, name) for name in told}
    [(persons,)] = db.sql("select count(*) from records where list = 'census'").fetchall()
    # Of a name, a surname and a date, any one that says something will do to begin with.
    is_named = any(chances[name] < 0.5 for name in needed & chances.keys())
    if is_named and persons * math.prod(chances.values()) <= MOST_NAMESAKES:
        return []
    return [
        name for own, name in _HELPFUL.items() if own not in fields or chances.get(own, 0) > 0.5
    ] or ["phone"]


def _chance_of_agreeing(db: DuckDBPyConnection, name: str) -> float:
    """That of two census persons having the same value, or both none."""
    [(chance,)] = db.sql(f"""
        select sum(n * (n - 1)) / greatest(sum(n) * (sum(n) - 1), 1)
        from (select count(*)::double as n from people where list = 'census' group by {name})
    """).fetchall()
    return float(chance)


def _find_neighbours(db: DuckDBPyConnection) -> bool:
    db.execute(f"""
        create or replace table neighbours as
        with given as (
            select department, segment_id, neighbour_id from {SCHEMA}.segment_neighbours
            union select department, segment_id, neighbour_id from {SCHEMA}.shape_neighbours
        ),
        areas as (select distinct department_code, loose(segment_id) as code, area from places),
        pairs as (
            select one.area, other.area as neighbour
            from given
            inner join areas as one
                on (loose(department), loose(segment_id)) = (one.department_code, one.code)
            inner join areas as other
                on (loose(department), loose(neighbour_id)) = (other.department_code, other.code)
        )
        select area, list(neighbour order by neighbour) as near
        from (from pairs union select neighbour, area from pairs)
        where area != neighbour
        group by area""")
    return bool(db.sql("from neighbours limit 1").fetchall())
