"""Writes a census folder piece by piece."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from types import TracebackType
from typing import Any, Self

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import yaml

from census_weights.common.errors import CensusError
from census_weights.settings.inputs import Inputs
from census_weights.simulate.tables import Population, visible

README = """\
# Simulated census

Everything here is simulated: no record describes a real person or place. `truth/` holds what the
fieldwork missed.

{origin}
"""
REAL_README = """\
# Simulated fieldwork on a real census

The people are real, and as confidential as their source. Who answered on the web, who was reached
and who was missed is simulated, and so is the survey. `truth/` holds everybody.

{origin}
"""


class CensusWriter:
    """Appends tables to Parquet files in a folder that holds no census yet.

    If the work inside its `with` block fails, the files written so far are removed.
    """

    def __init__(self, directory: Path, readme: str = README, is_private: bool = False) -> None:
        self.directory = Path(directory)
        self.readme, self.is_private = readme, is_private
        self._files: dict[str, pq.ParquetWriter] = {}
        self._written: list[Path] = []

    def __enter__(self) -> Self:
        for name in ("census.y*ml", "release", "truth", *(f"{n}.*" for n in Inputs.model_fields)):
            for found in self.directory.glob(name):
                self._refuse(found)
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        try:
            for file in self._files.values():
                file.close()
        except OSError as failure:
            error = error or failure
        if error is None:
            return
        for path in self._written:
            path.unlink(missing_ok=True)
            if path.parent != self.directory:
                with suppress(OSError):
                    path.parent.rmdir()
        if isinstance(error, OSError):
            raise CensusError(
                f"Cannot write in {self.directory} ({error.strerror or error}). Choose a writable "
                "folder with free space."
            ) from None

    def path(self, name: str) -> Path:
        """Where to write a new file."""
        path = self.directory / name
        if path.exists():
            self._refuse(path)
        path.parent.mkdir(parents=True, exist_ok=True)
        self._written.append(path)
        if self.is_private:
            path.touch(0o600)
        return path

    def append(self, name: str, table: pa.Table) -> None:
        """Add rows to `<name>.parquet`, without the simulator's own columns."""
        table = visible(table).replace_schema_metadata()
        table = table.cast(pa.schema(_stored(field) for field in table.schema))
        if name not in self._files:
            keys = {"household_id"} & set(table.column_names)
            self._files[name] = pq.ParquetWriter(
                self.path(f"{name}.parquet"),
                table.schema,
                compression="zstd",
                store_schema=False,
                use_dictionary=[column for column in table.column_names if column not in keys],
                column_encoding=dict.fromkeys(keys, "DELTA_BYTE_ARRAY"),
            )
        self._files[name].write_table(table, row_group_size=250_000)

    def append_people(self, prefix: str, people: Population) -> None:
        self.append(f"{prefix}households", people.households)
        self.append(f"{prefix}persons", people.persons)

    def csv(self, name: str, frame: pd.DataFrame) -> None:
        """Write it as `<name>.csv`."""
        frame.to_csv(self.path(f"{name}.csv"), index=False, lineterminator="\n")

    def survey(
        self, pieces: Sequence[Mapping[str, pd.DataFrame]], as_parquet: bool = False
    ) -> None:
        """Write a survey's tables, but its enumerations only if any of them is erroneous."""
        for name in pieces[0]:
            rows = pd.concat(piece[name] for piece in pieces)
            if "correct" in rows and rows["correct"].all():
                continue
            if as_parquet:
                self.append(name, pa.Table.from_pandas(rows, preserve_index=False))
            else:
                self.csv(name, rows)

    def variants(self, variants: Mapping[str, Mapping[str, Any]]) -> None:
        """Write settings for `--vars` as `variants/<name>.yml`."""
        for name, settings in variants.items():
            self.path(f"variants/{name}.yml").write_text(_as_yaml(settings), "utf-8")

    def describe(self, origin: str, settings: Mapping[str, Any] | str) -> None:
        """Write the README, unless the folder has its own, and any settings as `census.yml`."""
        if not (self.directory / "README.md").exists():
            self.path("README.md").write_text(self.readme.format(origin=origin), "utf-8")
        if not isinstance(settings, str):
            settings = _as_yaml(settings)
        if settings:
            self.path("census.yml").write_text(settings, "utf-8")

    def _refuse(self, found: Path) -> None:
        raise CensusError(
            f"{self.directory} already holds {found.relative_to(self.directory)}. Simulate into a "
            "new or empty folder; nothing was changed."
        )


def _as_yaml(settings: Mapping[str, Any]) -> str:
    return yaml.safe_dump(settings, sort_keys=False, default_flow_style=None, width=120)


def _stored(field: pa.Field) -> pa.Field:
    """One type for labelled columns, however many labels a piece has."""
    is_labelled = pa.types.is_dictionary(field.type)
    return field.with_type(pa.dictionary(pa.int32(), pa.string())) if is_labelled else field
