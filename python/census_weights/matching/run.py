"""One run of `census-weights match`."""

import re
import shutil
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import astuple, dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import duckdb
import pyarrow as pa
from duckdb import DuckDBPyConnection

from census_weights.common.access import limit_access, make_scratch
from census_weights.common.errors import CensusError, first_line
from census_weights.common.files import file_sha256, file_stamp, staged
from census_weights.common.paths import CensusFolder, StrPath
from census_weights.common.phrases import listed
from census_weights.dbt_support.duckdb_setup import OFFLINE, apply_limits
from census_weights.dbt_support.locking import locked
from census_weights.inputs import matched
from census_weights.inputs.catalogue import MICRODATA
from census_weights.inputs.context import SCHEMA
from census_weights.inputs.readings import ReadInput
from census_weights.inputs.wording.words import Spellings, installed_spellings
from census_weights.matching import decisions, outputs, review, summary
from census_weights.matching.linking import Search, choose_kept
from census_weights.matching.people import choose_people, lacking_fields
from census_weights.matching.reading import LISTS, ListLoader, personal_headings
from census_weights.matching.records import make_records
from census_weights.settings import Settings
from census_weights.settings.loading import written_settings
from census_weights.settings.matching import MATCHED_INPUTS, RECORD, Figure, Record, read_record

Say = Callable[[str], None]


@dataclass(frozen=True)
class Matched:
    figures: list[Figure]
    warnings: list[str]
    files: list[Path]


def match(directory: StrPath, progress: Say = lambda line: None) -> Matched:
    """Link the lists of a census folder, and write its `matching/`. Raises `CensusError`."""
    if not find_spec("splink"):
        raise CensusError(
            'matching needs Splink. Install it with: pip install "census-weights[match]"'
        )
    folder = CensusFolder(Path(directory).resolve())
    settings = written_settings(folder.root)
    warnings: list[str] = []
    with locked(folder, settings), _database(folder, settings) as (db, scratch):
        books = matched.workbooks(folder.matching)
        sources = matched.source_files(folder.root, settings)
        stamps = {path: file_stamp(path) for path in (*books, *sources)}
        read = {path.name: file_sha256(path) for path in books}
        decided = decisions.read_decisions(folder.matching, _known_workbooks(folder))
        progress("Reading the lists")
        spellings = Spellings(installed_spellings())
        inputs = ListLoader(
            db, folder, _unremoved(settings), spellings, scratch=scratch
        ).read_lists()
        personal = set().union(*(personal_headings(inputs[name]) for name in MICRODATA))
        make_records(db, inputs, warnings.append)
        _check_places(db, inputs, warnings.append)
        _resolve(db, decided, warnings.append)
        searched = _search(db, inputs, progress, warnings.append)

        progress("Writing the links and the review")
        with staged(folder.matching, *sources) as target:
            figures = _write(db, target, inputs, settings, searched)
            decisions.write_decisions(target / decisions.DECISIONS, decided)
            names = sorted(path.name for path in target.iterdir())
            record = Record(
                sources=matched.describe_sources(folder.root, sources),
                settings=matched.settings_digest(settings),
                covariates=matched.covariate_digests(settings),
                outputs=read | {name: file_sha256(target / name) for name in names},
                personal_columns=sorted(personal),
                figures=figures,
            )
            (target / RECORD).write_text(record.model_dump_json(indent=2), encoding="utf-8")
            now = {
                path: file_stamp(path) for path in (*matched.workbooks(folder.matching), *sources)
            }
            for path in {*now.items()} ^ {*stamps.items()}:
                raise CensusError(
                    f"{path[0]} changed during the run, so nothing was written. Match again."
                )
        for name in {*(f"{own}.parquet" for own in MATCHED_INPUTS), matched.REMOVED} - set(names):
            (folder.matching / name).unlink(missing_ok=True)
        limit_access(folder.matching, sources)
    return Matched(figures, warnings, [folder.matching / name for name in names])


@contextmanager
def _database(
    folder: CensusFolder, settings: Settings
) -> Iterator[tuple[DuckDBPyConnection, Path]]:
    """It holds names, so it goes with the run, and no value of an error is passed on."""
    scratch = folder.work / "matching"
    shutil.rmtree(scratch, ignore_errors=True)
    make_scratch(scratch)
    try:
        with duckdb.connect(scratch / "lists.duckdb", config=OFFLINE) as db:
            db.execute("set enable_progress_bar = false")
            apply_limits(
                db,
                settings.model_copy(update={"memory_limit": settings.memory_limit or "2GB"}),
                True,
            )
            yield db, scratch
    except CensusError as error:
        raise CensusError(_discreet(str(error))) from None
    except duckdb.Error as error:
        raise CensusError(
            f"matching stopped: {_discreet(first_line(error))}. Check the free disk space and "
            "`memory_limit`, and run `census-weights check DIR`."
        ) from None
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def _discreet(message: str) -> str:
    return re.sub(r"""(string|value|format:) (['"]).*?\2(?=[ ,.]|$)""", r"\1 …", message)


def _unremoved(settings: Settings) -> Settings:
    kept = settings.matching.model_copy(update={"remove_duplicates": False})
    return settings.model_copy(update={"matching": kept})


def _known_workbooks(folder: CensusFolder) -> dict[str, str]:
    """Those whose decisions are kept already. Without a record or that list, all are read again."""
    try:
        record = read_record(folder.root)
    except CensusError:
        return {}
    return record.outputs if record and (folder.matching / decisions.DECISIONS).exists() else {}


