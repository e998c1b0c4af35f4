"""Makes the table `records`: every list's persons, with their fields in one spelling.

`id` follows the order of the keys, so nothing that is made of it depends on the order of a file.
"""

from collections.abc import Callable, Mapping

import pyarrow as pa
from duckdb import DuckDBPyConnection

from census_weights.common.errors import CensusError
from census_weights.inputs.context import SCHEMA
from census_weights.inputs.readings import ReadInput
from census_weights.matching.dates import month_of, read_dates
from census_weights.matching.reading import FIELDS

LARGEST_HOUSEHOLD = 30
"""The residents of a larger one are compared as if they lived alone."""
_PARTICLES = "de|del|la|las|los|y|e|da|das|do|dos|di|du|le|van|von|der|den|bin|binti|al|el"
_NO_ANSWER = (
    "unknown|unk|not? ?(known|stated|given|name|available|applicable)|missing|none|null|n ?a|n ?n|"
    "no ?(sabe|informa|declara|responde|tiene)|ns ?nc|s ?[dn]|sin (nombre|apellido|dato)s?|"
    "sem nome|desconocid[oa]|desconhecid[oa]|ignorad[oa]|inconnue?|unbekannt|ukendt|onbekend|"
    "refused|anonymous|anonim[oa]|(baby|bebe|child|person|persona|resident|occupant) ?[0-9]*|"
    "recien nacid[oa]|x+|0+|9+|unknown unknown"
)
_MACROS = rf"""
create macro words(text) as trim(regexp_replace(
    replace(replace(replace(replace(
        translate(lower(strip_accents(text)), 'øđłıð''’', 'odlid'), 'æ', 'ae'), 'œ', 'oe'),
        'ß', 'ss'), 'þ', 'th'),
    '[^\pL\pN\pM]+', ' ', 'g'));
create macro answered(text) as case when not regexp_full_match(text, '|{_NO_ANSWER}') then text end;
create macro without_particles(text) as coalesce(nullif(array_to_string(
    [word for word in string_split(text, ' ') if not regexp_full_match(word, '{_PARTICLES}')], ' '
), ''), text);
-- A code without its case, accents or leading zeros.
create macro loose(code) as lower(strip_accents(
    regexp_replace(regexp_replace(code, '[.]0+$', ''), '(^|-)0+([0-9])', '\1\2', 'g')));
create macro number_within(text, low, high) as
    case when try_cast(text as double) between low and high
        then try_cast(text as double)::integer end;
create macro figures(text) as answered(ltrim(
    regexp_replace(regexp_replace(lower(text), '[.]0$', ''), '[^a-z0-9]', '', 'g'), '0'));
"""


def make_records(
    db: DuckDBPyConnection, inputs: Mapping[str, ReadInput], warn: Callable[[str], None]
) -> None:
    """Also leaves `given`, which has the fields as they were written."""
    db.execute(_MACROS)
    _gather(db, inputs)
    _spell(db)
    _read_dates(db, {"census": inputs["persons"], **inputs}, warn)
    db.execute(f"""
        create table records as
        with spelled as (
            select
                id, list, given.department, area, sex, age, mover,
                -- A list without households is taken to have one at each address.
                case
                    when household_id is not null then hash(list, household_id)
                    when addresses.text is not null then hash(list, area, addresses.text)
                end as household,
                -- Whatever is both names of many persons is a word for no name.
                if(is_placeholder is null, firsts.name, null) as given,
                if(is_placeholder is null, lasts.name, null) as surname,
                coalesce(dates.year, number_within(birth_year, 1600, 2200),
                    number_within(birth_year, 0, 99)) % 100 as year,
                nullif(coalesce(dates.month, months.month), 0) as month,
                nullif(coalesce(dates.day, number_within(birth_day, 1, 31)), 0) as day,
                addresses.text as address,
                right(figures(phone), 8) as phone,
                figures(id_number) as id_number
            from given
            left join names as firsts on given_name = firsts.written
            left join names as lasts on given.surname = lasts.written
            left join placeholders on firsts.name = placeholders.name and firsts.name = lasts.name
            left join addresses on given.address = addresses.written
            left join dates using (list, birth_date)
            left join months using (birth_month)
        ),
        -- Where the day is not known, many are given the first of January.
        defaults as (
            select list, month, day, true as is_default from spelled
            where month is not null and day is not null
            group by list, month, day
            qualify count(*) > greatest(0.02 * sum(count(*)) over (partition by list), 30)
        ),
        homes as (
            select household, min(id) as home, count(*)::integer as size from spelled
            where household is not null
            group by household having size <= {LARGEST_HOUSEHOLD}
        )
        select
            spelled.* exclude (household) replace (
                if(is_default or month > 31, null, month)::integer as month,
                if(is_default or day > 31, null, day)::integer as day
            ),
            coalesce(home, id) as home,
            coalesce(size, 1) as size
        from spelled
        left join defaults using (list, month, day)
        left join homes using (household)
        order by id""")


