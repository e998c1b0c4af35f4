from typing import Any

from census_weights.release.publish import publish
from census_weights.settings.table import read_settings


def model(dbt: Any, session: Any) -> Any:
    """Also refs every table that it copies: macros/published_tables.sql lists them."""
    folder, settings = read_settings(dbt.ref("census_weights", "settings"))
    return publish(
        session,
        folder,
        settings,
        plan=dbt.ref("census_weights", "release_plan"),
        checks=dbt.ref("census_weights", "quality_checks"),
        readings=dbt.ref("census_weights", "input_readings"),
    )
