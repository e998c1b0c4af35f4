"""One simulated department, as the regressions of `fitted` take it."""

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.special import expit

from census_weights.methods.propensity import Captures, Term, fit_captures


def population(seed, households=4000, segments=25, effect=-0.7, segment_sd=0.5):
    """Everybody, with a trait that lowers both log-odds by `effect`."""
    rng = np.random.default_rng(seed)
    segment = np.sort(rng.integers(segments, size=households))
    trait = rng.random(households) < 0.25
    web, contact = (
        rng.random(households)
        < expit(level + effect * trait + rng.normal(0, segment_sd, segments)[segment])
        for level in (0.4, 1.1)
    )
    return pd.DataFrame({"segment": segment, "trait": trait, "web": web, "contact": contact})


def enumerated(people):
    return people[people.web | people.contact].reset_index(drop=True)


def matrix(rows, covariates, has_segment_mean=False):
    """x and its terms. Text is a category."""
    columns, terms = [np.ones(len(rows))], [Term("intercept", "intercept")]
    for name in covariates:
        values = rows[name]
        if pd.api.types.is_numeric_dtype(values):
            columns += [values.fillna(0), values.isna()]
            terms += [Term(name, kind, has_segment_mean) for kind in ("number", "missing")]
        else:
            levels = sorted(set(values))
            columns += [values == level for level in levels]
            terms += [Term(name, "category", has_segment_mean)] * len(levels)
    return sparse.csr_array(np.column_stack(columns).astype(float)), terms


class Fitted:
    def __init__(self, rows, covariates=(), has_segment_mean=False, **options):
        self.x, self.terms = matrix(rows, covariates, has_segment_mean)
        self.segment = np.unique(rows.segment, return_inverse=True)[1]
        web, linked = rows.web.to_numpy(bool), (rows.web & rows.contact).to_numpy(bool)
        types = np.zeros(self.segment.max() + 1, int)
        captures = Captures(self.x, self.terms, self.segment, web, linked, types)
        self.fits = fit_captures(captures, 30, 0.75, **options)
        self.r, self.q = (
            expit(self._by_household(fit.coefficients, fit.segment_effects)) for fit in self.fits
        )
        self.propensity = self.q + self.r - self.q * self.r

    def _by_household(self, of_terms, of_segments):
        return self.x[:, 1:] @ of_terms[1 : len(self.terms)] + of_segments[self.segment]

    def notes(self, covariate):
        own = [j for j, term in enumerate(self.terms) if term.covariate == covariate]
        return {fit.notes[j] for fit in self.fits for j in own} - {None, "reference", "absent"}

    def total(self, y):
        """The estimate Σ y / φ and its variance."""
        r, q, weighted = self.r, self.q, y / self.propensity
        missed = (1 - q) * (1 - r) / self.propensity
        shared = own = 0
        for fit, slope in zip(self.fits, (-missed * r, -missed * q), strict=True):
            shared += (slope * weighted) @ self._by_household(
                fit.deviations, fit.segment_deviations
            )
            own += np.bincount(self.segment, slope * weighted)[:, None] * fit.own_deviations
        variance = (1 - self.propensity) @ weighted**2 + (shared**2).sum() + (own**2).sum()
        return weighted.sum(), variance
