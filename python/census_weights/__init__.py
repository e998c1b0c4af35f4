"""Coverage estimates and household weights for a census that missed people.

The names below are the Python API. Each is imported on first use, so that `--help` stays quick.
"""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from census_weights.common.errors import CensusError

if TYPE_CHECKING:
    from census_weights.dbt_support.runner import run_dbt
    from census_weights.methods.calibration import (
        Block,
        CalibrationError,
        CalibrationResult,
        Totals,
        calibrate,
        calibrate_country,
    )
    from census_weights.methods.rounding import RoundingResult, round_weights
    from census_weights.notebook import build, open_release
    from census_weights.settings import Settings, load_settings

__all__ = [
    "Block",
    "CalibrationError",
    "CalibrationResult",
    "CensusError",
    "RoundingResult",
    "Settings",
    "Totals",
    "build",
    "calibrate",
    "calibrate_country",
    "load_settings",
    "open_release",
    "round_weights",
    "run_dbt",
]
_HOMES = {
    **dict.fromkeys(["CalibrationError", "CalibrationResult", "calibrate"], "methods.calibration"),
    **dict.fromkeys(["Block", "Totals", "calibrate_country"], "methods.calibration"),
    **dict.fromkeys(["RoundingResult", "round_weights"], "methods.rounding"),
    **dict.fromkeys(["Settings", "load_settings"], "settings"),
    **dict.fromkeys(["build", "open_release"], "notebook"),
    "run_dbt": "dbt_support.runner",
}


def __getattr__(name: str) -> Any:
    if name.isidentifier() and find_spec(f"{__name__}.{name}"):
        return import_module(f"{__name__}.{name}")
    if name in _HOMES:
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
