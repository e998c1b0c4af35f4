"""The workbook for the clerks: doubtful pairs, a sample of the sure ones, and the follow-up."""

from pathlib import Path

from duckdb import DuckDBPyConnection

from census_weights.export.spreadsheets import Book
from census_weights.matching.decisions import FOLLOW_UP
from census_weights.matching.linking import SURE_LINK, SURE_NON_LINK
from census_weights.matching.records import LARGEST_HOUSEHOLD

MOST_ROWS = 100_000
"""Of each source, the most doubtful first."""
CHECKED_SHARE = 0.005
_KEYS = ("source", "source_household_id", "source_person_id", "household_id", "person_id")
_WIDTHS = {"source_household": 58, "census_household": 58, "decision": 12, "note": 24, "reason": 16}
_PAIRS = (
    *("source_household", "census_household", "decision", "note", "reason", "probability"),
    *_KEYS,
)
_RECORDS = ("census_household", "decision", "note", "source", "household_id", "person_id")
_GUIDE = [
    (
        "Pairs",
        "Is the person marked ► on the left the one marked ► on the right? Write same or different "
        "under decision. If the census has them under other keys, write those under household_id "
        "and person_id, and then same.",
    ),
    (
        "reason",
        "doubtful: the program cannot tell. check link and check non-link: a random sample of what "
        "it is sure of, which measures its errors; decide all of those.",
    ),
    (
        "Follow-up",
        "Census records in the survey's areas that the survey did not find. They count as correct. "
        "Write erroneous where a visit shows that the person does not exist or belongs elsewhere, "
        "and unsure where it cannot tell.",
    ),
    (
        "Saving",
        "Sort and filter whole rows as you like, and save in this folder as .xlsx or .ods, under a "
        "name that begins with review. Then run census-weights match again. Clearing a cell "
        "withdraws nothing: write unsure.",
    ),
    ("Confidential", "This file holds names. Keep it as you keep the census."),
]


def choose_cases(db: DuckDBPyConnection, checked: int | None) -> None:
    """Makes `cases`: every decision, the doubtful pairs, and a sample that `checked` may size."""
    size = checked if checked is not None else f"least(greatest({CHECKED_SHARE} * persons, 5), 300)"
    db.execute(f"""
        create table cases as
        with open as (
            select *, sum(probability) over (partition by source, l) as found,
                row_number() over (
                    partition by source, l order by probability desc, score desc, r) as place,
                bool_or(is_decided) over (partition by source, l) as was_seen
            from pairs
        ),
        reasons as (
            select source, l, r, probability, case
                when probability >= {SURE_LINK} then 'check link'
                when probability > {SURE_NON_LINK} then 'doubtful'
                when place = 1 and found <= {SURE_NON_LINK} and not was_seen and source != 'census'
                    then 'check non-link'
            end as reason
            from open anti join resolved using (source, l, r)
        ),
        wanted as (
            select source, reason, count(*) as done from resolved group by all
        ),
        sizes as (select list as source, count(*) as persons from records group by list)
        select source, l, r, reason, probability, '' as decision, '' as note
        from reasons
        inner join sizes using (source)
        left join wanted using (source, reason)
        inner join (select id as l, hash(household_id, person_id) as lot from given) using (l)
        where reason is not null
        qualify row_number() over (
            partition by source, reason
            order by if(reason = 'doubtful', abs(probability - 0.5), 0), lot, r
        ) <= if(reason = 'doubtful', {MOST_ROWS}, {size} - coalesce(done, 0))

        union all by name
        select source, l, r, reason, decision, note, probability
        from resolved left join pairs using (source, l, r)

        union all by name
        select '{FOLLOW_UP}' as source, id as r, '' as decision, '' as note from (
            select id from enumerations
            where not is_found and id not in (select r from resolved where source = '{FOLLOW_UP}')
            order by id limit {5 * MOST_ROWS}
        )""")


def write_review(db: DuckDBPyConnection, path: Path) -> None:
    db.execute("""
        create table shown as
        with own as (select distinct unnest([l, r]) as id from cases),
        members as (
            select id, home, segment_id, given.department, given.address, given.phone, concat_ws(
                ', ',
                nullif(concat_ws(' ', given_name, given.surname), ''),
                concat_ws(' ', upper(given.sex[1]), given.age),
                coalesce(
                    birth_date, nullif(concat_ws('/', birth_day, birth_month, birth_year), '')),
                given.id_number
            ) as line
            from given inner join records using (id)
            where home in (select home from records semi join own using (id))
        )
        select one.id, any_value(concat_ws(
            ', ', one.department || '/' || coalesce(one.segment_id, ''), one.address, one.phone
        )) || chr(10) || string_agg(
            if(one.id = other.id, '► ', '    ') || other.line, chr(10) order by other.id
        ) as household
        from (from members semi join own using (id)) as one
        inner join members as other using (home)
        group by one.id""")
    book = Book(path)
    _write_sheet(db, book, "Pairs", _PAIRS, "!=", ["same", "different", "unsure"])
    _write_sheet(db, book, "Follow-up", _RECORDS, "=", ["correct", "erroneous", "unsure"])
    book.notes("How to", ["Subject", "What to do"], _GUIDE)
    book.close()


def _write_sheet(
    db: DuckDBPyConnection,
    book: Book,
    name: str,
    columns: tuple[str, ...],
    is_follow_up: str,
    choices: list[str],
) -> None:
    rows = db.sql(f"""
        select {", ".join(columns)} from (
            select cases.*, one.household_id as source_household_id,
                one.person_id as source_person_id, other.household_id, other.person_id,
                left_home.household as source_household, right_home.household as census_household
            from cases
            left join given as one on l = one.id
            inner join given as other on r = other.id
            left join shown as left_home on l = left_home.id
            inner join shown as right_home on r = right_home.id
        )
        where source {is_follow_up} '{FOLLOW_UP}'
        order by decision != '', source desc, reason desc, l, r""").fetchall()
    sheet = book.sheet(name, columns, (_WIDTHS.get(column, 20) for column in columns))
    for number, row in enumerate(rows, 1):
        lines = max(_lines(str(cell)) for cell in row[:2])
        sheet.set_row(number, 15 * min(lines, LARGEST_HOUSEHOLD - 3) + 4)
        for position, (column, cell) in enumerate(zip(columns, row, strict=True)):
            style = {"num_format": "0.00", "valign": "top", "text_wrap": True, "top": 1}
            style |= {"bg_color": "#FFF2CC"} if column == "decision" else {}
            book.put(sheet, number, position, cell, **style)
    if rows:
        position = columns.index("decision")
        sheet.data_validation(
            1, position, len(rows), position, {"validate": "list", "source": choices}
        )
        sheet.autofilter(0, 0, len(rows), len(columns) - 1)


def _lines(text: str) -> int:
    return sum(len(line) // _WIDTHS["census_household"] + 1 for line in text.split("\n"))
