"""`propensity.columns`, on a simulated census whose file holds all that a real one does."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

import direct_variance as direct
from census_weights.verify import verify_release
from census_weights.verify.variance_parts import variance_parts
from harness import build, write_census
from releases import altered, command
from verifying import findings

HOUSEHOLDS, RATE, SE = 9000, 0.1, 0.02
HOSTILE = "it's {{ 1 }} <b>"
LEFT_OUT = {
    "household_id": "identifier",
    "serial": "identifier",
    "department": "place",
    "segment_id": "place",
    "district": "place",
    "mode": "paradata",
    "linked": "paradata",
    "v1": "paradata",
    "v2": "paradata",
    "v3": "paradata",
    "v4": "paradata",
    "year": "constant",
    "sex": "constant",
    "unused": "empty",
    "day": "date",
    "day_as_text": "date",
    "remark": "text",
    "surname": "personal",
    "Colour": "excluded",
}
SETTINGS = {
    "propensity": {
        "model": "fitted",
        "columns": "all",
        "exclude_columns": ["colour"],
        "missed_links": {"rate": RATE, "se": SE},
        "weight_cap": None,
    },
    "calibration": {"adjust": "omitted", "g_bounds": None, "weight_bounds": None},
    "personal_columns": ["surname"],
    "labels": {"tenure": {"label": "Tenencia", "values": {HOSTILE: "Cedida <i>"}}},
}


def write(directory, settings):
    """Those who are lent their home, the poor and the foreign-born are harder to count."""
    rng, n = np.random.default_rng(1), HOUSEHOLDS
    number = np.arange(n)
    tenure = rng.choice(["owned", "rented", HOSTILE], n, p=[0.5, 0.3, 0.2])
    income, abroad = rng.lognormal(7, 1, n).round(2), rng.random((2, n)) < 0.15
    hard = 1.0 * (tenure == HOSTILE) + 0.6 * (income < 470) + 0.8 * abroad.mean(axis=0)
    web, contact = rng.random((2, n)) < expit([0.9 - hard, 1.6 - hard])
    linked = web & contact & (rng.random(n) > RATE)
    visited = linked | ~web
    households = pd.DataFrame(
        {
            "household_id": number.astype(str),
            "department": (number % 2).astype(str),
            "segment_id": (number % 30).astype(str),
            "mode": np.where(web, "CAWI", "CAPI"),
            "linked": pd.Series(linked, dtype="boolean").where(web),
            "tenure": tenure,
            'the "income"': np.where(number % 50, income, np.nan),
            "water": np.where(~web & (number % 20 == 0), "refused", rng.choice(["tap", "well"], n)),
            "v1": np.where(visited, "met", "absent"),
            "v2": pd.Series(rng.integers(9, size=n), dtype="Int64").where(visited),
            "v3": pd.Series(rng.integers(3, size=n), dtype="Int64").where(web & (number % 3 == 0)),
            "v4": visited ^ (rng.random(n) < 0.2),
            "serial": rng.permutation(n),
            "district": number % 6,
            "year": 2023,
            "unused": pd.Series([None] * n, dtype="string"),
            "day": pd.Timestamp("2023-05-01") + pd.to_timedelta(rng.integers(9, size=n), "D"),
            "day_as_text": [f"{day}/05/2023" for day in rng.integers(1, 9, n)],
            "remark": [f"The dog barked {k} times" for k in rng.integers(3000, size=n)],
            "Colour": rng.choice(["red", "blue"], n),
        }
    )
    persons = pd.concat(
        households[["household_id"]].assign(
            sex="male", age=age, abroad=own, surname=rng.choice(["Zubizarreta", "Quispe"], n)
        )
        for age, own in zip((30, 60), abroad, strict=True)
    )
    counted = households[web | contact]
    cells = [(d, "male", age, n // 2 * (age in (30, 60))) for d in "01" for age in range(30, 61)]
    write_census(
        directory,
        settings,
        benchmarks=pd.DataFrame(cells, columns=["department", "sex", "age", "population"]),
    )
    counted.to_parquet(directory / "households.parquet", index=False)
    members = persons[persons.household_id.isin(counted.household_id)]
    members.to_parquet(directory / "persons.parquet", index=False)
    return persons.merge(households)


@pytest.fixture(scope="module")
def census(tmp_path_factory):
    directory = tmp_path_factory.mktemp("answers")
    truth = write(directory, SETTINGS)
    built = build(directory)
    assert built.ok, built.output
    return built, truth


def test_the_release_says_which_columns_were_used_and_why_not(census):
    built = census[0]
    columns = built.query("from propensity_columns").set_index("column_name")
    assert columns.reason.dropna().to_dict() == LEFT_OUT | {"household_size": "constant"}
    assert set(columns.index[columns.is_used]) == {
        "tenure",
        'the "income"',
        "water",
        "abroad",
        "age",
    }
    assert not {"regressions_keep_their_terms", "response_model_fits_the_data"} & {
        name for name, status in built.statuses.items() if status == "warn"
    }


def test_an_answer_that_only_one_form_has_goes_alone(census):
    water = (
        census[0].query("from propensity_answers where column_name = 'water'").set_index("value")
    )
    assert (water.note["refused"], water.web_coefficient["refused"]) == ("paradata", 0)
    assert water.web_coefficient.any()


def test_an_amount_is_cut_into_fifths(census):
    built = census[0]
    fifths = built.query("from propensity_answers where kind = 'range' order by answer_key")
    amounts = built.query("from weighted_households")['the "income"'].dropna()
    assert fifths.up_to[:4].tolist() == amounts.quantile([0.2, 0.4, 0.6, 0.8]).round(-1).tolist()
    assert fifths.households.tolist() == pytest.approx([len(amounts) / 5] * 5, rel=0.03)


def test_the_bias_of_traits_that_nobody_named_is_removed(census):
    built, truth = census
    persons = built.query("from weighted_persons")
    for has in (
        lambda rows: rows.tenure == HOSTILE,
        lambda rows: rows['the "income"'] < 470,
        lambda rows: rows.abroad,
    ):
        unweighted = has(persons).mean() - has(truth).mean()
        left = np.average(has(persons), weights=persons.weight) - has(truth).mean()
        assert unweighted < -0.005 and abs(left) < 0.4 * abs(unweighted)
    stage_one = built.query("select sum(nonresponse_weight) from household_weights").iloc[0, 0]
    assert stage_one == pytest.approx(HOUSEHOLDS, rel=0.02)


def test_se_is_petersens_bound_and_the_error_of_the_rate(census):
    built = census[0]
    homes = direct.residuals(built, direct.household_totals(built, "abroad"))
    seen = built.work("from household_predictions").set_index("household_key").loc[homes.index]

    def chances(rate):
        odds = seen.second_chance / (1 - seen.second_chance) / (1 - rate)
        return np.minimum(seen.first_chance / (1 - rate), 1), odds / (1 + odds)

    def weight(rate):
        r, q = chances(rate)
        return 1 / (1 - (1 - r) * (1 - q))

    assert homes.nonresponse_weight.to_numpy() == pytest.approx(weight(RATE).to_numpy())
    r, q = chances(RATE)
    # The variance of W + P / r, for each of the households that this one stands for.
    known_rate, of_links = (1 - q) * (1 - r) / r, (1 - q) ** 2 * (1 / seen.first_chance - 1) / q
    without_missed_links = known_rate + (1 - q) ** 2 * (1 / r - 1) / q
    # Calibration has revised how many those are.
    missed = np.maximum(1 - 1 / homes.weight, 0)
    revised = (missed / (1 - 1 / weight(RATE)) * without_missed_links).where(r < 1, missed / q)
    each = revised.where(r == 1, revised / weight(RATE))
    each += (known_rate + of_links - without_missed_links) / weight(RATE)
    slopes = (weight(RATE + 1e-7) - weight(RATE)) / 1e-7 * direct.omitted_factor(homes)
    of_rate = SE * (homes.e * slopes).sum()
    assert of_rate != 0
    expected = np.sqrt((each * homes.z**2).sum() + of_rate**2)
    assert built.query("from estimate_total(abroad)").se[0] == pytest.approx(expected, rel=1e-6)


def test_replicates_give_that_se(census, tmp_path, capsys):
    built = census[0]
    options = ["--replicates", 200, "--output", tmp_path, "--columns", "age"]
    assert command(capsys, "export", built.folder.root, *options)[0] == 0
    replicates = pd.read_parquet(tmp_path / "replicate_weights.parquet").set_index("household_id")
    rows = built.query("select household_id, weight from weighted_persons where abroad")
    moves = replicates.loc[rows.household_id].sum() - rows.weight.sum()
    se = built.query("from estimate_total(abroad)").se[0]
    assert np.sqrt(4 * (moves**2).mean()) == pytest.approx(se, rel=0.15)


def test_the_answers_in_an_explanation_add_up_to_its_terms(census):
    built = census[0]
    [name] = built.query(
        """select min(household_id) from (select household_id from weighted_persons
        where tenure like 'it%' group by all having sum(abroad::int) = 1)"""
    ).iloc[0]
    story = built.query(f"from explain_weight('{name}')")
    answers = story.explanation[story.stage == "answer"]
    assert answers.str.contains(f"tenure = {HOSTILE} adds -", regex=False).any()
    assert answers.str.contains("abroad = true, of 50% of its members, adds -").any()
    added = answers.str.extract(r"adds (\S+) to the log-odds of contact, and (\S+)").astype(float)
    scores = story.value[story.explanation.str.startswith("The term (answers")]
    assert added.sum().tolist() == pytest.approx(scores.tolist(), abs=0.003)


def test_verify_passes(census):
    checks = verify_release(census[0].folder.release)
    assert {check.status for check in checks} == {"ok"}


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ("propensity_answers set web_coefficient = -web_coefficient", "household_terms"),
        ("weighted_persons set abroad = not abroad where household_key = 5", "household_terms"),
        ("variance_households set residual_factor = 1 - 1 / weight", "`residual_factor`"),
        ("coefficient_sources set deviation = deviation / 2", "coefficient_sources"),
    ],
)
def test_verify_finds_a_change(census, tmp_path, change, named):
    release = altered(census[0].folder.release, tmp_path / "r", f"update {change}")
    assert named in findings(variance_parts, release)


@pytest.mark.parametrize("language", ["en", "es"])
def test_the_report_shows_who_was_missed_in_the_users_words(census, tmp_path, capsys, language):
    options = ["--output", tmp_path, "--language", language]
    assert command(capsys, "report", census[0].folder.root, *options)[0] == 0
    page = (tmp_path / "report.html").read_text("utf-8")
    first_row = page.split('id="table-marks"')[1].split("<tbody>")[1].split("</tr>")[0]
    assert "Tenencia: Cedida &lt;i&gt;" in first_row and "v1, v2, v3, v4" in page
    assert "Quispe" not in page + (tmp_path / "lineage.html").read_text("utf-8")


def test_a_step_on_everybody_removes_the_error_of_the_sample(census, tmp_path):
    write(tmp_path, SETTINGS)
    built = build(tmp_path, "+answer_coefficients", {"propensity.sample_households": 2500})
    assert 2300 < len(built.work("from household_sample")) < 2700
    query = """select contact_coefficient, web_coefficient from {} join (
            select answer_key, value as category from answer_plan
            where column_name in ('tenure', 'abroad') and kind = 'value' and not is_reference
        ) using (answer_key) order by category"""
    everybody = census[0].work(query.format("answer_coefficients")).to_numpy()
    before, after = (
        np.linalg.norm(built.work(query.format(name)).to_numpy() - everybody)
        for name in ("answer_fit", "answer_coefficients")
    )
    assert after < before / 4


def test_the_default_is_warned_of_by_columns_that_are_no_indicators(tmp_path):
    write(tmp_path, {"propensity": {"columns": ["tenure"], "missed_links": {"rate": RATE}}})
    built = build(tmp_path, "+response_model_fits_the_data +covariates_are_used")
    assert f"totals is: tenure = {HOSTILE} -" in built.output
    assert "Set `propensity.columns: all`" in built.output
    assert "propensity.columns changes no weight, because propensity.model is" in built.output
    flagged = built.work("from response_diagnostics where is_flagged").trait
    assert not flagged.str.match(r"v\d|water|Colour").any()


def test_a_wrong_column_is_named_before_any_fit(tmp_path):
    chosen = {"model": "fitted", "columns": ["tenur", "ABROAD", "all"], "exclude_columns": "xyz"}
    write(tmp_path, {"propensity": chosen})
    built = build(tmp_path, "+answer_fit")
    assert built.statuses["answer_fit"] == "skipped" and "ABROAD" not in built.output
    assert "names `tenur`, which is not a column of persons or households. Did you" in built.output
    assert "`propensity.exclude_columns` names `xyz`" in built.output
    assert "write `columns: all`" in built.output
