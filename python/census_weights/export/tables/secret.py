"""The secret from which every record's key, and so all noise, follows."""

import hashlib
import json
import os
import secrets
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import mkstemp

import numpy as np
from numpy.typing import NDArray

from census_weights.common.errors import CensusError
from census_weights.common.paths import TABLES_LOG
from census_weights.settings.tables import Disclosure, NoiseSettings

FOLDER = ".secret"
_BYTES = 32


@dataclass(frozen=True)
class Secret:
    _value: bytes = field(repr=False)

    @property
    def record_salt(self) -> str:
        """What record keys are hashed with. SQL sees this, and never the secret itself."""
        return hashlib.blake2b(key=self._value, person=b"record", digest_size=16).hexdigest()

    @property
    def fingerprint(self) -> str:
        """Tells one secret from another, and gives nothing of it away."""
        return hashlib.blake2b(key=self._value, person=b"fingerprint", digest_size=8).hexdigest()

    def cell_keys(self, sums: Iterable[int]) -> NDArray[np.float64]:
        """Two uniform numbers per sum of record keys: one for the noise and one for rounding.

        The sums themselves would not do: a margin's is the sum of its cells', so their noise
        would be related.
        """
        digests = b"".join(
            hashlib.blake2b(
                total.to_bytes(8, "big"), key=self._value, person=b"cell", digest_size=16
            ).digest()
            for total in sums
        )
        return (np.frombuffer(digests, ">u8").reshape(-1, 2) >> 11) / 2.0**53


def default_path(census: Path) -> Path:
    return census / FOLDER / "cell-key.json"


def _of_noise(given: Disclosure) -> dict[str, float]:
    return given.model_dump(include=set(NoiseSettings.model_fields))


def make_secret(path: Path, noise: Disclosure) -> None:
    """Create the file whole and owner-only. Of two that try at once, the first wins."""
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    if path.parent.name == FOLDER:
        (path.parent / ".gitignore").write_text("*\n", encoding="utf-8")
    content = json.dumps({"secret": secrets.token_hex(_BYTES)} | _of_noise(noise))
    descriptor, name = mkstemp(dir=path.parent)
    try:
        with os.fdopen(descriptor, "w", encoding="utf-8") as file:
            file.write(content + "\n")
            file.flush()
            os.fsync(descriptor)
        try:
            os.link(name, path)
        except OSError:  # It is there already, or this file system has no links.
            if not path.exists():
                Path(name).rename(path)
    finally:
        Path(name).unlink(missing_ok=True)


def read_secret(path: Path, noise: Disclosure, progress: Callable[[str], None]) -> Secret:
    """The secret, provided that `noise` is what it has always been used with."""
    try:
        stored = json.loads(path.read_text(encoding="utf-8-sig"))
        value = bytes.fromhex(stored.pop("secret"))
        first = NoiseSettings.model_validate(stored)
    except (ValueError, KeyError, TypeError, AttributeError):
        value = b""
    if len(value) != _BYTES:
        raise CensusError(
            f"{path} is damaged, or is not a secret that `census-weights tables` made. Restore it "
            "from your backup: a new secret would give every published cell a second figure."
        )
    if first.model_dump() != _of_noise(noise):
        raise CensusError(
            f"The secret in {path} was made for `disclosure: {{max_noise: {first.max_noise}, "
            f"variance: {first.variance:g}}}`, and two figures of one cell would show its noise. "
            "Put these back in census.yml. Only if nothing has been published, delete the secret, "
            f"the tables and {TABLES_LOG} instead."
        )
    if os.name == "posix" and path.stat().st_mode & 0o077:
        path.chmod(0o600)
        progress(f"Warning: others could read {path}. Now only its owner can.")
    return Secret(value)
