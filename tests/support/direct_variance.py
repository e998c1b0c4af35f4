"""`se` straight from its definition, with a residual per household and no expanded squares.

Nothing here reads a `variance_*` table.
"""

import numpy as np
import pandas as pd
from scipy import sparse

SEGMENT = ["department", "segment_id"]


def residuals(built, y):
    """Households with `z`, their weighted residual. `y` is indexed by household_key.

    `attrs["of_totals"]` is the variance that the errors of the totals add.
    """
    homes = built.query("from household_weights where not is_certainty").set_index("household_key")
    y = y.reindex(homes.index).fillna(0).to_numpy(float)
    totals = built.query("from control_totals where is_binding").set_index("control_key")
    entries = built.query(
        "select household_key, cell_key as key, members as value from household_controls "
        "union all select household_key, control_key, value from household_control_values"
    )
    entries = entries[entries.key.isin(totals.index)]
    places = homes.index.get_indexer(entries.household_key), totals.index.get_indexer(entries.key)
    x = sparse.csr_array((entries.value.astype(float), places), shape=(len(homes), len(totals)))
    root = np.sqrt(homes.movable_weight * homes.at_bound.isna() / homes.household_size).to_numpy()
    beta = np.zeros(len(totals))
    # One dense regression for the country or, where no total spans departments, for each.
    for name in [None] if totals.department.isna().any() else totals.department.unique():
        rows = np.flatnonzero((homes.department == name) | (name is None))
        columns = np.flatnonzero((totals.department == name) | (name is None))
        dense = x[rows][:, columns].toarray() * root[rows, None]
        norms = np.linalg.norm(dense, axis=0).clip(1e-300)
        beta[columns] = np.linalg.lstsq(dense / norms, (y * root)[rows], rcond=1e-9)[0] / norms
    homes["e"] = y - x @ beta
    for locality in built.query("from locality_factors where not is_bounded").itertuples():
        own = (homes.department == locality.department) & (
            homes.locality_id == locality.locality_id
        )
        if own.any():
            homes.loc[own, "e"] -= np.average(homes.e[own], weights=homes.weight[own])
    homes["z"] = homes.weight * homes.e
    variances = totals.se.fillna(0) ** 2 + 4 / 3 * (totals.tolerance * totals.total) ** 2
    homes.attrs["of_totals"] = (beta**2 * variances).sum()
    return homes


def within(homes, phi=None):
    """U, with the errors of the totals."""
    by_stratum = homes.groupby("stratum")
    m, z = by_stratum.z.transform("size"), homes.z
    squares = np.where(m > 1, m / (m - 1).clip(1) * (z - by_stratum.z.transform("mean")) ** 2, z**2)
    phi = homes.propensity if phi is None else phi
    return ((1 - phi) * squares).sum() + homes.attrs["of_totals"]


def of_rates(built, segments, pull, own=0):
    """`pull` is what a segment's total loses by one more linked household in its pool, and `own`
    what it gains if that household is its own."""
    members = built.query("from pool_members")
    members["pull"] = members.pool_id.map(pull.groupby(segments.pool_id).sum())
    moved = own - members.groupby(SEGMENT).pull.sum().reindex(segments.index, fill_value=0)
    r = segments.linkage_rate
    return (segments.web_households * r * (1 - r) * moved**2).sum()


def dual_system_se(built, y):
    homes = residuals(built, y)
    segments = built.query("from segment_propensities").set_index(SEGMENT)
    r, field, d = segments.linkage_rate, segments.field_households, segments.nonresponse_weight
    mean = homes.groupby(SEGMENT).z.sum() / (segments.households * d)
    counts = mean**2 * field * (1 - r) * np.where(segments.is_capped, d**2, 1 / r**2)
    pull = mean * field / (r**2 * segments.pool_web_households) * ~segments.is_capped
    return np.sqrt(within(homes) + counts.sum() + of_rates(built, segments, pull))


def omitted_factor(homes):
    """What calibration multiplied the movable part by."""
    start = homes.nonresponse_weight * homes.locality_factor
    return (1 + (homes.weight - start) / homes.movable_weight).clip(0)


