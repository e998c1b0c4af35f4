"""Guesses which files are the survey's persons and the register, and the fields to match on."""

import re
from pathlib import PurePosixPath

from census_weights.inputs.catalogue import MATCHING_FIELDS, PES_RECORDS, REGISTER, TABLES
from census_weights.inputs.drafting.draft import Draft
from census_weights.inputs.drafting.mapper import BY_NAME, Mapper, worded
from census_weights.inputs.drafting.microdata import Census, household_key
from census_weights.inputs.drafting.sources import Source
from census_weights.inputs.wording.words import plain

_FILE_WORDS = {
    "pes_records": (
        r"pes|ccs|survey|encuesta|enquete|pesquisa|"
        r"post?(enum|cens)\w*|cobertura|coverage"
    ),
    "register": r"regist(er|ry|ro|ros|re)|admin\w*|rraa",
}
_OF_PERSONS = ("age", "birth_year", "birth_date", "surname", "id_number")
_PLACES = ("department", "segment_id")


def claim_lists(sources: list[Source]) -> dict[str, Source]:
    """Marks them, so that neither is taken for the census, which may be the shorter."""
    found: dict[str, Source] = {}
    of_persons = [source for source in sources if any(map(source.named, _OF_PERSONS))]
    for source in of_persons if len(of_persons) > 1 else ():
        name = _kind(source)
        if name and name not in found and not any(map(source.is_named, ("persons", *TABLES))):
            found[name], source.role = source, name
    return found


def _kind(source: Source) -> str | None:
    words = re.findall(r"[a-z]+", plain(PurePosixPath(source.path).name.split(".")[0]))
    if source.named("weight") and source.column("matched"):
        return "pes_persons"
    if not any(source.named(name) for name in ("given_name", "surname", "id_number")):
        return None
    for name, pattern in _FILE_WORDS.items():
        if any(re.fullmatch(pattern, word) for word in words):
            return name
    return "pes_records" if source.named("weight") and source.named("cluster") else None


def draft_lists(draft: Draft, lists: dict[str, Source], census: Census) -> None:
    for name, source in lists.items():
        mapper = Mapper(draft, name, source, "by its name and columns")
        layout = {"pes_records": PES_RECORDS, "register": REGISTER}.get(name) or TABLES[name]
        for field in layout.fields:
            if field not in MATCHING_FIELDS:
                _map_standard(mapper, field.name, census)
            if field.is_required and field.name not in mapper.mapped:
                _supply(mapper, field.name, census)
        if name != "pes_persons":
            _map_fields(mapper)
    has_names = any(census.persons.source.named(name) for name in ("given_name", "id_number"))
    if lists.keys() - {"pes_persons"} or has_names:
        _map_fields(census.persons)
        if census.households is not census.persons:
            _map_fields(census.households, ("address", "phone"))
        draft.notes.append(
            "Run `census-weights match` before a build: it links the lists, finds who was counted "
            "twice, and keeps the names out of the release."
        )


def _map_standard(mapper: Mapper, standard: str, census: Census) -> None:
    """A column is under the census's own headings, if the list has those."""
    source = mapper.source
    theirs = (census.persons.mapped | census.households.mapped).get(standard, [])
    is_key = standard in ("household_id", *_PLACES) and not source.column(standard)
    columns = (source.same_columns(theirs) if is_key else None) or source.named(standard)[:1]
    if not columns and standard in ("age", "sex"):
        columns = source.same_columns(theirs) or []
    if standard == "household_id" and not (is_key and source.same_columns(theirs)):
        columns = household_key(source)
    if standard != "sex":
        mapper.map(standard, columns)
    elif column := next(iter(columns), None) or worded(source, "sex"):
        mapper.map_sex(column, BY_NAME)


def _supply(mapper: Mapper, standard: str, census: Census) -> None:
    if standard == "department" and standard not in census.households.mapped:
        mapper.set(("columns", standard), {"value": "country"}, "as in the census")
    elif standard == "cluster" and "segment_id" in mapper.mapped:
        mapper.map(standard, mapper.mapped["segment_id"], "the survey took whole segments")
    else:
        mapper.lack(standard)


def _map_fields(mapper: Mapper, names: tuple[str, ...] = ()) -> None:
    source = mapper.source
    for name in names or [field.name for field in MATCHING_FIELDS]:
        taken = [column for columns in mapper.mapped.values() for column in columns]
        columns = [column for column in source.named(name) if column not in taken][:1]
        if name == "surname" and columns:
            columns += source.named("second_surname")[:1]
        mapper.map(name, columns)
