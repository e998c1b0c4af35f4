"""The templates of both pages."""

from jinja2 import Environment, PackageLoader, StrictUndefined

from census_weights.report.wording import Wording
from census_weights.settings.capabilities import propensity_model


def templates(say: Wording) -> Environment:
    """Whatever a template prints is escaped, so that the user's text stays text."""
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(say=say, propensity_model=propensity_model)
    return environment
