"""From the scores of pairs of records to the probabilities that they are one person.

A score takes its fields for independent, and the pair as if it stood alone. But members of a
household share their surname, address and phone, and come together; and a record has one partner.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import betaln

from census_weights.methods.arrays import Booleans, Floats, Integers

MISSING_MEMBERS = (0.4, 6.0)
"""The beta distribution of the share of a household's members that only one of two lists has."""
LEAST_APART = 0.001
SURE = 0.99
"""Namesakes live near each other, so the doubtful pairs would teach too much of themselves."""
MOST_BITS = 40
ROUNDS, MESSAGES = 3, 30


@dataclass(frozen=True)
class Pairs:
    """Scores are log2 of a likelihood ratio."""

    left: Integers
    right: Integers
    left_home: Integers
    right_home: Integers
    left_size: Integers
    right_size: Integers
    score: Floats
    """Of all fields: one person, against two strangers."""
    own: Floats
    """The same, of the fields that the members of a household do not share."""
    housemate: Floats
    """Of one person, against two members of a household."""

    @cached_property
    def group(self) -> Integers:
        """The pair of households."""
        return _codes(self.left_home, self.right_home)

    @cached_property
    def _ends(self) -> tuple[Integers, Integers]:
        return _codes(self.group, self.left), _codes(self.group, self.right)

    @cached_property
    def is_best(self) -> Booleans:
        """Whether each is the other's likeliest partner within the two households."""
        return is_greatest(self._ends[0], self.own) & is_greatest(self._ends[1], self.own)

    @property
    def has_company(self) -> Booleans:
        return (np.minimum(self.left_size, self.right_size) > 1) & (
            self.left_home != self.right_home
        )

    @cached_property
    def support(self) -> Floats:
        """The score of the two households being one, by their other members."""
        others = np.maximum(np.maximum(self.left_size, self.right_size) - 1, 1)
        gains = np.minimum(self.own, MOST_BITS) - np.log2(others)
        is_found = self.is_best & (gains > -1)
        found, gain = (
            _sums(self.group, part) + part - sum(_sums(end, part) for end in self._ends)
            for part in (1.0 * is_found, gains * is_found)
        )
        missing = np.maximum((self.left_size + self.right_size) / 2 - 1 - found, 0)
        a, b = MISSING_MEMBERS
        pattern = (betaln(a + missing, b + found) - betaln(a, b)) / np.log(2)
        return np.where(self.has_company, gain + pattern, 0)

    def odds(self, prior: Floats | float, of_housemates: Floats | float, apart: Floats) -> Floats:
        """Of one person, against two strangers or two housemates.

        `prior` and `of_housemates` are the odds before any field is seen, and `apart` is as from
        `shares_apart`.
        """
        together = np.log2(apart + (1 - apart) * _odds(self.support) * self.has_company)
        strangers = prior * 2 ** np.clip(self.score + together, -200, 200)
        return 1 / (1 / strangers + 1 / (of_housemates * _odds(self.housemate)))

    def shares_apart(self, is_sure: Booleans, usual: float) -> Floats:
        """For each pair, how often a person's two households have nobody else in common.

        Where somebody lives alone, it is how often they do so in only one record.
        """
        is_alone = np.minimum(self.left_size, self.right_size) == 1
        kinds = [self.has_company, is_alone & (self.left_size != self.right_size)]
        shares = [
            (np.count_nonzero(is_sure & is_apart) + 20 * prior)
            / (np.count_nonzero(is_sure & own) + 20)
            for own, is_apart, prior in (
                (self.has_company, self.has_company & (self.support < 0), usual),
                (is_alone, kinds[1], 0.4),
            )
        ]
        return np.select(kinds, np.maximum(shares, LEAST_APART), 1)


