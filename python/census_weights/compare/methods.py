"""What is read of the release and of each trial."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from census_weights.common.errors import CensusError
from census_weights.common.paths import DATABASE, CensusFolder
from census_weights.compare.truth import KEYS, true_values
from census_weights.release.manifest import Manifest, read_manifest
from census_weights.release.reading import Row, has_table, reading, rows

_ESTIMATES = """
select indicator, statistic, domain, domain_value, estimate, se, ci_low, ci_high,
    statistic = 'mean' and impact.is_proportion as is_share,
    case when domain = 'all' then if(statistic = 'mean', enumerated_share, enumerated_count) end
        as unweighted
from indicator_estimates left join indicator_impact as impact using (indicator)
order by impact.rowid, statistic, domain != 'all', domain, domain_value
"""
_WEIGHTS = """
select fsum(weight) as households, fsum(weight * household_size) as persons,
    min(weight) as least, quantile_cont(weight, [0.01, 0.5, 0.99]) as quantiles,
    max(weight) as most, count(*) * fsum(weight * weight) / fsum(weight) ** 2 as kish
from household_weights
"""
_SURVEY = """
select domain, domain_value, omission_rate, se, final_omission, final_agrees
from pes_comparison where final_agrees is not null
"""


@dataclass(frozen=True)
class Method:
    """The release, or a trial. `estimates` has a column `truth`, which may be all null."""

    name: str
    release: Path
    manifest: Manifest
    weights: Row
    estimates: pd.DataFrame
    survey: list[Row]


def read_methods(directory: Path) -> list[Method]:
    """The release first, and then the trials by name."""
    folder = CensusFolder(directory)
    trials = sorted(path.parent for path in (directory / "trials").glob(f"[!.]*/{DATABASE}"))
    named = {"release": folder.release} if (folder.release / DATABASE).is_file() else {}
    named |= {f"trial {p.name}" if p.name in named else p.name: p for p in trials}
    if not named:
        raise CensusError(
            f"{directory} has neither a release nor trials. Name the census folder, after "
            "`census-weights build DIR` and `census-weights build DIR --trial NAME --vars ...`."
        )
    return [_read(name, release, directory / "truth") for name, release in named.items()]


def _read(name: str, release: Path, truth: Path) -> Method:
    manifest = read_manifest(release)
    with reading(release) as database:
        [weights] = rows(database, _WEIGHTS)
        estimates = database.sql(_ESTIMATES).df()
        survey = rows(database, _SURVEY) if has_table(database, "pes_comparison") else []
        known = true_values(database, truth, manifest.settings)
    estimates = estimates.astype(dict.fromkeys(KEYS, object))
    estimates = estimates.merge(known.astype(dict.fromkeys(KEYS, object)), how="left", on=KEYS)
    return Method(name, release, manifest, weights, estimates, survey)
