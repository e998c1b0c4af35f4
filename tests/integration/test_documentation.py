"""Nothing in the lineage is left without a description."""

import re

import duckdb

from census_weights.cluster.graph import Graph
from census_weights.inputs.catalogue import HOUSEHOLDS, PERSONS
from harness import EXAMPLE, ROOT, parsed_project

STANDARD = {*PERSONS.names, *HOUSEHOLDS.names}


def relations():
    return [n for n in parsed_project().nodes.values() if n.resource_type in ("model", "seed")]


def test_everything_has_a_description():
    project = parsed_project()
    items = [*relations(), *project.sources.values(), *project.exposures.values()]
    assert not [item.name for item in items if not item.description.strip()]
    assert not [node.name for node in relations() if not node.columns]


def test_every_column_has_a_description(example):
    built = example.work(
        "select table_name, column_name from duckdb_columns() where schema_name = 'census'"
    )
    columns = built.groupby("table_name").column_name.agg(set)
    own_files = ("persons.parquet", "households.parquet", "segments.csv")
    passed = {name for file in own_files for name in duckdb.table(str(EXAMPLE / file)).columns}
    settings = example.work("select unnest(json_keys(settings_json)) as name from settings").name
    faults = []
    for node in relations():
        described = {name for name, column in node.columns.items() if column.description.strip()}
        found = set(node.columns) if node.is_ephemeral else columns[node.name]
        missing = found - described
        if node.config.meta.get("users_columns"):
            missing -= passed | {f"{name}_input" for name in passed}
            if node.name.startswith(("input_", "imputed_")):  # Its description gives their rule.
                missing = {name for name in missing - STANDARD if not name.startswith("_")}
        else:
            faults += [f"{node.name}.{name} does not exist" for name in described - found]
        if node.config.meta.get("generated_columns"):  # Its description gives their rule.
            missing = {name for name in missing if not re.fullmatch(r"[a-z]+_\d+", name)}
        if node.name == "settings":  # Its description gives the rule for a column per setting.
            missing = {name for name in missing if not name.startswith(tuple(settings))}
        faults += [f"{node.name}.{name} is not described" for name in sorted(missing)]
    assert not faults


def test_the_overview_links_to_what_exists():
    project = parsed_project()
    overview = project.docs["doc.census_weights.__overview__"].block_contents
    links = set(re.findall(r"\(#!/\w+/([\w.]+)\)", overview))
    assert links
    assert links <= project.nodes.keys() | project.exposures.keys()


def test_the_reports_exposure_names_the_tables_it_reads():
    queries = (ROOT / "python/census_weights/report/queries.sql").read_text(encoding="utf-8")
    published = {*Graph(parsed_project()).parents("release")} - {"settings"}
    exposure = parsed_project().exposures["exposure.census_weights.census_report"]
    named = {ref.name for ref in exposure.refs} - {"release"}
    assert named == published & set(re.findall(r"(?:from|join) (\w+)", queries))
