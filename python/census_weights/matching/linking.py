"""Finds, scores and weighs the pairs of one list with the census, or of the census with itself."""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from census_weights.matching import candidates
from census_weights.matching.comparisons import comparisons_of
from census_weights.matching.scoring import HOUSEMATE, SAME_PERSON, Scorer
from census_weights.methods.assignment import SURE, Pairs, link, one_to_one, repeat
from census_weights.pipeline.departments import Columns, columns_of

SURE_LINK, SURE_NON_LINK = 0.97, 0.03
"""Pairs between the two go to a clerk."""
SETTLED = 0.999
"""A record that is linked so surely is not looked for any further."""
HOPEFUL = 0.002
"""The odds from which a pair's housemates are compared too."""
PLAUSIBLE_BITS = -16
"""Two households are dropped if no pair of theirs has these log-odds among all the census."""
_SCORED = (
    "(l integer, r integer, score double, own double, housemate double, is_alike boolean, "
    "is_namesake boolean)"
)


@dataclass
class Search:
    """One use of the engine. It adds its pairs to the table `pairs`."""

    db: DuckDBPyConnection
    source: str
    fields: list[str]

    def run(self) -> None:
        db, is_one = self.db, self.source == "census"
        self.scorer = Scorer(db, comparisons_of(self.fields, is_one))
        self.scorer.learn_strangers()
        self.scorer.learn(
            HOUSEMATE,
            """with homes as (
                from records where list = 'census' and home in (
                    select id from records where list = 'census' and id = home and size > 1
                    order by hash(id) limit 5000))
            select one.id as l, other.id as r from homes as one join homes as other using (home)
            where one.id < other.id""",
        )
        db.execute(f"""
            create or replace table scored {_SCORED};
            create or replace table candidates (l integer, r integer);
            create or replace table settled (id integer);
            create or replace table weighed (
                l integer, r integer, probability double, hope double)""")
        db.execute(
            f"insert into candidates select l, r from decided where source = '{self.source}'"
        )
        for keys in [*([candidates.REPEAT_KEYS] if is_one else candidates.STEPS), ()]:
            self._widen(keys)
        self.scorer.learn(
            SAME_PERSON, f"from weighed where probability > {SURE if is_one else 0.5}"
        )
        db.execute(f"""
            create or replace table fresh as select l, r from scored semi join weighed using (l, r);
            create or replace table scored {_SCORED}""")
        self.scorer.score("fresh", "scored")
        self._weigh()
        db.execute(f"""
            insert into pairs
            select '{self.source}', l, r, probability, is_same is not null, score
            from weighed inner join scored using (l, r)
            left join (from decided where source = '{self.source}') using (l, r)""")

    def _widen(self, keys: tuple[str, ...]) -> None:
        """Looks for the unsettled by these keys, and in the households of their like."""
        is_open = "id not in (from settled)"
        sides = f"list = '{self.source}' and {is_open}", f"list = 'census' and {is_open}"
        is_local = keys is candidates.LOCAL_KEYS
        candidates.find_candidates(self.db, keys, self.fields, sides, with_neighbours=is_local)
        ends = "one.id, other.id"
        if self.source == "census":
            ends = "least(one.id, other.id), greatest(one.id, other.id)"
        self.db.execute(f"""
            create or replace table fresh as
            with homes as (
                select distinct one.home as left_home, other.home as right_home
                from weighed
                inner join records as one on l = one.id
                inner join records as other on r = other.id
                where hope > {HOPEFUL} and one.home != other.home
            )
            (
                from candidates
                union
                select {ends} from homes
                inner join (from records where {is_open}) as one on left_home = one.home
                inner join (from records where {is_open}) as other on right_home = other.home
            )
            except select l, r from scored;
            delete from candidates""")
        if self.db.sql("from fresh limit 1").fetchall():
            self.scorer.score("fresh", "scored")
            self._weigh()

    def _weigh(self) -> None:
        rows = self._plausible()
        pairs = Pairs(*(rows[field.name] for field in fields(Pairs)))
        verdicts = rows["verdict"]
        if self.source == "census":
            found, hope = self._repeats(pairs, rows)
            found = np.select([verdicts > 0, verdicts < 0], [1, 0], found)
        else:
            found, hope = self._links(pairs, rows, verdicts)
        weighed = {"l": pairs.left, "r": pairs.right, "probability": found.round(6), "hope": hope}
        self.db.execute("drop table weighed")
        self.db.from_arrow(pa.table(weighed)).create("weighed")
        if self.source != "census":
            self.db.execute(f"""
                create or replace table settled as
                select unnest([l, r]) as id from weighed where probability > {SETTLED};

                delete from scored
                where (l in (from settled) or r in (from settled))
                    and (l, r) not in (select (l, r) from weighed where probability > 1e-6)
                    and (l, r) not in (select (l, r) from decided)""")

    def _plausible(self) -> Columns:
        in_reach = "other.area in (select area from records where list = 'survey')"
        query = f"""
            with pairs as materialized (
                select
                    l as "left", r as "right", one.home as left_home, other.home as right_home,
                    one.size as left_size, other.size as right_size, score, own, housemate,
                    is_alike, is_namesake, coalesce(kept, r) as person,
                    {f"coalesce({in_reach}, false)" if self.source == "survey" else "true"}
                        as in_reach,
                    case when is_same then 1 when not is_same then -1 else 0 end as verdict
                from scored
                inner join records as one on l = one.id
                inner join records as other on r = other.id
                left join repeats on r = repeats.id
                left join (from decided where source = '{self.source}') using (l, r)
            )
            from pairs semi join (
                from pairs where verdict != 0 or score - log2({self._sizes[1]}) > {PLAUSIBLE_BITS}
            ) using (left_home, right_home)
            order by 1, 2"""
        return columns_of(self.db.sql(query).to_arrow_table())

    @cached_property
    def _sizes(self) -> Any:
        """The list, the census, the census where the list was taken, and pairs of housemates."""
        in_reach = "area in (select area from records where list = 'survey')"
        return self.db.sql(f"""
            select count(*) filter (list = '{self.source}'), count(*) filter (list = 'census'),
                count(*) filter (
                    list = 'census' and {in_reach if self.source == "survey" else "true"}),
                (sum(size - 1) filter (list = 'census') // 2)::bigint
            from records""").fetchall()[0]

    def _links(self, pairs: Pairs, rows: Columns, verdicts: Any) -> tuple[Any, Any]:
        person, is_same = rows["person"], verdicts > 0
        odds, hope = link(pairs, person, self._sizes[:3], rows["in_reach"])
        is_closed = np.isin(pairs.left, pairs.left[is_same]) | np.isin(person, person[is_same])
        found = one_to_one(pairs.left, person, odds * (verdicts == 0) * ~is_closed)
        found[is_same] = 1
        is_settled = found > SETTLED
        is_taken = np.isin(pairs.left, pairs.left[is_settled]) | np.isin(person, person[is_settled])
        return found, np.maximum(hope * ~is_taken, found)

    def _repeats(self, pairs: Pairs, rows: Columns) -> tuple[Any, Any]:
        _, persons, _, housemates = self._sizes
        # Within one household, a name that is only much alike is a twin's.
        is_alike = rows["is_alike"] & (rows["is_namesake"] | (pairs.left_home != pairs.right_home))
        found = repeat(pairs, persons, housemates, ~is_alike)
        return found, np.maximum(0.01 / persons * 2 ** np.minimum(pairs.score, 60), found)


