"""The tests of the response model: against R, against a known truth, and where the model holds."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

from census_weights.methods.response_tests import Comparison, MantelHaenszel
from harness import ROOT

FIXTURE = ROOT / "tests" / "fixtures" / "mantel_haenszel"


def fieldwork(rng, households, segment_size, contact_effect=0.0, web_effect=0.0, share=0.2):
    """The enumerated of a population whose trait clusters where people are hard to count."""
    segment = np.arange(households) // segment_size
    hardship = rng.normal(0, 0.5, segment.max() + 1)[segment]
    has = rng.random(households) < share * np.exp(hardship)
    r, q = expit(1.3 - hardship + contact_effect * has), expit(0.2 - hardship + web_effect * has)
    contacted, web = rng.random((2, households)) < [r, q]
    frame = {"segment": segment, "has": has, "web": web, "linked": contacted, "r": r, "q": q}
    return pd.DataFrame(frame)[web | contacted], has.sum()


def examined(counted, chances=None):
    answers = (counted[name].to_numpy() for name in ("segment", "web", "linked"))
    comparison = Comparison(*answers, chances)
    return comparison, comparison.sums(np.flatnonzero(counted.has), counted.has.to_numpy(float))


def test_the_odds_ratio_its_interval_and_its_test_equal_r():
    tables, expected = (pd.read_csv(FIXTURE / f"{name}.csv") for name in ("tables", "expected"))
    test = MantelHaenszel.of(*tables.to_numpy(float).T)
    margin = np.exp(1.959963984540054 * test.log_se)
    found = [test.odds_ratio, test.odds_ratio / margin, test.odds_ratio * margin, test.p_value]
    np.testing.assert_allclose(found, expected.iloc[0], 1e-9)


@pytest.mark.parametrize(
    ("contact", "web"), [(-0.7, 0), (0, -0.9), (-0.6, -0.6), (0.7, 0.5), (-0.3, -2.4)]
)
def test_the_shortfall_is_what_the_papers_weights_miss(contact, web):
    counted, truth = fieldwork(np.random.default_rng(1), 600_000, 600, contact, web)
    comparison, sums = examined(counted)
    # As in a build, the benchmarks say how many were omitted in all.
    scale = (600_000 - len(counted)) / comparison.odds.sum()
    missed = truth - (1 + scale * comparison.odds)[counted.has].sum()
    assert abs(missed) > 0.025 * truth
    assert scale * sums.shortfall == pytest.approx(missed, rel=0.15)
    ratios = [MantelHaenszel(table).odds_ratio for table in (sums.linkage, sums.web)]
    np.testing.assert_allclose(np.log(ratios), [contact, web], atol=0.04)


def test_nothing_is_left_of_a_trait_that_the_chances_hold():
    counted, truth = fieldwork(np.random.default_rng(2), 200_000, 100, -0.7, -0.7)
    _, paper = examined(counted)
    _, left = examined(counted, (counted.r.to_numpy(), counted.q.to_numpy()))
    assert paper.p_value < 1e-20 and left.p_value > 0.01
    assert abs(left.shortfall) < 0.015 * truth < paper.shortfall / 5


@pytest.mark.parametrize(
    ("households", "segment_size", "share"), [(300, 100, 0.03), (3_000, 5, 0.2), (5_000, 250, 0.2)]
)
def test_the_test_keeps_its_level(households, segment_size, share):
    rng = np.random.default_rng(3)
    draws = [examined(fieldwork(rng, households, segment_size, share=share)[0]) for _ in range(500)]
    p_values = np.array([sums.p_value for _, sums in draws if sums.is_testable])
    assert (p_values < 0.003).mean() <= 0.008
    assert (p_values < 0.1).mean() < 0.13
    assert households < 1_000 or (p_values < 0.1).mean() > 0.06


def test_a_trait_of_whole_segments_cannot_be_tested():
    counted, _ = fieldwork(np.random.default_rng(4), 2_000, 100)
    assert not examined(counted.assign(has=counted.segment < 5))[1].is_testable
