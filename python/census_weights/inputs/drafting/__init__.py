"""Drafts `census.yml` from the files of a folder: their names, labels and values."""

from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb

from census_weights.common.phrases import listed
from census_weights.inputs.drafting.draft import Draft
from census_weights.inputs.drafting.lists import claim_lists, draft_lists
from census_weights.inputs.drafting.microdata import draft_microdata
from census_weights.inputs.drafting.sources import find_sources
from census_weights.inputs.drafting.tables import draft_tables


def draft_settings(root: Path) -> Draft:
    """The files are only read. Their parsed copies are private, and gone when it returns."""
    draft = Draft()
    with (
        TemporaryDirectory(prefix=".init-", dir=root) as scratch,
        duckdb.connect(config={"temp_directory": scratch}) as db,
    ):
        sources = find_sources(db, root, Path(scratch), draft)
        lists = claim_lists(sources)
        if census := draft_microdata(draft, sources):
            draft_lists(draft, lists, census)
            draft_tables(draft, sources, census)
    used = {source.path for source in sources if source.role}
    if unused := [source.path for source in sources if source.path not in used]:
        draft.notes.append(f"Not recognised as inputs: {listed(unused)}.")
    return draft
