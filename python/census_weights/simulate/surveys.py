"""Outside evidence about a simulated country: the truth, measured with error."""

import numpy as np
import pandas as pd
from scipy.special import expit, logit

from census_weights.simulate.tables import Array

DESIGN_EFFECT = 3
AGE_GROUPS = {"0-14": 0, "15-24": 15, "25-34": 25, "35-44": 35, "45-54": 45, "55-64": 55, "65+": 65}


def post_enumeration_survey(
    segments: pd.DataFrame, cells: pd.DataFrame, rng: np.random.Generator
) -> pd.DataFrame:
    """Omission rates of persons by domain. Both frames have `persons` and `omitted_persons`."""
    group = np.digitize(cells["age"], list(AGE_GROUPS.values())) - 1
    cells = cells.assign(all="all", age_group=np.array(list(AGE_GROUPS))[group])
    sources = dict.fromkeys(["all", "department", "sex", "age_group"], cells)
    sources |= dict.fromkeys(["segment_type", "socioeconomic_stratum"], segments)
    parts = []
    for domain, frame in sources.items():
        rates = _surveyed(frame, [domain], "persons", rng)
        parts.append(rates.rename(columns={domain: "domain_value"}).assign(domain=domain))
    return pd.concat(parts)[["domain", "domain_value", "omission_rate", "se"]]


def omission_rates(segments: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """Omission rates of households by class, for the `external` propensity model."""
    return _surveyed(segments, ["segment_type", "socioeconomic_stratum"], "households", rng)


def _surveyed(
    frame: pd.DataFrame, keys: list[str], unit: str, rng: np.random.Generator
) -> pd.DataFrame:
    sums = frame.groupby(keys, observed=True)[[unit, f"omitted_{unit}"]].sum()
    sums = sums[sums[unit] > 0]
    sampled = np.maximum(sums[unit] * min(0.15, 60_000 / sums[unit].sum()), 200)
    rate = (sums[f"omitted_{unit}"] / sums[unit]).clip(lower=0.005)
    se = np.sqrt(DESIGN_EFFECT * rate * (1 - rate) / sampled)
    measured = (rate + se * rng.standard_normal(len(se))).clip(0, 0.9)
    return pd.DataFrame({"omission_rate": measured.round(4), "se": se.round(4)}).reset_index()


def segment_register(segments: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """The `segments` input: absent households, poverty, and two covariates that predict it."""
    poverty = segments["poverty_rate"].to_numpy()

    def noise(spread: float) -> Array:
        return rng.normal(0, spread, len(poverty))

    return segments[["department", "segment_id", "absent_households"]].assign(
        poverty_rate=poverty.round(4),
        benefit_share=expit(logit(poverty) + 0.5 + noise(0.35)).round(3),
        car_ownership=expit(-0.6 * logit(poverty) - 1.4 + noise(0.35)).round(3),
    )


def direct_estimates(segments: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """A household survey's poverty rates for the segments in its sample, with true variances."""
    sample = segments[rng.random(len(segments)) < 0.6]
    interviews = rng.integers(12, 60, len(sample))
    poverty = sample["poverty_rate"].to_numpy()
    return sample[["department", "segment_id"]].assign(
        estimate=(rng.binomial(interviews, poverty) / interviews).round(4),
        variance=(np.maximum(poverty * (1 - poverty), 0.01) / interviews).round(6),
    )


def locality_benchmarks(segments: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """Electricity meters, within about 1% of the true households, and the last census's count."""
    true = segments.groupby(["department", "locality_id"], observed=True)["households"].sum()
    meters = true * rng.normal(1, 0.01, len(true))
    previous = true * rng.uniform(0.8, 1.02, len(true))
    counts = pd.DataFrame({"households": meters, "previous_census_households": previous})
    return counts.round().astype(int).reset_index()
