"""What must hold of a release's rows, whatever its checksums say.

These restate the blocking dbt tests on purpose: they read the published tables alone, and share
no code with the build that they check. Each returns its findings as sentences.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

from duckdb import DuckDBPyConnection

from census_weights.common.errors import CensusError
from census_weights.common.sql import literal
from census_weights.release.manifest import Manifest
from census_weights.release.reading import rows
from census_weights.settings.capabilities import propensity_model
from census_weights.verify.findings import SHOWN, has_estimated_benchmarks, listed, number, setting

_BENCHMARKS = """
with ages as (
    select * exclude (sex), cells.sex as cell_sex, sexes.sex,
        unnest(generate_series(age_from, coalesce(age_to, 150))) as age
    from calibration_cells as cells
    join (values ('female'), ('male')) as sexes (sex) on cells.sex::varchar in (sexes.sex, 'all')
),
sides as (
    select department, sex::varchar as sex, age, 0 as benchmark, sum(integer_weight) as whole,
        if(count(weight) = count(*), fsum(weight), 'nan') as weighted
    from weighted_persons
    group by all
    union all by name
    select department, sex, age_from as age, population as benchmark, 0 as whole, 0 as weighted
    from population_benchmarks
),
labelled as (
    select sides.*, ages.rounded, coalesce(
        concat(cell_sex, ' aged ') || ages.age_from || coalesce('-' || ages.age_to, '+'),
        'ages in no cell') as cell
    from sides left join ages using (department, sex, age)
),
totals as (
    select concat_ws(', ', coalesce('Department ' || department, 'The country'), cell) as place,
        cell is not null as is_cell, fsum(weighted) as weighted, fsum(benchmark) as benchmark,
        sum(whole) as whole, any_value(rounded) as rounded
    from labelled
    group by rollup (department, cell)
)
select concat(place, ': the weights sum to ', weighted, ' against a benchmark of ', benchmark, '.')
from totals
where not coalesce(
    isfinite(weighted - benchmark)
    and abs(weighted - benchmark) <= 1e-9 * greatest(benchmark, 1), false)
union all
select concat(place, ': the integer weights sum to ', whole, ', not the recorded ', rounded, '.')
from totals
where is_cell and whole is distinct from rounded
"""

_COVERAGE = """
select concat('coverage_estimates, ', domain, ' ', domain_value, ': the population is ',
    own.population, ', and the benchmarks sum to ', sum(given.population), '.')
from coverage_estimates as own
left join population_benchmarks as given
    on given.department = coalesce(own.department, given.department)
    and given.sex = coalesce(own.sex, given.sex)
    and given.age_from between coalesce(own.age_from, 0) and coalesce(own.age_to, 150)
where domain in ('all', 'department', 'sex/age_group')
group by domain, domain_value, own.population
having not coalesce(abs(sum(given.population) - own.population) <= 1e-9 * own.population, false)
"""

_DESIGN = ("household_id", "department", "segment_id", "household_size", "stratum")
_COPIES = {
    "weighted_households": ("1", (*_DESIGN, "weight", "integer_weight")),
    "weighted_persons": ("household_size", (*_DESIGN, "weight", "integer_weight")),
    "variance_households": ("1", ("stratum", "weight")),
}


def benchmarks(database: DuckDBPyConnection, manifest: Manifest) -> list[str]:
    """Person rows give every cell, department and the country to 1e-9 relative.

    Persons whose age or sex was imputed count where they were calibrated: their rows hold the
    imputed values.
    """
    query = _BENCHMARKS + f"union all {_COVERAGE}" * has_estimated_benchmarks(manifest)
    return listed(sorted(message for (message,) in database.sql(query).fetchall()))


def one_weight(database: DuckDBPyConnection, manifest: Manifest) -> list[str]:
    """Every table holds each household, or each of its members, once and with the same weight."""
    faults = _households(
        database,
        "appear more than once in household_weights",
        "select household_id from household_weights group by all having count(*) > 1",
    )
    for table, (expected_rows, columns) in _COPIES.items():
        differs = " or ".join(f"copied.{name} is distinct from own.{name}" for name in columns)
        faults += _households(
            database,
            f"are missing, repeated or differently weighted in {table}",
            f"""
            select coalesce(own.household_id, 'key ' || household_key) as household_id
            from (select *, {expected_rows} as n from household_weights) as own
            full join (
                select household_key, {", ".join(columns)}, count(*) as n from {table} group by all
            ) as copied using (household_key)
            where copied.n is distinct from own.n or {differs}
            """,
        )
    return faults


def bounds(database: DuckDBPyConnection, manifest: Manifest) -> list[str]:
    """Each weight is the product of its factors, and all lie within the manifest's bounds."""
    model = propensity_model(setting(manifest, "propensity.model"))
    # A survey's erroneous enumerations can outweigh its omissions.
    least = 0 if model.allows_erroneous else 1
    cap = setting(manifest, "propensity.weight_cap") if model.obeys_cap else None
    rules = {
        "a weight that is not positive and finite": "weight > 0 and isfinite(weight)",
        "a weight that is not the product of its factors": _within(
            "nonresponse_weight * locality_factor * g_factor / weight", (1, 1)
        ),
        "an integer weight that is neither the floor nor the ceiling of the weight": (
            "integer_weight in (floor(weight), ceil(weight))"
        ),
        f"a non-response weight below {least} or above propensity.weight_cap": _within(
            "nonresponse_weight", (least, cap)
        ),
    }
    for column, key, exempt in (
        ("weight", "calibration.weight_bounds", "is_certainty"),
        ("g_factor", "calibration.g_bounds", "is_certainty"),
        ("locality_factor", "locality.factor_bounds", "locality_factor = 1"),
    ):
        holds = by_department(manifest, key, partial(_within, column))
        rules[f"a {column} outside {key}"] = f"{exempt} or {holds}"
    rules["the mark `at_bound` without being at one"] = _at_a_bound(manifest)
    broken = "select household_id from household_weights where not coalesce({}, false)"
    return [
        finding
        for fault, rule in rules.items()
        for finding in _households(database, f"have {fault}", broken.format(rule))
    ]


