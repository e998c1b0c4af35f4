import pytest

from census_weights.common.errors import CensusError
from census_weights.settings import Settings, load_settings

BOMB = "a0: &a0 [x, x]\n" + "".join(
    f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]\n" for n in range(1, 12)
)


def load(tmp_path, text, overrides=None, encoding="utf-8"):
    (tmp_path / "census.yml").write_text(text, encoding=encoding)
    return load_settings(tmp_path, overrides)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "# nothing\n",
        "calibration:\nindicators:\ndomains:\ncontrols:\nlabels:\ntables:\n",
        "calibration:\n  by_department:\npropensity:\n  covariates:\n",
    ],
)
def test_empty_settings_are_the_defaults(tmp_path, text):
    assert load_settings(tmp_path) == Settings()
    assert load(tmp_path, text) == Settings()


@pytest.mark.parametrize(
    "overrides", [{"calibration": {"distance": "raking"}}, {"calibration.distance": "raking"}]
)
def test_an_override_changes_one_setting(tmp_path, overrides):
    calibration = load(tmp_path, "calibration: {g_bounds: null}", overrides).calibration
    assert (calibration.distance, calibration.g_bounds) == ("raking", None)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_encodings(tmp_path, encoding):
    assert load(tmp_path, "title:\xa0Paysandú\r\n", encoding=encoding).title == "Paysandú"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("calibraton: {}", "Did you mean `calibration`?"),
        ("calibration: {distanse: linear}", "`calibration.distanse` is not a setting"),
        ("calibration: {distance: rake}", "Did you mean `raking`?"),
        ("weight_cap: 3", "Did you mean `propensity.weight_cap`?"),
        ("calibration: {g_bounds: [3, 0.3]}", "lower < upper"),
        ("calibration: {g_bounds: 3}", "write a pair"),
        ("calibration: {distance: logit, g_bounds: null}", "needs g_bounds"),
        ("variance: {confidence: 95}", "`variance.confidence` cannot be 95"),
        ("propensity: {weight_cap: .nan}", "`propensity.weight_cap`"),
        ("indicators: {a: {sqll: x}}", "Did you mean `sql`?"),
        ("memory_limit: lots", "such as 4GB"),
        ("threads: 1\nthreads: 2", "line 2: `threads` is given twice"),
        ("calibration:\n\tdistance: linear", "line 2"),
        ("- a list", "`key: value`"),
        (BOMB, "aliases"),
        ("a: &a [*a]", "aliases"),
    ],
)
def test_mistakes_are_named(tmp_path, text, expected):
    with pytest.raises(CensusError, match=r"census\.yml") as error:
        load(tmp_path, text)
    assert expected in str(error.value)
