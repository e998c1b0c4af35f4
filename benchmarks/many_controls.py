"""Gives a simulated census 20 controls per department and 5 national ones, at their true totals.

Usage: python benchmarks/many_controls.py SOURCE DIR [--grouped]
Each is an expression of its own, or with --grouped a category of one of six variables.
SOURCE is a folder made by `census-weights simulate`. DIR gets links to its files, the totals and a
census.yml of its own. Time both with benchmarks/build_speed.py.
"""

import argparse
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import duckdb
import yaml

from census_weights.common.paths import BUILD_OUTPUTS
from census_weights.common.sql import literal

BY_DEPARTMENT = {
    "household": {
        "homes": "1",
        "rooms": "rooms",
        "lone_homes": "household_size = 1",
        "large_homes": "household_size >= 5",
        "rural_homes": "segment_type = 'rural'",
        "poor_materials": "materials = 'inadequate'",
        "no_kitchen": "not has_kitchen",
        "no_heating": "heating = 'none'",
        "no_refrigerator": "not has_refrigerator",
        "no_water_heater": "not has_water_heater",
    },
    "person": {
        "workers": "employed",
        "working_women": "employed and sex = 'female'",
        "young_workers": "employed and age < 30",
        "old_workers": "employed and age >= 60",
        "schooling": "years_of_schooling",
        "primary_only": "age >= 25 and years_of_schooling <= 6",
        "graduates": "years_of_schooling >= 16",
        "overcrowded": "household_size / rooms > 2",
        "no_drinking_water": "not has_drinking_water",
        "rural_children": "segment_type = 'rural' and age < 15",
    },
}
NATIONAL = {
    "household": {"couples": "household_size = 2", "no_sanitation": "sanitation = 'none'"},
    "person": {
        "working_graduates": "employed and years_of_schooling >= 16",
        "in_settlements": "in_informal_settlement",
        "potential_experience": "if(employed, (age - years_of_schooling - 6) / 10, 0)",
    },
}
# Each variable's unit, its further grouping, and the categories that have a total.
GROUPED = {
    "household_size": ("household", ["department"], "household_size <= 6"),
    "rooms": ("household", ["department"], "rooms <= 4"),
    "heating": ("household", ["department"], "heating is not null"),
    "sanitation": ("household", ["department"], "sanitation is not null"),
    "relationship": ("person", ["department"], "relationship is not null"),
    "socioeconomic_stratum": ("household", [], "true"),
}


def true_population(source: Path) -> duckdb.DuckDBPyConnection:
    """The tables `person` and `household`, of the enumerated and the omitted together."""

    def both(name: str) -> str:
        paths = (source / f"{name}.parquet", source / "truth" / f"omitted_{name}.parquet")
        return f"read_parquet([{', '.join(map(literal, paths))}], union_by_name := true)"

    database = duckdb.connect()
    database.execute(
        f"""
        create view members as select * exclude (department) from {both("persons")}
        where source is distinct from 'administrative';
        create table household as from {both("households")}
        join (select household_id, count(*) as household_size from members group by all)
        using (household_id);
        create view person as from members join household using (household_id)
        """
    )
    return database


def definitions(is_grouped: bool) -> Iterator[tuple[str, dict[str, Any], str]]:
    """Each control's name and settings, and which records are in a group with a total."""
    if is_grouped:
        for name, (unit, by, kept) in GROUPED.items():
            yield name, {"unit": unit, "sql": "1", "by": [*by, name]}, kept
        return
    for by, units in ((["department"], BY_DEPARTMENT), ([], NATIONAL)):
        for unit, expressions in units.items():
            for name, sql in expressions.items():
                yield name, {"unit": unit, "sql": sql, "by": list(by)}, "true"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path)
    parser.add_argument("directory", type=Path)
    parser.add_argument("--grouped", action="store_true")
    arguments = parser.parse_args()
    source, directory = arguments.source.resolve(), arguments.directory
    (directory / "totals").mkdir(parents=True)
    for path in source.iterdir():
        if path.name not in ("census.yml", *BUILD_OUTPUTS):
            (directory / path.name).symlink_to(path)

    database, controls = true_population(source), {}
    for name, control, kept in definitions(arguments.grouped):
        columns = [*control["by"], f"sum(cast({control['sql']} as double)) as total"]
        query = f"select {', '.join(columns)} from {control['unit']} where {kept} group by all"
        database.sql(query).to_csv(str(directory / "totals" / f"{name}.csv"))
        controls[name] = control | {"totals": f"totals/{name}.csv"}
    settings = yaml.safe_load((source / "census.yml").read_text()) | {"controls": controls}
    (directory / "census.yml").write_text(yaml.safe_dump(settings, sort_keys=False))


if __name__ == "__main__":
    main()
