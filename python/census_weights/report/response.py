"""What the data say of the response model: its coefficients, and whether its assumptions hold."""

from collections.abc import Iterator
from typing import Any

from census_weights.release.reading import Row
from census_weights.report.facts import Facts
from census_weights.report.names import term_name, trait_name
from census_weights.report.wording import Wording

NAMED = 5
WORTH_NAMING = 0.01  # A relative bias.


def coefficient_rows(facts: Facts, say: Wording) -> list[Row]:
    """The largest department's terms, each with the coefficients of both regressions."""
    terms: dict[str, Row] = {}
    for row in facts["coefficients"]:
        if row["place"] == 1:
            first = {"label": term_name(row["term"], say), "households": row["households"]}
            term = terms.setdefault(row["term"], first | {"note": None})
            term[row["model"]] = row["coefficient"] if row["se"] else None
            term[f"{row['model']}_se"] = row["se"]
            term["note"] = term["note"] or row["note"]
    empty = dict.fromkeys(key for term in terms.values() for key in term)
    return [empty | term for term in terms.values()]


def simplifications(facts: Facts, say: Wording) -> Iterator[str]:
    yield say("attention.regressions_keep_their_terms")
    if names := [say.term("covariate", row["covariate"]) for row in facts["simplified"][:NAMED]]:
        yield say("attention.covariates", names="; ".join(names))


def trait_rows(facts: Facts, say: Wording) -> list[Row]:
    return [row | {"label": trait_name(row, say)} for row in facts["traits"]]


def contradictions(facts: Facts, settings: dict[str, Any], say: Wording) -> Iterator[str]:
    """A sentence or two on each assumption that fails by enough to matter and is not corrected."""
    if flagged := [row for row in trait_rows(facts, say) if row["is_flagged"]]:
        yield say("response.traits_matter", names=_biases(flagged, ["remaining_bias"], say))
        is_fitted = settings["propensity"]["model"] == "fitted"
        yield say("response.add_covariates" if is_fitted else "response.use_fitted")
    if any(row["is_flagged"] for row in facts["dependence"]):
        yield say("response.dependence_matters")


def trait_findings(facts: Facts, say: Wording) -> Iterator[str]:
    """What the traits show besides their contradictions."""
    traits = [row for row in trait_rows(facts, say) if row["remaining_bias"] is not None]
    corrected = [
        row
        for row in traits
        if not row["is_flagged"]
        and abs(row["implied_bias"] or 0) > max(WORTH_NAMING, 2 * abs(row["remaining_bias"]))
    ]
    if corrected:
        names = _biases(corrected, ["implied_bias", "remaining_bias"], say)
        yield say("response.corrected", names=names)
    if traits and not any(row["is_flagged"] for row in traits):
        yield say("response.traits_hold")


def _biases(rows: list[Row], columns: list[str], say: Wording) -> str:
    """The largest first."""
    largest = sorted(rows, key=lambda row: -abs(row[columns[0]] or 0))[:NAMED]
    return "; ".join(
        f"{row['label']} ({' → '.join(say.signed(row[column]) for column in columns)})"
        for row in largest
    )
