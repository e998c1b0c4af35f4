"""What a build takes from `matching/`, and how it knows that the links are up to date."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import pyarrow as pa

from census_weights.common.errors import CensusError
from census_weights.common.files import file_sha256
from census_weights.common.paths import CensusFolder
from census_weights.common.phrases import listed
from census_weights.inputs.context import Reading, parquet_relation
from census_weights.inputs.files import locating
from census_weights.inputs.files.companions import companions
from census_weights.inputs.mapping.columns import StandardInput
from census_weights.settings import Settings
from census_weights.settings.matching import RECORD, Record, Source, read_record

REVIEW, REMOVED = "review.xlsx", "removed.parquet"
MATCHED = ("persons", "households", "pes_records", "register")
_FILE = {"input": pa.string(), "path": pa.string(), "sha256": pa.string(), "bytes": pa.int64()}
_FIGURE = dict.fromkeys(["source", "figure"], pa.string())
_FIGURE |= dict.fromkeys(["value", "ci_low", "ci_high"], pa.float64())
MATCHING = pa.schema(
    {
        "files": pa.list_(pa.struct(_FILE | {"rows": pa.int64()})),
        "problems": pa.list_(pa.string()),
        "figures": pa.list_(pa.struct(_FIGURE)),
    }
)
_AGAIN = "Run `census-weights match DIR`; it keeps the clerks' decisions."


def workbooks(folder: Path) -> list[Path]:
    """The review, and the copies that clerks have saved beside it."""
    found = sorted(folder.iterdir()) if folder.is_dir() else []
    return [
        path
        for path in found
        if path.name.lower().startswith("review")
        and path.suffix.lower() in (".xlsx", ".ods", ".xls")
    ]


def source_files(root: Path, settings: Settings) -> dict[Path, str]:
    """The files that are matched, each with its input."""
    found: dict[Path, str] = {}
    for name in MATCHED:
        options = getattr(settings.inputs, name)
        for file in locating.locate(root, name, options.path, f"`inputs.{name}.path`").files:
            found = dict.fromkeys([file, *companions(root, file, options)], name) | found
    return found


def describe_sources(root: Path, files: Mapping[Path, str]) -> list[Source]:
    return [
        Source(input=files[path], path=locating.label(root, path), sha256=file_sha256(path))
        for path in sorted(files)
    ]


def settings_digest(settings: Settings) -> str:
    read = {
        name: getattr(settings.inputs, name).model_dump(exclude_defaults=True) for name in MATCHED
    }
    return _digest([read, settings.matching.remove_duplicates])


def covariate_digests(settings: Settings) -> dict[str, str]:
    return {name: _digest(own.model_dump()) for name, own in settings.propensity.covariates.items()}


def matching_record(root: Path, settings: Settings) -> pa.Table:
    """One row: the files that were matched or decided, why they cannot be used, and the summary."""
    row: dict[str, list[Any]] = {"files": [], "problems": [], "figures": []}
    try:
        if record := read_record(root):
            row["problems"] = list(_outdated(root, settings, record))
            row["files"] = [] if row["problems"] else list(_files(root, record))
            row["figures"] = [figure.model_dump() for figure in record.figures]
        elif settings.matching.remove_duplicates:
            row["problems"] = [
                f"`matching.remove_duplicates` is set, but nothing is matched. {_AGAIN}"
            ]
    except CensusError as error:
        row["problems"] = [str(error)]
    return pa.Table.from_pylist([row], MATCHING)


def _outdated(root: Path, settings: Settings, record: Record) -> Iterator[str]:
    folder = CensusFolder(root).matching
    then, now = (
        {(source.path, source.sha256) for source in sources}
        for sources in (record.sources, describe_sources(root, source_files(root, settings)))
    )
    books = workbooks(folder)
    results = {
        name: folder / name for name in record.outputs if not name.lower().startswith("review")
    }
    covariates = (
        covariate_digests(settings).items() if settings.propensity.capabilities.input else ()
    )
    has_households = "pes_households.parquet" in record.outputs
    if changed := sorted({path for path, _ in then ^ now}):
        yield (
            f"the links are older than {listed(changed, 5)}, which changed, came or went "
            f"since. {_AGAIN}"
        )
    elif record.settings != settings_digest(settings):
        yield f"the links were made under other settings of `inputs` or `matching`. {_AGAIN}"
    elif unread := [
        path.name for path in books if file_sha256(path) not in record.outputs.values()
    ]:
        yield (
            f"{listed(unread)} was saved after the links were made, and may hold new "
            f"decisions. {_AGAIN}"
        )
    elif spoilt := [n for n, path in results.items() if _sha256(path) != record.outputs[n]]:
        yield f"{listed(spoilt)} is missing, or is not as it was written. {_AGAIN}"
    elif has_households and not set(covariates) <= record.covariates.items():
        yield f"the survey's households were written for other `propensity.covariates`. {_AGAIN}"


def _files(root: Path, record: Record) -> Iterator[dict[str, Any]]:
    """Not the workbooks, which clerks go on with: `decisions.csv` has what was taken from them."""
    rows = {own.source: int(own.value) for own in record.figures if own.figure == "records"}
    counts = {"pes_records": rows.get("survey"), "register": rows.get("register")}
    for source in record.sources:
        size = (root / source.path).stat().st_size
        yield source.model_dump() | {"bytes": size, "rows": counts.pop(source.input, None)}
    for name in (*record.outputs, RECORD):
        if not name.lower().startswith("review"):
            path = CensusFolder(root).matching / name
            entry = {"input": "matching", "path": f"matching/{name}", "sha256": file_sha256(path)}
            yield entry | {"bytes": path.stat().st_size}


def leave_out_duplicates(reading: Reading, found: StandardInput) -> None:
    """The persons that `match` listed, or the households that they leave empty."""
    path = CensusFolder(reading.root).matching / REMOVED
    if not path.is_file():  # `matching_record` says so.
        return
    removed, key = parquet_relation(path), "_file, _row"
    if reading.layout.name == "households":
        removed, key = f"(from {removed} where is_whole_household)", "household_id"
    counts = reading.db.sql(
        f"select _file, count(*) from ({found.sql}) semi join {removed} using ({key}) group by 1"
    )
    for file, count in counts.fetchall():
        found.rows -= count
        reading.journal.note_left_out(
            f"{count:,} rows that `matching.remove_duplicates` removes", file
        )
    found.sql = f"select * from ({found.sql}) anti join {removed} using ({key})"


def _sha256(path: Path) -> str | None:
    return file_sha256(path) if path.is_file() else None


def _digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()
