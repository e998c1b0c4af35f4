"""Which of dbt's nodes run on the workers, and how their parts make the country's table.

A model that is not named here runs on the coordinator, over all parts. That is always right, and
is cheap if the model reads no more than a row per segment or only sums what it reads.
"""

from dataclasses import dataclass
from typing import Any

SPANNING = "spanning"
SURVEY = "survey"
ACROSS_ROWS = "across_rows"


@dataclass(frozen=True)
class Rule:
    """By default, the country's rows are those of one part after another."""

    numbers: str | None = None
    """A key that each part counts from 1, in the order of its departments."""
    adds: tuple[str, ...] = ()
    """Rows that agree in every other column become one, with the sums of these."""
    repeats: bool = False
    """Every part also has the rows that concern no part, and the country has them once."""
    reads_whole: tuple[str, ...] = ()
    """Tables of the coordinator of which it needs every department's rows."""
    unless: str | None = None
    """When this holds, departments depend on each other, and one worker takes them all."""


MODELS = dict.fromkeys(
    [
        *("input_households", "imputed_persons", "stg_persons", "stg_household_omission"),
        *("benchmark_census_counts", "hot_deck_draws", "hot_deck_donations"),
        *("household_predictions", "stage_one_weights", "segment_propensities"),
        *("age_totals", "household_controls", "calibration_solution", "integer_weights"),
        *("household_weights", "calibration_cells", "locality_totals", "variance_strata"),
        *("weighted_households", "weighted_persons", "indicator_values", "indicator_sums"),
        *("indicator_control_sums", "indicator_term_sums", "indicator_department_totals"),
        *("indicator_donated_totals", "outcome_coefficients", "trait_sums", "pes_demography"),
    ],
    Rule(),
) | {
    "input_cell_faults": Rule(repeats=True),
    "input_offending_rows": Rule(repeats=True),
    "stg_administrative_counts": Rule(adds=("persons",)),
    "paradata_totals": Rule(adds=("web", "linked", "linked_with_certainty_units", "with_visits")),
    "pes_column_counts": Rule(adds=("enumerated", "stage_one", "final", "added")),
    "stg_households": Rule(numbers="household_key"),
    "segment_linkage": Rule(numbers="segment_key"),
    "response_classes": Rule(numbers="stratum"),
    "locality_factors": Rule(numbers="locality_key"),
    "propensity_fit": Rule(numbers="source_keys", unless=SURVEY),
    "household_terms": Rule(unless=ACROSS_ROWS),
    "control_contributions": Rule(reads_whole=("control_groups",), unless=ACROSS_ROWS),
    "calibration_fits": Rule(unless=SPANNING),
    "control_totals": Rule(unless=SPANNING),
    "variance_households": Rule(reads_whole=("control_targets",)),
    "variance_matrices": Rule(unless=SPANNING),
    "indicator_person_totals": Rule(unless=ACROSS_ROWS),
    "indicator_household_totals": Rule(unless=ACROSS_ROWS),
}
# Every input's rows are in it, so its `department` does not say whose they are.
NEVER_DIVIDED = ("input_table_rows",)
TESTS = (
    *("certainty_units_have_weight_one", "every_record_has_one_weight"),
    *("hot_deck_keeps_its_rules", "integer_weights_reproduce_benchmarks"),
    *("weights_reproduce_benchmarks", "enumerated_persons_loses_no_row"),
)


def runs_on_workers(node: Any) -> bool:
    """A household is in one part, so a key that includes it can repeat only there."""
    if node.resource_type != "test":
        return node.name in MODELS
    generic = getattr(node, "test_metadata", None)
    return node.name in TESTS or bool(generic and "household_key" in generic.kwargs.get("key", ()))


def send_to_workers(project: Any) -> None:
    """Gives those nodes of a dbt manifest the materializations of macros/on_workers.sql."""
    for node in filter(runs_on_workers, project.nodes.values()):
        node.config.materialized = (
            "test_on_workers" if node.resource_type == "test" else "on_workers"
        )
    project.build_flat_graph()
