"""Guesses which files hold the smaller inputs, and the settings that follow from what there is."""

import re
from pathlib import PurePosixPath

from census_weights.common.sql import identifier, literal
from census_weights.inputs.catalogue import TABLES
from census_weights.inputs.context import Column
from census_weights.inputs.drafting.draft import Draft
from census_weights.inputs.drafting.mapper import BY_NAME, Mapper, worded
from census_weights.inputs.drafting.microdata import (
    BY_VALUES,
    Census,
    draft_further_missing,
    map_coded_mode,
)
from census_weights.inputs.drafting.sources import Source
from census_weights.inputs.files.locating import is_named_after
from census_weights.inputs.mapping.codes import Codebook, code_key
from census_weights.inputs.wording.words import age_span

_COUNTS = ("web_households", "linked_households", "absent_households")
_YEAR = re.compile(r"(?<!\d)(19[5-9]\d|20\d\d)(?!\d)")


def draft_tables(draft: Draft, sources: list[Source], census: Census) -> None:
    # A file with an input's own name has the first claim, and one in a subfolder the last.
    free = sorted((s for s in sources if not s.role), key=lambda source: "/" in source.path)
    for source in free:
        if name := next((name for name in TABLES if source.is_named(name)), None):
            source.role, draft.found[name] = name, source.path
    beside_persons = PurePosixPath(census.persons.source.path).parent
    for source in free:
        path = PurePosixPath(source.path)
        name = next((name for name in TABLES if is_named_after(path.name, name)), None)
        if name and name not in draft.found and path.parent == beside_persons:
            Mapper(draft, name, source, BY_NAME)
    has_counts = _draft_segments(draft, free, census)
    _draft_shapes(draft, free, census)
    _draft_benchmarks(draft, free, census)
    draft_further_missing(census)
    if {"mode", "linked"} <= census.households.mapped.keys():
        draft.notes.append(
            "The households have web links. Recommended: `propensity: {model: fitted, columns: "
            "all}` and `calibration: {adjust: omitted}`, which learn who was missed from every "
            "answer."
        )
    elif not has_counts:
        if "omission_rates" in draft.found:
            draft.set(("propensity", "model"), "external", "there are omission rates")
        else:
            guess = "no web linkage was found, so only age and sex are corrected"
            draft.set(("propensity", "model"), "none", guess)
            if "pes_households" in draft.found:
                draft.notes.append("To use the survey, choose the model survey and its covariates.")


def _candidates(draft: Draft, sources: list[Source], name: str) -> list[Source]:
    """The file named after the input, or else those that are no input yet."""
    return [source for source in sources if source.role == (name if name in draft.found else "")]


def _segment_key(source: Source, census: Census) -> dict[str, list[Column]]:
    """The department and segment of a small table, under the census's headings if it has them."""
    key = {}
    for standard in ("department", "segment_id"):
        theirs = census.households.mapped.get(standard, [])
        same = None if source.column(standard) else source.same_columns(theirs)
        key[standard] = same or source.named(standard)[:1]
    return key if all(key.values()) else {}


def _draft_segments(draft: Draft, sources: list[Source], census: Census) -> bool:
    """Whether the segments come with their counts of web and linked households."""
    for source in _candidates(draft, sources, "segments"):
        counts = {name: found[:1] for name in _COUNTS if (found := source.named(name))}
        if (counts or source.role) and (key := _segment_key(source, census)):
            segments = Mapper(draft, "segments", source)
            for standard, columns in (key | counts).items():
                segments.map(standard, columns)
            for column in counts.get("web_households", []):
                web = source.ask(f"sum(try_cast({column.sql} as double))")
                map_coded_mode(census.households, web or 0)
            return counts.keys() >= set(_COUNTS[:2])
    return False


def _draft_shapes(draft: Draft, sources: list[Source], census: Census) -> None:
    for source in _candidates(draft, sources, "segment_shapes"):
        if source.column("geometry") and (key := _segment_key(source, census)):
            shapes = Mapper(draft, "segment_shapes", source)
            for standard, columns in key.items():
                shapes.map(standard, columns)
            return


def _draft_benchmarks(draft: Draft, sources: list[Source], census: Census) -> None:
    has_registers = "source" in census.persons.mapped
    for source in _candidates(draft, sources, "benchmarks"):
        table = source.as_published()
        # A table in a subfolder is likelier a by-product than the registers are.
        if source.role or (
            _is_population_table(table) and not (has_registers and "/" in table.path)
        ):
            source.role = "benchmarks"
            benchmarks = Mapper(draft, "benchmarks", table)
            has_departments = _map_population(benchmarks, census)
            if not has_departments:
                _draft_departments(draft, sources, census, benchmarks)
            return
    if {"base_population", "demographic_components"} <= draft.found.keys():
        draft.set(("benchmarks", "source"), "projection", "there are the inputs of a projection")
    elif draft.found.keys() & {"pes_persons", "pes_records"}:
        guess = "no table of population was found, and there is a survey of persons"
        draft.set(("benchmarks", "source"), "survey", guess)
    elif has_registers or "register" in draft.found:
        guess = "no table of population was found, and there are administrative rows"
        draft.set(("benchmarks", "source"), "combined_census", guess)
    else:
        draft.tasks.append(
            "No table of population by sex and age was found. Put one in this folder as "
            "benchmarks.csv, with the columns department, sex, age and population."
        )


