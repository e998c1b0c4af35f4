"""Cells where a spreadsheet shows an error, such as #REF! or #¡VALOR!, in place of a value."""

from pathlib import Path

from census_weights.common.phrases import listed
from census_weights.common.sql import literal
from census_weights.inputs.context import Reading, parquet_relation
from census_weights.inputs.formats.archives import chunks_to_search
from census_weights.inputs.formats.encoding import Text
from census_weights.inputs.mapping.columnwise import value_counts
from census_weights.settings.inputs import BLANKS

UNCOMPUTED = "#UNCOMPUTED FORMULA!"
# Excel's errors in any language, its marks for a column too narrow, and LibreOffice's codes.
_ERROR = (
    r"#[¡¿]?\p{Lu}[\p{Lu}/_ .0]{1,20}[!?]|#\p{Lu}[/.]\p{Lu}|#(NV|YOK|HIÁNYZIK|PUUTTUU|NICHT_\w+)"
    r"|#{4,}|Err:\d{3}"
)


def without_errors(reading: Reading, text: Text, parsed: Path, headings: list[str]) -> Path:
    """The Parquet file of `text`, or a copy in which its errors are null, with a warning."""
    if not _may_have_errors(text.path):
        return parsed
    meant = errors_with_a_meaning(reading)
    tests = [
        f"case when prefix(c{k}, '#') or prefix(c{k}, 'Err:') "
        f"then regexp_full_match(c{k}, {literal(_ERROR)}) "
        f"and c{k} not in ({', '.join(map(literal, ['', *meant]))}) else false end"
        for k in range(len(headings))
    ]
    relation = parquet_relation(parsed)
    cells = [f"case when {test} then c{k} end" for k, test in enumerate(tests)]
    counts = value_counts(reading.db, relation, cells)
    errors = {k: found for k, found in enumerate(counts) if found}
    if not errors:
        return parsed
    places = (
        f"{sum(found.values()):,} in `{headings[k].strip() or f'column_{k + 1}'}` ({listed(found)})"
        for k, found in errors.items()
    )
    reading.warn(
        f"cells with a spreadsheet's error were read as empty: {listed(places)}. Mend or "
        "recalculate the formulas and save the file again, or list the errors that mean no "
        f"answer in {reading.setting('missing')}."
    )
    cleared = ", ".join(f"case when not {tests[k]} then c{k} end as c{k}" for k in errors)
    target = reading.scratch_file(".parquet")
    reading.db.execute(f"copy (select * replace ({cleared}) from {relation}) to {literal(target)}")
    parsed.unlink()
    return target


def errors_with_a_meaning(reading: Reading) -> list[str]:
    """Those that census.yml lists among its codes or blanks, and that are therefore kept."""
    options = reading.options
    meant = {
        code for codes in (*options.missing.values(), *options.codes.values()) for code in codes
    }
    meant |= set(options.blanks) - set(BLANKS)
    return sorted(code for code in meant if code.startswith(("#", "Err:")))


def _may_have_errors(file: Path) -> bool:
    with file.open("rb") as stream:
        chunks = chunks_to_search(stream)
        return any(b"#" in chunk or (b":" in chunk and b"Err:" in chunk) for chunk in chunks)
