"""The post-enumeration survey: its coverage, and which misses against it are more than chance."""

from statistics import NormalDist

from scipy.special import bdtrc

from census_weights.release.reading import Row
from census_weights.report.facts import Facts
from census_weights.report.names import domain_name
from census_weights.report.wording import Wording, age_range

SOURCES = ("final", "stage_one", "administrative")


def coverage_rows(facts: Facts, say: Wording) -> list[Row]:
    """The rows of `coverage_estimates` with their names; the country, sexes and ages first."""

    def name(row: Row) -> str:
        if row["age_from"] is None:
            return domain_name(row, say)
        group = say.value("sex", row["sex"]) if row["sex"] else say.term("domain", "age")
        return f"{group} {age_range(row['age_from'], row['age_to'])}"

    rows = sorted(
        facts["coverage"], key=lambda row: row["domain"] not in ("all", "sex", "age_group")
    )
    return [row | {"name": name(row)} for row in rows]


def matching_rows(facts: Facts, say: Wording) -> list[Row]:
    """A row per list, with each figure of `matching_summary`; a share has its interval."""
    absent = dict.fromkeys(["removed", "precision", "recall", "population_bias"])
    lists: dict[str, Row] = {}
    for row in facts["matching"]:
        value = row["value"]
        if row["ci_low"] is not None:
            value, low, high = (say.percent(row[key], 2) for key in ("value", "ci_low", "ci_high"))
            value += f" ({say('range', low=low, high=high)})"
        lists.setdefault(row["source"], absent | {"source": row["source"]})[row["figure"]] = value
    return list(lists.values())


def beyond_chance(comparisons: list[Row], source: str, confidence: float) -> list[Row]:
    """The rows of `pes_comparison` in which `source` misses the survey by more than chance."""
    compared = [row for row in comparisons if row[f"{source}_agrees"] is not None]
    misses = [row for row in compared if not row[f"{source}_agrees"]]
    if not misses or f"{source}_beyond_chance" in misses[0]:
        return [row for row in misses if row[f"{source}_beyond_chance"]]
    # An older release marks every miss alike, so the rule of `pes_comparison` is applied here.
    alpha = 1 - confidence
    if bdtrc(len(misses) - 1, len(compared), alpha) <= alpha / 2:
        return misses
    if source == "stage_one":  # Its own error, which a single miss must exceed too, was not kept.
        return []
    limit = NormalDist().inv_cdf(1 - alpha / (4 * len(compared)))
    return [
        row
        for row in misses
        if abs(row[f"{source}_omission"] - row["omission_rate"]) > limit * row["se"]
    ]
