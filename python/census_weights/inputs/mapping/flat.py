"""Derives the households from a person file that also holds their columns."""

from census_weights.common.sql import identifier, literal
from census_weights.inputs.catalogue import HOUSEHOLDS
from census_weights.inputs.context import MISSING_CODE_SUFFIX, SCHEMA, Reading
from census_weights.inputs.mapping.columns import StandardInput
from census_weights.inputs.mapping.mentions import expressions, groupings, mentions
from census_weights.inputs.wording.words import fold, suggest
from census_weights.settings import Settings

ENUMERATED = "source is distinct from 'administrative' and household_id is not null"
SHOWN_KEYS = 5


def split_households(reading: Reading, persons: StandardInput, settings: Settings) -> StandardInput:
    """The households. Members who disagree leave two rows, which a check finds.

    The further columns that go to the households are hidden in `persons` under another name.
    """
    names = HOUSEHOLDS.names
    items = [
        f"{identifier(name)}, "
        f"case when {identifier(name)} is null then _given_{name} end as _given_{name}"
        for name in names
    ]
    for name in settings.inputs.persons.household_columns if persons.headings else ():
        if fold(name) not in map(fold, persons.passed):
            reading.report(
                f"{reading.setting('household_columns')} names `{name}`, which is no further "
                f"column. {suggest(name, list(persons.passed))}"
            )
    moved = {
        heading: name
        for heading, name in persons.passed.items()
        if _why_of_household(reading, settings, heading, name)
    }
    renamed = []
    for position, (heading, name) in enumerate(moved.items()):
        hidden = persons.passed[heading] = f"_of_household_{position}"
        renamed.append(f"{identifier(name)} as {hidden}")
        items.append(f"{hidden} as {identifier(name)}")
    if renamed:
        persons.sql = f"select * rename ({', '.join(renamed)}) from ({persons.sql})"
    return StandardInput(
        f"select *, {literal(reading.file)} as _file, null::bigint as _row, false as _is_total "
        f"from (select distinct {', '.join(items)} from ({persons.sql}) where {ENUMERATED})",
        {name: heading for name, heading in persons.headings.items() if name in names},
        moved,
        persons.refused,
        persons.origins,
    )


def check_members_agree(reading: Reading, households: StandardInput, settings: Settings) -> None:
    """Report each further column of the households that differs between the members of one."""
    table = f"{SCHEMA}.households"
    repeated = f"select 1 from {table} group by household_id having count(*) > 1 limit 1"
    if not (households.passed and reading.db.sql(repeated).fetchall()):
        return
    for heading, name in households.passed.items():
        count, keys = reading.db.sql(f"""
            select count(*), min(household_id, {SHOWN_KEYS}) from (
                select household_id from {table} group by household_id
                having min([{identifier(name)}]) is distinct from max([{identifier(name)}])
            )""").fetchall()[0]
        if count:
            reading.report(
                f"the household columns differ between members: `{heading}` does in {count:,} "
                f"households, first {'; '.join(keys)}. It is taken as the household's because "
                f"{_why_of_household(reading, settings, heading, name)} names it. If it is the "
                "person's, use it with `unit: person`; otherwise make the members agree.",
                heading,
            )


def _why_of_household(reading: Reading, settings: Settings, heading: str, name: str) -> str:
    """The setting that makes a further column the household's, if any does."""
    heading, name = (text.removesuffix(MISSING_CODE_SUFFIX) for text in (heading, name))
    if fold(heading) in map(fold, settings.inputs.persons.household_columns):
        return reading.setting("household_columns")
    uses = [*expressions(settings, "household").items(), *groupings(settings, "household").items()]
    return next((f"`{setting}`" for setting, sql in uses if mentions(sql, name)), "")
