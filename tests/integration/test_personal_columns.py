"""`personal_columns` are read, and published nowhere."""

import pandas as pd
import pyreadstat
import pytest

from census_weights.pipeline.personal_columns import personal_column_problems
from census_weights.settings import Settings
from harness import UNBOUNDED, build, write_census
from releases import command

# A surname, a street, the label of a code, a telephone and a value that a warning would quote.
SECRETS = ["Zzyzx", "Qwghlm", "Xanthippe", "555012", "987.654"]


def write(folder, **settings):
    keys = [f"h{n:02}" for n in range(40)]
    households = {
        "household_id": keys,
        "department": "01",
        "segment_id": "1",
        "Apellido": "Qwghlm",
        'door "no"': "987.654",
    }
    benchmarks = [{"department": "01", "sex": "male", "age": 30, "population": 50}]
    write_census(folder, UNBOUNDED | settings, households=households, benchmarks=benchmarks)
    persons = {
        "household_id": keys,
        "sex": "male",
        "age": 30,
        "Apellido": "Zzyzx",
        "tel": [555012, 9999999, None, None] * 10,
        "kin": [1, 9] * 20,
        "rooms": 2,
    }
    pyreadstat.write_sav(
        pd.DataFrame(persons),
        folder / "persons.sav",
        variable_value_labels={"kin": {1: "Xanthippe"}, "rooms": {2: "Two"}},
        missing_ranges={"kin": [9]},
    )
    return folder


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = write(
        tmp_path_factory.mktemp("personal"),
        personal_columns=["APELLIDO", "tel", "kin", 'door "no"'],
        indicators={"has_phone": {"sql": "tel is not null"}, "rooms": {"sql": "rooms"}},
    )
    result = build(folder)
    assert result.ok, result.output
    return result


def test_they_serve_expressions_and_stay_out_of_the_release(built):
    total = "select estimate from indicator_estimates where (indicator, statistic) = "
    assert built.query(total + "('has_phone', 'total')").estimate[0] == pytest.approx(25)
    for table in ("weighted_persons", "weighted_households"):
        work, released = (set(read(f"from {table}")) for read in (built.work, built.query))
        assert {name.lower() for name in work - released} == {
            name.lower()
            for name in work
            if name.lower().startswith(("apellido", "door", "kin", "tel"))
        }
    assert {"rooms", "weight"} <= set(built.query("from weighted_persons"))
    assert built.query("select label from value_labels").label.tolist() == ["Two"]


def test_no_value_of_theirs_is_in_anything_made_from_it(built, capsys):
    root = built.folder.root
    for arguments in (["verify"], ["report"], ["export", "--format", "csv"]):
        status, output = command(capsys, arguments[0], root, *arguments[1:])
        assert (status, "personal data" in output) == (0, False), output
    tables = built.query("show tables").name
    texts = [built.query(f"from {table}").to_csv() for table in tables]
    files = [*built.folder.release.glob("*.[hj]*"), *(root / "export").iterdir()]
    texts += [path.read_text(encoding="utf-8") for path in files]
    assert not [secret for secret in SECRETS if any(secret in text for text in texts)]


def test_a_wrong_name_stops_before_any_weighting(tmp_path):
    result = build(write(tmp_path, personal_columns="apelido"), select="+publishing_problems")
    assert result.statuses["personal_columns_can_be_withheld"] == "fail"
    assert "names `apelido`, which is not a column" in result.output
    assert "`Apellido`" in result.output


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"personal_columns": "Sex"}, "every release holds as `sex`"),
        ({"personal_columns": "dni"}, "every release holds as `person_id`"),
        ({"domains": "NAME"}, "`domains` would put its values"),
        ({"controls": {"c": {"by": "name", "totals": "c.csv"}}}, "`controls.c.by` would put"),
        ({"propensity": {"covariates": {"n": {"sql": '"name"'}}}}, "covariates.n` would put"),
        ({"tables": {"t": {"rows": "Name"}}}, "`tables.t` reads `name`"),
        ({"tables": {"t": {"rows": "sex", "subset": "name < 'M'"}}}, "`tables.t` reads `name`"),
        ({"propensity": {"covariates": {"n": {"sql": "name is null"}}}}, ""),
        ({"tables": {"t": {"rows": "sex", "subset": "sex != 'name'"}}}, ""),
    ],
)
def test_no_other_setting_may_publish_them(settings, expected):
    given = Settings.model_validate({"personal_columns": "name"} | settings)
    found = list(personal_column_problems(given, ["sex", "name", "DNI"], {"DNI": "person_id"}))
    assert [expected in problem for problem in found] == [True] * bool(expected)
