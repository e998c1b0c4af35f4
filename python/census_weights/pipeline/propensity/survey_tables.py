"""The rows of a post-enumeration survey, with its covariates in the census's own terms."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import pyarrow.compute as pc
from duckdb import DuckDBPyRelation

from census_weights.common.errors import CensusError, did_you_mean
from census_weights.common.sql import identifier
from census_weights.inputs.wording.words import fold
from census_weights.methods.arrays import Booleans, Floats
from census_weights.methods.propensity import Sample

RESPONSES = {"pes_households": "matched", "pes_enumerations": "correct"}
SHOWN = 10


@dataclass(frozen=True)
class SurveyTable:
    """One of the survey's inputs. Every method gives its rows in one order, whatever the file's."""

    name: str
    rows: DuckDBPyRelation
    section: str = "propensity"
    """That of census.yml which has its covariates."""

    @classmethod
    def read_all(cls, surveys: Mapping[str, DuckDBPyRelation]) -> list[Self]:
        """`pes_households`, then `pes_enumerations` if it is given."""
        tables: list[Self] = []
        for name, response in RESPONSES.items():
            rows, successes, clusters = (
                surveys[name]
                .aggregate(
                    f"count(*), count(*) filter (where {response} and weight > 0), "
                    "count(distinct (stratum, cluster))"
                )
                .fetchall()[0]
            )
            if not rows and tables:
                continue
            if not rows:
                raise CensusError(
                    "propensity.model is survey, but there is no `pes_households`. Add that input, "
                    "with `matched`, `weight`, `cluster` and a column for each covariate."
                )
            if not successes:
                raise CensusError(
                    f"{name}: no row with a positive weight has `{response}` true. Check the "
                    f"column and its codes (`inputs.{name}.codes`)."
                )
            if clusters < 2:
                raise CensusError(
                    f"{name}: all rows are in one `cluster`, so their error cannot be estimated. "
                    "Give the survey's primary sampling unit, or the household if it had none."
                )
            tables.append(cls(name, surveys[name].order("all")))
        return tables

    def responses(self) -> Booleans:
        return self.rows.select(RESPONSES[self.name]).to_arrow_table()[0].to_numpy().astype(bool)

    def sample(self) -> Sample:
        return self.design[0]

    @cached_property
    def design(self) -> tuple[Sample, list[str]]:
        """With a name for each cluster, by which another table of the survey knows it."""
        weights, *codes = self.rows.select(
            "cast(weight as double), cast(cluster as varchar), "
            "coalesce(cast(stratum as varchar), '')"
        ).to_arrow_table()
        ranks = (pc.rank(code, tiebreaker="dense").to_numpy().astype(np.int64) for code in codes)
        sample = Sample(weights.to_numpy(), *ranks)
        clusters, strata = (code.take(sample.units[0]).to_pylist() for code in codes)
        # One file may have lost its leading zeros, or lack the strata.
        within = [f"{stratum}/{cluster}" for stratum, cluster in zip(strata, clusters, strict=True)]
        namings = [list(map(_loosely, clusters)), clusters, list(map(_loosely, within))]
        return sample, next((names for names in namings if len(set(names)) == len(names)), within)

    def numbers(self, covariate: str, is_share: bool = False) -> Floats:
        """NaN where the value is null. `is_share` says that the census's lie between 0 and 1."""
        column = self._column(covariate)
        text = f"cast({column} as varchar)"
        number = f"coalesce(try_cast({column} as double), try_cast({text} as boolean)::double)"
        rows = self.rows.select(f"{text}, {number}").fetchall()
        for given, value in rows:
            if given is not None and (value is None or np.isinf(value)):
                raise CensusError(
                    f"{self.name}: `{covariate}` has the value `{given[:40]}`, but the census's "
                    "covariate is a condition or a number. Write 1 and 0 or numbers there, or make "
                    f"`{self.section}.covariates.{covariate}.sql` text with the same categories."
                )
            if is_share and given is not None and not 0 <= value <= 1:
                raise CensusError(
                    f"{self.name}: `{covariate}` has the value `{given}`, but the census's "
                    "covariate is a condition. Code it 1 for yes, 0 for no, and empty if unknown."
                )
        return np.array([value for _, value in rows], np.float64)

    def categories(self, covariate: str, known: Sequence[str]) -> list[str | None]:
        """Each row's category, spelled as in `known` where just one of those reads the same."""
        column = self._column(covariate)
        given = [row[0] for row in self.rows.select(f"cast({column} as varchar)").fetchall()]
        renamed = respellings(set(given) - {None}, known)
        return [renamed.get(name, name) for name in given]

    def check_categories(self, covariate: str, of_census: Sequence[str]) -> set[str]:
        """The survey's categories, which must include the census's."""
        rows = zip(self.categories(covariate, of_census), self.sample().weights, strict=True)
        found = {name for name, weight in rows if name is not None and weight > 0}
        if lacking := sorted(set(of_census) - found):
            raise CensusError(
                f"{self.name}: `{covariate}` has no household in the categor"
                f"{'ies' if lacking[1:] else 'y'} {_listed(lacking)}, which the census has. The "
                f"survey has {_listed(sorted(found)) or 'none'}. Spell them alike, or merge "
                f"categories both there and in `propensity.covariates.{covariate}.sql`."
            )
        return found

    def _column(self, covariate: str) -> str:
        if covariate.lower() in ("weight", "cluster", *RESPONSES.values()):
            raise CensusError(
                f"census.yml: `propensity.covariates.{covariate}` has the name of a column that "
                "the survey needs for itself. Give the covariate another name."
            )
        if covariate.lower() not in map(str.lower, self.rows.columns):
            raise CensusError(
                f"{self.name} has no column `{covariate}`, which `propensity.covariates` names. "
                + (did_you_mean(covariate, self.rows.columns) or "Add it, or remove the covariate.")
            )
        return identifier(covariate)


def respellings(given: set[str], known: Sequence[str]) -> dict[str, str]:
    """The categories of `given` that read the same as just one other of `known`, with that one."""
    unmatched = set(known) - given
    readings = Counter(map(fold, unmatched))
    spelled = {fold(name): name for name in unmatched if readings[fold(name)] == 1}
    return {name: spelled[fold(name)] for name in given - set(known) if fold(name) in spelled}


def _loosely(code: str) -> str:
    return re.sub(r"(?<!\d)0+(?=\d)", "", code.strip().lower())


def _listed(names: Sequence[str]) -> str:
    listed = ", ".join(f"`{name[:40]}`" for name in names[:SHOWN])
    return listed + (f" and {len(names) - SHOWN} more" if names[SHOWN:] else "")