def dual_system_omitted_se(built, y):
    """A segment's total is m + γ P (1 / r − 1) households. No cap or bound may bind."""
    homes = residuals(built, y)
    homes["plain"] = homes.weight / homes.locality_factor
    homes["response"] = omitted_factor(homes) / homes.g_factor
    segments = built.query("from segment_propensities").set_index(SEGMENT)
    by_segment = homes.groupby(SEGMENT)
    r, field, weight = segments.linkage_rate, segments.field_households, by_segment.plain.mean()
    gamma = by_segment.response.mean() * weight / segments.nonresponse_weight
    mean = by_segment.z.mean() / weight
    adds = weight + gamma * (1 / r - segments.nonresponse_weight)
    counts = (mean * adds) ** 2 * field * (1 - 1 / adds.clip(1))
    pull = mean * gamma * field / (r**2 * segments.pool_web_households)
    phi = 1 / by_segment.plain.transform("mean").clip(1)
    return np.sqrt(within(homes, phi) + counts.sum() + of_rates(built, segments, pull))


def linkage_rate_se(built, y):
    """A file of contacted households: a segment's total is (L + P) / r households."""
    homes = residuals(built, y)
    segments = built.query("from segment_propensities").set_index(SEGMENT)
    r, m = segments.linkage_rate, segments.households
    each = homes.groupby(SEGMENT).z.mean()
    counts = each**2 * (m - segments.linked_households) * (1 - r)
    pull = each * m / (r * segments.pool_web_households) * ~segments.is_capped
    return np.sqrt(within(homes) + counts.sum() + of_rates(built, segments, pull, own=each))


def of_counts(homes, phi):
    strata = homes.assign(phi=phi).groupby("stratum")
    z, m = strata.z.sum(), strata.size()
    return ((m > 1) * (1 - strata.phi.first()) * z**2 / m).sum()


def external_se(built, y, rates):
    """`rates` has `se` and is indexed by `segment_id`, whatever the department."""
    homes = residuals(built, y)
    shifts = (homes.z / homes.propensity).groupby(homes.segment_id).sum() * pd.Series(rates)
    return np.sqrt(within(homes) + of_counts(homes, homes.propensity) + (shifts**2).sum())


def none_se(built, y):
    homes = residuals(built, y)
    phi = 1 / homes.groupby("stratum").weight.transform("mean").clip(1)
    return np.sqrt(within(homes, phi) + of_counts(homes, phi))


def hot_deck_se(built, y):
    homes = residuals(built, y)
    return np.sqrt(within(homes, 1 / homes.groupby("stratum").nonresponse_weight.transform("mean")))


def regression_se(built, y):
    """Under `fitted` and `survey`. No weight may be held at `weight_bounds`."""
    homes = residuals(built, y)
    stage_one = built.work("from stage_one_weights").set_index("household_key").loc[homes.index]
    w, c = homes.weight, stage_one.correct_probability
    u = np.maximum(w, c)
    # A record is wrong or right, and stands for u − c that were missed.
    squares = (c * (1 - c) + (u - c) ** 2 + (u - c)) * homes.e**2
    start = homes.nonresponse_weight * homes.locality_factor
    moved = homes.e * np.where(homes.at_bound.isna(), start * omitted_factor(homes), w)
    terms = built.query("from household_terms")
    gradient = pd.concat(
        {
            number: (terms.value * terms.household_key.map(moved * stage_one[slope]))
            .groupby(terms.term_key)
            .sum()
            for number, slope in ((1, "first_slope"), (2, "second_slope"))
        }
    )
    sources = built.query("from coefficient_sources").set_index(["regression", "term_key"])
    effects = sources.deviation.to_numpy() * gradient.reindex(sources.index).fillna(0).to_numpy()
    of_coefficients = (pd.Series(effects).groupby(sources.source_key.to_numpy()).sum() ** 2).sum()
    assert of_coefficients > 0
    return np.sqrt(squares.sum() + of_coefficients + homes.attrs["of_totals"])


def household_totals(built, expression):
    sql = f"select household_key, sum(({expression})::double) as y from weighted_persons group by 1"
    return built.query(sql).set_index("household_key").y
