"""Verifies a release and runs the pages' queries on it."""

import json
import re
from dataclasses import dataclass
from importlib import resources
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection
from jinja2 import Template

from census_weights.common.paths import dbt_project_dir
from census_weights.common.sql import literal
from census_weights.release.manifest import Manifest
from census_weights.release.reading import Row, reading, rows
from census_weights.report.wording import AREAS
from census_weights.settings.benchmarks import Benchmarks
from census_weights.settings.capabilities import BENCHMARK_SOURCES, propensity_model
from census_weights.settings.propensity import Propensity
from census_weights.verify import Check, verify_release

MIN_HOUSEHOLDS = 5
MIN_PERSONS = 20
MAX_ROWS = 10_000
STATUSES = ("fail", "warn", "pass", "not_applicable")

Facts = dict[str, list[Row]]

_HEADING = re.compile(r"^-- query: (\w+)(?: needs ([\w.]+))?$", re.MULTILINE)


@dataclass(frozen=True)
class Audit:
    """What both pages know of a release."""

    checks: list[Check]
    facts: Facts

    @property
    def is_verified(self) -> bool:
        return all(check.status != "failed" for check in self.checks)

    @property
    def unchecked(self) -> list[Check]:
        return [check for check in self.checks if check.status == "skipped"]


def examine(release: Path, manifest: Manifest) -> Audit:
    checks = list(verify_release(release))
    with reading(release) as database:
        return Audit(checks, gather(database, manifest.settings))


def gather(database: DuckDBPyConnection, settings: dict[str, Any] | None = None) -> Facts:
    """The rows of each query in `queries.sql`; none where the release lacks what it needs."""
    database.execute(f"""
        create temporary macro min_households() as {MIN_HOUSEHOLDS};
        create temporary macro min_persons() as {MIN_PERSONS};
        create temporary macro max_rows() as {MAX_ROWS};
        create temporary macro is_small(unit, n) as
            n < if(unit = 'household', {MIN_HOUSEHOLDS}, {MIN_PERSONS});
        -- An index between 0 and 1 is marked as a proportion too, but it counts nobody.
        create temporary macro is_share(is_proportion, enumerated) as
            is_proportion and enumerated = round(enumerated);
        create temporary macro settings_json() as {literal(json.dumps(settings or {}))};
        create temporary macro test_applies(test) as {_applicability(settings or {})}
    """)
    columns = database.sql(
        "select table_name, column_name from duckdb_columns() "
        "where database_name = current_database()"
    ).fetchall()
    present = {None} | {table for table, _ in columns} | {".".join(pair) for pair in columns}
    mixed = _place_estimates(database, has_places="indicator_estimates.department" in present)
    text = (resources.files(__package__) / "queries.sql").read_text(encoding="utf-8")
    parts = _HEADING.split(text)
    answered: Facts = {}
    for name, needed, sql in zip(parts[1::3], parts[2::3], parts[3::3], strict=True):
        if name not in answered and needed in present:
            answered[name] = rows(database, sql)
    facts = {name: answered.get(name, []) for name in parts[1::3]}
    return facts | {
        "tests": _judged(facts["tests"]),
        "mixed_places": [{"domain": domain} for domain in mixed],
    }


def _place_estimates(database: DuckDBPyConnection, has_places: bool) -> list[str]:
    """Make the view `estimates_by_place`, in which a place is a department and a bare code.

    An older release adds up the places that share a code. Such domains are left out, and returned.
    """
    if has_places:
        database.execute("""
            create temporary view estimates_by_place as
            select * replace (case
                when bool_and(starts_with(domain_value, department || '/'))
                    over (partition by domain) then domain_value[length(department) + 2:]
                else domain_value
            end as domain_value)
            from indicator_estimates""")
        return []
    domains = database.sql("select distinct domain from indicator_estimates order by 1").fetchall()
    mixed = [
        domain
        for (domain,) in domains
        if domain.lower() in AREAS
        and database.sql(f"""
            select 1 from weighted_households where {domain} is not null
            group by {domain} having min(department) != max(department) limit 1""").fetchall()
    ]
    database.execute(f"""
        create temporary view estimates_by_place as
        select *, null::varchar as department from indicator_estimates
        where not list_contains([{", ".join(map(literal, mixed))}]::varchar[], domain)""")
    return mixed


def _applicability(settings: dict[str, Any]) -> str:
    """The SQL of the dbt macro `test_applies`, for a release that does not record its answers."""
    text = (dbt_project_dir() / "macros" / "applicability.sql").read_text(encoding="utf-8")
    macros: Any = Template(text).module
    methods = {
        "propensity": propensity_model(
            settings.get("propensity", {}).get("model", Propensity().model)
        ),
        "benchmarks": BENCHMARK_SOURCES[
            settings.get("benchmarks", {}).get("source", Benchmarks().source)
        ],
    }
    columns = [
        f"{prefix}_{name} := {value if isinstance(value, bool) else literal(value or '')}"
        for prefix, method in methods.items()
        for name, value in method
    ]
    row = f"(struct_pack(settings_json := settings_json(), {', '.join(columns)}))"
    return str(macros.test_applies("test", row, "input_files", "household_weights"))


def _judged(tests: list[Row]) -> list[Row]:
    """The worst first. A test that had nothing to check has not passed anything."""
    for test in tests:
        if test["status"] == "pass" and not test["is_applicable"]:
            test["status"] = "not_applicable"
    rank = {status: place for place, status in enumerate(STATUSES)}
    return sorted(tests, key=lambda row: (rank.get(row["status"], 0), row["severity"], row["test"]))
