"""What needs attention, told from the release's tables so that it can be told in any language."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from census_weights.report.facts import Facts
from census_weights.report.names import cell_name, domain_name
from census_weights.report.response import NAMED, contradictions, simplifications
from census_weights.report.survey import SOURCES, beyond_chance
from census_weights.report.wording import Wording


@dataclass(frozen=True)
class Item:
    text: str
    section: str


def attention(facts: Facts, settings: dict[str, Any], say: Wording) -> list[Item]:
    """One item per test that found something, and one if any estimate is too weak to publish."""
    country, households = facts["country"][0], facts["households"][0]
    limits = settings["warnings"]

    def over(column: str, shown: Callable[[float], str]) -> dict[str, Any]:
        found = [row for row in facts["departments"] if row[column] > limits[column]]
        found.sort(key=lambda row: -row[column])
        names = [
            f"{say.value('department', row['department'])} ({shown(row[column])})"
            for row in found[:NAMED]
        ]
        return country | {
            "limit": shown(limits[column]),
            "n": len(found),
            "names": ", ".join(names),
        }

    explained = {
        "no_segment_is_capped": ("segments", facts["segments"][0]),
        "no_calibration_bound_binds": ("calibration", households),
        "integer_weights_reproduce_benchmarks": ("checks", country),
        "localities_meet_their_targets": ("localities", facts["locality_tally"][0]),
        "few_cells_are_merged": ("merged", over("merged_share", say.percent)),
        "kish_effect_is_low": ("calibration", over("kish_deff", lambda x: say.number(x, 2))),
        "nonresponse_is_modelled": ("calibration", {}),
        "indicators_have_values": ("checks", {}),
        "no_missing_code_is_read_as_a_value": ("checks", {}),
        "localities_stay_near_their_targets": ("localities", {}),
    }
    told = {
        "omission_agrees_with_survey": ("survey", _against_survey(facts, settings, say)),
        "response_model_fits_the_data": ("assumptions", contradictions(facts, settings, say)),
        "regressions_keep_their_terms": ("stage_one", simplifications(facts, say)),
        "cells_keep_their_count": ("calibration", _below_count(facts, say)),
    }
    items = []
    for test in facts["tests"]:
        name = test["test"]
        if test["status"] in ("pass", "not_applicable"):
            continue
        if name in explained:
            section, values = explained[name]
            items.append(Item(say(f"attention.{name}", **values), section))
        elif name in told and (text := " ".join(told[name][1])):
            items.append(Item(text, told[name][0]))
        elif name != "omission_agrees_with_survey":  # In an older release it warns of chance too.
            claim = say.claim(name, test["description"])
            items.append(Item(say("attention.other", claim=claim, n=test["findings"]), "checks"))
    if weak := sum(row["do_not_publish"] for row in facts["domains"]):
        total = sum(row["estimates"] for row in facts["domains"])
        items.append(Item(say("attention.weak_estimates", n=weak, total=total), "estimates"))
    return items


def _against_survey(facts: Facts, settings: dict[str, Any], say: Wording) -> Iterator[str]:
    """A sentence per source that misses the survey by more than chance, and then where."""
    confidence = settings["variance"]["confidence"]
    flagged = []
    for source in SOURCES:
        if source == "stage_one" and settings["propensity"]["model"] == "none":
            continue
        if found := beyond_chance(facts["survey_comparisons"], source, confidence):
            flagged += found
            compared = facts["survey_tally"][0]["compared"]
            yield say(f"attention.survey.{source}", n=len(found), compared=compared)
    names = dict.fromkeys(domain_name(row, say) for row in flagged if row in facts["survey"])
    if names:
        yield say("attention.among", names="; ".join(list(names)[:NAMED]))


def _below_count(facts: Facts, say: Wording) -> Iterator[str]:
    """Which cells lose most, and the likely cause."""
    households, cells = facts["households"][0], facts["pulled_cells"]
    share = say.percent(households["under_one"] / households["households"])
    yield say("attention.below_count.share", share=share)
    if cells:
        names = [
            say(
                "attention.below_count.cell",
                name=cell_name(row, say),
                counted=say.number(row["counted"]),
                weighted=say.number(row["weighted"]),
            )
            for row in cells
        ]
        yield say("attention.below_count.cells", names="; ".join(names))
        cause = "certainty" if cells[0]["is_by_certainty_units"] else "benchmarks"
        yield say(f"attention.below_count.{cause}")
