"""Gives a simulated census 100 further questions, whose answers are random.

Usage: python benchmarks/many_questions.py SOURCE DIR
SOURCE is a folder made by `census-weights simulate`. DIR/default and DIR/columns get the same
files, and the second `propensity.columns: all`. Time them with benchmarks/compare_builds.py.
"""

import argparse
from pathlib import Path

import duckdb
import yaml

from census_weights.common.paths import BUILD_OUTPUTS
from census_weights.common.sql import literal

QUESTIONS = {"households": 60, "persons": 40}


def question(number: int) -> str:
    """Every tenth is an amount. The others have 2 to 10 values, the first being the commonest."""
    if number % 10 == 9:
        return "cast(exp(4 + 5 * random()) as integer)"
    answer = f"cast(1 + floor({2 + number % 10} * random() ** 2) as tinyint)"
    return answer if number % 4 else f"if(random() < 0.3, null, {answer})"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path, metavar="SOURCE")
    parser.add_argument("directory", type=Path, metavar="DIR")
    options = parser.parse_args()
    options.directory.mkdir(parents=True)
    files = {path.name: path for path in options.source.iterdir()}
    with duckdb.connect(config={"threads": 1}) as db:
        db.execute("select setseed(0.1)")
        for name, count in QUESTIONS.items():
            added = ", ".join(f"{question(n)} as {name[0]}{n}" for n in range(count))
            wide = options.directory / f"{name}.parquet"
            db.execute(
                f"copy (select *, {added} from {literal(files[wide.name])}) to {literal(wide)}"
            )
            files[wide.name] = wide
    settings = yaml.safe_load(files.pop("census.yml").read_text(encoding="utf-8"))
    chosen = {"propensity": {"model": "fitted", "columns": "all"}}
    for name, own in (
        ("default", {}),
        ("columns", chosen | {"calibration": {"adjust": "omitted"}}),
    ):
        folder = options.directory / name
        folder.mkdir()
        (folder / "census.yml").write_text(yaml.safe_dump(settings | own), encoding="utf-8")
        for file in files.keys() - set(BUILD_OUTPUTS):
            (folder / file).symlink_to(files[file].resolve())


if __name__ == "__main__":
    main()