def _ages(source: Source) -> tuple[list[Column], str]:
    if named := source.named("age"):
        return named[:1], BY_NAME
    for column in source.columns:
        spans = [span for value in source.values(column) if (span := age_span(value))]
        if (
            len(spans) >= max(10, 0.8 * len(source.values(column)))
            and min(s[0] for s in spans) == 0
        ):
            return [column], BY_VALUES
    return [], ""


def _sex_columns(source: Source) -> list[Column]:
    is_sex = source.reading.spellings.knows
    return [c for c in source.columns if c.heading[:1].isalpha() and is_sex("sex", c.heading)]


def _has_sections_by_sex(source: Source) -> bool:
    texts = (text for column in _ages(source)[0] for text in source.values(column))
    return any(t[:1].isalpha() and source.reading.spellings.knows("sex", t) for t in texts)


def _age_columns(source: Source) -> list[Column]:
    found = [column for column in source.columns if age_span(column.heading)]
    return found if len(found) > 2 else []


def _is_population_table(source: Source) -> bool:
    has_figures = source.named("population") or _years(source) or _sex_columns(source)
    return bool((_ages(source)[0] and has_figures) or _age_columns(source))


def _years(source: Source) -> dict[int, Column]:
    return {int(year[1]): c for c in source.columns if (year := _YEAR.search(c.heading))}


def _map_population(table: Mapper, census: Census) -> bool:
    """Whether the table is by department."""
    source = table.source
    has_departments = _map_department(table, census)
    if sex := source.named("sex")[:1]:
        table.map_sex(sex[0], BY_NAME)
    elif column := worded(source, "sex"):
        table.map_sex(column, BY_VALUES)
    elif len(_sex_columns(source)) < 2 and not _has_sections_by_sex(source):
        table.lack("sex")
    ages, guess = _ages(source) if not _age_columns(source) else ([], "")
    if not any(source.column(name) for name in ("age_group", "age_from")):
        table.map("age", ages, guess)
    if not (_age_columns(source) or len(_sex_columns(source)) > 1):
        _map_figures(table, census)
        if not ages:
            table.lack("age")
    return has_departments


def _map_figures(table: Mapper, census: Census) -> None:
    years = _years(table.source)
    if years and not table.source.column("population"):
        year, guess = _census_year(census, sorted(years))
        table.map("population", [years[year]], guess if len(years) > 1 else BY_NAME)
    elif named := table.source.named("population"):
        table.map("population", named[:1])
    else:
        table.lack("population")


def _census_year(census: Census, years: list[int]) -> tuple[int, str]:
    source = census.persons.source
    for name in (source.path, source.reading.root.resolve().name):
        if (found := _YEAR.search(name)) and int(found[1]) in years:
            return int(found[1]), f"the year in `{name}`"
    answers = [
        max(dates)
        for column in source.columns
        if len(dates := [int(v) for v in source.values(column) if _YEAR.fullmatch(v)]) > 20
    ]
    if answers and max(answers) in years:
        return max(answers), "the latest year in the persons' answers"
    return years[0], "the first of its years; write the census's"


def _map_department(table: Mapper, census: Census) -> bool:
    """The column that has the census's departments, by their codes or by their labels."""
    source, own = table.source, census.households.mapped.get("department", [])
    theirs = census.households.source.texts(own[0]) if own else {}
    by_code = Codebook((code, code) for code in theirs)
    by_label = Codebook((label, code) for code, label in theirs.items())
    taken = [*source.named("sex"), *_ages(source)[0]]
    named = source.named("department")
    for column in [*named, *(c for c in source.columns[:3] if c not in named and c not in taken)]:
        values = source.values(column)
        for known in (by_code, by_label):
            matched = {value: known.get(value) or "" for value in sorted(values) if value in known}
            if theirs and set(matched.values()) == theirs.keys():
                table.map("department", [column], "it has the census's departments")
                if any(code_key(value) != code_key(code) for value, code in matched.items()):
                    table.set(("codes", "department"), matched, "by the census's labels")
                if any(not source.reading.spellings.is_total(v) for v in values.keys() - matched):
                    table.set("where", _among(column, matched), "the census has only these")
                return True
    table.map("department", named[:1])
    return bool(named)


def _among(column: Column, values: dict[str, str]) -> str:
    name = column.heading if re.fullmatch(r"[A-Za-z]\w*", column.heading) else ""
    listed = ", ".join(map(literal, values))
    return f"{name or identifier(column.heading)} in ({listed})"


def _draft_departments(
    draft: Draft, sources: list[Source], census: Census, benchmarks: Mapper
) -> None:
    """A national table needs the departments' totals, unless there is only one department."""
    own = census.households.mapped.get("department", [])
    departments = list(census.households.source.values(own[0])) if own else ["country"]
    if len(departments) == 1:
        benchmarks.set(("columns", "department"), {"value": departments[0]}, "the only one")
        return
    for source in _candidates(draft, sources, "department_totals"):
        table = source.as_published()
        has_figures = table.named("population") or _years(table)
        if has_figures and table.named("department") and not _is_population_table(table):
            source.role = "department_totals"
            totals = Mapper(draft, "department_totals", table)
            _map_department(totals, census)
            _map_figures(totals, census)
            draft.set(
                ("benchmarks", "source"), "margins", "ages are national; totals by department"
            )
            return
    draft.tasks.append(
        f"{benchmarks.source.path} has no departments. Name their column in "
        "inputs.benchmarks.columns, or add department_totals.csv and set "
        "benchmarks.source: margins."
    )
