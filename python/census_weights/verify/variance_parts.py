"""Derives the stored parts of the variance again, from the weights, the records and the settings.

The estimates are recomputed from these tables, so that check is worth no more than this one.
`variance_parts.sql` restates docs/reference/standard-errors.md.
"""

import re
from functools import partial
from importlib import resources

from duckdb import DuckDBPyConnection
from jinja2 import StrictUndefined, Template

from census_weights.common.sql import as_double, identifier, literal
from census_weights.release.manifest import Manifest
from census_weights.release.reading import has_table
from census_weights.settings.calibration import SIZES_CONTROL
from census_weights.settings.capabilities import propensity_model
from census_weights.verify.answers import answer_scores
from census_weights.verify.comparison import CV_BANDS, Rules
from census_weights.verify.findings import (
    NotRecomputable,
    concluded,
    has_column,
    has_estimated_benchmarks,
    number,
    setting,
    why_not_recomputable,
)
from census_weights.verify.tables import add_views
from census_weights.verify.weights import by_department, is_near

# The name of a stored table, the columns of its key, and a query for what its rows must be.
_HEADING = re.compile(r"^-- expected: (\w+) by (.+)$", re.MULTILINE)


def has_model_errors(manifest: Manifest) -> bool:
    return bool(_not_recomputed(manifest))


def _not_recomputed(manifest: Manifest) -> list[str]:
    name = setting(manifest, "propensity.model", None)
    found = [_taken_as_stored(name)] if name and not _fits_answers(manifest) else []
    if "total_sources" in manifest.row_counts:
        found.append("the errors of the totals, which take the survey. `total_sources`")
    return [part for part in found if part]


def _fits_answers(manifest: Manifest) -> bool:
    model = propensity_model(setting(manifest, "propensity.model"))
    return model.regresses_captures and bool(setting(manifest, "propensity.columns", []))


def _taken_as_stored(name: str) -> str | None:
    model = propensity_model(name)
    if model.takes_covariates:
        needed = "the survey" if model.input else "a new fit"
        return f"the covariance of the coefficients, which takes {needed}. `coefficient_sources`"
    if model.input == "omission_rates":
        return "the `se` of the omission rates, which is an input. `variance_sources`"
    return None


def model_errors(database: DuckDBPyConnection, manifest: Manifest) -> list[str]:
    """Says which part of the variance a release cannot vouch for."""
    raise NotRecomputable(
        *(
            f"Not recomputed: {part} is taken as stored. To check it, build again from the inputs "
            "and run `census-weights diff`."
            for part in _not_recomputed(manifest)
        )
    )


def variance_parts(database: DuckDBPyConnection, manifest: Manifest) -> list[str]:
    """Strata, households, loadings, sources and the values of the controls."""
    add_views(database)
    controls, unchecked = {}, []
    for name, control in setting(manifest, "controls", {}).items():
        subject = f"what each household adds to the control `{name}`"
        if why := why_not_recomputable(
            database, manifest, subject, control["unit"], control["sql"]
        ):
            unchecked.append(why)
        else:
            controls[name] = control
    cap = setting(manifest, "propensity.weight_cap")
    model = propensity_model(setting(manifest, "propensity.model"))
    links = setting(manifest, "propensity.missed_links", {}) if model.uses_web_links else {}
    fits_answers = _fits_answers(manifest)
    source = resources.files(__package__).joinpath("variance_parts.sql").read_text("utf-8")
    sql = Template(source, undefined=StrictUndefined).render(
        model=model,
        made=f"(1 - {number(links.get('rate', 0))})",
        links_se=number(links.get("se", 0)),
        fits_answers=fits_answers,
        is_estimated=has_estimated_benchmarks(manifest),
        adds_members=bool(setting(manifest, "calibration.missed_members", None)),
        sizes_control=SIZES_CONTROL,
        answer_scores=answer_scores(database) if fits_answers else None,
        moves_omitted=setting(manifest, "calibration.adjust", "all") == "omitted",
        lonely=setting(manifest, "variance.lonely_segment"),
        cap=number(float("inf") if cap is None else cap),
        is_at_weight_bound=by_department(
            manifest, "calibration.weight_bounds", partial(is_near, "weight", 1e-12)
        ),
        has_segments=any(item.get("input") == "segments" for item in manifest.inputs),
        tolerances={n: c["tolerance"] for n, c in setting(manifest, "controls", {}).items()},
        controls=controls,
        left_out=setting(manifest, "controls", {}).keys() - controls.keys(),
        rules=Rules.of(database, manifest),
        cv_bands=CV_BANDS,
        has_table=partial(has_table, database),
        has_column=partial(has_column, database),
        as_double=as_double,
        identifier=identifier,
        literal=literal,
        number=number,
    )
    preparation, *parts = _HEADING.split(sql)
    database.execute(preparation)
    faults = [
        fault
        for table, key, query in zip(parts[::3], parts[1::3], parts[2::3], strict=True)
        for fault in _differences(database, table, key, query)
    ]
    return concluded(faults, unchecked)


def _differences(database: DuckDBPyConnection, table: str, key: str, queries: str) -> list[str]:
    """Sentences, if the stored rows are not the expected. A row of zeros may be absent."""
    expected, _, stored = queries.partition("\n-- stored:\n")
    stored = stored or f"from {table}"
    keys, relation, present = key.split(", "), database.sql(expected), database.sql(stored).columns
    tests = " ".join(
        f"when {_differs(name, kind.id)} then '{name}'"
        for name, kind in zip(relation.columns, relation.types, strict=True)
        if name not in keys and name in present
    )
    wrong = database.sql(
        f"""select case {tests} end as name, count(*)
        from (select *, 0 as _zero from ({stored}\n)) as a
        full join (select *, 0 as _zero from ({expected}\n)) as b
            on {" and ".join(f"a.{name} is not distinct from b.{name}" for name in keys)}
        group by name having name is not null order by name"""
    ).fetchall()
    faults = [
        f"{table}: {count} row(s) are missing, added, or have a wrong `{name}`."
        for name, count in wrong
    ]
    # The check of one weight finds a repeated household.
    repeated = f"select 1 from ({stored}\n) group by {key} having count(*) > 1 limit 1"
    if key != "household_key" and database.sql(repeated).fetchall():
        faults.append(f"{table}: a row is repeated.")
    return faults


def _differs(column: str, kind: str) -> str:
    if kind != "double":
        return f"a.{column} is distinct from b.{column}"
    a, b = (f"if({side}._zero is null, 0, {side}.{column})" for side in "ab")
    # A build adds in units of 2^-36. A loading is one over a pool's size, and so is its error.
    floor = 1e-13 if column == "loading" else 1e-9
    return (
        f"not coalesce(abs({a} - {b}) <= 1e-7 * abs({b}) + {floor}, {a} is not distinct from {b})"
    )