def link(
    pairs: Pairs, person: Integers, sizes: tuple[int, int, int], in_reach: Booleans
) -> tuple[Floats, Floats]:
    """The odds of each pair before it competes with others, and what they would be at best.

    `person` is the right record or, where the census counted somebody twice, the one that stands
    for both. `sizes` are those of the left list, of the right, and of its part `in_reach` of the
    left.
    """
    left, right, reached = sizes
    links, within_reach = 0.9 * left, 0.9 * min(left, reached)
    found, of_housemates = np.zeros(len(person)), 200.0
    for _ in range(ROUNDS + 1):
        # The fewer stay unlinked in either list, the less likely that two alike both do.
        unlinked = np.where(in_reach, max(1 - within_reach / max(reached, 1), 0.02), 1)
        share = np.clip((links + 1) / (left + 2), 0.01, 0.98)
        prior = share / (1 - share) / right / unlinked
        odds = pairs.odds(prior, of_housemates, pairs.shares_apart(found > SURE, 0.03))
        odds *= is_greatest(_codes(pairs.left, person), odds)
        found = one_to_one(pairs.left, person, odds)
        links, within_reach = found.sum(), float(found @ in_reach)
        linked = _sums(pairs.group, found)
        spare = np.maximum(pairs.left_size - linked, 0) * np.maximum(pairs.right_size - linked, 0)
        strays = found @ (spare / np.maximum(linked, 1))
        of_housemates = float(np.clip((links + 200) / (strays + 1), 10, 1000))
    return odds, prior * _odds(pairs.score)


def repeat(pairs: Pairs, persons: int, housemates: int, is_doubted: Booleans) -> Floats:
    """The probability that each pair of one list is a person who was counted twice.

    `housemates` counts the pairs within households. A pair that `is_doubted` stays less likely than
    not, unless the households are one.
    """
    is_within = pairs.left_home == pairs.right_home
    is_supported = (pairs.support > 0) & pairs.is_best
    # A member of a household that was counted twice has one partner there: not their twin.
    is_taken = ~pairs.is_best & ~is_within & (pairs.support > 0)
    share, within, sure = 0.005, 0.0005, np.zeros(len(is_within), np.bool_)
    for _ in range(ROUNDS + 1):
        of_housemates = np.select([is_within, is_supported], [within, 200], 1)
        odds = pairs.odds(2 * share / persons, of_housemates, pairs.shares_apart(sure, 0.4))
        odds *= ~is_taken
        found = np.minimum(odds / (1 + odds), np.where(is_doubted & ~is_supported, 0.4, 1))
        sure = found > SURE
        share = min((sure.sum() + 0.5) / (persons + 100), 0.5)
        within = min(((sure & is_within).sum() + 0.5) / (housemates + 1000), 0.05)
    return np.asarray(found)


def one_to_one(left: Integers, right: Integers, odds: Floats) -> Floats:
    """Each pair's probability, if no record has two partners: by belief propagation."""
    left, right = _codes(left), _codes(right)
    free = np.ones(len(odds))
    for _ in range(MESSAGES):
        offers = odds * free
        claims = odds / (1 + np.maximum(_sums(left, offers) - offers, 0))
        before, free = free, 1 / (1 + np.maximum(_sums(right, claims) - claims, 0))
        if np.allclose(before, free, rtol=1e-4, atol=0):
            break
    offers = odds * free
    return np.minimum(offers / (1 + _sums(left, offers)), claims / (1 + _sums(right, claims)))


def is_greatest(groups: Integers, values: Floats) -> Booleans:
    """Marks the first of the greatest values of each group. The groups count from 0."""
    most = np.full(groups.max(initial=0) + 1, -np.inf)
    np.maximum.at(most, groups, values)
    rows = np.flatnonzero(values == most[groups])[::-1]
    first = np.full(len(most), -1)
    first[groups[rows]] = rows
    return np.asarray(first[groups] == np.arange(len(groups)))


def _codes(first: Integers, second: Integers | int = 0) -> Integers:
    return np.unique((first.astype(np.int64) << 32) + second, return_inverse=True)[1]


def _sums(groups: Integers, values: Floats) -> Floats:
    """For each row, the sum over its group."""
    return np.bincount(groups, values).astype(np.float64)[groups]


def _odds(score: Floats) -> Floats:
    return np.asarray(2 ** np.clip(score, -MOST_BITS, MOST_BITS))
