"""From a release and the `tables` of census.yml to files that can be published."""

from collections.abc import Callable, Mapping
from pathlib import Path

from census_weights.common.errors import CensusError
from census_weights.common.files import staged
from census_weights.common.paths import DATABASE
from census_weights.export.labels import ColumnLabels, read_labels
from census_weights.export.tables.planning import plan_table
from census_weights.export.tables.protecting import protect, store_record_keys
from census_weights.export.tables.quality import read_bands, variance_function
from census_weights.export.tables.secret import Secret, make_secret, read_secret
from census_weights.export.tables.wording import Wording, read_words
from census_weights.export.tables.writing import NOTES, WORKBOOK, Rated, write_tables
from census_weights.methods.cell_key import Noise
from census_weights.pipeline.tables import label_problems
from census_weights.release.reading import reading
from census_weights.settings import Settings
from census_weights.settings.labels import column_named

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

    The secret is made if `secret_file` does not exist.
    """
    if not settings.tables:
        raise CensusError(
            "census.yml has no `tables`. Add one, such as "
            "`tables: {by_sex: {rows: [department], columns: sex}}`; no new build is needed."
        )
    _check_places(secret_file, output, settings)
    words = read_words(language)
    with reading(release) as database:
        labels = _with_given(read_labels(database), settings, progress)
        plans = [plan_table(database, *entry, labels) for entry in settings.tables.items()]
        secret = _secret(secret_file, output, settings, progress)
        noise = Noise(settings.disclosure.max_noise, settings.disclosure.variance)
        bands, functions, tables = read_bands(database), {}, []
        for plan in plans:
            unit = plan.table.unit
            if unit not in functions:
                store_record_keys(database, unit, secret)
                least = settings.variance.min_households
                functions[unit] = variance_function(database, unit, noise.variance, least)
            table = protect(database, plan, secret, noise)
            tables.append(Rated(table, functions[unit].bands(table.figures, bands)))
    with staged(output) as scratch:
        write_tables(tables, Wording(words, bands, settings.title), scratch)
        return [output / path.name for path in sorted(scratch.iterdir())]


def _with_given(
    labels: Mapping[str, ColumnLabels], settings: Settings, progress: Progress
) -> dict[str, ColumnLabels]:
    """The release's labels under those that census.yml has now."""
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


def _secret(path: Path, output: Path, settings: Settings, progress: Progress) -> Secret:
    if not path.exists():
        if (output / WORKBOOK).exists():
            raise CensusError(
                f"{output} holds tables, but their secret is not in {path}. Restore it or name it "
                "with --secret: a new one would give each cell a second figure, and the two could "
                f"be averaged. Only if nothing has been published, delete {output / WORKBOOK}."
            )
        make_secret(path, settings.disclosure)
        progress(f"Made the secret {path}. Back it up, and give it to nobody.")
    return read_secret(path, settings.disclosure, progress)
