"""Recomputes `indicator_estimates` and `indicator_impact` from the weighted tables."""

from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyConnection

from census_weights.release.manifest import Manifest
from census_weights.verify.comparison import Rules, differences
from census_weights.verify.estimation import Domain, Estimation, Question
from census_weights.verify.findings import concluded, found_by, setting, why_not_recomputable
from census_weights.verify.tables import add_views

AREAS = ("section_id", "segment_id", "locality_id")

_PLACE = """concat(indicator, ', ', statistic, ', ',
    if(domain = 'all', 'the country', concat(domain, ' ', coalesce(domain_value, 'null'))))"""

# A place is written with its department if any code of its column is in two departments.
_PAIRS = f"""
with repeating as (
    select distinct domain from _own where department is not null
    group by domain, code having min(department) != max(department)
),
owned as (
    select indicator, statistic, domain, department, _own as own,
        if(domain in (from repeating), department || '/' || code, code) as domain_value
    from _own
),
published as (
    select indicator, statistic, domain, {{department}} as department, domain_value, given
    from _published as given
),
joined as (
    select given, own, coalesce(published.indicator, owned.indicator) as indicator,
        coalesce(published.statistic, owned.statistic) as statistic,
        coalesce(published.domain, owned.domain) as domain,
        coalesce(published.domain_value, owned.domain_value) as domain_value
    from published full join owned
        on published.indicator = owned.indicator and published.statistic = owned.statistic
        and published.domain = owned.domain
        and published.department is not distinct from owned.department
        and published.domain_value is not distinct from owned.domain_value
)
select {_PLACE} as place, given, own from joined
"""

_LISTING = f"""
select {_PLACE} || ' is published twice.' as fault
from indicator_estimates
group by indicator, statistic, domain, domain_value, {{department}} having count(*) > 1
union
select concat('The indicator `', indicator, '` is not described as the manifest describes it.')
from (
    select indicator, unit, label from indicator_estimates
    union select indicator, unit, label from indicator_impact
    except select indicator, unit, label from _indicators)
"""

_IMPACT = """
with owned as (
    select indicator, enumerated, records, weighted_records, size, estimate as total
    from _own where domain = 'all' and statistic = 'total'
)
select concat('indicator_impact and the rows disagree on ', indicator, '.') as fault
from owned left join indicator_impact using (indicator)
where records > 0 and not coalesce(
    abs(weighted_count - total) + abs(enumerated_count - enumerated)
    + abs(weighted_share * weighted_records - total) + abs(enumerated_share * records - enumerated)
    + abs(difference - (total - enumerated)) <= 1e-8 * size, false)
"""


def estimates(database: DuckDBPyConnection, manifest: Manifest) -> list[str]:
    """Every published estimate, with its records, errors, interval, cv and quality."""
    indicators: dict[str, Any] = setting(manifest, "indicators")
    reasons = {
        name: why_not_recomputable(
            database, manifest, f"the indicator `{name}`", indicator["unit"], indicator["sql"]
        )
        for name, indicator in indicators.items()
    }
    described = [
        (name, own["unit"], own.get("label") or name, bool(reasons[name]))
        for name, own in indicators.items()
    ]
    schema = pa.schema(
        dict.fromkeys(("indicator", "unit", "label"), pa.string()) | {"out": pa.bool_()}
    )
    database.register(
        "_indicators",
        pa.Table.from_pylist([dict(zip(schema.names, r, strict=True)) for r in described], schema),
    )
    rules = Rules.of(database, manifest)
    department = "department" if rules.has_places else "null::varchar"
    faults = found_by(database, _LISTING.format(department=department))
    recomputable = {name: own for name, own in indicators.items() if not reasons[name]}
    if recomputable:
        _recompute(database, rules, recomputable, setting(manifest, "domains"))
        database.execute(
            "create temporary view _published as "
            "from indicator_estimates anti join (from _indicators where out) using (indicator)"
        )
        columns = database.table("indicator_estimates").columns
        faults += differences(database, rules, _PAIRS.format(department=department), columns)
        faults += found_by(database, _IMPACT)
        database.execute("drop table _own")
    return concluded(faults, [reason for reason in reasons.values() if reason])


def _recompute(
    database: DuckDBPyConnection, rules: Rules, indicators: dict[str, Any], domains: list[str]
) -> None:
    add_views(database)
    estimation = Estimation(database, "_own", rules.centres_lonely)
    for unit in ("person", "household"):
        if own := {name: i["sql"] for name, i in indicators.items() if i["unit"] == unit}:
            present = {name.lower() for name in database.table(f"weighted_{unit}s").columns}
            named = [
                Domain(name, rules.has_places and name.lower() in AREAS)
                for name in domains
                if name.lower() in present
            ]
            estimation.ask(Question(unit, own, [Domain("all"), *named]))
    estimation.answer()