def _check_places(db: DuckDBPyConnection, inputs: Mapping[str, ReadInput], warn: Say) -> None:
    for name in LISTS.keys() & inputs.keys():
        reading = inputs[name].reading
        [(rows, first, areas, lost)] = db.execute(
            """select count(*) filter (is_unknown), min(_row) filter (is_unknown),
                count(distinct area),
                count(distinct area) filter (area not in (
                    select area from places where is_counted and area is not null))
            from (
                select *, department not in (select department from places where is_counted)
                    as is_unknown
                from given where list = ?)""",
            [name],
        ).fetchall()
        if rows:
            raise CensusError(
                f"{reading.file}: column `department` names a department that the census lacks in "
                f"{rows:,} row(s), first in data row {first}. Code it as the census does, or leave "
                f"those rows out with {reading.setting('where')}."
            )
        message = (
            f"{reading.file}: {lost:,} of its {areas:,} segments are not the census's. Check that "
            f"{reading.setting('columns.segment_id')} is coded as in the census."
        )
        if lost and lost == areas:
            raise CensusError(message)
        if lost and name == "survey":
            warn(message)
    administrative = f"from {SCHEMA}.persons where source = 'administrative' limit 1"
    if "register" in inputs and db.sql(administrative).fetchall():
        raise CensusError(
            f"{inputs['persons'].reading.file} has administrative rows, and the register would add "
            "its own. Leave those out with `inputs.persons.where`, or remove the register."
        )


def _resolve(db: DuckDBPyConnection, decided: Mapping[Any, decisions.Decision], warn: Say) -> None:
    """Makes `resolved`, the decisions by their records' ids, and `decided`, those on pairs."""
    rows = [dict(zip(decisions.COLUMNS, astuple(row), strict=True)) for row in decided.values()]
    schema = pa.schema(dict.fromkeys(decisions.COLUMNS, pa.string()))
    db.from_arrow(pa.Table.from_pylist(rows, schema)).create("decisions")
    db.execute(f"""
        create table resolved as
        select source, one.id as l, other.id as r, decision, reason, note
        from decisions
        left join given as one on source = one.list and source_person_id = one.person_id
            and source_household_id = coalesce(one.household_id, '')
        inner join given as other on other.list = 'census' and decisions.person_id = other.person_id
            and decisions.household_id = other.household_id
        where source = '{decisions.FOLLOW_UP}' or l != r;

        create table decided as
        select source, if(source = 'census', least(resolved.l, resolved.r), resolved.l) as l,
            if(source = 'census', greatest(resolved.l, resolved.r), resolved.r) as r,
            bool_and(decision = 'same') as is_same
        from resolved where decision in ('same', 'different') group by all""")
    if lost := len(rows) - db.sql("select count(*) from resolved").fetchall()[0][0]:
        warn(
            f"{lost:,} decision(s) are about records that the lists no longer have, and were not "
            f"used. {decisions.DECISIONS} keeps them."
        )


def _search(
    db: DuckDBPyConnection, inputs: Mapping[str, ReadInput], progress: Say, warn: Say
) -> list[str]:
    """Fills `pairs`. Returns the lists that were searched; the census comes first."""
    db.execute("""
        create table pairs (
            source varchar, l integer, r integer, probability double,
            is_decided boolean, score double);
        create table repeats (id integer, kept integer)""")
    searched = []
    for source in ("census", *(name for name in LISTS if name in inputs)):
        fields = choose_people(db, source)
        if lacking := lacking_fields(db, fields, source == "census"):
            files = [inputs[name].reading for name in ("persons", source) if name in inputs]
            message = (
                f"{listed(own.file for own in files)}: too few fields tell people apart"
                f"{' to find who was counted twice' if source == 'census' else ''}. Any of "
                f"{listed(f'`{name}`' for name in lacking)} would help; name their columns in "
                f"{listed(own.setting('columns') for own in files)}."
            )
            if source != "census" or not LISTS.keys() & inputs.keys():
                raise CensusError(message)
            warn(message)
            continue
        progress(f"Comparing the {source} with {'itself' if source == 'census' else 'the census'}")
        if source != "census":
            _check_decisions(db, source)
        Search(db, source, fields).run()
        if source == "census":
            choose_kept(db)
        searched.append(source)
    return searched


def _check_decisions(db: DuckDBPyConnection, source: str) -> None:
    twice = db.execute(
        """with links as (
            select l, coalesce(kept, r) as r from decided left join repeats on r = id
            where source = ? and is_same group by all)
        select list, household_id, person_id from given
        where id in (
            select id from (select unnest([l, r]) as id from links) group by id having count(*) > 1)
        order by id limit 1""",
        [source],
    )
    for own, household, person in twice.fetchall():
        # A register's key may be a personal number.
        who = f"person {person} of household {household}" if own != "register" else "a person"
        raise CensusError(
            f"{matched.REVIEW}: {who} of the {own} is decided to be the same as two others, in the "
            f"rows whose source is {source}. Change one to different; nothing was changed."
        )


def _write(
    db: DuckDBPyConnection,
    target: Path,
    inputs: Mapping[str, ReadInput],
    settings: Settings,
    searched: list[str],
) -> list[Figure]:
    removes = settings.matching.remove_duplicates
    outputs.settle(db, removes)
    outputs.write_links(db, target, removes)
    if "survey" in inputs:
        outputs.write_survey(db, target, inputs, settings)
    if "register" in inputs:
        outputs.write_register(db, target)
    review.choose_cases(db, settings.matching.checked_pairs)
    review.write_review(db, target / matched.REVIEW)
    return summary.summarise(db, searched, removes, settings.variance.confidence)