def _gather(db: DuckDBPyConnection, inputs: Mapping[str, ReadInput]) -> None:
    of_households = set(db.table(f"{SCHEMA}.households").columns)
    fields = [
        f"coalesce(p.{name}, h.{name}) as {name}" if name in of_households else f"p.{name}"
        for name in FIELDS
    ]
    common = "_file, _row, household_id, person_id, department, segment_id, sex, age"
    lists = [
        f"""select 'census' as list, p._file, p._row, household_id, p.person_id, h.department,
            h.segment_id, p.sex, p.age, null::varchar as mover, {", ".join(fields)}
        from {SCHEMA}.persons as p
        inner join (
            select distinct on (household_id) * from {SCHEMA}.households
        ) as h using (household_id)
        where p.source is distinct from 'administrative'"""
    ]
    for name, mover in (("survey", "mover"), ("register", "null")):
        if name in inputs:
            lists.append(
                f"select '{name}', {common}, {mover}, {', '.join(FIELDS)} from {SCHEMA}.{name}"
            )
    db.execute(f"create table listed as {' union all '.join(lists)}")
    if db.sql("from listed where person_id is null limit 1").fetchall():
        db.execute(f"""
            create or replace table listed as
            select * replace (coalesce(person_id, '#' || row_number() over (
                partition by list, household_id order by age desc, sex, {", ".join(FIELDS)}
            )) as person_id) from listed""")
    db.execute("""
        create table places as
        select department, segment_id, loose(department) as department_code,
            case when segment_id is not null then
                dense_rank() over (order by loose(department), loose(segment_id))::integer
            end as area,
            bool_or(list = 'census') as is_counted
        from listed group by department, segment_id;

        create table given as
        select
            (row_number() over (order by list, household_id, person_id) - 1)::integer as id,
            listed.* replace (coalesce(spelled.department, listed.department) as department),
            area
        from listed
        inner join places on listed.department is not distinct from places.department
            and listed.segment_id is not distinct from places.segment_id
        left join (
            select department_code, min(department) as department from places where is_counted
            group by department_code having count(distinct department) = 1
        ) as spelled using (department_code)
        order by id;
        drop table listed""")
    if not db.sql("from given where list = 'census' limit 1").fetchall():
        raise CensusError(
            f"{inputs['persons'].reading.file}: no person belongs to a household. Run "
            "`census-weights check DIR`, and mend what it finds."
        )


def _spell(db: DuckDBPyConnection) -> None:
    """Each distinct name and address is looked at once."""
    db.execute("""
        create table names as
        select written, without_particles(answered(words(written))) as name
        from (select given_name as written from given union select surname from given)
        where written is not null;

        create table addresses as
        select written, answered(words(written)) as text
        from (select distinct address as written from given) where written is not null;

        create table placeholders as
        select name, true as is_placeholder from given inner join names on given_name = written
        where given_name = surname
        group by name having count(*) > greatest(0.002 * (select count(*) from given), 20)""")


def _read_dates(
    db: DuckDBPyConnection, inputs: Mapping[str, ReadInput], warn: Callable[[str], None]
) -> None:
    """No message quotes one."""
    rows = []
    written = db.sql("""
        select list, list(birth_date), list(persons)
        from (select list, birth_date, count(*) as persons from given group by all)
        where birth_date is not null group by list order by list""")
    for name, texts, persons in written.fetchall():
        found = read_dates(texts)
        rows += [(name, text, *parts) for text, parts in found.items()]
        if unread := sum(n for text, n in zip(texts, persons, strict=True) if text not in found):
            reading = inputs[name].reading
            message = (
                f"{reading.file}: `birth_date` cannot be read in {unread:,} of {sum(persons):,} "
                f"rows. Write dates as 1990-12-31, or list codes for no answer in "
                f"{reading.setting('missing')}."
            )
            if 2 * unread > sum(persons):
                raise CensusError(message)
            warn(message)
    types = dict.fromkeys(["list", "birth_date"], pa.string())
    types |= dict.fromkeys(["year", "month", "day"], pa.int32())
    dates = pa.Table.from_pylist(
        [dict(zip(types, row, strict=True)) for row in rows], pa.schema(types)
    )
    db.from_arrow(dates).select(
        "* replace (case when year < 100 or year between 1600 and 2200 then year end as year)"
    ).create("dates")
    months = [
        text for (text,) in db.sql("select distinct birth_month from given").fetchall() if text
    ]
    columns = pa.array(months, pa.string()), pa.array(map(month_of, months), pa.int32())
    db.from_arrow(pa.table(columns, ["birth_month", "month"])).create("months")
