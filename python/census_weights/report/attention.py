"""What needs attention: what was found, where, and what to do about it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import PurePosixPath, PureWindowsPath

from census_weights.release.manifest import Manifest
from census_weights.release.reading import Row
from census_weights.report.facts import Audit, Facts
from census_weights.report.findings import FINDERS, Findings
from census_weights.report.wording import Wording

# These find a known limit of the method. Any other warning may come of a mistake in the inputs or
# the settings, and must be settled before publishing.
LIMITATIONS = {
    "benchmark_margins_agree",
    "coverage_model_is_supported",
    "few_cells_are_merged",
    "integer_weights_reproduce_benchmarks",
    "kish_effect_is_low",
    "labels_name_columns",
    "diagnosis_uses_all_its_inputs",
    "localities_stay_near_their_targets",
    "no_calibration_bound_binds",
    "no_segment_is_capped",
    "nonresponse_is_modelled",
}
# Of the tests that only their own messages tell of.
SECTIONS = {
    "coverage_model_is_supported": "coverage",
    "matching_is_settled": "matching",
    "missed_members_are_allowed_for": "coverage",
    "weights_ignore_digits_of_age": "age_quality",
}
TOLERABLE_BIAS = 0.05
_FOLDER = re.compile(r"(?<![^\s`'\"(])(?:/|[A-Za-z]:[\\/]|\\\\)(?:[^\s\\/`]+[\\/])+")
_IDENTIFIER = re.compile(r"\d{16,}")


@dataclass(frozen=True)
class Item:
    """`quoted` has the build's own messages, in English, and `unquoted` counts those not kept."""

    name: str
    text: str
    remedy: str
    section: str
    is_limitation: bool
    quoted: list[str] = field(default_factory=list)
    unquoted: int = 0


def attention(audit: Audit, manifest: Manifest, say: Wording) -> list[Item]:
    """What must be settled before publishing, and then the release's limitations."""
    findings = Findings(audit.facts, manifest.settings, say)
    items = [
        item
        for test in audit.facts["tests"]
        if test["status"] not in ("pass", "not_applicable")
        for item in _of_test(test, findings, manifest)
    ]
    for name, told, is_limitation in (
        ("mixed_places", findings.mixed_places(), False),
        ("weak_estimates", findings.weak_estimates(), True),
    ):
        if text := " ".join(told):
            items.append(Item(name, text, findings.remedy(name), "estimates", is_limitation))
    return sorted(items, key=lambda item: item.is_limitation)


def _of_test(test: Row, findings: Findings, manifest: Manifest) -> Iterator[Item]:
    name, say = test["test"], findings.say
    section, finder, is_quoted = FINDERS.get(name, (SECTIONS.get(name, "checks"), None, True))
    told = " ".join(finder(findings)) if finder else ""
    if name == "omission_agrees_with_survey" and not told:
        return  # In an older release it warns of chance too.
    messages = (test["message"] or "").splitlines() if is_quoted or not told else []
    yield Item(
        name,
        told or say.phrases.get(f"attention.{name}.lead") or say("attention.other.lead", test=name),
        findings.remedy(name),
        section,
        _is_limitation(name, findings.facts),
        [discreet(message, manifest) for message in messages],
        max(test["findings"] - len(messages), 0) if messages else 0,
    )


def _is_limitation(test: str, facts: Facts) -> bool:
    if test != "response_model_fits_the_data":
        return test in LIMITATIONS
    flagged = [row for row in facts["traits"] + facts["dependence"] if row["is_flagged"]]
    return all(abs(row["remaining_bias"]) < TOLERABLE_BIAS for row in flagged)


def discreet(message: str, manifest: Manifest) -> str:
    """A message without the office's folders, or a household's code given as an example."""
    for item in manifest.inputs:
        for path in (PurePosixPath(item["path"] or ""), PureWindowsPath(item["path"] or "")):
            if path.is_absolute():
                message = message.replace(item["path"], f"…/{path.name}")
    return _IDENTIFIER.sub("…", _FOLDER.sub("…/", message))
