"""Checks that the `personal_columns` of census.yml exist, and that nothing else publishes them."""

from collections.abc import Collection, Iterator, Mapping

from census_weights.common.errors import did_you_mean
from census_weights.inputs.catalogue import HOUSEHOLDS, PERSONS
from census_weights.inputs.mapping.mentions import expressions, mentions
from census_weights.pipeline.stand_ins import STAND_INS
from census_weights.settings import Settings

STANDARD_COLUMNS = {*PERSONS.names, *HOUSEHOLDS.names, *STAND_INS} | {
    *("household_key", "household_size", "sex_is_imputed", "age_is_imputed")
}


def personal_column_problems(
    settings: Settings, columns: Collection[str], headings: Mapping[str, str]
) -> Iterator[str]:
    """`headings` has the standard column that each heading of the files is read into."""
    known = {column.lower() for column in columns}
    read_into = {heading.lower(): standard for heading, standard in headings.items()}
    for name in settings.personal_columns:
        start = f"census.yml: `personal_columns` names `{name}`"
        if (
            standard := name.lower()
            if name.lower() in STANDARD_COLUMNS
            else read_into.get(name.lower())
        ):
            yield (
                f"{start}, whose values every release holds as `{standard}`. Read `{standard}` "
                f"from a column that names nobody, or take `{name}` off the list."
            )
        elif name.lower() not in known:
            yield f"{start}, which is not a column of persons or households. " + (
                did_you_mean(name, columns) or "Correct the name, or take it off the list."
            )
        else:
            for setting in _listing_values(settings, name):
                yield (
                    f"{start}, but `{setting}` would put its values in the release. Use another "
                    f"column there, or take `{name}` off the list."
                )
    yield from table_uses(settings)


def table_uses(settings: Settings) -> Iterator[str]:
    """Tables are made from the release, so not even their expressions can read such a column."""
    for name, table in settings.tables.items():
        axes = [item.lower() for item in table.rows + table.columns if item not in table.variables]
        written = [table.subset or "", *(item.sql for item in table.variables.values())]
        for column in settings.personal_columns:
            if column.lower() in axes or any(mentions(sql, column) for sql in written):
                yield (
                    f"census.yml: `tables.{name}` reads `{column}`, but tables are made from the "
                    "release, which holds none of the `personal_columns`. Use another column, or "
                    f"take `{column}` off that list."
                )


def _listing_values(settings: Settings, column: str) -> Iterator[str]:
    """The settings that would publish a row for each value of the column."""
    grouped_by = {"domains": settings.domains}
    grouped_by |= {f"controls.{name}.by": item.by for name, item in settings.controls.items()}
    grouped_by |= {
        setting: [sql.strip(' "()')]
        for setting, sql in expressions(settings).items()
        if ".covariates." in setting
    }
    return (key for key, names in grouped_by.items() if column.lower() in map(str.lower, names))
