"""Whether households with a trait are counted as often as their neighbours, and the bias if not.

Every `Sums` is additive over departments, so a country is tested one department at a time.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.optimize import brentq
from scipy.special import expit, ndtr

from census_weights.methods.arrays import Booleans, Floats, Rows

# A segment's linkage rate leans on its department's as if by this many web households.
PRIOR_HOUSEHOLDS = 10


@dataclass(frozen=True)
class MantelHaenszel:
    """The common odds ratio of 2 × 2 tables, with the variance of Robins, Breslow and Greenland."""

    sums: Floats

    @classmethod
    def of(cls, a: Floats, b: Floats, c: Floats, d: Floats, n: Floats | None = None) -> Self:
        """Per table: successes and failures with the trait, then without it; `n` if weighted."""
        n = np.maximum(a + b + c + d if n is None else n, 2)
        r, s, p, q = a * d / n, b * c / n, (a + d) / n, (b + c) / n
        variance = (a + b) * (c + d) * (a + c) * (b + d) / (n * n * (n - 1))
        return cls(np.sum([r, s, p * r, p * s + q * r, q * s, variance], axis=1))

    @property
    def information(self) -> float:
        """The variance of the score, if the odds ratio is 1."""
        return float(self.sums[5])

    @property
    def score(self) -> float:
        """Observed less expected successes with the trait, corrected for continuity."""
        excess = self.sums[0] - self.sums[1]
        return float(np.sign(excess) * max(abs(excess) - 0.5, 0))

    @property
    def odds_ratio(self) -> float:
        """Where it would be 0 or infinite, a table of four halves is added."""
        r, s = self.sums[:2]
        return float(r / s if min(r, s) > 1e-9 else (r + 0.125) / (s + 0.125))

    @property
    def log_se(self) -> float:
        r, s, pr, mixed, qs, _ = self.sums
        if min(r, s) <= 1e-9:
            return np.nan
        return float(np.sqrt((pr / r**2 + mixed / (r * s) + qs / s**2) / 2))

    @property
    def p_value(self) -> float:
        return float(2 * ndtr(-abs(self.score) / np.sqrt(self.information)))


@dataclass(frozen=True)
class Sums:
    """What one trait's test needs."""

    linkage: Floats
    """`MantelHaenszel.sums` of being linked, among web households."""
    web: Floats
    """The same of answering on the web, among contacted households."""
    others: Floats
    """The leverage; a weight; and that weight times the trait's share, r and q."""

    def __add__(self, other: "Sums") -> "Sums":
        return Sums(self.linkage + other.linkage, self.web + other.web, self.others + other.others)

    @property
    def is_testable(self) -> bool:
        least = min(MantelHaenszel(sums).information for sums in (self.linkage, self.web))
        return bool(least > 1e-9 and self.others[1] > 0)

    @property
    def shortfall(self) -> float:
        """How much the trait's total would rise if the weights heeded both odds ratios.

        The odds of omission are (1 − q)(1 − r) / φ, and the two ratios say what r and q are with
        and without the trait. Each segment's omitted households are shared out anew by those odds.
        """
        share, r, q = self.others[2:] / self.others[1]
        missed = _failures(r, share, MantelHaenszel(self.linkage).odds_ratio)
        missed *= _failures(q, share, MantelHaenszel(self.web).odds_ratio)
        odds = missed / (1 - missed)
        excess = odds[1] / odds[0] - 1
        return float(self.others[0] * excess / (1 + share * excess))

    @property
    def p_value(self) -> float:
        """The score test that the odds of omission are the same with and without the trait."""
        r, q = self.others[3:] / self.others[1]
        tests = [MantelHaenszel(sums) for sums in (self.linkage, self.web)]
        loadings = np.array([r, q]) / np.sqrt([test.information for test in tests])
        z = [test.score / np.sqrt(test.information) for test in tests]
        # Both tests count the linked households as successes.
        variance = loadings @ loadings + 2 * np.sqrt((1 - r) * (1 - q)) * loadings.prod()
        return float(2 * ndtr(-abs(loadings @ z) / np.sqrt(variance)))


