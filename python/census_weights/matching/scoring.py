"""Trains Splink's Fellegi–Sunter model on the view `people`, and scores pairs with it."""

import logging
import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from duckdb import DuckDBPyConnection

from census_weights.matching.comparisons import Comparison

STRANGERS = 1500
"""All pairs of so many persons show how strangers agree."""
MOST_LABELS = 30_000
BATCH_PAIRS = 1_000_000
# How many pairs the usual shares count for, of one person, of strangers and of housemates.
USUAL_PAIRS = (50, 2000, 200)
LEAST_SHARE = 2e-4
SAME_PERSON, STRANGER, HOUSEMATE = range(3)

Shares = dict[str, list[float]]


class Scorer:
    """`shares` has, for each kind of pair, each comparison's shares by level."""

    def __init__(self, db: DuckDBPyConnection, comparisons: list[Comparison]) -> None:
        self.db, self.comparisons = db, comparisons
        self.shares: list[Shares] = [
            {own.name: [level.usual[kind] for level in own.levels] for own in comparisons}
            for kind in range(3)
        ]
        levels = [level for own in comparisons for level in own.levels if level.frequency]
        self._frequencies = sorted({level.frequency["tf_adjustment_column"] for level in levels})
        for column in self._frequencies:
            db.execute(f"""
                create or replace table frequency_of_{column} as
                select {column}, count(*) / sum(count(*)) over () as tf_{column} from people
                where list = 'census' and {column} is not null group by {column}""")

    def learn_strangers(self) -> None:
        sample = f"select id from records where list = 'census' order by hash(id) limit {STRANGERS}"
        with self._linker(sample) as (linker, _):
            count = self._count("chosen")
            if count > 1:
                linker.training.estimate_u_using_random_sampling(1e9, 1, None, num_chunks=1)
                self._blend(STRANGER, linker, "u_probability", count * (count - 1) // 2)

    def learn(self, kind: int, pairs: str) -> None:
        """From a query of pairs, `l` and `r`, that are of this kind."""
        self.db.execute(f"""
            create or replace table labels as
            select l as id_l, r as id_r from ({pairs}) order by hash(l, r) limit {MOST_LABELS}""")
        if count := self._count("labels"):
            with self._linker("select id_l from labels union select id_r from labels") as (
                own,
                api,
            ):
                own.training.estimate_m_from_pairwise_labels(api.register("labels"))
                self._blend(kind, own, "m_probability", count)

    def score(self, pairs: str, target: str) -> None:
        """Adds a row to the table `target` for each of the table `pairs`."""
        batches = math.ceil(self._count(pairs) / BATCH_PAIRS)
        for batch in range(batches):
            self.db.execute(f"""
                create or replace table batch as
                select '0' as match_key, l as join_key_l, r as join_key_r from {pairs}
                where l % {batches} = {batch}""")
            persons = "select join_key_l from batch union select join_key_r from batch"
            with self._linker(persons, is_trained=True) as (linker, api):
                linker.table_management.register_blocked_pairs_for_predict(api.register("batch"))
                scored = linker.inference.predict(warning_mode="never").physical_name
                self.db.execute(f"insert into {target} select {self._scores()} from {scored}")

    def _scores(self) -> str:
        """Those of `Pairs`, and whether the fields speak of two relatives and not one person."""
        own, housemate = ["0"], ["0"]
        for comparison in (c for c in self.comparisons if not c.is_shared):
            name = comparison.name
            same, mates = (self.shares[kind][name] for kind in (SAME_PERSON, HOUSEMATE))
            by_level = [
                0,
                *(math.log2(a / b) for a, b in zip(same[::-1], mates[::-1], strict=True)),
            ]
            housemate.append(f"({by_level}::double[])[gamma_{name} + 2]")
            is_adjusted = any(level.frequency for level in comparison.levels)
            weight = f"mw_{name}" + f" + mw_tf_adj_{name}" * is_adjusted
            own.append(f"least({weight}, {housemate[-1]})" if name == "surname" else weight)
        level = {c.name: c.number for c in self.comparisons}
        alike = [
            f"gamma_{n} not between 0 and {level[n](worst)}" for n, worst in _UNLIKE if n in level
        ]
        is_sure = (
            f"gamma_id_number = {level['id_number']('same')}" if "id_number" in level else "false"
        )
        is_same = f"gamma_given >= {level['given']('same')}" if "given" in level else "false"
        return f"""id_l, id_r, round(match_weight, 6), round({" + ".join(own)}, 6),
            round({" + ".join(housemate)}, 6), {is_sure} or ({" and ".join(["true", *alike])}),
            {is_sure} or {is_same}"""

    @contextmanager
    def _linker(self, persons: str, is_trained: bool = False) -> Iterator[tuple[Any, Any]]:
        """A linker of its own for each step, so that none finds the tables of an earlier one."""
        from splink import DuckDBAPI, Linker  # It is an extra.

        logging.getLogger("splink").setLevel(logging.CRITICAL)  # Its messages may quote a record.
        self.db.execute(f"create or replace table chosen as from people where id in ({persons})")
        api = DuckDBAPI(self.db)
        settings = {
            "link_type": "dedupe_only",
            "unique_id_column_name": "id",
            "probability_two_random_records_match": 0.5,
            "retain_matching_columns": True,  # Without these it drops the levels too.
            "retain_intermediate_calculation_columns": True,
            "comparisons": [self._settings(own, is_trained) for own in self.comparisons],
        }
        linker = Linker(api.register("chosen"), settings, log_level=None, validate_settings=False)
        for column in self._frequencies:
            table = api.register(f"frequency_of_{column}")
            linker.table_management.register_term_frequency_lookup(table, column)
        yield linker, api
        api.delete_tables_created_by_splink_from_db()

    def _settings(self, comparison: Comparison, is_trained: bool) -> dict[str, Any]:
        levels: list[dict[str, Any]] = [
            {"sql_condition": comparison.is_unknown, "is_null_level": True}
        ]
        m, u = (self.shares[kind][comparison.name] for kind in (SAME_PERSON, STRANGER))
        for level, *shares in zip(comparison.levels, m, u, strict=True):
            trained = dict(zip(("m_probability", "u_probability"), shares, strict=True))
            levels.append(
                {"sql_condition": level.sql} | (trained | level.frequency if is_trained else {})
            )
        return {"output_column_name": comparison.name, "comparison_levels": levels}

    def _blend(self, kind: int, linker: Any, key: str, pairs: int) -> None:
        """Rounded, so that the order of a sum cannot change a link."""
        trained = linker.misc.save_model_to_json()["comparisons"]
        for comparison, own in zip(self.comparisons, trained, strict=True):
            found = [level.get(key, 0) for level in own["comparison_levels"][1:]]
            found = [share if isinstance(share, float) and share != 1e-6 else 0 for share in found]
            count = pairs if any(found) else 0
            blended = (
                (share * count + level.usual[kind] * USUAL_PAIRS[kind])
                / (count + USUAL_PAIRS[kind])
                for share, level in zip(found, comparison.levels, strict=True)
            )
            least = 0.5 / STRANGERS**2 if kind == STRANGER else LEAST_SHARE
            self.shares[kind][comparison.name] = [float(f"{max(s, least):.4g}") for s in blended]

    def _count(self, table: str) -> int:
        return int(self.db.sql(f"select count(*) from {table}").fetchall()[0][0])


# The best level of each field that twins, or a father and son, still often have.
_UNLIKE = (("given", "close"), ("years", "other"))
