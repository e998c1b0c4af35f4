"""The path under which `census_weights.verify` was released."""

from census_weights.verify import Check, verify_inputs, verify_release

__all__ = ["Check", "verify_inputs", "verify_release"]
