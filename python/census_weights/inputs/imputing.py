"""Gives persons of unknown sex or age a value drawn from those whose value is known."""

from census_weights.inputs.catalogue import MAX_AGE
from census_weights.inputs.context import SCHEMA, Reading

_QUANTILES = 1000
_IS_UNKNOWN = "(_given_sex is null or _given_age is null)"


def with_imputed(reading: Reading, persons: str) -> str:
    """The query `persons`, with sex drawn given age and then age given sex, for the whole country.

    A draw depends on the person's keys alone, so the order of the rows changes no weight.
    """
    db = reading.db
    unknown = db.sql(f"select count(*) from ({persons}) where {_IS_UNKNOWN}").fetchall()[0][0]
    known = db.sql(
        f"select sex, age, count(*) from ({persons}) where sex is not null and age is not null "
        "group by all order by all"
    ).fetchall()
    flags = "_given_sex is null as sex_is_imputed, _given_age is null as age_is_imputed"
    if not (unknown and known):
        return f"select *, {flags} from ({persons})"
    reading.warn(
        f"{unknown:,} persons of unknown age or sex were given one at random, in proportion to "
        "the known ones. `age_is_imputed` and `sex_is_imputed` mark them."
    )
    overall = _female_share(known)
    shares = [
        _female_share([row for row in known if row[1] == age] or known)
        for age in range(MAX_AGE + 1)
    ]
    ages = {
        sex: _quantile_ages([row for row in known if row[0] == sex] or known)
        for sex in ("male", "female")
    }
    keys = "household_id, person_id, source, department, sex, age"
    seed = f"concat_ws('|', {keys}, row_number() over (partition by {keys} order by _file, _row))"
    sex = (
        f"case when md5_number_lower('sex' || _seed) % {_QUANTILES} < "
        f"{_QUANTILES} * coalesce({shares}[age + 1], {overall}) then 'female' else 'male' end"
    )
    age = (
        f"(case when sex = 'female' then {ages['female']} else {ages['male']} end)"
        f"[1 + (md5_number_lower('age' || _seed) % {_QUANTILES})::integer]"
    )
    db.execute(f"""
        create table {SCHEMA}.imputed_persons as
        select * exclude (_seed) replace (if(_given_age is null, {age}, age) as age), {flags}
        from (
            select * replace (if(_given_sex is null, {sex}, sex) as sex)
            from (select *, {seed} as _seed from ({persons}) where {_IS_UNKNOWN})
        )""")
    return (
        f"select *, {flags} from ({persons}) where not {_IS_UNKNOWN} "
        f"union all from {SCHEMA}.imputed_persons"
    )


def _female_share(cells: list[tuple[str, int, int]]) -> float:
    return round(sum(n for sex, _, n in cells if sex == "female") / sum(n for *_, n in cells), 6)


def _quantile_ages(cells: list[tuple[str, int, int]]) -> list[int]:
    total, passed = sum(n for *_, n in cells), 0
    ages: list[int] = []
    for _, age, persons in cells:
        passed += persons
        ages += [age] * (round(_QUANTILES * passed / total) - len(ages))
    return ages
