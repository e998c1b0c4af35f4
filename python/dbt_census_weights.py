"""dbt imports every module named `dbt_*`: the only code of ours that runs before it parses."""

import gc

from dbt.plugins import dbtPlugin


class QuickerParsing(dbtPlugin):
    """Parsing keeps most of what it makes. The workspace plugin lowers the threshold again."""

    def initialize(self) -> None:
        if self.project_name == "census_weights":
            gc.set_threshold(2_000_000)


plugins = [QuickerParsing]
