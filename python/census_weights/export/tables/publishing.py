"""From a release and the `tables` of census.yml to files that can be published."""

from collections.abc import Callable, Mapping
from pathlib import Path

from census_weights.common.errors import CensusError
from census_weights.common.files import staged
from census_weights.common.paths import DATABASE, CensusFolder, StrPath
from census_weights.export.labels import ColumnLabels, read_labels
from census_weights.export.maps import read_shapes, write_geojson
from census_weights.export.selection import Selection
from census_weights.export.tables import history
from census_weights.export.tables.exact import exact_variables
from census_weights.export.tables.maps import area_shapes, features
from census_weights.export.tables.planning import plan_table
from census_weights.export.tables.protecting import exact_cells, protect, store_record_keys
from census_weights.export.tables.quality import rate, read_bands, variance_function
from census_weights.export.tables.secret import make_secret, read_secret
from census_weights.export.tables.wording import Wording, read_words
from census_weights.export.tables.writing import NOTES, Rated, write_tables
from census_weights.methods.cell_key import Noise
from census_weights.pipeline.personal_columns import table_uses
from census_weights.pipeline.tables import exact_problems, label_problems
from census_weights.release.manifest import Manifest, read_manifest
from census_weights.release.reading import reading
from census_weights.settings import Settings
from census_weights.settings.labels import ColumnLabel, column_named

Progress = Callable[[str], None]


def publish_tables(
    release: StrPath,
    settings: Settings,
    secret_file: StrPath,
    output: StrPath,
    language: str = "en",
    progress: Progress = lambda line: None,
    *,
    crs: str | None = None,
) -> list[Path]:
    """Write the tables of `settings` to `output`, and return the files.

    The secret is made if `secret_file` does not exist, unless the census has had one.
    """
    release, secret_file, output = Path(release), Path(secret_file), Path(output)
    if not settings.tables:
        raise CensusError(
            "census.yml has no `tables`. Add one, such as "
            "`tables: {by_sex: {rows: [department], columns: sex}}`; no new build is needed."
        )
    if problems := list(table_uses(settings)):
        raise CensusError("\n".join(problems))
    _check_places(secret_file, output, settings)
    words, census, manifest = read_words(language), _census_of(release), read_manifest(release)
    with reading(release) as database:
        built = _without_built(read_labels(database), manifest, settings)
        labels = _with_given(built, settings, progress)
        plans = [plan_table(database, *entry, labels) for entry in settings.tables.items()]
        if problems := list(exact_problems(settings, labels)):
            raise CensusError("\n".join(problems))
        exact = {
            unit: exact_variables(database, unit, settings.disclosure.exact, labels)
            for unit in sorted({plan.table.unit for plan in plans})
        }
        mapped = [plan for plan in plans if plan.table.map]
        segments = read_shapes(database, Selection(), crs) if mapped else {}
        shapes = {plan.name: area_shapes(database, plan, segments) for plan in mapped}
        if not secret_file.exists():
            history.refuse_second_secret(secret_file, census, output)
            make_secret(secret_file, settings.disclosure)
            progress(f"Made the secret {secret_file}. Back it up, and give it to nobody.")
        secret = read_secret(secret_file, settings.disclosure, progress)
        noise = Noise(settings.disclosure.max_noise, settings.disclosure.variance)
        bands, functions, exact_sums, tables = read_bands(database), {}, {}, []
        for plan in plans:
            unit = plan.table.unit
            if unit not in functions:
                store_record_keys(database, unit, secret)
                exact_sums[unit] = exact_cells(database, unit, exact[unit])
                least = settings.variance.min_households
                functions[unit] = variance_function(database, unit, noise.variance, least)
            table = protect(database, plan, secret, noise, exact_sums[unit])
            marks = rate(database, table, functions[unit], noise.variance, bands)
            tables.append(Rated(table, marks))
    if census:
        history.record_run(census, secret, output, progress)
    wording = Wording(
        words, bands, settings.title, manifest, exact.get("person", exact.get("household"))
    )
    with staged(output) as scratch:
        write_tables(tables, wording, scratch)
        for rated in (rated for rated in tables if rated.table.plan.table.map):
            name = rated.table.plan.name
            write_geojson(scratch / f"{name}.geojson", features(rated, shapes[name], wording))
        history.keep_edition(output, scratch, progress)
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


def _without_built(
    labels: Mapping[str, ColumnLabels], manifest: Manifest, settings: Settings
) -> dict[str, ColumnLabels]:
    """The release's labels, less those that census.yml gave when it was built."""
    kept = dict(labels)
    sources = {}
    for name, given in (manifest.settings.get("labels") or {}).items():
        if column := column_named(name, labels):
            label = ColumnLabel.model_validate(given)
            kept[column], sources[column] = kept[column].without(label), label.values_from
    for name, label in settings.labels.items():
        column = column_named(name, labels)
        if column and label.values_from and label.values_from != sources.get(column):
            raise CensusError(
                f"census.yml: the release was built without `labels.{name}.values_from`, so it "
                "lacks those labels. Run `census-weights build DIR` first."
            )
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
    listed = history.listed_tables(output)
    maps = {f"{name}.geojson" for name, table in settings.tables.items() if table.map}
    # A map that the notes do not list is somebody else's.
    starts |= dict.fromkeys(maps - listed, b"\0")
    for name, start in starts.items():
        if (output / name).is_file():
            with (output / name).open("rb") as file:
                if start not in file.read(20):
                    raise CensusError(
                        f"{output / name} is not a table that this command wrote, and would be "
                        "overwritten. Move it, or name another folder with --output."
                    )
