"""Gives the variables of a Stata file their names, and each set of value labels its variable's.

pyreadstat names a set of labels by its variable and a number. That may be too long for Stata, or
the name of another set: `q1` and 10 is `q11` and 0. So a file is written under provisional names,
and then renamed. In format 118 every name has a field of fixed width.
"""

import os
import struct
from collections.abc import Sequence
from pathlib import Path
from typing import BinaryIO

_NAME_BYTES = 129
# The header's label is empty, so the map of the file's sections begins within this many bytes.
_HEADER_BYTES = 512
_VARIABLE_NAMES, _SET_NAMES, _SETS = 3, 6, 11


def provisional_names(names: Sequence[str]) -> dict[str, str]:
    return {name: f"v{position}_" for position, name in enumerate(names)}


def rename_variables(path: Path, names: Sequence[str]) -> None:
    """`names` are in the order of the file's variables."""
    fields = [name.encode().ljust(_NAME_BYTES, b"\0") for name in names]
    with path.open("r+b") as file:
        header = file.read(_HEADER_BYTES)
        order = "<" if b"<byteorder>LSF" in header else ">"
        sections = struct.unpack_from(f"{order}14Q", header, header.index(b"<map>") + len("<map>"))
        file.seek(sections[_VARIABLE_NAMES] + len("<varnames>"))
        file.write(b"".join(fields))

        file.seek(sections[_SET_NAMES] + len("<value_label_names>"))
        renamed = {}
        for field in fields:
            if provisional := _read_name(file):
                renamed[provisional] = field
                _overwrite_name(file, field)

        file.seek(sections[_SETS] + len("<value_labels>"))
        while file.read(len("<lbl>")) == b"<lbl>":
            (length,) = struct.unpack(f"{order}i", file.read(4))
            _overwrite_name(file, renamed[_read_name(file)])
            file.seek(3 + length + len("</lbl>"), os.SEEK_CUR)  # Three bytes pad the name.


def _read_name(file: BinaryIO) -> bytes:
    return file.read(_NAME_BYTES).partition(b"\0")[0]


def _overwrite_name(file: BinaryIO, field: bytes) -> None:
    file.seek(-_NAME_BYTES, os.SEEK_CUR)
    file.write(field)
