"""What each warning found and where, told from the release's tables in the reader's language."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from census_weights.release.reading import Row
from census_weights.report.facts import Facts
from census_weights.report.names import (
    cell_name,
    domain_name,
    estimate_name,
    first_few,
    place_name,
    totals_met,
)
from census_weights.report.response import contradictions, remedies
from census_weights.report.survey import SOURCES, beyond_chance
from census_weights.report.wording import Wording
from census_weights.settings.capabilities import propensity_model

Sentences = Iterator[str]

_MISSING_CODE = re.compile(r"`([^`]+)` has (.+?) in ([\d,]+) records")


@dataclass(frozen=True)
class Findings:
    facts: Facts
    settings: dict[str, Any]
    say: Wording

    def remedy(self, name: str) -> str:
        if name == "response_model_fits_the_data":
            return " ".join(remedies(self.facts, self.settings, self.say))
        return self.say.phrases.get(f"attention.{name}.remedy", self.say("attention.other.remedy"))

    def _found(self, name: str, **values: Any) -> str:
        return self.say(f"attention.{name}.found", **values)

    def _where(self, names: list[str], total: int = 0, key: str = "where") -> Sentences:
        if names:
            yield self.say(f"attention.{key}", names=first_few(names, self.say, total))

    def _departments(self, rows: list[Row], column: str, shown: Callable[[Any], str]) -> Sentences:
        """The worst first."""
        area = self.say.heading("department")
        yield from self._where(
            [
                f"{area} {self.say.value('department', row['department'])} ({shown(row[column])})"
                for row in sorted(rows, key=lambda row: -row[column])
            ]
        )

    def _over_limit(self, name: str, column: str, shown: Callable[[float], str]) -> Sentences:
        limit, departments = self.settings["warnings"][column], self.facts["departments"]
        over = [row for row in departments if row[column] > limit]
        yield self._found(name, limit=shown(limit), n=len(over), total=len(departments))
        yield from self._departments(over, column, shown)

    def merged_cells(self) -> Sentences:
        yield from self._over_limit("few_cells_are_merged", "merged_share", self.say.percent)

    def unequal_weights(self) -> Sentences:
        def shown(effect: float) -> str:
            return self.say.number(effect, 2)

        yield from self._over_limit("kish_effect_is_low", "kish_deff", shown)
        for row in self.facts["stages"]:
            if row["stage"] == "calibrated":
                yield self.say("attention.in_the_country", value=shown(row["kish_deff"]))

    def capped_segments(self) -> Sentences:
        tally = self.facts["segments"][0]
        yield self._found("no_segment_is_capped", **tally)
        capped = [row for row in self.facts["outliers"] if row["reason"] == "capped"]
        names = [place_name(row, "segment_id", self.say) for row in capped]
        yield from self._where(names, tally["capped"])

    def bounded_weights(self) -> Sentences:
        yield self._found("no_calibration_bound_binds", **self.facts["households"][0])
        bounded = [row for row in self.facts["departments"] if row["at_bound"]]
        yield from self._departments(bounded, "at_bound", self.say.number)

    def rounding_misses(self) -> Sentences:
        yield self._found("integer_weights_reproduce_benchmarks", **self.facts["country"][0])
        yield from self._departments(self.facts["rounding_misses"], "missed_cells", self.say.number)

    def bounded_localities(self) -> Sentences:
        tally = self.facts["locality_tally"][0]
        yield self._found("localities_meet_their_targets", **tally)
        names = [
            place_name(row, "locality_id", self.say)
            for row in self.facts["localities"]
            if row["is_missed"]
        ]
        yield from self._where(names)

    def drifted_localities(self) -> Sentences:
        if rows := [row for row in self.facts["localities"] if row["has_drifted"]]:
            yield self._found("localities_stay_near_their_targets", n=rows[0]["drifted"])
            names = [
                f"{place_name(row, 'locality_id', self.say)} ({self.say.signed(row['gap'])})"
                for row in rows
            ]
            yield from self._where(names, rows[0]["drifted"])

    def pulled_cells(self) -> Sentences:
        households, cells = self.facts["households"][0], self.facts["pulled_cells"]
        share = self.say.percent(households["under_one"] / households["households"])
        yield self._found("cells_keep_their_count", share=share)
        names = [
            self.say(
                "attention.cells_keep_their_count.cell",
                name=cell_name(row, self.say),
                counted=self.say.number(row["counted"]),
                weighted=self.say.number(row["weighted"]),
            )
            for row in cells
        ]
        yield from self._where(names, cells[0]["total_rows"] if cells else 0)
        for cause in dict.fromkeys(row["is_by_certainty_units"] for row in cells):
            key = "certainty" if cause else "benchmarks"
            yield self.say(f"attention.cells_keep_their_count.{key}")

    def no_response_model(self) -> Sentences:
        yield self._found("nonresponse_is_modelled", by=totals_met(self.facts, self.say))

    def survey_misses(self) -> Sentences:
        confidence, facts = self.settings["variance"]["confidence"], self.facts
        named = {(row["domain"], row["domain_value"]) for row in facts["survey"]}
        for source in SOURCES:
            if (
                source == "stage_one"
                and not propensity_model(self.settings["propensity"]["model"]).has_stage_one
            ):
                continue
            if found := beyond_chance(facts["survey_comparisons"], source, confidence):
                key = f"attention.omission_agrees_with_survey.{source}"
                yield self.say(key, n=len(found), compared=facts["survey_tally"][0]["compared"])
                names = [
                    domain_name(row, self.say)
                    for row in found
                    if (row["domain"], row["domain_value"]) in named
                ]
                yield from self._where(names, len(found))

    def response_biases(self) -> Sentences:
        yield from contradictions(self.facts, self.say)

    def simplified_regressions(self) -> Sentences:
        yield self.say("attention.regressions_keep_their_terms.lead")
        names = [
            f"{self.say.term('covariate', row['covariate'])} "
            f"({self.say.term('term_note', row['note']).lower()})"
            for row in self.facts["simplified"]
        ]
        yield from self._where(names, key="which")

    def unused_covariates(self) -> Sentences:
        propensity = self.settings["propensity"]
        yield self._found("covariates_are_used", model=propensity["model"])
        model = propensity_model(propensity["model"])
        names = [] if model.takes_covariates else list(propensity.get("covariates", {}))
        if propensity.get("columns") and not model.regresses_captures:
            names.append("propensity.columns")
        if propensity.get("missed_links", {}).get("rate") and not model.uses_web_links:
            names.append("propensity.missed_links")
        yield from self._where(names, key="which")

    def scaled_margins(self) -> Sentences:
        for row in self.facts["margins"]:
            sums = {name: self.say.number(total, 2) for name, total in row.items()}
            yield self._found("benchmark_margins_agree", **sums)

    def idle_indicators(self) -> Sentences:
        for row in self.facts["idle_indicators"]:
            key = "is_null" if row["is_null"] else "is_zero"
            yield self.say(f"attention.indicators_have_values.{key}", name=row["indicator"])

    def missing_codes(self) -> Sentences:
        """Only the message keeps them. It is not quoted, because it gives the largest value."""
        key = "no_missing_code_is_read_as_a_value"
        (message,) = (row["message"] or "" for row in self.facts["tests"] if row["test"] == key)
        names = [
            self.say(
                f"attention.{key}.column",
                name=name,
                unit=self.say.term("unit", unit).lower(),
                codes=codes,
                n=int(records.replace(",", "")),
            )
            for unit, listed in re.findall(r"of the (person|household)s hold (.*)", message)
            for name, codes, records in _MISSING_CODE.findall(listed)
        ]
        if names:
            yield self._found(key, names="; ".join(names))
        if "; and others" in message:
            yield self.say(f"attention.{key}.others")

    def mixed_places(self) -> Sentences:
        if names := [self.say.term("domain", row["domain"]) for row in self.facts["mixed_places"]]:
            yield self._found("mixed_places", names=", ".join(names))

    def weak_estimates(self) -> Sentences:
        say, weak = self.say, self.facts["weak_estimates"]
        if not weak:
            return
        total = sum(row["estimates"] for row in self.facts["domains"])
        yield self._found("weak_estimates", n=sum(r["do_not_publish"] for r in weak), total=total)
        marked = defaultdict(list)
        for row in self.facts["estimates"]:
            if row["quality"] == "do_not_publish":
                marked[row["indicator"], row["domain"]].append(estimate_name(row, say))
        names = []
        for row in weak:
            values = marked[row["indicator"], row["domain"]][:3]
            values += ["…"] * (len(values) < row["do_not_publish"])
            shown = {"domain": say.term("domain", row["domain"]), "values": ", ".join(values)}
            key = "national" if row["domain"] == "all" else "by"
            names.append(say(f"attention.weak_estimates.{key}", **row | shown))
        yield from self._where(names, key="which")


# By test: the section with its whole list, what tells it, and whether its messages add to that.
FINDERS: dict[str, tuple[str, Callable[[Findings], Sentences], bool]] = {
    "benchmark_margins_agree": ("inputs", Findings.scaled_margins, False),
    "cells_keep_their_count": ("calibration", Findings.pulled_cells, False),
    "covariates_are_used": ("settings", Findings.unused_covariates, False),
    "few_cells_are_merged": ("merged", Findings.merged_cells, False),
    "indicators_have_values": ("impact", Findings.idle_indicators, False),
    "integer_weights_reproduce_benchmarks": ("calibration", Findings.rounding_misses, False),
    "kish_effect_is_low": ("calibration", Findings.unequal_weights, False),
    "localities_meet_their_targets": ("localities", Findings.bounded_localities, False),
    "localities_stay_near_their_targets": ("localities", Findings.drifted_localities, False),
    "no_calibration_bound_binds": ("calibration", Findings.bounded_weights, False),
    "no_missing_code_is_read_as_a_value": ("inputs", Findings.missing_codes, False),
    "no_segment_is_capped": ("segments", Findings.capped_segments, False),
    "nonresponse_is_modelled": ("calibration", Findings.no_response_model, False),
    "omission_agrees_with_survey": ("survey", Findings.survey_misses, False),
    "regressions_keep_their_terms": ("stage_one", Findings.simplified_regressions, True),
    "response_model_fits_the_data": ("assumptions", Findings.response_biases, False),
}
