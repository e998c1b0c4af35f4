"""The Python API, under today's paths and under those that were released."""

import sys
from importlib import import_module

import pytest

import census_weights

RELEASED = {
    "calibration": ["CalibrationError", "CalibrationResult", "calibrate"],
    "calibration.api": ["calibrate"],
    "cli": ["main"],
    "diagnosis.fay_herriot": [],
    "diagnosis.hot_deck": [],
    "diagnosis.line": ["fit_line"],
    "diagnosis.outcome_model": ["regress_on_cells"],
    "errors": ["CensusError"],
    "export": ["Selection", "export"],
    "files": ["file_sha256"],
    "paths": ["CensusFolder", "dbt_project_dir"],
    "products": ["cross_product"],
    "quadratic_forms": ["Form", "expand"],
    "release.verify": ["Check", "verify_inputs", "verify_release"],
    "resources": ["apply_limits"],
    "rounding": ["RoundingResult", "round_weights"],
    "runner": ["run_dbt"],
    "settings": ["Settings", "load_settings"],
    "settings.weighting": ["Calibration", "Indicator", "Propensity"],
    "sql": ["identifier", "literal"],
    "workspace": ["Plugin"],
}


@pytest.mark.parametrize("path", RELEASED)
def test_a_released_path_imports(path):
    module = import_module(f"census_weights.{path}")
    assert [name for name in RELEASED[path] if not hasattr(module, name)] == []


def test_an_old_path_gives_the_same_objects_as_the_api():
    assert import_module("census_weights.errors").CensusError is census_weights.CensusError
    assert import_module("census_weights.calibration").calibrate is census_weights.calibrate
    assert all(getattr(census_weights, name) for name in census_weights.__all__)


def test_old_paths_are_plain_modules():
    assert census_weights.calibration.__file__.endswith("__init__.py")
    assert not [hook for hook in sys.meta_path if "census_weights" in type(hook).__module__]
    assert not hasattr(census_weights, "no_such_module")
