"""Derives the households from a person file that also holds their columns."""

import re

from census_weights.common.sql import identifier, literal
from census_weights.inputs.catalogue import HOUSEHOLDS
from census_weights.inputs.context import SCHEMA, Reading
from census_weights.inputs.mapping import Mapped
from census_weights.inputs.words import fold, suggest
from census_weights.settings import Settings

ENUMERATED = "source is distinct from 'administrative' and household_id is not null"


def split_households(reading: Reading, persons: Mapped, settings: Settings) -> Mapped:
    """The households. Members who disagree leave two rows, which a check finds.

    The further columns that go to the households are hidden in `persons` under another name.
    """
    names = HOUSEHOLDS.names
    items = [
        f"{identifier(name)}, "
        f"case when {identifier(name)} is null then _given_{name} end as _given_{name}"
        for name in names
    ]
    moved = _household_columns(reading, persons, settings)
    for position, (heading, name) in enumerate(moved.items()):
        hidden = persons.passed[heading] = f"_of_household_{position}"
        persons.sql = f"select * rename ({identifier(name)} as {hidden}) from ({persons.sql})"
        items.append(f"{hidden} as {identifier(name)}")
    return Mapped(
        f"select *, {literal(reading.file)} as _file, null::bigint as _row, false as _is_total "
        f"from (select distinct {', '.join(items)} from {SCHEMA}.persons where {ENUMERATED})",
        {name: heading for name, heading in persons.headings.items() if name in names},
        moved,
        persons.refused,
    )


def _household_columns(reading: Reading, persons: Mapped, settings: Settings) -> dict[str, str]:
    """Those that the settings list, and those that a household indicator mentions."""
    listed = settings.inputs.persons.household_columns
    for name in listed if persons.headings else ():
        if fold(name) not in map(fold, persons.passed):
            reading.report(
                f"{reading.setting('household_columns')} names `{name}`, which is no further "
                f"column. {suggest(name, list(persons.passed))}"
            )
    sql = " ".join(item.sql for item in settings.indicators.values() if item.unit == "household")
    sql = re.sub(r"'[^']*'", "", sql).lower()
    return {
        heading: name
        for heading, name in persons.passed.items()
        if fold(heading) in map(fold, listed)
        or re.search(rf"(?<!\w){re.escape(name.lower())}(?![\w(])", sql)
    }
