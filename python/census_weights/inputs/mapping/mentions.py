"""Which settings of census.yml use a column of the census."""

import re
from collections.abc import Mapping

from census_weights.settings import Settings
from census_weights.settings.expressions import Expression


def expressions(settings: Settings, unit: str | None = None) -> dict[str, str]:
    """The SQL of each indicator, covariate and control, or of those with this `unit`."""
    sections: dict[str, Mapping[str, Expression]] = {
        "indicators": settings.indicators,
        "propensity.covariates": settings.propensity.covariates,
        "benchmarks.covariates": settings.benchmarks.covariates,
        "controls": settings.controls,
    }
    return {
        f"{section}.{name}": item.sql
        for section, items in sections.items()
        for name, item in items.items()
        if unit in (None, item.unit)
    }


def groupings(settings: Settings, unit: str) -> dict[str, str]:
    """The columns and the SQL by which each control and table with this `unit` groups."""
    found = {
        f"controls.{name}": control.by
        for name, control in settings.controls.items()
        if control.unit == unit
    }
    for name, table in settings.tables.items():
        if table.unit == unit:
            own = [variable.sql for variable in table.variables.values()]
            found[f"tables.{name}"] = [*table.rows, *table.columns, table.subset or "", *own]
    return {setting: " ".join(texts) for setting, texts in found.items()}


def mentions(sql: str, word: str) -> bool:
    """Whether `word` is in `sql`, other than within text or as a function."""
    code = re.sub(r"'[^']*'", "", sql).lower()
    word = word.lower()
    return word in code and bool(re.search(rf"(?<!\w){re.escape(word)}(?![\w(])", code))
