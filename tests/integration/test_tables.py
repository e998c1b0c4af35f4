"""`census-weights tables`, on a release whose true counts are known."""

import hashlib
import json
import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
import yaml

from census_weights.methods.cell_key import noise_row
from harness import snapshot
from releases import altered, command

SECRET = {"secret": "5a" * 32, "max_noise": 5, "variance": 2.5}
# Group k has 1 + k % 4 persons of weight 10, alone or in pairs. The odd groups are in department B.
RECORDS = """
    create or replace table weighted_persons as
    select
        concat(k, '-', member // 2) as household_id,
        if(member % 2, 'female', 'male') as sex,
        20 + member as age,
        if(k % 2, 'B', 'A') as department,
        (k // 2 % 3)::varchar as segment_id,
        k as "group",
        nullif(k % 3, 2)::double as tenure,
        '=1+1' as formula,
        dense_rank() over (order by household_id) as household_key,
        count(*) over (partition by household_id) as household_size,
        10.0::double as weight,
        0.9 as sampling_fraction
    from range(2000) as groups (k), range(4) as members (member)
    where member <= k % 4;
    create or replace table weighted_households as
    select distinct * exclude (sex, age, formula) from weighted_persons;
    drop table if exists column_labels;
    drop table if exists value_labels;
"""
GROUPS = {"groups": {"rows": "group"}}


@pytest.fixture(scope="module")
def release(example, tmp_path_factory):
    return altered(example.folder.release, tmp_path_factory.mktemp("tables") / "release", RECORDS)


@pytest.fixture
def census(release, tmp_path):
    if os.name == "nt":
        shutil.copytree(release, tmp_path / "release")
    else:
        (tmp_path / "release").symlink_to(release)
    (tmp_path / ".secret").mkdir()
    path = tmp_path / ".secret" / "cell-key.json"
    path.write_text(json.dumps(SECRET))
    path.chmod(0o600)
    return tmp_path


def run(capsys, census, tables, *options, **settings):
    text = yaml.safe_dump({"tables": tables, **settings}, sort_keys=False)
    (census / "census.yml").write_text(text)
    return command(capsys, "tables", census, *options)


def publish(capsys, census, tables, *options, **settings):
    status, output = run(capsys, census, tables, *options, **settings)
    assert status == 0, output
    return {
        name: pd.read_csv(
            census / "tables" / f"{name}.csv", dtype=str, keep_default_na=False
        ).astype({"count": int})
        for name in tables
    }


def by_group(table):
    return table.set_index("group")["count"].reindex(map(str, range(2000)), fill_value=0)


def test_small_counts_are_hidden_without_bias(census, capsys):
    table = publish(capsys, census, GROUPS)["groups"]
    shown = by_group(table).to_numpy().reshape(-1, 4) / 10
    assert set(shown.ravel()) <= {0, *range(3, 10)}
    assert shown.mean(axis=0) == pytest.approx([1, 2, 3, 4], abs=3 * np.sqrt(2.5 / 500))
    assert shown.var(axis=0) == pytest.approx([2.5] * 4, rel=0.25)
    # Nothing but the figure is published: no row for a hidden group, and no mark of its own.
    assert (table["count"] > 0).all()
    assert (table.groupby("count").quality.nunique() == 1).all()
    assert table.quality[0] == "excellent"
    assert set(table.quality[table["count"] == 30]) == {"do_not_publish"}


def test_figures_follow_from_the_secret_and_the_identifiers(census, capsys):
    """Published figures must come out the same in every later version."""
    shown = by_group(publish(capsys, census, GROUPS)["groups"])
    secret = bytes.fromhex(SECRET["secret"])
    salt = hashlib.blake2b(key=secret, person=b"record", digest_size=16).hexdigest()
    outcomes, chances = noise_row(3, 5, 2.5)
    for k in range(102, 302, 4):
        names = [f"5:{k}-0male/20", f"5:{k}-0female/21", f"5:{k}-1"]
        keys = [int(hashlib.sha256((salt + name).encode()).hexdigest()[:15], 16) for name in names]
        total = (sum(keys) % 2**60).to_bytes(8, "big")
        digest = hashlib.blake2b(total, key=secret, person=b"cell", digest_size=16).digest()
        uniform = int.from_bytes(digest[:8], "big") / 2**64
        assert shown[str(k)] == 10 * outcomes[(np.cumsum(chances) <= uniform).sum()]


