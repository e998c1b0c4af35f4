"""What the data say of the response model: its coefficients, and whether its assumptions hold."""

from collections.abc import Iterator
from typing import Any

from census_weights.release.reading import Row
from census_weights.report.facts import Facts
from census_weights.report.names import answer_name, first_few, term_name, trait_name
from census_weights.report.wording import Wording
from census_weights.settings.capabilities import propensity_model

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


def mark_rows(facts: Facts, say: Wording) -> list[Row]:
    """The answers whose households were missed most."""
    return [row | {"label": answer_name(row, say)} for row in facts["marks"]]


def trait_rows(facts: Facts, say: Wording) -> list[Row]:
    return [row | {"label": trait_name(row, say)} for row in facts["traits"]]


def contradictions(facts: Facts, say: Wording) -> Iterator[str]:
    """A sentence on each assumption that fails by enough to matter and is not corrected."""
    if flagged := [row for row in trait_rows(facts, say) if row["is_flagged"]]:
        yield say("response.traits_matter", names=_biases(flagged, ["remaining_bias"], say))
    for row in facts["dependence"]:
        if row["is_flagged"]:
            yield say("response.dependence_matters", ratio=say.number(row["odds_ratio"], 2))


def remedies(facts: Facts, settings: dict[str, Any], say: Wording) -> Iterator[str]:
    """The settings that would reduce those biases and are not in force yet."""
    flagged = [row for row in trait_rows(facts, say) if row["is_flagged"]]
    is_fitted = propensity_model(settings["propensity"]["model"]).regresses_captures
    if flagged and not is_fitted:
        yield say("response.use_fitted")
    if flagged and settings["propensity"].get("columns") != "all":
        yield say("response.use_columns")
    indicators = [row for row in flagged if row["kind"] == "indicator"]
    if to_add := [row["trait"] for row in indicators if not _is_in_fitted(row, settings)]:
        yield say("response.add_covariates", names=", ".join(to_add))
    if is_fitted and (names := [row["label"] for row in flagged if _is_in_fitted(row, settings)]):
        yield say("response.already_modelled", names=first_few(names, say))
    if settings["calibration"].get("adjust") != "omitted":
        yield say("response.adjust_omitted")


def _is_in_fitted(trait: Row, settings: dict[str, Any]) -> bool:
    """Household size and age are built in. An indicator may be a covariate under another name."""
    if trait["kind"] == "answer":
        return trait["contact_coefficient"] is not None
    covariates = settings["propensity"].get("covariates", {})
    sql = settings["indicators"].get(trait["trait"], {}).get("sql")
    return (
        trait["kind"] != "indicator"
        or trait["trait"] in covariates
        or any(covariate["sql"] == sql for covariate in covariates.values())
    )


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
    """The largest first, and answers after the user's own indicators."""
    names = [
        f"{row['label']} ({' → '.join(say.signed(row[column]) for column in columns)})"
        for row in sorted(
            rows, key=lambda row: (row["kind"] == "answer", -abs(row[columns[0]] or 0))
        )
    ]
    return first_few(names, say)
