"""Writes the links, and the inputs that a build makes of them."""

from collections.abc import Mapping
from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection

from census_weights.common.sql import identifier, literal
from census_weights.inputs.catalogue import FLAT, PES_RECORDS, TABLES
from census_weights.inputs.context import SCHEMA
from census_weights.inputs.matched import REMOVED
from census_weights.inputs.readings import ReadInput
from census_weights.matching.decisions import FOLLOW_UP
from census_weights.matching.linking import SURE_LINK, SURE_NON_LINK
from census_weights.matching.reading import FIELDS, personal_headings
from census_weights.pipeline.covariate_values import describe
from census_weights.settings import Settings

_OF_SEGMENTS = ("section_id", "segment_type", "locality_id")
_OWN_COLUMNS = {
    *(name for own in ("pes_persons", "pes_person_enumerations") for name in TABLES[own].names),
    *("id", "household_id", "person_id", "segment_id", "household_size", *FIELDS),
}


def settle(db: DuckDBPyConnection, removes_duplicates: bool) -> None:
    """Makes `outcomes`, with each record's chance of a partner, and `enumerations`.

    A doubtful pair counts by its probability. `enumerations` has the census's records in the
    survey's areas.
    """
    db.execute(f"""
        create table outcomes as
        with found as (
            select l as id, arg_max(r, (probability, -r)) as partner,
                if(source = 'census', max(probability), sum(probability::decimal(9, 6))) as chance
            from pairs group by source, l
        )
        select id, partner, case
            when chance >= {SURE_LINK} or id in (select id from repeats) then 1
            when chance <= {SURE_NON_LINK} then 0 else chance::double
        end as chance
        from found
        union all select id, kept, 1 from repeats anti join found using (id);

        create table enumerations as
        select
            id,
            area,
            case follow_up.decision
                when 'erroneous' then 0 when 'unsure' then null else 1 - coalesce(chance, 0)
            end::double as correct,
            coalesce(chance, 0) > 0 as duplicate,
            coalesce(chance, 0) = 1 or coalesce(kept, id) in (
                select coalesce(kept, r) from pairs left join repeats on r = id
                where source = 'survey' and probability > 0.5
            ) as is_found
        from records
        left join outcomes using (id)
        left join repeats using (id)
        left join (from resolved where source = '{FOLLOW_UP}') as follow_up on id = r
        where list = 'census' and area in (select area from records where list = 'survey')
            and not ({removes_duplicates} and kept is not null)""")


def write_links(db: DuckDBPyConnection, folder: Path, removes_duplicates: bool) -> None:
    _copy(
        db,
        folder / "links.parquet",
        f"""select source, one.household_id as source_household_id,
            one.person_id as source_person_id, other.household_id, other.person_id, probability,
            if(is_decided, 'clerk', if(probability < {SURE_LINK}, 'pending', 'model')) as decided_by
        from pairs inner join given as one on l = one.id inner join given as other on r = other.id
        where probability > 0.5 order by source, l, r""",
    )
    if removes_duplicates:
        _copy(
            db,
            folder / REMOVED,
            """select _file, _row, household_id, person_id,
                bool_and(kept is not null) over (partition by household_id) as is_whole_household
            from given left join repeats using (id)
            where list = 'census'
                and household_id in (select household_id from given semi join repeats using (id))
            qualify kept is not null order by id""",
        )


def write_register(db: DuckDBPyConnection, folder: Path) -> None:
    _copy(
        db,
        folder / "administrative_persons.parquet",
        f"""select household_id, person_id, department, sex, age
        from ({_completed("register")}) where chance <= 0.5 order by id""",
    )


