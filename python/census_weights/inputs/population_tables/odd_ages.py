"""The rows of a population table whose age is not a plain year or group."""

from dataclasses import replace

from census_weights.common.sql import literal
from census_weights.inputs.context import Reading, Table
from census_weights.inputs.population_tables.used_columns import source_column
from census_weights.inputs.wording.words import fold, is_above_age

_SERIES = "over (partition by department, sex)"


def with_unknown_codes(reading: Reading, table: Table) -> Reading:
    """The persons under a missing code for age are of unknown age, so their rows must be seen."""
    options = reading.options
    column = source_column(reading, table, "age")
    names = {"age", fold(column.heading if column else "age")}
    codes = [
        code for name in options.missing if fold(name) in names for code in options.missing[name]
    ]
    update = {
        "missing": {name: own for name, own in options.missing.items() if fold(name) not in names},
        "codes": options.codes
        | {"age": options.codes.get("age", {}) | dict.fromkeys(codes, "unknown")},
    }
    return replace(reading, options=options.model_copy(update=update))


def settle_ages(reading: Reading, rows: str, unknown_age: str) -> str:
    """`rows` is the mapped table, and so is the result."""
    spellings = reading.spellings
    codes = {fold(code): to for code, to in reading.options.codes.get("age", {}).items()}
    found = reading.db.sql(f"select distinct _given_age from ({rows}) where _given_age is not null")
    meant = {label: codes.get(fold(label)) or label for (label,) in sorted(found.fetchall())}
    if aside := [label for label, text in meant.items() if spellings.is_aside(text)]:
        reading.journal.note_left_out(f"the rows of {', '.join(aside[:15])}")
        rows = f"from ({rows}) where not {_among(aside)}"
    if unknown := [label for label, text in meant.items() if spellings.knows("unknown", text)]:
        rows = _marked_unknown(reading, rows, unknown, unknown_age)
    unnumbered = [label for label, text in meant.items() if spellings.knows("open", text)]
    above = [label for label, text in meant.items() if is_above_age(text)]
    if unnumbered or above:
        rows = _opened(rows, _among(unnumbered), _among(above))
    return _without_shared_ends(rows)


def _among(labels: list[str]) -> str:
    listed = ", ".join(map(literal, labels))
    return f"coalesce(_given_age in ({listed}), false)" if labels else "false"


def _marked_unknown(reading: Reading, rows: str, labels: list[str], unknown_age: str) -> str:
    """Persons of unknown age are aged 0 and over. Their row for both sexes only repeats them."""
    is_unknown = _among(labels)
    rows = f"""
        select * replace (
            if({is_unknown}, 0, age) as age,
            if({is_unknown}, null, age_to) as age_to,
            if({is_unknown}, null, _given_age_to) as _given_age_to,
            {is_unknown} or age_is_unknown as age_is_unknown
        )
        from ({rows})
        where not ({is_unknown} and (_is_total or _given_population is null))"""
    unknown, count = reading.db.sql(f"""
        select sum(population) filter (age_is_unknown), count(*) filter (age_is_unknown)
        from ({rows})""").fetchall()[0]
    if unknown:
        fate = (
            "spread over the ages of their department and sex, in proportion"
            if unknown_age == "spread"
            else "left out, so the weights will not count them. To count them, set "
            f"{reading.setting('unknown_age')} to spread"
        )
        reading.warn(
            f"{unknown:,.0f} persons are of unknown age (`{labels[0]}`, in {count:,} rows). They "
            f"were {fate}.",
            "age",
        )
    return rows


def _opened(rows: str, is_unnumbered: str, is_above: str) -> str:
    """Eurostat's open age begins after the last age with a figure. `Over 85` may begin at 85."""
    return f"""
        select * exclude (_last, _has_open) replace (
            case
                when {is_unnumbered} or ({is_above} and age = _last + 2) then _last + 1 else age
            end as age
        )
        from (
            select
                *,
                max(age_to) filter (_given_population is not null) {_SERIES} as _last,
                bool_or({is_unnumbered} and _given_population is not null) {_SERIES} as _has_open
            from ({rows})
        )
        where not coalesce(_has_open and age > _last and _given_population is null, false)"""


def _without_shared_ends(rows: str) -> str:
    """A table of both single years and groups may print its open age, and age 0, under each."""
    same = "over (partition by department, sex, age, age_to, population order by _file, _row)"
    return f"""
        from ({rows})
        qualify not coalesce(
            age is not null and coalesce(age_to, 0) = 0 and row_number() {same} = 2
            and bool_or(age_to = age and age > 0) {_SERIES} and bool_or(age_to > age) {_SERIES},
            false
        )"""
