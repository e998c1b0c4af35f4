"""Finds and reads the dictionary of a fixed-width file."""

from pathlib import Path
from xml.etree.ElementTree import ParseError

from census_weights.common.errors import CensusError, first_line
from census_weights.inputs.formats.cspro import parse_cspro
from census_weights.inputs.formats.ddi import parse_ddi
from census_weights.inputs.formats.record_layout import Dictionary

MAX_BYTES = 200_000_000
MAX_LINE = 100_000


def dictionary_beside(data_file: Path) -> list[Path]:
    """The dictionaries in the folder of a data file, those of its own name first."""
    found = [
        file
        for file in sorted(data_file.parent.iterdir())
        if file.is_file()
        and (file.suffix.lower() == ".dcf" or (file.suffix.lower() == ".xml" and _is_ddi(file)))
    ]
    return sorted(found, key=lambda file: file.stem != data_file.name.split(".")[0])


def _is_ddi(file: Path) -> bool:
    with file.open("rb") as stream:
        return b"codeBook" in stream.read(4000)


def read_dictionary(file: Path) -> Dictionary:
    """A CSPro dictionary in either format, or a DDI codebook."""
    remedy = "Name the .dcf file of CSPro, or the .xml codebook of the IPUMS extract."
    if file.stat().st_size > MAX_BYTES:
        raise CensusError(f"{file.name} is too large for a dictionary. {remedy}")
    content = file.read_bytes()
    try:
        dictionary = parse_ddi(content) if _is_ddi(file) else parse_cspro(_decoded(content))
        items = [item for record in dictionary.records for item in record.items]
        if not items:
            raise ValueError("it describes no columns")
        for item in items:
            if not (item.name and 1 <= item.start <= item.span.stop <= MAX_LINE):
                raise ValueError(f"item {item.name} has no place in the line")
    except (
        ParseError,
        ValueError,
        LookupError,
        TypeError,
        AttributeError,
        ArithmeticError,
    ) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else first_line(error)
        raise CensusError(
            f"{file.name} cannot be read as a dictionary ({cause}). {remedy}"
        ) from None
    return dictionary


def _decoded(content: bytes) -> str:
    """CSPro has written UTF-8 since version 5, and Windows-1252 before."""
    try:
        return content.decode(
            "utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
        )
    except UnicodeError:
        return content.decode("cp1252", "replace")