def write_survey(
    db: DuckDBPyConnection, folder: Path, inputs: Mapping[str, ReadInput], settings: Settings
) -> None:
    """Both samples, of persons and of households, with every column that names nobody."""
    surveyed = _further(inputs["survey"], settings)
    of_segments = [n for n in _OF_SEGMENTS if n in inputs["households"].found.headings]
    lent = [name for name in of_segments if name not in map(str.lower, surveyed)]
    db.execute(f"""
        create table found as
        with persons as (
            select own.*, survey.cluster, survey.stratum, survey.weight,
                {"".join(f"survey.{identifier(name)}, " for name in surveyed)}
                count(*) over (partition by own.household_id) as household_size,
                -- In-movers only stand for the out-movers, where those were recorded.
                case when not (own.mover is not distinct from 'in' and exists (
                    from given where mover = 'out')) then chance end as matched
            from ({_completed("survey")}) as own
            inner join {SCHEMA}.survey using (_file, _row)
        ),
        segments as (
            select area{"".join(f", min({name}) as {name}" for name in lent)}
            from {SCHEMA}.households inner join places using (department, segment_id) group by area
        )
        select persons.*{"".join(f", {name}" for name in lent)},
            case when matched is not null then max(matched) over (partition by household_id) end
                as household_matched
        from persons left join segments using (area)""")
    persons, households = (
        [n for n in _further(inputs[unit], settings) if n.lower() not in of_segments]
        for unit in ("persons", "households")
    )
    persons = [name for name in persons if name in db.table(f"{SCHEMA}.persons").columns]
    standard = [n for n in FLAT.names if n in inputs["households"].found.headings]
    households += [name for name in standard if name not in _OWN_COLUMNS]
    db.execute(f"""
        create table checked as
        select own.*, correct, duplicate, design.* exclude (area),
            {"".join(f"persons.{identifier(name)}, " for name in persons)}
            {"".join(f"households.{identifier(name)}, " for name in households)}
            count(*) over (partition by own.household_id) as household_size
        from ({_completed("census", "id in (select id from enumerations)")}) as own
        inner join enumerations using (id, area)
        inner join (
            select area, arg_min(cluster, id) as cluster, arg_min(stratum, id) as stratum,
                avg(weight order by id) as weight
            from found group by area
        ) as design using (area)
        inner join {SCHEMA}.persons using (_file, _row)
        inner join {SCHEMA}.households on own.household_id = households.household_id""")
    # A build takes a column of strata that is there and empty for a mistake.
    design = ["stratum"] * ("stratum" in inputs["survey"].found.headings)
    design += ["cluster", "weight", "department"]
    for table, names, columns, responses in (
        (
            "found",
            ("pes_persons", "pes_households"),
            [*surveyed, *lent],
            "matched, household_matched, mover",
        ),
        (
            "checked",
            ("pes_person_enumerations", "pes_enumerations"),
            [*persons, *households],
            "correct, duplicate",
        ),
    ):
        further = "".join(f", {identifier(name)}" for name in ("household_size", *columns))
        keys = ", ".join(["household_id", "person_id", *design, "segment_id"])
        rows = f"select {keys}, sex, age, {responses}{further}"
        _copy(db, folder / f"{names[0]}.parquet", f"{rows} from {table} order by id")
        query = _by_household(db, table, responses.split(",")[0], design, columns, settings)
        _copy(db, folder / f"{names[1]}.parquet", query)


def _by_household(
    db: DuckDBPyConnection,
    table: str,
    response: str,
    design: list[str],
    columns: list[str],
    settings: Settings,
) -> str:
    """A household is found, or correct, if any member is. It keeps what its members share."""
    values = {name: f"min({identifier(name)})" for name in ("household_size", *columns)}
    varies = ", ".join(f"{sql} != max({identifier(name)})" for name, sql in values.items())
    rows = db.sql(
        f"select bool_or(columns(*)) from (select {varies} from {table} group by household_id)"
    )
    differ = dict(zip(values, rows.fetchall()[0], strict=True))
    values = {name: sql for name, sql in values.items() if not differ[name]}
    for name, covariate in settings.propensity.covariates.items():
        if table == "found" and name in values:
            continue
        row = describe(name, covariate, db.table(table))
        try:
            if not row.problem and row.kind != "shares":
                summary = row.summary_sql if covariate.unit == "person" else "min({0})"
                sql = (summary or "").format(row.value_sql)
                db.sql(f"select {sql} from {table} group by household_id").fetchall()
                values[name] = sql
        except duckdb.Error:  # A build that needs it says that it is missing.
            pass
    shared = ", ".join(f"arg_min({name}, id) as {name}" for name in design)
    return f"""
        select household_id, {shared}, max({response}) > 0.5 as {response}
            {"".join(f", {sql} as {identifier(name)}" for name, sql in values.items())}
        from {table} group by household_id having count({table}.{response}) > 0
        order by household_id"""


def _further(read: ReadInput, settings: Settings) -> list[str]:
    personal = {name.lower() for name in (*personal_headings(read), *settings.personal_columns)}
    return [
        name
        for heading, name in read.found.passed.items()
        if not name.startswith("_")
        and name.lower() not in _OWN_COLUMNS | {*PES_RECORDS.names, "chance", "area"}
        and heading.lower().removesuffix("_missing_code") not in personal
    ]


def _completed(source: str, condition: str = "true") -> str:
    """A list's records. A sex or age that is unknown is the partner's, or else a drawn record's."""
    return f"""
        with own as materialized (
            select one.id, one._file, one._row, one.household_id, one.person_id, one.department,
                one.segment_id, one.area, one.mover, coalesce(chance, 0) as chance,
                coalesce(one.sex, other.sex) as sex, coalesce(one.age, other.age) as age
            from (from given where list = '{source}' and {condition}) as one
            left join outcomes using (id)
            left join given as other on partner = other.id and chance > 0.5
        ),
        donors as materialized (
            select sex, age, row_number() over (order by id) - 1 as lot from own
            where sex is not null and age is not null
        )
        select own.* replace (
            coalesce(own.sex, donors.sex) as sex, coalesce(own.age, donors.age) as age)
        from own left join donors on lot = hash(id) % (select count(*) from donors)"""


def _copy(db: DuckDBPyConnection, path: Path, query: str) -> None:
    db.execute(f"copy ({query}) to {literal(path)} (format parquet, compression zstd)")
