"""Exact figures, percentages, maps and editions, on the release of test_tables.py."""

import json

import openpyxl
import pandas as pd
import pytest
import shapely

from releases import altered, command
from test_tables import SECRET, census, publish, release, run  # noqa: F401  (Two are fixtures.)

# Groups of 1 to 4 persons of weight 10: A has 500 of 1 and of 3, and B 500 of 2 and of 4.
TRUE = {
    **{("A", "male"): 15_000, ("A", "female"): 5_000, ("A", "all"): 20_000},
    **{("B", "male"): 15_000, ("B", "female"): 15_000, ("B", "all"): 30_000},
    **{("all", "male"): 30_000, ("all", "female"): 20_000, ("all", "all"): 50_000},
}
BY_SEX = {"rows": ["department", "tenure"], "columns": "sex"}
SQUARES = """
    create or replace table segment_shapes as
    select department, x::varchar as segment_id, format(
        '{{"type":"Polygon","coordinates":[[[{0},{2}],[{1},{2}],[{1},{3}],[{0},{3}],[{0},{2}]]]}}',
        x, x + 1, y, y + 1) as geometry
    from range(4) as xs (x), (values ('A', 0), ('B', 1)) as ys (department, y)
"""


@pytest.fixture
def folder(census):  # noqa: F811
    return census


def test_exact_figures_have_no_noise_and_the_others_keep_theirs(folder, capsys):
    tables = {
        "all": BY_SEX,
        "men": {"rows": "department", "subset": "sex = 'male'"},
        "homes": {"unit": "household", "rows": "department"},
    }
    before = publish(capsys, folder, tables)["all"]
    found = publish(capsys, folder, tables, disclosure={"exact": ["department", "SEX"]})
    after, is_exact = found["all"], before.tenure == "all"

    def figures(table):
        return table[is_exact].set_index(["department", "sex"])["count"].to_dict()

    assert figures(after) == TRUE != figures(before)
    assert after[~is_exact].equals(before[~is_exact])
    assert list(found["men"]["count"]) == [30_000, 15_000, 15_000]
    assert list(found["homes"]["count"]) == [30_000, 15_000, 15_000]
    assert "by Department, Sex alone" in (folder / "tables/notes.csv").read_text("utf-8")
    assert json.loads((folder / ".secret/cell-key.json").read_text()) == SECRET
    total = publish(capsys, folder, tables, disclosure={"exact": "total"})["all"]
    assert total["count"][0] == 50_000 and total[1:].equals(before[1:])


@pytest.mark.parametrize(
    ("exact", "expected"),
    [
        ("group", "2,000 of its cells have under 25 persons, such as group 0"),
        ("household_id", "too fine"),
        ("segment", "names the segment"),
        ("departmnet", "`department`"),
    ],
)
def test_a_level_that_would_undo_the_protection_is_refused(folder, capsys, exact, expected):
    status, output = run(capsys, folder, {"t": BY_SEX}, disclosure={"exact": exact})
    assert status == 1 and expected in output and not (folder / "tables").exists()


@pytest.mark.parametrize(
    ("kind", "within"), [("row", ["group"]), ("column", ["sex"]), ("total", ["title"])]
)
def test_percentages_follow_from_the_published_figures(folder, capsys, kind, within):
    given = {"rows": "group", "columns": "sex", "subset": '"group" < 40', "percent": kind}
    table = publish(capsys, folder, {"t": given})["t"]
    total = table.groupby(within)["count"].transform("first")
    expected = (100 * table["count"] / total.where(total > 0)).clip(upper=100)
    shown = pd.to_numeric(table.percent)
    assert list(shown) == pytest.approx(list(expected), abs=0.0501, nan_ok=True)
    sheet = openpyxl.load_workbook(folder / "tables/tables.xlsx")["t %"]
    assert [sheet.cell(6, column).value for column in (2, 4, 6)] == list(shown[:3])


