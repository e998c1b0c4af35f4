"""Gives persons of unknown sex or age a value drawn from those whose value is known."""

from census_weights.inputs.catalogue import MAX_AGE
from census_weights.inputs.context import SCHEMA, Reading

Counts = list[tuple[str, int, int]]
"""Persons by sex and age."""

_QUANTILES = 1000
_IS_UNKNOWN = "(_given_sex is null or _given_age is null)"
_FLAGS = "_given_sex is null as sex_is_imputed, _given_age is null as age_is_imputed"


def known_counts(reading: Reading, persons: str) -> Counts:
    """The persons of each known sex and age. If there are any, it announces how many are not."""
    cells = reading.db.sql(
        f"select sex, age, count(*), count(*) filter {_IS_UNKNOWN} from ({persons}) "
        "group by all order by all"
    ).fetchall()
    known = [(sex, age, count) for sex, age, count, _ in cells if None not in (sex, age)]
    unknown = sum(cell[3] for cell in cells)
    if unknown and known:
        reading.warn(
            f"{unknown:,} persons of unknown age or sex were given one at random, in proportion to "
            "the known ones. `age_is_imputed` and `sex_is_imputed` mark them. If the values are "
            "known, fill them in or map their `codes`."
        )
    return known


def with_imputed(reading: Reading, persons: str, known: Counts) -> str:
    """The query `persons`, with every unknown sex and age drawn."""
    reading.db.execute(f"create table {SCHEMA}.imputed_persons as {drawn(persons, known)}")
    return completed(persons, f"from {SCHEMA}.imputed_persons")


def completed(persons: str, imputed: str) -> str:
    """The persons of known sex and age, and then the `imputed` ones."""
    known = f"select *, {_FLAGS} from ({persons}) where not {_IS_UNKNOWN}"
    return f"{known} union all by name ({imputed})"


def nobody(persons: str) -> str:
    """No rows, with the columns of `drawn`."""
    return f"select *, {_FLAGS} from ({persons}) where false"


def drawn(persons: str, known: Counts) -> str:
    """The persons of unknown sex or age, with sex drawn given age and then age given sex.

    A draw depends on the person's keys alone, so the order of the rows changes no weight.
    """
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
    return f"""
        select * exclude (_seed) replace (if(_given_age is null, {age}, age) as age), {_FLAGS}
        from (
            select * replace (if(_given_sex is null, {sex}, sex) as sex)
            from (select *, {seed} as _seed from ({persons}) where {_IS_UNKNOWN})
        )"""


def _female_share(cells: Counts) -> float:
    return round(sum(n for sex, _, n in cells if sex == "female") / sum(n for *_, n in cells), 6)


def _quantile_ages(cells: Counts) -> list[int]:
    total, passed = sum(n for *_, n in cells), 0
    ages: list[int] = []
    for _, age, persons in cells:
        passed += persons
        ages += [age] * (round(_QUANTILES * passed / total) - len(ages))
    return ages
