"""Finds the pairs that are worth scoring: those that agree on one of several keys."""

from collections.abc import Collection, Sequence

from duckdb import DuckDBPyConnection

Key = str
LARGEST_BLOCK = 60
"""A key that more persons share says too little to be of use."""
LEAST_BUDGET, PAIRS_PER_PERSON = 40_000, 5

# Each part of a key, with the fields that it needs.
_PARTS = {
    "id": ("id_number", "id_number"),
    "area": ("area", "area"),
    "sex": ("sex", "sex"),
    "phone": ("phone", "phone"),
    "address": ("address", "address"),
    "birthday": ("least(day, month) * 100 + greatest(day, month) + 0 * day * month", "day month"),
    "names": (
        "hash(given_first) // 2 + hash(surname_first) // 2 + 0 * length(given || surname)",
        "given surname",
    ),
    "given": ("given_first", "given"),
    "surname": ("surname_first", "surname"),
    "second": ("surname_last", "surname"),
    "g": ("left(given, 1)", "given"),
    "s": ("left(surname, 1)", "surname"),
    "giv": ("left(given, 3)", "given"),
    "sur": ("left(surname, 3)", "surname"),
    "ven": ("right(given, 3)", "given"),
}
SURE_KEYS = ("id", "area names years", "names birthday years")
LOCAL_KEYS = (
    *("area names", "area given second", "area address", "area birthday years"),
    *("area giv birthday", "area sur birthday", "area giv years", "area sur years"),
    *("area ven years", "area giv sur", "area given decade", "area surname sex decade"),
)
NATIONAL_KEYS = (
    *("phone", "names", "names years", "names birthday", "given second years", "address g"),
    *("address years", "giv birthday years", "sur birthday years"),
)
# These have small blocks only where few are left on either side.
LOOSE_KEYS = (
    *("area", "area years", "area birthday", "address", "birthday years", "giv sur"),
    *("giv birthday", "sur birthday", "giv years", "sur years", "ven years"),
)
STEPS = (SURE_KEYS, LOCAL_KEYS, NATIONAL_KEYS, LOOSE_KEYS)
REPEAT_KEYS = (
    *SURE_KEYS,
    *("given s birthday years", "surname g birthday years", "names birthday", "phone giv"),
    *("area names", "area birthday years", "area address giv", "area giv sur years"),
)


def find_candidates(
    db: DuckDBPyConnection,
    keys: Sequence[Key],
    fields: Collection[str],
    sides: tuple[str, str],
    with_neighbours: bool = False,
) -> None:
    """Adds to the table `candidates`. `sides` are conditions on `people`, left and right.

    If they are the same, each pair comes once.
    """
    years = "year" if "year" in fields else "age"
    parts = _PARTS | {"years": (years, years), "decade": (f"{years} // 10", years)}
    usable = [k for k in keys if all(set(parts[p][1].split()) <= set(fields) for p in k.split())]
    names = dict.fromkeys(name for key in usable for name in key.split())
    if not names:
        return
    # Only the parts' hashes are kept, which take a fraction of the memory.
    hashed = ", ".join(
        f"case when ({parts[name][0]}) is not null then hash({parts[name][0]}) end as _{name}"
        for name in names
    )
    is_one = sides[0] == sides[1]
    left = f"(from people where {sides[0]})"
    if with_neighbours and "near" in fields:
        left = f"(select * replace (unnest(list_append(near, area)) as area) from {left})"
    db.execute(f"create or replace table lefts as select id, {hashed} from {left}")
    if not is_one:
        db.execute(
            f"create or replace table rights as select id, {hashed} from people where {sides[1]}"
        )
    [(persons,)] = db.sql("select count(distinct id) from lefts").fetchall()
    for key in usable:
        _join_on(
            db,
            key.split(),
            is_one,
            max(LEAST_BUDGET, PAIRS_PER_PERSON * persons // (1 + 7 * is_one)),
        )


def _join_on(db: DuckDBPyConnection, names: list[str], is_one: bool, budget: int) -> None:
    """The smallest blocks come first, until they have used up the `budget` of pairs."""
    columns = [f"_{name}" for name in names]
    keyed = f"select id, hash({', '.join(columns)}) as key from {{}} where " + " and ".join(
        f"{column} is not null" for column in columns
    )
    blocks = """
        select key, count(*) as size, size * (size - 1) // 2 as pairs
        from l group by key having size > 1"""
    if not is_one:
        blocks = """
            select key, greatest(one.n, other.n) as size, one.n * other.n as pairs
            from (select key, count(*) as n from l group by key) as one
            inner join (
                select key, count(*) as n from r semi join l using (key) group by key
            ) as other using (key)"""
    db.execute(f"""
        insert into candidates
        with l as not materialized ({keyed.format("lefts")}),
        r as not materialized ({keyed.format("lefts" if is_one else "rights")}),
        blocks as materialized ({blocks}),
        kept as materialized (
            select key from blocks where size <= (
                select max(size) from (
                    select size from blocks where size <= {LARGEST_BLOCK} group by size
                    qualify size <= 2 or sum(sum(pairs)) over (order by size) <= {budget}
                )
            )
        )
        select l.id, r.id
        from (from l semi join kept using (key)) as l
        inner join (from r semi join kept using (key)) as r using (key)
        where {"l.id < r.id" if is_one else "true"}""")
