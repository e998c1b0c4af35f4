"""The folder of one build on a cluster, which a later build of the very same census takes over."""

import json
import math
import shutil
from dataclasses import asdict
from uuid import uuid4

from duckdb import DuckDBPyConnection

from census_weights.cluster.parts import Part, plan_parts
from census_weights.cluster.splitting import BUCKET_HOUSEHOLDS, RECORDS
from census_weights.cluster.workers import ClusterError
from census_weights.common.paths import CensusFolder
from census_weights.inputs.files.fingerprint import Fingerprint, changed_since_read
from census_weights.settings.table import read_settings


class Run:
    """Named by the digest of the inputs, settings and code. Without one, nothing is taken over.

    `db` is the working database, with the settings and inputs as this build has read them.
    """

    def __init__(
        self, folder: CensusFolder, db: DuckDBPyConnection, fingerprint: Fingerprint | None
    ) -> None:
        self.root, self.readings = folder.root, db.table("census.input_readings")
        _, settings = read_settings(db.table("census.settings"))
        files = self.readings.select("unnest(files, recursive := true)").select("path, sha256")
        as_read = settings.model_dump(mode="json"), dict(files.fetchall())
        if fingerprint and not fingerprint.describes(*as_read):
            fingerprint = None
        self.folder = folder.shared / (fingerprint.digest if fingerprint else uuid4().hex)[:32]
        for other in folder.shared.iterdir():
            if other.is_dir() and other != self.folder:
                shutil.rmtree(other, ignore_errors=True)
        self.folder.mkdir(exist_ok=True)
        for unfinished in [*self.folder.glob(".*"), *self.folder.glob("*/.*")]:
            shutil.rmtree(unfinished, ignore_errors=True)

    def layout(self, db: DuckDBPyConnection, workers: int) -> tuple[list[Part], int]:
        """The parts and the number of buckets, which stay as the first attempt chose them."""
        file = self.folder / "parts.json"
        try:
            kept = json.loads(file.read_text(encoding="utf-8"))
            return [Part(**part) for part in kept["parts"]], int(kept["buckets"])
        except (OSError, ValueError, TypeError, KeyError):
            self.forget()
        sizes = db.sql(
            f"select department, count(*) from census.{RECORDS[0]} "
            "where department is not null group by all order by all"
        ).fetchall()
        parts = plan_parts(sizes, workers)
        buckets = max(math.ceil(sum(size for _, size in sizes) / BUCKET_HOUSEHOLDS), 1)
        buckets = max(buckets, min(workers, len(parts)))
        layout = {"parts": list(map(asdict, parts)), "buckets": buckets}
        file.write_text(json.dumps(layout, indent=1), encoding="utf-8")
        return parts, buckets

    def check_inputs(self) -> None:
        """What was made from other bytes than the digest's must not be kept under it."""
        if changed := changed_since_read(self.root, self.readings):
            self.forget()
            raise ClusterError(f"{changed[0]} changed while the build was reading it. Build again.")

    def forget(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)
        self.folder.mkdir()
