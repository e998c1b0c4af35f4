"""From a map's own coordinates to longitude and latitude."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.float64]
# How far a GIS's rounding may put a point beyond a pole or the last meridian, in degrees.
_OVERSHOOT = 0.001


def to_degrees(points: Points, crs: Any) -> Points:
    """Rows of x and y in `crs` as WGS 84. Raises pyproj's `ProjError` if it cannot be undone."""
    import pyproj

    # With PROJ_NETWORK=ON, PROJ would download the grids of a change of datum.
    pyproj.network.set_network_enabled(False)
    transformer = pyproj.Transformer.from_crs(crs, "EPSG:4326", always_xy=True)
    return np.column_stack(transformer.transform(*points.T))


def fit_degrees(points: Points) -> bool:
    """Whether every row could be a longitude, up to 360, and a latitude."""
    return bool((np.abs(points) - _OVERSHOOT <= (360, 90)).all())


def within_poles(points: Points) -> Points:
    """Longitudes and latitudes, with those that overshoot a pole put on it."""
    return np.clip(points, (-np.inf, -90), (np.inf, 90))
