"""`report.html`."""

import json
from pathlib import Path
from typing import Any

from census_weights.release.manifest import Manifest
from census_weights.release.reading import Row
from census_weights.report.attention import attention, discreet
from census_weights.report.facts import MAX_ROWS, MIN_HOUSEHOLDS, MIN_PERSONS, Audit, examine
from census_weights.report.figures import draw_figures
from census_weights.report.figures.estimates import ESTIMATORS, estimator_rows
from census_weights.report.lineage.listing import prose
from census_weights.report.names import domain_name, group_name, method, totals_met, without_folder
from census_weights.report.response import (
    coefficient_rows,
    contradictions,
    mark_rows,
    remedies,
    trait_findings,
    trait_rows,
)
from census_weights.report.survey import beyond_chance, coverage_rows, matching_rows
from census_weights.report.templating import templates
from census_weights.report.wording import ROW_COUNT_TEST, Wording, age_range
from census_weights.settings.calibration import SIZES_CONTROL
from census_weights.settings.capabilities import BENCHMARK_SOURCES, propensity_model
from census_weights.settings.flat import flatten
from census_weights.settings.schema import Settings


def render_report(
    release: Path, manifest: Manifest, say: Wording, audit: Audit | None = None
) -> tuple[str, bool]:
    """The page, and whether the release passed the checks that it is put through on the way."""
    audit = audit or examine(release, manifest)
    facts = audit.facts
    say = say.labelled(facts["column_labels"], facts["value_labels"])
    environment = templates(say)
    environment.globals.update(
        age_range=age_range, min_households=MIN_HOUSEHOLDS, max_rows=MAX_ROWS
    )
    environment.filters["without_folder"] = without_folder
    environment.filters["prose"] = prose
    environment.filters["discreet"] = lambda message: discreet(message, manifest)
    page = environment.get_template("report.html").render(
        facts=facts,
        manifest=manifest,
        settings=manifest.settings,
        model=propensity_model(manifest.settings["propensity"]["model"]),
        benchmarks=BENCHMARK_SOURCES[
            manifest.settings.get("benchmarks", {}).get("source", "table")
        ],
        coverage_rows=coverage_rows(facts, say),
        matching_rows=matching_rows(facts, say),
        setting_rows=_setting_rows(manifest.settings),
        audit=audit,
        attention=attention(audit, manifest, say),
        method=method(facts, manifest.settings, say),
        totals_met=totals_met(facts, say),
        survey_rows=[row | {"name": domain_name(row, say)} for row in facts["survey"]],
        figures=draw_figures(facts, manifest.settings, say),
        estimators=[e for e in ESTIMATORS if any(r["estimator"] == e for r in facts["estimators"])],
        estimator_rows=estimator_rows(facts),
        coefficients=coefficient_rows(facts, say),
        marks=mark_rows(facts, say),
        traits=trait_rows(facts, say),
        trait_findings=list(trait_findings(facts, say)),
        contradictions=list(contradictions(facts, say)),
        remedies=list(remedies(facts, manifest.settings, say)),
        control_groups=_control_groups(facts["control_groups"], manifest.settings, say),
        tests=_test_rows(facts["tests"], say),
        survey_misses=beyond_chance(
            facts["survey_comparisons"], "final", manifest.settings["variance"]["confidence"]
        ),
        min_persons=MIN_PERSONS,
    )
    return page, audit.is_verified


def _control_groups(totals: list[Row], settings: dict[str, Any], say: Wording) -> list[Row]:
    by = {name: control["by"] for name, control in settings.get("controls", {}).items()}
    by.setdefault(SIZES_CONTROL, ["department", "household_size"])
    return [
        row | {"group_label": group_name(row["group_label"], by[row["control"]], say)}
        for row in totals
    ]


def _test_rows(tests: list[Row], say: Wording) -> list[Row]:
    """Each test with its claim. The many that prove a model's grain make one row."""
    grains = [
        row
        for row in tests
        if row["status"] == "pass"
        and ("unique_key" in row["test"] or ROW_COUNT_TEST in row["test"])
    ]
    shown = [
        row | {"claim": say.claim(row["test"], row["description"])}
        for row in tests
        if row not in grains
    ]
    if grains:
        together = grains[0] | {
            "test": "unique_key, row_count",
            "claim": say("grains", n=len(grains)),
        }
        shown.insert(tests.index(grains[0]), together)
    return shown


def _setting_rows(settings: dict[str, Any]) -> list[dict[str, Any]]:
    """Every setting, but of the many that say how to read the inputs only those that were given."""
    defaults = flatten(Settings.model_validate({}).model_dump(mode="json"))
    found = []
    for name, value in flatten(settings).items():
        is_default = defaults.get(name) == value
        if not (is_default and name.startswith(("inputs.", "indicators."))):
            shown = _without_folders(value, name.endswith(".path"))
            text = shown if isinstance(shown, str) else json.dumps(shown, ensure_ascii=False)
            found.append({"name": name, "value": text, "is_default": is_default})
    return found


def _without_folders(value: Any, is_path: bool) -> Any:
    if isinstance(value, list):
        return [_without_folders(item, is_path) for item in value]
    if isinstance(value, dict):
        return {key: _without_folders(item, key == "path") for key, item in value.items()}
    return without_folder(value) if is_path else value