def choose_kept(db: DuckDBPyConnection) -> None:
    """Turns each pair of the census so that `r` is the record to keep, and fills `repeats`.

    That is the one in the larger household, and then the one with the lower keys. `repeats` has the
    others of the sure pairs, each with the record that is kept of its person.
    """
    db.execute("""
        create table ranks as
        with members as (
            select id, count(*) over (partition by household_id) as members from given
            where list = 'census' and household_id in (
                select household_id from given where id in (select unnest([l, r]) from pairs))
        )
        select id, (row_number() over (order by members desc, id) - 1)::integer as place
        from members;

        update pairs set l = r, r = l
        where (select place from ranks where id = l) < (select place from ranks where id = r)""")
    ids = db.sql("select id from ranks order by place").to_arrow_table()[0].to_numpy()
    ends = db.sql(f"""
        select one.place, other.place as partner from pairs
        inner join ranks as one on l = one.id inner join ranks as other on r = other.id
        where probability >= {SURE_LINK}""").to_arrow_table()
    edges = np.ones(len(ends)), tuple(end.to_numpy() for end in ends)
    _, persons = connected_components(sparse.coo_array(edges, (len(ids),) * 2), directed=False)
    kept = ids[np.unique(persons, return_index=True)[1]][persons]
    db.from_arrow(pa.table({"id": ids, "kept": kept})).filter("id != kept").insert_into("repeats")
