import json
import shutil

import pytest

from census_weights.verify import verify_release
from harness import snapshot
from releases import altered, command

ONE = "household_key = (select min(household_key) from household_weights where not is_certainty)"
CERTAIN = "household_key = (select min(household_key) from household_weights where is_certainty)"
COPIES = ("weighted_households", "weighted_persons", "variance_households")


def scale_everywhere(which, factor):
    """Change a weight in every table, and its g-factor to suit."""
    changes = [f"update {table} set weight = weight * {factor}" for table in COPIES]
    changes.append(
        f"update household_weights set weight = weight * {factor}, g_factor = g_factor * {factor}"
    )
    return "; ".join(f"{change} where {which}" for change in changes)


def failures(release):
    checks = verify_release(release, with_estimates=False)
    return {check.name for check in checks if check.status != "ok"}


def test_a_release_is_verified_in_place_and_nothing_is_written(example, capsys):
    before = snapshot(example.folder.release)
    status, output = command(capsys, "verify", example.folder.root)
    inputs = len(example.query("select distinct path from input_files"))
    assert status == 0
    assert f"{inputs} of {inputs} input files" in output
    assert snapshot(example.folder.release) == before


def test_one_changed_weight_fails(example, tmp_path, capsys):
    sql = f"update household_weights set weight = nextafter(weight, 9) where {ONE}"
    release = altered(example.folder.release, tmp_path / "r", sql, forge=False)
    assert failures(release) == {"database_checksum", "weights_checksum", "one_weight"}
    status, output = command(capsys, "verify", release)
    assert status == 1
    assert example.query(f"from household_weights where {ONE}").household_id[0] in output


@pytest.mark.parametrize(
    ("sql", "expected"),
    [
        (
            f"update household_weights set weight = weight + 1e-9 where {ONE}",
            {"one_weight", "bounds"},
        ),
        *(
            (f"update {t} set weight = nextafter(weight, 9) where {ONE}", {"one_weight"})
            for t in COPIES
        ),
        (scale_everywhere(ONE, 1.00001), {"benchmarks"}),
        (scale_everywhere(ONE, "'nan'::double"), {"benchmarks", "bounds"}),
        (f"update weighted_persons set weight = null where {ONE}", {"benchmarks", "one_weight"}),
        (scale_everywhere(CERTAIN, 1 + 1e-13), {"certainty_units"}),
        (f"update household_weights set is_certainty = false where {CERTAIN}", {"certainty_units"}),
        (f"update weighted_persons set age = age + 40 where {ONE}", {"benchmarks"}),
        ("delete from weighted_persons where rowid = 7", {"benchmarks", "one_weight"}),
        ("insert into weighted_households from weighted_households limit 1", {"one_weight"}),
        (
            "update population_benchmarks set population = population + 1 where rowid = 0",
            {"benchmarks"},
        ),
        (
            "update calibration_cells set rounded = rounded + 1 where cell_key = 1",
            {"benchmarks", "controls"},
        ),
        ("drop table population_benchmarks", {"benchmarks"}),
        ("update quality_checks set status = 'fail' where rowid = 0", {"recorded_build"}),
        ("update input_files set sha256 = 'x' where rowid = 0", {"recorded_build"}),
    ],
    ids=lambda value: value[:60] if isinstance(value, str) else "",
)
def test_a_forged_manifest_does_not_hide_a_change(example, tmp_path, sql, expected):
    assert failures(altered(example.folder.release, tmp_path / "r", sql)) == expected


def test_row_counts(example, tmp_path):
    release = altered(
        example.folder.release, tmp_path / "r", "delete from pool_members", forge=False
    )
    assert failures(release) == {"database_checksum", "row_counts"}


def test_bounds_come_from_the_manifest(example, tmp_path, capsys):
    release = altered(
        example.folder.release,
        tmp_path / "r",
        calibration={"g_bounds": [0.99, None], "weight_bounds": [None, 1.2]},
        propensity={"weight_cap": 1.1},
        locality={"factor_bounds": [0.999, 1.001]},
    )
    status, output = command(capsys, "verify", release)
    assert status == 1
    for setting in ("g_bounds", "weight_bounds", "weight_cap", "factor_bounds"):
        assert setting in output


def test_inputs_of_current_moved_and_archived_releases(example, tmp_path, capsys):
    census = shutil.copytree(example.folder.root, tmp_path / "c", ignore=lambda *_: [".work"])
    moved = altered(census / "release", tmp_path / "it's moved")
    archived = altered(census / "release", census / "archive" / "earlier")
    with (census / "benchmarks.csv").open("a") as file:
        file.write("\n")
    for arguments, expected_status, expected in [
        ([census], 1, "benchmarks.csv is not the file"),
        ([moved], 0, "0 of "),
        ([moved, "--inputs", census], 1, "is whole, but its inputs have changed"),
        ([archived], 0, "benchmarks.csv is not the file"),
        ([archived, "--inputs", tmp_path / "absent"], 1, "is not a folder"),
    ]:
        status, output = command(capsys, "verify", *arguments)
        assert (status, expected in output) == (expected_status, True), output


@pytest.mark.parametrize("name", ["census.duckdb", "manifest.json"])
def test_a_cut_file_gets_a_sentence(example, tmp_path, capsys, name):
    release = altered(example.folder.release, tmp_path / "r")
    whole = (release / name).read_bytes()
    (release / name).write_bytes(whole[: len(whole) // 2])
    status, output = command(capsys, "verify", release)
    assert status == 1
    assert "damaged" in output


def test_diff_of_equal_releases(example, tmp_path, capsys):
    for other in (example.folder.release, altered(example.folder.release, tmp_path / "r")):
        status, output = command(capsys, "diff", example.folder.root, other)
        assert (status, output.count(": no change")) == (0, 6)


def test_diff_names_each_change(example, tmp_path, capsys):
    sql = """
        update household_weights set weight = weight + 0.25 where household_key in (1, 2);
        delete from household_weights where household_key = 3;
        update indicator_estimates set estimate = estimate + 2 * se
        where indicator = 'rural' and domain = 'all' and statistic = 'total';
        delete from indicator_estimates where indicator = 'no_heating' and domain = 'all'
    """
    other = altered(example.folder.release, tmp_path / "r", sql, calibration={"distance": "raking"})
    manifest = json.loads((other / "manifest.json").read_text())
    manifest["inputs"][0]["sha256"] = "f" * 64
    manifest["versions"]["duckdb"] = "9.9"
    (other / "manifest.json").write_text(json.dumps(manifest))
    status, output = command(capsys, "diff", example.folder.root, other)
    common = len(example.query("select 1 from household_weights")) - 1
    assert status == 0
    for line in (
        "SHA-256 ffffffffffff",
        'calibration.distance: "linear" -> "raking"',
        "-> 9.9",
        "0 households added, 1 removed",
        f"2 of {common:,} weights changed: by 0.25 on average, 0.25 at most",
        "estimates removed: 2",
        "estimates changed by more than their standard error: 1",
        "rural, total, the country",
        "(2.00 se)",
    ):
        assert line in output
    assert "standard errors changed" not in output


def test_diff_needs_two_releases(example, tmp_path, capsys):
    status, output = command(capsys, "diff", example.folder.root, tmp_path)
    assert status == 1
    assert "There is no release" in output
