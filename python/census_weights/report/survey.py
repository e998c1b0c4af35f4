"""Which misses against the post-enumeration survey are more than chance."""

from statistics import NormalDist

from scipy.special import bdtrc

from census_weights.release.reading import Row

SOURCES = ("final", "stage_one", "administrative")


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