def _failures(mean: float, share: float, odds_ratio: float) -> Floats:
    """One less the chance without a trait and with it, if it is `mean` over both."""
    logs = np.array([0, np.log(odds_ratio)])
    base = brentq(lambda x: expit(x + logs) @ [1 - share, share] - mean, -100, 100)
    return np.asarray(expit(-base - logs))


class Comparison:
    """Compares households within the segments of a department, against a model of their chances.

    By default that is the paper's, in which a segment's households are alike. With each one's
    `contact` and `web` chance, a linked household counts in proportion to its odds against, and
    the odds ratios then measure only what those chances leave out. They are the chances as the
    links show them; `odds` are those of omission, where missed links make them another thing.
    """

    def __init__(
        self,
        segment: Rows,
        is_web: Booleans,
        is_linked: Booleans,
        chances: tuple[Floats, Floats] | None = None,
        odds: Floats | None = None,
        missed_links: float = 0.0,
    ) -> None:
        self.segment, self.segments = segment, int(segment.max()) + 1
        # 0 is a field household, 1 a web household that was not linked, and 2 one that was.
        self.kind = 3 * segment + is_web + (is_web & is_linked)
        self.counts = self._counts(slice(None))
        field, unlinked, linked = self.counts
        prior = (linked.sum() + 0.5) / (linked.sum() + unlinked.sum() + 1)
        self.r = (linked + PRIOR_HOUSEHOLDS * prior) / (linked + unlinked + PRIOR_HOUSEHOLDS)
        self.q = (linked + 0.5) / (linked + field + 1)
        self.credits: list[Floats] = []
        if chances is None:
            per_field = np.maximum((1 - missed_links) / self.r - 1, 0)
            omitted = field * per_field / np.maximum(field + unlinked + linked, 1)
            self.odds = omitted[segment]
        else:
            contact, web = chances
            self.odds = 1 / (contact + web - contact * web) - 1 if odds is None else odds
            for chance, takes_part in ((contact, is_web), (web, is_linked | ~is_web)):
                successes = self._total(chance * takes_part)
                typical = successes / np.maximum(self._total((1 - chance) * takes_part), 1e-300)
                self.credits.append((is_web & is_linked) * (1 / chance - 1) * typical[segment])
        self.successes = [self._total(credit) for credit in self.credits] or [linked, linked]
        self.omitted = self._total(self.odds)

    def sums(self, rows: Rows, residuals: Floats) -> Sums:
        """For the trait of `rows`, whose total has these residuals from the calibration."""
        field, unlinked, linked = self._counts(rows)
        successes = [self._total(credit, rows) for credit in self.credits] or [linked, linked]
        linkage, web = (
            MantelHaenszel.of(a, b, np.maximum(won - a, 0), lost - b, self.counts[2] + lost).sums
            for a, b, won, lost in zip(
                successes, (unlinked, field), self.successes, self.counts[1::-1], strict=True
            )
        )
        share = self._total(self.odds, rows) / np.maximum(self.omitted, 1e-300)
        stakes = self.odds * residuals
        leverage = stakes[rows].sum() - share @ self._total(stakes)
        weight = self.omitted * share * (1 - share)
        others = [leverage, weight.sum(), weight @ share, weight @ self.r, weight @ self.q]
        return Sums(linkage, web, np.array(others))

    def _counts(self, rows: Rows | slice) -> Floats:
        return (
            np.bincount(self.kind[rows], minlength=3 * self.segments).reshape(-1, 3).T.astype(float)
        )

    def _total(self, values: Floats, rows: Rows | slice = slice(None)) -> Floats:
        return np.asarray(np.bincount(self.segment[rows], values[rows], self.segments), float)
