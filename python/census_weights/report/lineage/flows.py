"""What went into each stage, what it changed and what came out, in the census's own numbers."""

from collections import Counter
from dataclasses import dataclass

from census_weights.release.manifest import Manifest
from census_weights.report.facts import Facts
from census_weights.report.wording import Wording
from census_weights.settings.capabilities import BENCHMARK_SOURCES

Counts = dict[str, float]


@dataclass(frozen=True)
class Flow:
    """Each part lists figures with what they count. A figure of 0 is left out."""

    taken: list[tuple[str, str]]
    changed: list[tuple[str, str]]
    given: list[tuple[str, str]]


def flows(facts: Facts, manifest: Manifest, say: Wording) -> dict[str, Flow]:
    """By stage. The numbers come from the release's tables, so any release has them."""

    def worded(counts: Counts) -> list[tuple[str, str]]:
        return [
            (say.number(count), say.counted(f"lineage.counts.{name}", round(count)))
            for name, count in counts.items()
            if round(count) > 0
        ]

    stages = _weighting(facts, manifest) | _results(facts, manifest)
    return {name: Flow(*map(worded, parts)) for name, parts in stages.items()}


def _weighting(facts: Facts, manifest: Manifest) -> dict[str, tuple[Counts, Counts, Counts]]:
    country, households, segments = (facts[n][0] for n in ("country", "households", "segments"))
    read: Counter[str] = Counter()
    for item in manifest.inputs:
        read[item["input"]] += item.get("rows") or 0
    source = manifest.settings.get("benchmarks", {}).get("source", "table")
    administrative = _sum(facts, "administrative", "persons")
    benchmarks = manifest.row_counts["population_benchmarks"]
    further = sum(row["totals"] for row in facts["controls"] if row["control"] != "benchmarks")
    private = sum(r["weighted"] for r in facts["dwellings"] if r["dwelling_type"] == "private")
    surveyed = next(iter(facts["coverage"]), {})
    matched = {(row["source"], row["figure"]): row["value"] for row in facts["matching"]}
    gap = country["population"] - country["enumerated"]
    return {
        "matching": (
            {"to_match": sum(n for key, n in matched.items() if key[1] == "records")},
            {
                "repeated": matched.get(("census", "linked"), 0),
                "pending": sum(n for key, n in matched.items() if key[1] == "pending"),
            },
            {"links": sum(matched.get((name, "linked"), 0) for name in ("survey", "register"))},
        ),
        "staging": (
            {"person_rows": read["persons"], "files": len({i["path"] for i in manifest.inputs})},
            {
                "administrative": administrative,
                "left_out": read["persons"] - country["enumerated"] - administrative,
                "imputed": _sum(facts, "imputed", "persons"),
            },
            {"persons": country["enumerated"], "households": households["households"]},
        ),
        "coverage": (
            {"surveyed": read["pes_persons"], "checked": read["pes_person_enumerations"]},
            {"omitted": surveyed.get("omitted", 0), "erroneous": surveyed.get("erroneous", 0)},
            {"population": surveyed.get("population", 0)},
        ),
        "benchmarks": (
            {f"from_{source}": sum(read[name] for name in BENCHMARK_SOURCES[source].inputs)},
            {"above_count": gap, "below_count": -gap},
            {"population": country["population"], "benchmarks": benchmarks},
        ),
        "propensity": (
            {
                "households": households["households"],
                "certainty": households["certainty"],
                "segments": segments["segments"],
            },
            {
                "pooled": segments["pooled"],
                "capped": segments["capped"],
                "localities": _sum(facts, "locality_tally", "localities"),
            },
            {"weighted_persons": country["adjusted"]},
        ),
        "controls": (
            {"benchmarks": benchmarks, "further_totals": further},
            {"merged": country["merged_cells"]},
            {"totals": country["cells"] + further},
        ),
        "calibration": (
            {"weighted_persons": country["adjusted"], "totals": country["cells"] + further},
            {
                "added": country["population"] - country["adjusted"],
                "removed": country["adjusted"] - country["population"],
                "under_one": households["under_one"],
                "at_bound": households["at_lower"] + households["at_upper"],
            },
            {
                "weighted_persons": country["population"],
                "weighted_households": private,
                "other_dwellings": households["weighted"] - private,
            },
        ),
    }


def _results(facts: Facts, manifest: Manifest) -> dict[str, tuple[Counts, Counts, Counts]]:
    rows = Counter(manifest.row_counts)
    weights: Counts = {"weights": rows["household_weights"]}
    labels: Counts = {"column_labels": rows["column_labels"], "value_labels": rows["value_labels"]}
    statuses = Counter(test["status"] for test in facts["tests"])
    return {
        "variance": (
            weights,
            {"lonely": _sum(facts, "strata", "lonely")},
            {"strata": _sum(facts, "strata", "strata")},
        ),
        "estimation": (
            {"persons": rows["weighted_persons"], "indicators": rows["indicator_impact"]},
            {"withheld": _sum(facts, "domains", "do_not_publish")},
            {"estimates": _sum(facts, "domains", "estimates")},
        ),
        "diagnosis": (
            weights | {"survey_domains": _sum(facts, "survey_tally", "compared")},
            {"survey_misses": _sum(facts, "survey_tally", "final")},
            {
                "estimators": len({row["estimator"] for row in facts["estimators"]}),
                "traits": len(facts["traits"]),
            },
        ),
        "quality": (
            weights,
            {"outliers": rows["outlier_segments"]},
            {"summaries": rows["weight_summary"]},
        ),
        "labels": (labels, {}, labels),
        "release": (
            {"passed": statuses["pass"], "warnings": statuses["warn"]},
            {},
            {"tables": len(rows), "rows": rows.total()},
        ),
    }


def _sum(facts: Facts, query: str, column: str) -> float:
    return float(sum(row[column] or 0 for row in facts[query]))
