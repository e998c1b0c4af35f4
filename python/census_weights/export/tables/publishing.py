"""From a release and the `tables` of census.yml to files that can be published."""

from collections.abc import Callable, Mapping
from pathlib import Path

from census_weights.common.errors import CensusError
from census_weights.common.files import staged
from census_weights.common.paths import DATABASE, CensusFolder
from census_weights.export.labels import ColumnLabels, read_labels
from census_weights.export.tables import history
from census_weights.export.tables.planning import plan_table
from census_weights.export.tables.protecting import protect, store_record_keys
from census_weights.export.tables.quality import rate, read_bands, variance_function
from census_weights.export.tables.secret import make_secret, read_secret
from census_weights.export.tables.wording import Wording, read_words
from census_weights.export.tables.writing import NOTES, Rated, write_tables
from census_weights.methods.cell_key import Noise
from census_weights.pipeline.personal_columns import table_uses
from census_weights.pipeline.tables import label_problems
from census_weights.release.manifest import read_manifest
from census_weights.release.reading import reading
from census_weights.settings import Settings
from census_weights.settings.labels import Label, column_named

Progress = Callable[[str], None]


def publish_tables(
    release: Path,
    settings: Settings,
    secret_file: Path,
    output: Path,
    language: str = "en",
    progress: Progress = lambda line: None,
) -> list[Path]:
    """Write the tables of `settings` to `output`, and return the files.

    The secret is made if `secret_file` does not exist, unless the census has had one.
    """
    if not settings.tables:
        raise CensusError(
            "census.yml has no `tables`. Add one, such as "
            "`tables: {by_sex: {rows: [department], columns: sex}}`; no new build is needed."
        )
    if problems := list(table_uses(settings)):
        raise CensusError("\n".join(problems))
    _check_places(secret_file, output, settings)
    words, census = read_words(language), _census_of(release)
    with reading(release) as database:
        labels = _with_given(_without_built(read_labels(database), release), settings, progress)
        plans = [plan_table(database, *entry, labels) for entry in settings.tables.items()]
        if not secret_file.exists():
            history.refuse_second_secret(secret_file, census, output)
            make_secret(secret_file, settings.disclosure)
            progress(f"Made the secret {secret_file}. Back it up, and give it to nobody.")
        secret = read_secret(secret_file, settings.disclosure, progress)
        noise = Noise(settings.disclosure.max_noise, settings.disclosure.variance)
        bands, functions, tables = read_bands(database), {}, []
        for plan in plans:
            unit = plan.table.unit
            if unit not in functions:
                store_record_keys(database, unit, secret)
                least = settings.variance.min_households
                functions[unit] = variance_function(database, unit, noise.variance, least)
            table = protect(database, plan, secret, noise)
            marks = rate(database, table, functions[unit], noise.variance, bands)
            tables.append(Rated(table, marks))
    if census:
        history.record_run(census, secret, output, progress)
    with staged(output) as scratch:
        write_tables(tables, Wording(words, bands, settings.title), scratch)
        written = [output / path.name for path in sorted(scratch.iterdir())]
        listed = history.listed_tables(output)
    history.remove_outdated(output, listed, written, progress)
    return written


def _census_of(release: Path) -> Path | None:
    """The census folder whose current, archived or trial release this is, unless it was moved."""
    for path in (release.absolute(), release.resolve()):
        if path == CensusFolder(path.parent).release:
            return path.parent
        if path.parent.name in ("archive", "trials") and _is_census(CensusFolder(path.parents[1])):
            return path.parents[1]
    return None


def _is_census(folder: CensusFolder) -> bool:
    return folder.release.exists() or folder.settings_file.exists()


def _without_built(labels: Mapping[str, ColumnLabels], release: Path) -> dict[str, ColumnLabels]:
    """The release's labels, less those that census.yml gave when it was built."""
    kept = dict(labels)
    for name, given in (read_manifest(release).settings.get("labels") or {}).items():
        if column := column_named(name, labels):
            kept[column] = kept[column].without(Label.model_validate(given))
    return kept


def _with_given(
    labels: Mapping[str, ColumnLabels], settings: Settings, progress: Progress
) -> dict[str, ColumnLabels]:
    """These labels under those that census.yml has now."""
    merged = dict(labels)
    for name, given in settings.labels.items():
        if column := column_named(name, labels):
            merged[column] = merged[column].under(given)
    for problem in label_problems(settings.labels, labels):
        progress(f"Warning: {problem}")
    return merged


def _check_places(secret_file: Path, output: Path, settings: Settings) -> None:
    folders = secret_file.resolve().parents
    if output.resolve() in folders or (folders[0] / DATABASE).exists():
        raise CensusError(
            f"The secret, {secret_file}, would lie among files that are handed to others. Name "
            "another place with --output or --secret."
        )
    starts = {f"{name}.csv": b"title," for name in settings.tables} | {NOTES: b"subject,note"}
    for name, start in starts.items():
        if (output / name).is_file():
            with (output / name).open("rb") as file:
                if start not in file.read(20):
                    raise CensusError(
                        f"{output / name} is not a table that this command wrote, and would be "
                        "overwritten. Move it, or name another folder with --output."
                    )
