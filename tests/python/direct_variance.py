"""`se` straight from its definition, with a residual per household and no expanded squares."""

import numpy as np
import pandas as pd


def residuals(built, y):
    """Households with `z`, their weighted residual. `y` is indexed by household_key."""
    homes = built.query("from household_weights where not is_certainty").set_index("household_key")
    homes["e"] = y.reindex(homes.index).fillna(0).astype(float)
    controls = built.query("from household_controls")
    for _, own in homes.groupby("department"):
        x = controls[controls.household_key.isin(own.index)]
        x = x.pivot(index="household_key", columns="cell_key", values="members")
        x = x.reindex(own.index).fillna(0).to_numpy()
        a = own.nonresponse_weight * own.locality_factor
        root = np.sqrt(a * own.at_bound.isna() / own.household_size).to_numpy()
        beta = np.linalg.lstsq(x * root[:, None], own.e * root, rcond=None)[0]
        homes.loc[own.index, "e"] = own.e - x @ beta
    for locality in built.query("from locality_factors where not is_bounded").itertuples():
        own = (homes.department == locality.department) & (
            homes.locality_id == locality.locality_id
        )
        if own.any():
            homes.loc[own, "e"] -= np.average(homes.e[own], weights=homes.weight[own])
    return homes.assign(z=homes.weight * homes.e)


def within(homes):
    by_stratum = homes.groupby("stratum")
    m, z = by_stratum.z.transform("size"), homes.z
    squares = np.where(m > 1, m / (m - 1).clip(1) * (z - by_stratum.z.transform("mean")) ** 2, z**2)
    return ((1 - homes.propensity) * squares).sum()


def dual_system_se(built, y):
    homes = residuals(built, y)
    keys = ["department", "segment_id"]
    segments = built.query("from segment_propensities").set_index(keys)
    r, field, d = segments.linkage_rate, segments.field_households, segments.nonresponse_weight
    mean = homes.groupby(keys).z.sum() / (segments.households * d)
    counts = mean**2 * field * (1 - r) * np.where(segments.is_capped, d**2, 1 / r**2)
    pull = mean * field / (r**2 * segments.pool_web_households) * ~segments.is_capped
    members = built.query("from pool_members")
    members["pull"] = members.pool_id.map(pull.groupby(segments.pool_id).sum())
    rates = segments.web_households * r * (1 - r) * members.groupby(keys).pull.sum() ** 2
    return np.sqrt(within(homes) + counts.sum() + rates.sum())


def external_se(built, y, rates):
    """`rates` has `se` and is indexed by `segment_id`, whatever the department."""
    homes = residuals(built, y)
    strata = homes.groupby("stratum").agg(
        z=("z", "sum"), m=("z", "size"), phi=("propensity", "first"), rate=("segment_id", "first")
    )
    counts = (strata.m > 1) * (1 - strata.phi) * strata.z**2 / strata.m
    shifts = (strata.z / strata.phi).groupby(strata.rate).sum() * pd.Series(rates)
    return np.sqrt(within(homes) + counts.sum() + (shifts**2).sum())


def household_totals(built, expression):
    sql = f"select household_key, sum(({expression})::double) as y from weighted_persons group by 1"
    return built.query(sql).set_index("household_key").y
