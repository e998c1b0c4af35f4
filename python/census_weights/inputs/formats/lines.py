"""Lines of fixed width as arrays of characters, and their columns as numbers or text."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from census_weights.inputs.formats.encoding import Text

CHARACTERS_AT_A_TIME = 1 << 22
SPACE, ZERO, NEWLINE = map(ord, " 0\n")
_NUMBER = r"^[-+]?(\d+[.,]?\d*|[.,]\d+)$"

Characters = NDArray[np.unsignedinteger[Any]]


@dataclass(frozen=True)
class Lines:
    """Some lines of `text`, which is padded with blanks. `numbers` counts the file's from 1."""

    text: Characters
    starts: NDArray[np.intp]
    lengths: NDArray[np.intp]
    numbers: NDArray[np.intp]

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, chosen: Any) -> Self:
        return type(self)(
            self.text, self.starts[chosen], self.lengths[chosen], self.numbers[chosen]
        )

    def cut(self, width: int) -> Characters:
        """A row for each of the first positions and a column for each line; blank past its end."""
        characters = np.ascontiguousarray(sliding_window_view(self.text, width)[self.starts].T)
        for position in range(self.lengths.min(initial=width), width):
            np.putmask(characters[position], self.lengths <= position, SPACE)
        return characters

    def are_blank(self, after: int = 0) -> NDArray[np.bool_]:
        """Whether each line has nothing after that many positions."""
        are_blank = self.lengths <= after
        if (unsure := ~are_blank & (self.text[self.starts + after] <= SPACE)).any():
            ends = np.column_stack([self.starts + after, self.starts + self.lengths])[unsure]
            are_blank[unsure] = np.maximum.reduceat(self.text, ends.ravel())[::2] <= SPACE
        return are_blank


def read_lines(file: Text, width: int) -> Iterator[Lines]:
    """Positions count characters, not bytes. Joined files have several byte-order marks."""
    before = 0
    with file.open(newline=None) as stream:
        while chunk := stream.read(CHARACTERS_AT_A_TIME) + stream.readline():
            chunk = chunk.replace("\ufeff", "").removesuffix("\n") + "\n" + " " * (width + 1)
            text: Characters
            try:
                text = np.frombuffer(chunk.encode("latin-1"), np.uint8)
            except UnicodeEncodeError:
                text = np.frombuffer(chunk.encode("utf-32-le"), np.uint32)
            ends = np.flatnonzero(text == NEWLINE)
            starts = np.r_[0, ends[:-1] + 1]
            yield Lines(text, starts, ends - starts, before + 1 + np.arange(len(ends)))
            before += len(ends)


def texts(characters: Characters) -> pa.Array:
    """Each line's characters without the blanks around them; null if there is nothing else."""
    width, count = characters.shape
    if characters.max(initial=0) < 128:
        offsets = np.arange(count + 1, dtype=np.int32) * width
        content = np.ascontiguousarray(characters.T, np.uint8)
        padded = pa.StringArray.from_buffers(count, pa.py_buffer(offsets), pa.py_buffer(content))
    else:
        padded = pa.array(np.ascontiguousarray(characters.T, np.uint32).view(f"U{width}").ravel())
    if not (characters == SPACE).any():
        return padded
    trimmed = pc.ascii_trim(padded, " ")
    return pc.if_else(pc.equal(trimmed, ""), None, trimmed)


def numbers(characters: Characters, decimals: int) -> tuple[pa.Array, NDArray[np.intp]]:
    """Each line's number, and the lines that have something else, which are null.

    `decimals` are implied unless the line has a decimal mark. Blanks are null, and so are the
    asterisks that CSPro writes for a value that does not fit.
    """
    digits = characters - characters.dtype.type(ZERO)
    is_digit, is_blank = digits < 10, characters == SPACE
    digits *= is_digit
    values = digits[0].astype(np.int64 if len(digits) < 19 else np.float64)
    for place in digits[1:]:
        values *= 10
        values += place
    is_null = is_blank.all(axis=0)
    is_plain = (is_digit | is_blank).all(axis=0) & ~(is_digit[:-1] & is_blank[1:]).any(axis=0)
    if decimals:
        values = values / 10**decimals
    unreadable = odd = np.flatnonzero(~is_plain)
    if len(odd):
        written = texts(characters[:, odd])
        is_starred, is_number, has_mark = (
            pc.match_substring_regex(written, pattern).to_numpy(zero_copy_only=False)
            for pattern in (r"^\*+$", _NUMBER, "[.,]")
        )
        written = pc.replace_substring(pc.if_else(is_number, written, "0"), ",", ".")
        read = written.cast(pa.float64()).to_numpy() / np.where(has_mark, 1, 10**decimals)
        is_number = is_number & (bool(decimals) | ((read % 1 == 0) & (abs(read) < 2**53)))
        values[odd] = np.where(is_number, read, 0)
        is_null[odd] = ~is_number
        unreadable = odd[~is_number & ~is_starred]
    return pa.array(values, mask=is_null if is_null.any() else None), unreadable
