"""What a data dictionary says about a fixed-width file."""

from dataclasses import dataclass, field
from decimal import Decimal


@dataclass(frozen=True)
class Item:
    """A column. `start` counts characters from 1; `is_key` marks the identifiers of a record."""

    name: str
    label: str
    start: int
    length: int
    decimals: int = 0
    is_text: bool = False
    is_key: bool = False
    value_labels: dict[str, str] = field(default_factory=dict)
    missing: tuple[str, ...] = ()
    has_subitems: bool = False

    @property
    def span(self) -> slice:
        return slice(self.start - 1, self.start - 1 + self.length)


@dataclass(frozen=True)
class Record:
    """A type of line, which `code` marks. It `repeats` if several may have the same keys.

    In a dictionary of several levels, `keys_above` are those of the levels above its own.
    """

    name: str
    label: str
    code: str
    repeats: bool
    items: list[Item]
    keys_above: tuple[str, ...] = ()

    @property
    def keys(self) -> list[Item]:
        return [item for item in self.items if item.is_key]


@dataclass(frozen=True)
class Dictionary:
    """`record_type` is where a line has its record's code, unless there is only one record."""

    format: str
    records: list[Record]
    record_type: Item | None = None
    encoding: str | None = None


def number_code(text: str, decimals: int = 0) -> str:
    """A numeric code as its column reads: `007` is `7`, and `995` with one decimal `99.5`."""
    return f"{Decimal(text).scaleb(-decimals).normalize():f}"