def test_the_same_records_get_the_same_figure(census, capsys):
    tables = publish(
        capsys,
        census,
        GROUPS
        | {
            "crossed": {"rows": ["department", "group"], "columns": "sex"},
            "turned": {"rows": "sex", "columns": "department"},
            "part": {"columns": "sex", "subset": '"group" % 2 = 1 -- department B'},
            "homes": {"unit": "household", "rows": "group"},
            "flat": {"unit": "household", "rows": "group", "subset": "formula = '=1+1'"},
        },
    )
    groups, crossed = by_group(tables["groups"]), tables["crossed"]
    assert by_group(crossed.query("sex == 'all' and group != 'all'")).equals(groups)
    men, women = (
        by_group(crossed.query(f"sex == '{s}' and group != 'all'")) for s in ("male", "female")
    )
    assert men[::4].equals(groups[::4]) and not women[::4].any()
    assert by_group(tables["homes"])[::4].equals(groups[::4])
    assert by_group(tables["flat"]).equals(by_group(tables["homes"]))
    in_b = [
        table.set_index("sex")["count"].to_dict()
        for table in (
            crossed.query("department == 'B' and group == 'all'"),
            tables["turned"].query("department == 'B'"),
            tables["part"],
        )
    ]
    assert in_b[0] == in_b[1] == in_b[2]
    assert in_b[0] == pytest.approx({"all": 30_000, "male": 15_000, "female": 15_000}, abs=50)


def test_a_rebuild_gives_the_same_files_and_another_secret_does_not(release, census, capsys):
    first = publish(capsys, census, GROUPS)["groups"]
    (census / "release").rename(census / "unused")
    shuffled = """create or replace table weighted_persons as
        select * replace (-household_key as household_key), 1 as added
        from weighted_persons order by hash(household_id, age)"""
    altered(release, census / "release", shuffled)
    assert publish(capsys, census, GROUPS)["groups"].equals(first)
    other = census / "other.json"
    other.write_text(json.dumps(SECRET | {"secret": "a5" * 32}))
    second = publish(capsys, census, GROUPS, "--secret", other)["groups"]
    assert (by_group(second) != by_group(first)).mean() > 0.3
    assert other.stat().st_mode & 0o777 == 0o600 or os.name != "posix"


def test_a_column_named_rowid_is_a_column_like_any_other(release, census, capsys):
    first = publish(capsys, census, GROUPS)["groups"]
    (census / "release").rename(census / "unused")
    added = """create or replace table weighted_persons as
        select *, "group" as rowid from weighted_persons"""
    altered(release, census / "release", added)
    tables = publish(capsys, census, GROUPS | {"own": {"rows": "rowid"}})
    assert tables["groups"].equals(first)
    assert tables["own"]["count"].equals(first["count"])


@pytest.mark.skipif(os.name != "posix", reason="it needs git, and the permissions of POSIX")
def test_the_secret_is_made_once_and_stays_where_it_is(census, capsys):
    shutil.rmtree(census / ".secret")
    subprocess.run(["git", "init", "-q", census], check=True)
    _, output = run(capsys, census, GROUPS)
    path = census / ".secret" / "cell-key.json"
    assert (path.stat().st_mode & 0o777, path.parent.stat().st_mode & 0o777) == (0o600, 0o700)
    secret, before = json.loads(path.read_text())["secret"], snapshot(census / ".secret")
    assert "Back it up" in output and secret not in output
    assert not [
        name for name, data in snapshot(census / "tables").items() if secret.encode() in data
    ]
    listed = subprocess.check_output(
        ["git", "status", "--porcelain", "-uall"], cwd=census, text=True
    )
    assert "census.yml" in listed and "secret" not in listed
    assert run(capsys, census, GROUPS)[0] == 0
    assert snapshot(census / ".secret") == before

    assert "was made for" in run(capsys, census, GROUPS, disclosure={"variance": 4})[1]
    assert "handed to others" in run(capsys, census, GROUPS, "--output", census)[1]
    path.write_text(path.read_text()[:40])
    status, output = run(capsys, census, GROUPS)
    assert (status, "is damaged" in output, secret[:20] in output) == (1, True, False)
    path.unlink()
    assert "could be averaged" in run(capsys, census, GROUPS)[1]
    assert not path.exists()