def test_a_map_has_the_tables_figures_on_joined_segments(folder, capsys, tmp_path_factory):
    mapped = altered(folder / "release", tmp_path_factory.mktemp("mapped") / "release", SQUARES)
    west = {"rows": "west", "variables": {"west": "segment_id < '2'"}, "map": True}
    tables = {
        "west": west | {"columns": "sex", "percent": "row"},
        "segments": {"rows": "segment", "subset": "department = 'A'", "map": True},
    }
    found = publish(capsys, mapped.parent, tables)

    def features(name):
        text = (mapped.parent / "tables" / f"{name}.geojson").read_text("utf-8")
        return [
            own["properties"] | {"area": shapely.geometry.shape(own["geometry"]).area}
            for own in json.loads(text)["features"]
        ]

    cells = found["west"].set_index(["west", "sex"])
    assert {own["west"]: own["area"] for own in features("west")} == {"true": 4, "false": 2}
    for own in features("west"):
        assert own["count"] == cells["count"][own["west"], "all"]
        assert own["percent_male"] == float(cells.percent[own["west"], "male"])
        assert own["release_checksum"] == cells.release_checksum.iloc[0]
    assert [own["count"] > 0 for own in features("segments")] == [True] * 3 + [False] * 5
    status, output = run(capsys, mapped.parent, {"t": {"rows": "sex", "map": True}})
    assert status == 1 and "`sex` differs within segment A/0" in output
    publish(capsys, mapped.parent, {"west": west})
    assert not (mapped.parent / "tables" / "segments.geojson").exists()
    assert len(list(mapped.parent.glob("tables/editions/*/segments.geojson"))) == 1


def test_an_edition_names_its_release_is_kept_and_can_be_compared(folder, capsys):
    tables, output = {"t": {"rows": "department"}}, folder / "tables"
    first = publish(capsys, folder, tables)["t"]
    manifest = json.loads((folder / "release/manifest.json").read_text("utf-8"))
    date = f"{manifest['created_at'][:16].replace('T', ' ')} UTC"
    checksum = f"sha256:{manifest['weights_sha256'][:12]}"
    assert {*first.release_date, *first.release_checksum} == {date, checksum}
    sheet = openpyxl.load_workbook(output / "tables.xlsx")["t"]
    assert sheet["A3"].value.startswith(f"Release of {date}. Weights {checksum}, database")
    publish(capsys, folder, tables)
    assert not (output / "editions").exists()

    published = {path.name: path.read_bytes() for path in output.iterdir()}
    doubled = "update weighted_persons set weight = 20 where department = 'B'"
    revised = altered(folder / "release", folder / "revised", doubled)
    (folder / "release").rename(folder / "earlier")
    revised.rename(folder / "release")
    second = publish(capsys, folder, tables)["t"]
    (edition,) = (output / "editions").iterdir()
    assert {path.name: path.read_bytes() for path in edition.iterdir()} == published
    status, text = command(capsys, "diff", edition, output, "--output", folder / "note")
    assert status == 0 and "t: 2 figures changed" in text
    changes = pd.read_excel(folder / "note/changes.xlsx", "Figures", engine="calamine")
    assert list(changes.Cell) == ["Total", "B"]
    assert list(changes.Change) == list((second["count"] - first["count"])[[0, 2]])


def test_diff_writes_every_change_of_a_release(example, tmp_path, capsys):
    revised = altered(
        example.folder.release,
        tmp_path / "release",
        """update indicator_estimates set estimate = estimate * 1.5 where domain = 'department';
        delete from indicator_estimates where domain = 'all';
        update calibration_cells set benchmark = benchmark + 2 where department = '03';
        update household_weights set weight = weight + 1 where department = '03'""",
    )
    assert command(capsys, "diff", example.folder.root, revised, "--output", tmp_path)[0] == 0
    sheets = pd.read_excel(tmp_path / "changes.xlsx", None, engine="calamine")
    counts = example.query("""
        select count(*) filter (domain = 'department' and estimate != 0) as moved,
            count(*) filter (domain = 'all') as removed from indicator_estimates""").iloc[0]
    relative = sheets["Estimates"]["Relative change"]
    assert list(relative.dropna()) == pytest.approx([0.5] * counts.moved) and counts.moved > 100
    assert relative.isna().sum() == counts.removed
    assert list(sheets["Control totals"].Change) == pytest.approx(
        [2] * len(sheets["Control totals"])
    )
    weights = sheets["Weights"].iloc[-1]
    added = weights["Households after"] - weights["Households before"]
    assert added == pytest.approx(weights["Weights changed"]) and added > 100
