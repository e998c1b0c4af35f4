"""How the marks of `census-weights tables` compare with the band of each cell's own error.

Usage: python benchmarks/table_marks.py DIR
DIR is a built census. A cell's own error is its `se` with the variance of the noise added.
"""

import argparse
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from census_weights.export.tables import publish_tables
from census_weights.release.database import find_release, open_release
from census_weights.settings import Settings

SEGMENT = {"region": "department", "segment": "segment_id"}
TABLES = {
    "Segments": ("person", SEGMENT),
    "Segments, households": ("household", SEGMENT),
    "Segment × sex": ("person", SEGMENT | {"of_sex": "sex"}),
    "Segment × sex × decade of age": ("person", SEGMENT | {"of_sex": "sex", "decade": "age // 10"}),
}
SECRET = '{"secret": "' + "07" * 32 + '"}'


def marks(directory: Path, unit: str, variables: dict[str, str]) -> pd.DataFrame:
    """The cells above 0, without margins. The release is linked, to keep the run out of its log."""
    table = {"unit": unit, "rows": list(variables), "variables": variables}
    with TemporaryDirectory() as name:
        scratch = Path(name)
        (scratch / "secret.json").write_text(SECRET)
        (scratch / "copy").mkdir()
        for file in find_release(directory).resolve().iterdir():
            (scratch / "copy" / file.name).symlink_to(file)
        settings = Settings.model_validate({"tables": {"t": table}})
        publish_tables(scratch / "copy", settings, scratch / "secret.json", scratch / "tables")
        cells = pd.read_csv(scratch / "tables" / "t.csv", dtype=dict.fromkeys(variables, str))
    codes = cells[list(variables)]
    return cells.assign(domain_value=codes.agg("/".join, axis=1))[(codes != "all").all(axis=1)]


def steps_too_good(directory: Path, unit: str, variables: dict[str, str]) -> pd.Series:
    macro = "estimate_total" if unit == "person" else "estimate_household_total"
    with open_release(directory) as release:
        domain = f"concat_ws('/', {', '.join(variables.values())})"
        own = release.sql(f"from {macro}(1, domain := {domain})").df()
        bands = release.sql("from cv_bands order by cv_from").df()
    cells = marks(directory, unit, variables).merge(own, on="domain_value", suffixes=("", "_own"))
    noise = Settings().disclosure.variance * (cells.estimate / cells.records) ** 2
    cv = 100 * np.sqrt(cells.se**2 + noise) / cells.estimate
    position = {name: index for index, name in enumerate(bands.quality)}
    return np.searchsorted(bands.cv_from, cv, side="right") - 1 - cells.quality.map(position)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("directory", type=Path)
    directory = parser.parse_args().directory
    print("| Cells | Figures | Same band | One off | Two or more too good | Two or more too poor |")
    for name, table in TABLES.items():
        steps = steps_too_good(directory, *table)
        shares = (steps == 0, steps.abs() == 1, steps >= 2, steps <= -2)
        print(f"| {name} | {len(steps):,} | {' | '.join(f'{s.mean():.1%}' for s in shares)} |")


if __name__ == "__main__":
    main()