def test_titles_labels_margins_and_marks(census, capsys):
    labels = {
        "department": {"label": "Región", "values": {"A": "Aysén"}},
        "segment": {"label": "Zona", "values": {"B/1": "Puerto"}},
        "TENURE": {"values": {0: "Owner", 1: "@Tenant"}},
    }
    age = {"sql": "if(age < 22, 'young', 'old')", "values": {"young": "Young", "old": "Old"}}
    wanted = {
        "areas": {"rows": "segment_id", "columns": "tenure"},
        "x" * 40: {
            "title": "=2+2",
            "rows": "formula",
            "columns": "band",
            "variables": {"band": age},
        },
    }
    areas, other = publish(capsys, census, wanted, labels=labels, title="Censo").values()
    assert areas.title[0] == "Persons by Región, Zona and tenure"
    assert areas.tenure_label[:4].tolist() == ["Total", "Owner", "'@Tenant", "Not stated"]
    assert other.band_label[:3].tolist() == ["Total", "Young", "Old"]
    assert (other.title[0], other.formula.iloc[-1]) == ("'=2+2", "'=1+1")
    assert "cell-key" in (census / "tables" / "notes.csv").read_text(encoding="utf-8")

    book = openpyxl.load_workbook(census / "tables" / "tables.xlsx")
    assert book.sheetnames == ["Contents", "areas", "x" * 29 + "~2", "Notes"]
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f"]
    assert {"=2+2", "=1+1", "@Tenant", "Censo"} <= {cell.value for cell in cells}
    body = list(book["areas"].values)[5:14]
    assert [row[:2] for row in body] == [
        ("Total", "Total"),
        *(("Aysén", zone) for zone in ("Total", "0", "1", "2")),
        *(("B", zone) for zone in ("Total", "0", "Puerto", "2")),
    ]
    assert [figure for row in body for figure in row[2::2]] == areas["count"].tolist()
    assert [mark == "f" for row in body for mark in row[3::2]] == (areas["count"] == 0).tolist()

    spanish = publish(capsys, census, {"s": {"rows": "sex"}}, "--language", "es")["s"]
    assert (spanish.title[0], spanish.sex_label[1]) == ("Personas por Sexo", "Mujer")


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ({"rows": "tenur"}, "`tables.t.rows` names `tenur`, which is not a column"),
        ({"rows": "age", "unit": "household"}, "`age` differs between the members"),
        ({"rows": "household_id"}, "tells single records apart"),
        ({"rows": "sex", "columns": "sex"}, "named twice"),
        ({"rows": "sex", "subset": "age > 200"}, "is empty"),
        ({"rows": "sex", "subset": "age"}, "must be a condition"),
        ({"rows": "sex", "subset": "agee > 1"}, "`tables.t.subset` cannot be computed"),
        ({"rows": "v", "variables": {"v": "sum(age)"}}, "`tables.t.variables.v` cannot be"),
        ({"rows": "v", "variables": {"v": "sex::integer"}}, "`tables.t` cannot be computed"),
        ({"rows": "group", "columns": "v", "variables": {"v": '-"group"'}}, "4,004,001 cells"),
    ],
)
def test_a_table_that_cannot_be_made(census, capsys, table, expected):
    shutil.rmtree(census / ".secret")
    status, output = run(capsys, census, GROUPS | {"t": table})
    assert (status, expected in output) == (1, True), output
    assert {path.name for path in census.iterdir()} == {"census.yml", "release"}


def test_other_refusals(release, census, capsys):
    assert "has no `tables`" in run(capsys, census, {})[1]
    assert "names a file" in run(capsys, census, {"../t": {"rows": "sex"}})[1]
    (census / "tables").mkdir()
    (census / "tables" / "groups.csv").write_text("household_id,age\n")
    assert "would be overwritten" in run(capsys, census, GROUPS)[1]
    moved = shutil.copytree(release, census / "moved")
    assert "--secret" in command(capsys, "tables", moved)[1]


