import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from census_weights.methods.hot_deck import POOLS, draw_donors

CHAIN = [[1], [0, 2], [1]]


def draw(households, absent, neighbours=CHAIN, max_uses=1, visits=None, seed=1):
    visits = None if visits is None else np.array(visits)
    rng = np.random.default_rng(seed)
    return draw_donors(np.array(households), np.array(absent), neighbours, rng, max_uses, visits)


def test_classic_deck_widens_only_when_donors_run_out():
    drawn = draw([1, 1, 1], [3, 0, 0])
    assert drawn.donor.tolist() == [0, 1, 2]
    assert [POOLS[pool] for pool in drawn.pool] == ["segment", "neighbours", "department"]


def test_a_segment_serves_itself_before_its_neighbours():
    for seed in range(10):
        drawn = draw([0, 2, 1], [1, 2, 0], seed=seed)
        assert drawn.donor.tolist() == [2, 0, 1]


def test_localized_deck_takes_the_most_visited_nearby_up_to_the_limit():
    drawn = draw([2, 2, 1], [3, 0, 0], max_uses=2, visits=[1, 4, 5, 2, 9])
    assert sorted(drawn.donor) == [1, 2, 2]


def test_classic_donors_are_equally_likely():
    donors = [draw([4], [1], [[]], max_uses=2, seed=seed).donor[0] for seed in range(1000)]
    assert np.abs(np.bincount(donors) - 250).max() < 50


@given(st.integers(0, 10_000), st.integers(1, 3), st.booleans())
def test_every_absent_household_is_served_while_donors_last(seed, max_uses, is_localized):
    rng = np.random.default_rng(seed)
    households, absent = rng.integers(0, 6, 3), rng.integers(0, 8, 3)
    visits = rng.integers(0, 4, households.sum()) if is_localized else None
    drawn = draw(households, absent, CHAIN, max_uses, visits, seed)
    assert len(drawn.donor) == min(absent.sum(), households.sum() * max_uses)
    assert (np.bincount(drawn.segment, minlength=3) <= absent).all()
    assert (np.bincount(drawn.donor) <= max_uses).all()
