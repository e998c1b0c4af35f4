"""Deals the unchecked persons and households out to the parts, on the workers.

All rows with one `household_id` go to one part, whatever is wrong with them, so the checks of the
inputs find in the parts exactly what they would find in the country. Rows that name no known
household go to the first part. A task takes a bucket of the identifiers, and so holds only those.
"""

from collections.abc import Sequence
from pathlib import Path

from census_weights.cluster.parts import Part
from census_weights.cluster.storage import Written, columns_of, storable, writing
from census_weights.cluster.tasks import PARQUET, Setting, database
from census_weights.common.sql import identifier, literal

RECORDS = ("input_household_rows", "input_persons")
BUCKET_HOUSEHOLDS = 16_000_000
_OF_SMALL_INPUTS = ("_is_total", "_scale", "_key")


def split_bucket(
    setting: Setting,
    threads: int,
    target: Path,
    views: list[str],
    parts: Sequence[Part],
    bucket: tuple[int, int],
) -> Written:
    """Writes `TABLE/_part=N/*.parquet`. `bucket` is a number, and how many buckets there are."""
    within = "true" if bucket[1] == 1 else f"hash(household_id) % {bucket[1]} = {bucket[0]}"
    cases = " ".join(f"when {part.condition} then {part.number}" for part in parts)
    written = Written()
    with writing(target, written) as scratch, database(setting, threads, views) as db:
        db.execute(f"""
            create temporary table places as
            select household_id as _placed, min(case {cases} else 0 end)::smallint as _part
            from census.{RECORDS[0]} where {within} group by household_id having _part > 0""")
        for name in RECORDS:
            needed = filter(None, map(_needed, db.sql(f"from census.{name}").columns))
            rows = f"select {', '.join(needed)} from census.{name} where {within}"
            columns = written.columns[name] = columns_of(db, rows)
            [(written.counts[name],)] = db.execute(f"""
                copy (
                    select {storable(columns)}, coalesce(_part, 0) as _part
                    from ({rows}) left join places on household_id = _placed
                ) to {literal(scratch / name)} ({PARQUET}, partition_by (_part))""").fetchall()
    return written


def files_of(target: Path, written: Written, table: str, part: Part) -> list[Path]:
    return [
        target / name for name in written.files if name.startswith(f"{table}/_part={part.number}/")
    ]


def _needed(name: str) -> str | None:
    """What the parts get of a column. Most of how a row was written serves only `_faulty_cells`."""
    if name in ("_row_key", "_faulty_cells"):
        return f"case when _is_faulty then {name} end as {name}"
    if name in ("_given_sex", "_given_age", "_given_source"):
        return f"case when {name} is not null then true end as {name}"
    return None if name.startswith("_given_") or name in _OF_SMALL_INPUTS else identifier(name)
