"""Finds the columns that seem to say who somebody is, from their names, labels and a sample."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from importlib.resources import files
from statistics import median

import yaml
from duckdb import DuckDBPyConnection

from census_weights.common.sql import identifier
from census_weights.export.labels import ColumnLabels
from census_weights.inputs.wording.words import plain
from census_weights.pipeline.personal_columns import STANDARD_COLUMNS

SAMPLED_PERSONS = 2000
# A column with so many distinct values, most of them in one household alone, is no classification.
_MANY_VALUES = 20
_WORD = r"[^\W\d_]"
_DATE = r"\d{4}-\d\d-\d\d.*|\d\d?[-/.]\d\d?[-/.]\d{4}|(19|20)\d\d[01]\d[0-3]\d"
_YEAR = re.compile(r"(19|20)\d\d")
# What most values must be like where the heading suggests the kind. "Has a telephone" is not.
_CONFIRMED_BY = {
    "addresses": rf"(?=.*{_WORD}).{{6,}}",
    "phones": r"(\D*\d){6}.*",
    "identity numbers": r"(\D*\d){5}.*",
    "names": rf"(?!(true|false|yes|no|si)$).*{_WORD}.*",
}
# What gives the kind away under any heading, in a column that is no classification.
_SHOWN_BY = {
    "addresses": rf"\S+@\S+\.\w+|\d+\w?,? {_WORD}+ {_WORD}.*|{_WORD}{{3}}\D* \d+\w?(,.*)?",
    "identity numbers": r"\d{1,3}\.?\d{3}\.?\d{3}-[\dkK]\d?|\d{3}-\d\d-\d{4}|\d{8}-?[A-Z]",
    "phones": r"\+\d[\d ()-]{7,}|\(?\d{2,4}\)?[ -]\d{3,5}[ -]\d{3,4}",
    "names": rf"{_WORD}+(,? {_WORD}+){{1,4}}",
}


def personal_data_warning(
    database: DuckDBPyConnection, columns: Sequence[ColumnLabels]
) -> str | None:
    """A sentence that names those of `columns` that look personal, if any do."""
    own = [column for column in columns if column.name not in STANDARD_COLUMNS]
    found: dict[str, list[str]] = {}
    for column, rows in zip(own, _samples(database, own), strict=True):
        if rows and (kind := _kind(column, rows)):
            found.setdefault(kind, []).append(f"`{column.name}`")
    if not found:
        return None
    kinds = "; ".join(f"{kind} in {', '.join(names)}" for kind, names in found.items())
    return (
        f"Warning: the export holds what looks like personal data: {kinds}. To keep such columns "
        "out, list them under `personal_columns` in census.yml, build, and export again; or name "
        "the others with --columns."
    )


def _samples(
    database: DuckDBPyConnection, columns: Sequence[ColumnLabels]
) -> Iterator[list[tuple[int, int, str]]]:
    """For each column, the household, age and value of the sampled persons who have a value."""
    texts = "".join(f", trim({identifier(column.name)}::varchar)" for column in columns)
    rows = database.sql(f"""
        select household_key, age{texts} from weighted_persons
        where hash(household_key) % (select count(*) // {SAMPLED_PERSONS} + 1 from weighted_persons)
            = 0""").fetchall()
    for place in range(2, 2 + len(columns)):
        yield [(row[0], row[1], row[place]) for row in rows if row[place]]


def _kind(column: ColumnLabels, rows: list[tuple[int, int, str]]) -> str | None:
    said = _said(f"{column.name} {column.label or ''}")
    values = [value for _, _, value in rows]

    def mostly(pattern: str) -> bool:
        return 2 * sum(map(bool, map(re.compile(pattern).fullmatch, values))) > len(values)

    are_dates = mostly(_DATE)
    is_birth = "birth dates" in said or ("birth" in said and (are_dates or "date" in said))
    if (is_birth and "not their own birth" not in said) or (are_dates and _follow_age(rows)):
        return "birth dates"
    if are_dates and not column.is_number:
        return None
    if "not of a person" in said:
        said.discard("names")
    for kind, pattern in _CONFIRMED_BY.items():
        if kind in said and mostly(pattern):
            return kind
    in_households = len({(household, value) for household, _, value in rows})
    if len(set(values)) >= max(_MANY_VALUES, in_households / 2) and "not of a person" not in said:
        return next((kind for kind, pattern in _SHOWN_BY.items() if mostly(pattern)), None)
    return None


def _follow_age(rows: list[tuple[int, int, str]]) -> bool:
    """Whether the year and the age add up to one year, as they do only for a date of birth."""
    dated = [(int(year[0]), age) for _, age, value in rows if (year := _YEAR.search(value))]
    if len({year for year, _ in dated}) < 5:
        return False
    census = median(year + age for year, age in dated)
    return sum(abs(year + age - census) <= 1 for year, age in dated) > 0.8 * len(dated)


def _said(heading: str) -> set[str]:
    """The entries of personal_words.yml that a heading has a word of."""
    words = plain(re.sub(r"(?<=[a-z])(?=[A-Z])|[\d_.-]+", " ", heading))
    return {meaning for meaning, pattern in _patterns().items() if pattern.search(words)}


@cache
def _patterns() -> Mapping[str, re.Pattern[str]]:
    text = files(__package__).joinpath("personal_words.yml").read_text(encoding="utf-8")
    return {key: re.compile(plain("|".join(own))) for key, own in yaml.safe_load(text).items()}
