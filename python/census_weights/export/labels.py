"""The labels of a release's columns and codes."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal, InvalidOperation
from functools import cached_property

from duckdb import DuckDBPyConnection

from census_weights.common.places import AREAS
from census_weights.common.sql import identifier, is_number_id, literal
from census_weights.release.reading import has_table
from census_weights.settings.labels import Label


@dataclass(frozen=True)
class ColumnLabels:
    """`missing` are the codes of no answer; `missing_column` has them where the value is null."""

    name: str
    is_number: bool = False
    label: str | None = None
    values: Mapping[str, str] = field(default_factory=dict)
    missing: tuple[str, ...] = ()
    missing_column: str | None = None

    @cached_property
    def _by_code(self) -> dict[Decimal | str, str]:
        return {self._comparable(code): label for code, label in self.values.items()}

    def _comparable(self, code: str) -> Decimal | str:
        number = as_number(code) if self.is_number else None
        return code if number is None else number

    def of(self, code: str, department: str | None = None) -> str | None:
        """The label of a code, if it has one."""
        if self.name in AREAS and (local := self.values.get(f"{department}/{code}")):
            return local
        return self._by_code.get(self._comparable(code))

    @property
    def code_sql(self) -> str:
        """A record's code as text, be it a value or the reason for none."""
        code = f"{identifier(self.name)}::varchar"
        return (
            f"coalesce({code}, {identifier(self.missing_column)})" if self.missing_column else code
        )

    @property
    def has_local_codes(self) -> bool:
        return self.name in AREAS and any("/" in code for code in self.values)

    def lookup_sql(self, results: Mapping[str, object], result_type: str) -> str:
        """SQL for what `results` has under a record's code; null where it has nothing."""
        codes = f"[{', '.join(map(literal, results))}]"
        found = f"[{', '.join(map(literal, results.values()))}]::{result_type}[]"
        position = f"list_position({codes}, {self.code_sql})"
        if self.has_local_codes:
            local = f"list_position({codes}, department || '/' || {self.code_sql})"
            position = f"coalesce({local}, {position})"
        return f"({found})[{position}]"

    def under(self, given: Label) -> "ColumnLabels":
        """These labels with `given` laid over them."""
        kept = {code: label for code, label in self.values.items() if code not in given.values}
        return replace(self, label=given.label or self.label, values=kept | given.values)

    def without(self, given: Label) -> "ColumnLabels":
        """These labels, less those of the column and codes that `given` names."""
        gone = set(map(self._comparable, given.values))
        kept = {
            code: text for code, text in self.values.items() if self._comparable(code) not in gone
        }
        return replace(self, label=None if given.label else self.label, values=kept)


def missing_code_column(name: str) -> str:
    return f"{name}_missing_code"


def as_number(code: str) -> Decimal | None:
    try:
        number = Decimal(code)
    except InvalidOperation:
        return None
    return number if number.is_finite() else None


def read_labels(database: DuckDBPyConnection) -> dict[str, ColumnLabels]:
    """An entry for every column of the weighted tables. An older release has no labels."""
    records = database.table("weighted_persons")
    names: dict[str, str] = {}
    codes: dict[str, list[tuple[str, str | None, bool]]] = {}
    if has_table(database, "value_labels"):
        names = dict(database.sql("select column_name, label from column_labels").fetchall())
        found = database.sql("select column_name, value, label, is_missing from value_labels")
        for column, *code in found.fetchall():
            codes.setdefault(column, []).append(tuple(code))
    labels = {}
    for name, kind in zip(records.columns, records.types, strict=True):
        own = codes.get(name, [])
        missing = tuple(code for code, _, is_missing in own if is_missing)
        companion = missing_code_column(name)
        labels[name] = ColumnLabels(
            name,
            is_number_id(kind.id),
            names.get(name),
            {code: label for code, label, _ in own if label},
            missing,
            companion if missing and companion in records.columns else None,
        )
    return labels