@pytest.mark.parametrize("first", ["tables", "../elsewhere"])
def test_no_second_secret_is_made_wherever_the_tables_went(release, census, capsys, first):
    root = census / "own"
    root.mkdir()
    for name in ("release", "archive/a"):
        altered(release, root / name)
    assert run(capsys, root, GROUPS, "--output", root / first)[0] == 0
    other, new = ["--output", root / "other"], ["--secret", census / "new.json"]
    assert "has had a secret" in run(capsys, root, GROUPS, *other, *new)[1]
    shutil.move(root / ".secret", census / "backup")
    assert "has had a secret" in command(capsys, "tables", root, *other)[1]
    archived = root / "archive" / "a"
    shutil.copy(root / "census.yml", archived)
    assert "has had a secret" in command(capsys, "tables", archived, *other, *new)[1]
    assert not [path for path in (root / ".secret", new[1], other[1]) if path.exists()]

    status, output = run(capsys, root, GROUPS, *other, "--secret", census / "backup/cell-key.json")
    assert (status, "Warning" in output) == (0, False)
    assert (root / "other/groups.csv").read_bytes() == (root / first / "groups.csv").read_bytes()
    second = census / ".secret" / "cell-key.json"
    assert "under another secret" in run(capsys, root, GROUPS, *other, "--secret", second)[1]

    for sign in run(capsys, root, GROUPS)[1].strip().split("delete ")[1][:-1].split(" and "):
        Path(sign).unlink()
    assert "Made the secret" in run(capsys, root, GROUPS)[1]


def test_tables_without_a_log_also_stop_a_second_secret(census, capsys):
    publish(capsys, census, GROUPS)
    shutil.rmtree(census / ".secret")
    (census / "tables.log").unlink()
    assert "has had a secret" in run(capsys, census, GROUPS, "--output", census / "other")[1]


def test_a_table_that_left_the_settings_is_removed(census, capsys):
    publish(capsys, census, GROUPS | {"gone": {"rows": "sex"}})
    folder = census / "tables"
    shutil.copy(folder / "gone.csv", folder / "my copy.csv")
    (folder / "mine.csv").write_text("title,author\n")
    _, output = run(capsys, census, GROUPS)
    assert {path.stem for path in folder.iterdir()} == {
        "editions",
        "groups",
        "notes",
        "tables",
        "my copy",
        "mine",
    }
    assert "my copy.csv is no table of census.yml" in output and "mine.csv" not in output


def test_a_label_that_left_the_settings_is_gone(release, census, capsys):
    (census / "release").rename(census / "unused")
    stored = """
        create table column_labels as select 'tenure' as column_name, 'Given' as label;
        create table value_labels as
        select 'tenure' as column_name, *, false as is_missing
        from (values ('0.0', 'Of the file'), ('1.0', 'Given')) as codes (value, label)"""
    built = {"Tenure": {"label": "Given", "values": {"1": "Given"}}}
    wanted = {"t": {"rows": "tenure"}}
    altered(release, census / "release", stored, labels=built, tables=wanted)
    table = publish(capsys, census, wanted)["t"]
    assert table.title[0] == "Persons by tenure"
    assert table.tenure_label.tolist() == ["Total", "Of the file", "1", "Not stated"]
    (census / "census.yml").unlink()
    assert command(capsys, "tables", census)[0] == 0
    assert "Persons by Given,1.0,Given" in (census / "tables" / "t.csv").read_text("utf-8")


def test_a_category_is_told_from_the_margin_and_from_no_answer(census, capsys):
    kind = {"sql": """['all', '"all"', '', 'Total', null]["group" % 5 + 1]"""}
    table = publish(capsys, census, {"t": {"rows": "kind", "variables": {"kind": kind}}})["t"]
    assert table.kind.is_unique and table.kind_label.is_unique
    counts = table.set_index("kind")["count"]
    assert counts[["all", '"all"']].tolist() == pytest.approx([50_000, 10_000], abs=50)


def test_a_zero_hides_how_many_there_are_but_not_always_whether(census, capsys):
    """docs/guides/protected-tables.md warns of this. Only the groups of 4 have a person aged 23."""
    rare = {"rows": "group", "columns": "rare", "variables": {"rare": "age = 23"}}
    table = publish(capsys, census, {"t": rare})["t"].query("group != 'all'")
    cells = table.astype({"group": int}).pivot(index="group", columns="rare", values="count")
    telling = cells[(cells["true"] == 0) & (cells["false"] != cells["all"])]
    assert set(telling.index % 4) == {3}
