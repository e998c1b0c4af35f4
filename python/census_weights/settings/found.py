"""The one reading of `census.yml` that a dbt command makes."""

import json
from pathlib import Path

from duckdb import DuckDBPyConnection
from pydantic import BaseModel

from census_weights.settings.loading import salvage_settings
from census_weights.settings.schema import Settings


class FoundSettings(BaseModel):
    """The settings without those that are wrong, and what is wrong with those."""

    settings: Settings | None
    problem: str | None

    def offer(self, session: DuckDBPyConnection) -> None:
        """The plugin needs them before any model runs, and the model `settings` stores the same."""
        session.execute("set variable found_settings = ?", [self.model_dump_json()])


def find_settings(root: Path, overrides: str) -> FoundSettings:
    """`overrides` is JSON."""
    settings, problem = salvage_settings(root, json.loads(overrides))
    return FoundSettings(settings=settings, problem=problem)


def offered_settings(session: DuckDBPyConnection) -> FoundSettings | None:
    """None inside another dbt project, whose profile has no plugin of ours."""
    [(text,)] = session.sql("select getvariable('found_settings')").fetchall()
    return FoundSettings.model_validate_json(text) if text else None
