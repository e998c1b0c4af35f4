"""Checks a release from its own files, with code that the build does not use."""

from census_weights.verify.checks import Check, verify_inputs, verify_release

__all__ = ["Check", "verify_inputs", "verify_release"]
