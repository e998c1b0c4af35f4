"""The report's figures, as SVG."""

import warnings
from typing import Any

import matplotlib.style

from census_weights.report.facts import Facts
from census_weights.report.figures import coverage, estimates, maps, omission, response, weights
from census_weights.report.figures.canvas import STYLE, as_svg
from census_weights.report.wording import Wording
from census_weights.settings.capabilities import propensity_model

MAX_DOMAINS = 6


def draw_figures(facts: Facts, settings: dict[str, Any], say: Wording) -> dict[str, Any]:
    """Each figure, or None where the release has no data for it; `domains` lists pairs."""
    has_stage_one = propensity_model(settings["propensity"]["model"]).has_stage_one
    domains = sorted({row["domain"] for row in estimates.drawn(facts)} - {"all"})[:MAX_DOMAINS]

    with matplotlib.style.context(["default", STYLE]), warnings.catch_warnings():
        # The browser sets the text, and has fonts that matplotlib lacks.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        single = {
            "coverage_by_age": coverage.by_sex_and_age(facts, say),
            "coverage_parts": coverage.components(facts, say),
            "age_quality": coverage.age_quality(facts, say),
            "survey": omission.against_survey(facts, has_stage_one, say),
            "segment_omission": omission.by_department(facts, say),
            "coefficients": response.coefficients(facts, settings["variance"]["confidence"], say),
            "traits": response.traits(facts, say),
            "maps": maps.maps(facts, has_stage_one, say),
            "poverty": omission.against_poverty(facts, say) if has_stage_one else None,
            "ages": weights.age_profiles(facts, has_stage_one, say),
            "g_factors": weights.g_factors(facts, say),
            "g_by_age": weights.g_by_age(facts, say),
            "density": weights.density(facts, say) if has_stage_one else None,
            "estimators": estimates.estimators(facts, say),
        }
        by_domain = [
            (domain, as_svg(page))
            for domain in domains
            for page in estimates.by_domain(facts, domain, say)
        ]
        drawn = {name: as_svg(figure) if figure else None for name, figure in single.items()}
        return {**drawn, "domains": by_domain}
