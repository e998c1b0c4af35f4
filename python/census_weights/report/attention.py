"""What needs attention, told from the release's tables so that it can be told in any language."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any

from census_weights.report.facts import Facts
from census_weights.report.wording import Wording

NAMED = 5


@dataclass(frozen=True)
class Item:
    text: str
    section: str


def attention(facts: Facts, settings: dict[str, Any], say: Wording) -> list[Item]:
    """One item per test that did not pass, and one if any estimate is too weak to publish."""
    country, households = facts["country"][0], facts["households"][0]
    limits = settings["warnings"]

    def over(column: str, shown: Callable[[float], str]) -> dict[str, Any]:
        found = [row for row in facts["departments"] if row[column] > limits[column]]
        found.sort(key=lambda row: -row[column])
        names = [f"{row['department']} ({shown(row[column])})" for row in found[:NAMED]]
        return country | {
            "limit": shown(limits[column]),
            "n": len(found),
            "names": ", ".join(names),
        }

    survey = (facts["survey_tally"] or [{"compared": 0, "final": 0}])[0]
    by_chance = survey["compared"] * (1 - settings["variance"]["confidence"])
    explained = {
        "no_segment_is_capped": ("segments", facts["segments"][0]),
        "no_calibration_bound_binds": ("calibration", households),
        "integer_weights_reproduce_benchmarks": ("checks", country),
        "localities_meet_their_targets": ("localities", facts["locality_tally"][0]),
        "few_cells_are_merged": ("merged", over("merged_share", say.percent)),
        "kish_effect_is_low": ("calibration", over("kish_deff", lambda x: say.number(x, 2))),
        "omission_agrees_with_survey": ("survey", survey | {"chance": say.number(by_chance, 1)}),
    }
    items = []
    for test in facts["tests"]:
        name = test["test"]
        if test["status"] in ("pass", "not_applicable"):
            continue
        if name in explained:
            section, values = explained[name]
            text = say(f"attention.{name}", **values)
            if section == "survey":
                text = " ".join([text, *_disagreements(facts, settings, say)])
            items.append(Item(text, section))
        else:
            claim = say.claim(name, test["description"])
            items.append(Item(say("attention.other", claim=claim, n=test["findings"]), "checks"))
    if weak := sum(row["do_not_publish"] for row in facts["domains"]):
        total = sum(row["estimates"] for row in facts["domains"])
        items.append(Item(say("attention.weak_estimates", n=weak, total=total), "estimates"))
    return items


def _disagreements(facts: Facts, settings: dict[str, Any], say: Wording) -> Iterator[str]:
    """How the other sources fare against the survey, and in which domains."""
    others = ["stage_one"] * (settings["propensity"]["model"] != "none") + ["administrative"]
    for tally, source in product(facts["survey_tally"], others):
        if tally[source]:
            yield say(f"attention.{source}", n=tally[source])
    names = dict.fromkeys(
        say.value(row["domain"], row["domain_value"])
        if row["domain"] in ("all", "sex")
        else f"{say.term('domain', row['domain'])} “{row['domain_value']}”"
        for source, row in product(["final", *others], facts["survey"])
        if row[f"{source}_agrees"] is False
    )
    if names:
        yield say("attention.among", names="; ".join(list(names)[:NAMED]))
