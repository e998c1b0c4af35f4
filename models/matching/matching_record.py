from typing import Any

from census_weights.inputs.matched import matching_record
from census_weights.settings.table import read_settings


def model(dbt: Any, session: Any) -> Any:
    folder, settings = read_settings(dbt.ref("census_weights", "settings"))
    return matching_record(folder.root, settings)
