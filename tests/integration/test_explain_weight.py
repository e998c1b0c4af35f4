"""The story of a weight under the regressions and `adjust: omitted`, on the example's tables."""

import shutil

import duckdb
import pytest

# Odds of 2 and 3, times 2 and 1/3: chances of 0.8 and 0.5.
TERMS = """
    insert into term_coefficients by name
    select *, {department} as department from (values
        (1, '(intercept)', ln(2), ln(3)), (2, 'rooms', ln(2) / 4, -ln(3) / 4)
    ) as given (term_key, term, first_coefficient, second_coefficient);
    insert into household_terms values ({key}, 1, 1), ({key}, 2, 4);
    update household_weights set locality_factor = 1, weight = 1.5, {weights}
    where household_key = {key}
"""


@pytest.fixture(scope="module")
def story(example, tmp_path_factory):
    path = shutil.copy(example.folder.release / "census.duckdb", tmp_path_factory.mktemp("told"))
    with duckdb.connect(path) as release:
        key, name = release.sql(
            "select household_key, household_id from household_weights where not is_certainty"
        ).fetchall()[0]

        def told(department, **weights):
            changes = ", ".join(f"{column} = {value}" for column, value in weights.items())
            release.begin()
            release.execute(TERMS.format(department=department, key=key, weights=changes))
            rows = release.execute("select explanation from explain_weight(?)", [name]).fetchall()
            release.rollback()
            return " ".join(text for (text,) in rows)

        yield told


def test_under_fitted_and_omitted(story):
    text = story("'01'", propensity=0.9, nonresponse_weight=1 / 0.9, movable_weight=1 / 9)
    assert (
        "rooms, at 4, adds +0.693 to the log-odds of contact, and -1.099 to those of a web" in text
    )
    assert "0.8000 for contact and 0.5000 for a web answer" in text
    assert "1 / propensity; the cap does not bind" in text
    assert "0.1111 of 1.1111, which stands for missed households" in text
    assert "That part ends at 0.5000" in text


def test_under_survey_with_erroneous_enumerations(story):
    text = story("null", propensity=0.8, nonresponse_weight=0.625, movable_weight=0.625)
    assert "(intercept) adds +0.693 to the log-odds of being enumerated" in text
    assert "0.5000, the chance that its record is correct, / propensity; the cap does not" in text
    assert "omitted part" not in text