def certainty_units(database: DuckDBPyConnection, manifest: Manifest) -> list[str]:
    """Certainty units, told again from the households' own columns, have a weight of exactly 1."""
    given = database.table("weighted_households").columns
    signs = ["own.is_certainty"]
    if "is_certainty" in given:
        signs.append("records.is_certainty")
    if "dwelling_type" in given:
        least = number(setting(manifest, "certainty_min_residents"))
        signs.append("dwelling_type = 'homeless'")
        signs.append(f"dwelling_type = 'collective' and own.household_size >= {least}")
    return _households(
        database,
        "are certainty units without that mark or without a weight of exactly 1",
        f"""
        select own.household_id
        from household_weights as own left join weighted_households as records using (household_key)
        where ({" or ".join(signs)})
            and not coalesce(own.is_certainty and own.weight = 1 and own.integer_weight = 1, false)
        """,
    )


def by_department(manifest: Manifest, key: str, rule: Callable[[Any], str]) -> str:
    """The SQL that `rule` makes of a setting, as it stands for each row's `department`."""
    section, name = key.split(".")
    exceptions = "".join(
        f"when department = {literal(department)} then {rule(own[name])} "
        for department, own in (setting(manifest, section).get("by_department") or {}).items()
        if name in own
    )
    usual = rule(setting(manifest, key))
    return f"case {exceptions}else {usual} end" if exceptions else f"({usual})"


def is_near(column: str, tolerance: float, pair: Any) -> str:
    """Whether the column is on either of two bounds."""
    ends = [end for end in pair or () if end is not None]
    return " or ".join(["false", *(f"abs({column} - {number(end)}) < {tolerance}" for end in ends)])


def _at_a_bound(manifest: Manifest) -> str:
    """The mark takes a household out of the regression that the standard errors rest on."""
    ends = [
        by_department(manifest, f"calibration.{name}_bounds", partial(is_near, column, 1e-9))
        for column, name in (("g_factor", "g"), ("weight", "weight"))
    ]
    return " or ".join(["at_bound is null", *ends])


def _households(database: DuckDBPyConnection, fault: str, query: str) -> list[str]:
    tally = f"select count(*) as n, min(household_id, {SHOWN}) as first from ({query})"
    found = rows(database, tally)[0]
    names = ", ".join(found["first"] or []) + (", ..." if found["n"] > SHOWN else "")
    return [f"{found['n']} household(s) {fault}: {names}."] if found["n"] else []


def _within(value: str, pair: Any) -> str:
    if pair is not None and not (isinstance(pair, list | tuple) and len(pair) == 2):
        raise CensusError(f"the manifest's settings have {pair!r} in place of two bounds")
    lower, upper = pair or (None, None)
    tests = [f"isfinite({value})"]
    if lower is not None:
        tests.append(f"{value} >= {number(lower)} * (1 - 1e-12)")
    if upper is not None:
        tests.append(f"{value} <= {number(upper)} * (1 + 1e-12)")
    return " and ".join(tests)
