"""`propensity.missed_links` under the linkage models, against arithmetic and a simulation."""

import numpy as np
import pandas as pd
import pytest

from census_weights.common.errors import CensusError
from census_weights.settings import load_settings
from census_weights.verify import verify_release
from census_weights.verify.variance_parts import variance_parts
from harness import UNBOUNDED, build, write_census
from releases import altered
from verifying import findings

RATE, SE = 0.2, 0.02
# In each of two departments: a segment's people, and their chances of the web and of contact.
PEOPLE, WEB, CONTACT = np.array([2000, 2000]), np.array([0.3, 0.8]), np.array([0.5, 0.75])
DEPARTMENTS = ("a", "b")


@pytest.fixture(scope="module", params=["dual_system", "linkage_rate"])
def built(request, tmp_path_factory):
    """Every count is at its expectation. A third department has more links than can be."""
    web, field = PEOPLE * WEB, PEOPLE * (1 - WEB) * CONTACT
    segments = pd.DataFrame(
        [
            (name, n, web[n], web[n] * CONTACT[n] * (1 - RATE), field[n], web[n] * CONTACT[n])
            for name in DEPARTMENTS
            for n in (0, 1)
        ]
        + [("c", 0, 100, 90, 50, 100)],
        columns=["department", "segment_id", "web_households", "linked_households", "p", "reached"],
    )
    segments[segments.columns[2:]] = segments.iloc[:, 2:].round().astype(int)
    in_file = segments.web_households if request.param == "dual_system" else segments.reached
    households = segments.loc[segments.index.repeat(in_file + segments.p)].iloc[:, :2]
    households["household_id"] = range(len(households))
    settings = UNBOUNDED | {
        "propensity": {"model": request.param, "missed_links": {"rate": RATE, "se": SE}}
    }
    directory = write_census(
        tmp_path_factory.mktemp(request.param),
        settings,
        households=households,
        persons=households[["household_id"]].assign(sex="male", age=30),
        segments=segments.iloc[:, :4],
        benchmarks={"department": [*DEPARTMENTS, "c"], "sex": "male", "age": 30}
        | {"population": [4000, 4000, 150]},
    )
    result = build(directory)
    assert result.ok, result.output
    return result, request.param


def test_stage_one_finds_the_true_population(built):
    found = built[0].query(
        "select sum(nonresponse_weight) as n from household_weights "
        "group by department, segment_id order by department, segment_id"
    )
    assert found.n.tolist() == pytest.approx([2000] * 4 + [150])


def test_se_is_the_spread_of_repeated_fieldwork(built):
    """Both departments have the same error in the rate, so its effects add before squaring."""
    rng, shape = np.random.default_rng(1), (100_000, 2, 2)
    web = rng.binomial(PEOPLE, WEB, shape)
    reached, field = rng.binomial(web, CONTACT), rng.binomial(PEOPLE - web, CONTACT)
    rate = rng.binomial(reached, 1 - RATE) / web / (1 - rng.normal(RATE, SE, (shape[0], 1, 1)))
    totals = web + field / rate if built[1] == "dual_system" else (reached + field) / rate
    first_segments = (4000 * totals[..., 0] / totals.sum(axis=2)).sum(axis=1)
    found = built[0].query("from estimate_total(segment_id = '0' and department != 'c')")
    assert found.se[0] == pytest.approx(first_segments.std(), rel=0.02)


def test_verify_derives_the_rate_and_its_error(built, tmp_path):
    release = built[0].folder.release
    assert {check.status for check in verify_release(release)} == {"ok"}
    for name, value, column in (("rate", 0.1, "`propensity`"), ("se", 0.01, "`deviation`")):
        links = {"missed_links": {"rate": RATE, "se": SE, name: value}}
        changed = altered(release, tmp_path / name, propensity=links)
        assert column in findings(variance_parts, changed)


def test_a_weight_is_explained_by_the_corrected_rate(built):
    story = built[0].query("from explain_weight(0) where stage = 'missed_links'")
    assert "20% were not linked, so the chance of contact is 0.5000." in story.explanation[0]


@pytest.mark.parametrize("rate", ["{rate: 1}", "{rate: -0.1}", "{rate: 10}", "{rate: .nan}"])
def test_a_rate_outside_its_range_is_named(tmp_path, rate):
    (tmp_path / "census.yml").write_text(f"propensity: {{missed_links: {rate}}}")
    with pytest.raises(CensusError, match=r"propensity\.missed_links\.rate"):
        load_settings(tmp_path)
