"""The report's sentences and numbers in one language."""

import copy
import math
from importlib import resources
from typing import Any

import yaml

from census_weights.common.errors import CensusError
from census_weights.release.reading import Row
from census_weights.settings.flat import flatten

ABSENT = "–"
ROW_COUNT_TEST = "_loses_no_row"
AREAS = ("department", "section_id", "segment_id", "locality_id")


class Wording:
    """`say("key", name=value)` gives plain text from `locales/<language>/`."""

    def __init__(self, language: str) -> None:
        locales = resources.files(__package__) / "locales"
        if language not in {folder.name for folder in locales.iterdir()}:
            raise CensusError(f"The report has no language `{language}`. Choose en or es.")
        self.language = language
        self.phrases: dict[str, str] = {}
        for file in (locales / language).iterdir():
            self.phrases |= flatten(yaml.safe_load(file.read_text(encoding="utf-8")))
        self._marks = str.maketrans({",": self("thousands"), ".": self("decimal"), "-": "−"})
        self._columns: dict[str, str] = {}
        self._values: dict[tuple[str, str], str] = {}

    def labelled(self, columns: list[Row], values: list[Row]) -> "Wording":
        """This language with a release's `column_labels` and `value_labels`."""
        other = copy.copy(self)
        other._columns = {row["column_name"].lower(): row["label"] for row in columns}
        other._values = {(row["column_name"].lower(), row["value"]): row["label"] for row in values}
        return other

    def __call__(self, key: str, /, **values: Any) -> str:
        """Whole numbers among the values get their separators."""
        shown = {k: self.number(v) if isinstance(v, int) else v for k, v in values.items()}
        return self.phrases[key].format(**shown)

    def counted(self, key: str, count: int) -> str:
        """The singular or the plural of a phrase written as `row|rows`."""
        return self.phrases[key].split("|")[0 if count == 1 else -1]

    def term(self, group: str, code: object) -> str:
        """The name of one of our own codes. Anything else is the user's text, and stays."""
        if group in ("domain", "covariate", "pool") and str(code).lower() in self._columns:
            return self._columns[str(code).lower()]
        if group == "pool" and str(code).startswith("ring_"):
            return self("pool.ring", rings=str(code).removeprefix("ring_"))
        return ABSENT if code is None else self.phrases.get(f"{group}.{code}", str(code))

    def heading(self, column: str) -> str:
        """A table's column. The areas go by the user's names for them."""
        return self.term("domain", column) if column in AREAS else self(f"columns.{column}")

    def renamed_areas(self) -> list[str]:
        """Our word for each area that the user calls otherwise, with theirs."""
        pairs = [(self(f"domain.{area}"), self.term("domain", area)) for area in AREAS]
        return [
            self("renamed", ours=ours.lower(), theirs=theirs)
            for ours, theirs in pairs
            if ours.lower() != theirs.lower()
        ]

    def claim(self, test: str, description: str) -> str:
        """What a dbt test checks: its translation, or else its own description."""
        if test.endswith(ROW_COUNT_TEST):
            return self("loses_no_row", table=test.removesuffix(ROW_COUNT_TEST))
        return self.phrases.get(f"tests.{test}", description.replace("`", "") or test)

    def value(self, domain: str, value: str | None, department: str | None = None) -> str:
        """A column's value by its label. The country and the sexes are translated."""
        if value is None:
            return self("missing_value")
        within = [f"{department}/{value}"] if department and domain != "department" else []
        for code in (*within, value):
            if label := self._values.get((domain.lower(), code)):
                return label
        if (domain, value) == ("sex", "all"):
            return self("both_sexes")
        return self.term("value", value) if domain in ("all", "sex") else value

    def number(self, value: float | None, digits: int = 0) -> str:
        if value is None or not math.isfinite(value):
            return ABSENT
        return f"{value:z,.{digits}f}".translate(self._marks)

    def general(self, value: float | None, digits: int = 6) -> str:
        """As many decimals as the value needs, up to `digits` significant ones."""
        if value is None or abs(value) >= 10 ** min(digits, 4):
            return self.number(value)
        return f"{value:z,.{digits}g}".translate(self._marks)

    def measured(self, value: float | None, se: float | None) -> str:
        """To three decimals, or as many as show two digits of the standard error."""
        return self.number(value, max(3, 1 - math.floor(math.log10(se))) if se else 3)

    def percent(self, share: float | None, digits: int = 1) -> str:
        if share is None or not math.isfinite(share):
            return ABSENT
        if 1e-12 < 100 * share < 0.5 / 10**digits:
            return "<\u00a0" + self("percent", value=self.number(1 / 10**digits, digits))
        return self("percent", value=self.number(100 * share, digits))

    def signed(self, share: float | None) -> str:
        """A relative difference."""
        if share is None or not math.isfinite(share):
            return ABSENT
        sign = "+" if round(100 * share, 1) > 0 else ""
        return self("percent", value=sign + self.number(100 * share, 1))


def age_range(age_from: int, age_to: int | None) -> str:
    if age_to is None:
        return f"{age_from}+"
    return str(age_from) if age_from == age_to else f"{age_from}–{age_to}"
