"""The report's sentences and numbers in one language."""

import math
from importlib import resources
from typing import Any

import yaml

from census_weights.common.errors import CensusError
from census_weights.settings.flat import flatten

ABSENT = "–"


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

    def __call__(self, key: str, /, **values: Any) -> str:
        """Whole numbers among the values get their separators."""
        shown = {k: self.number(v) if isinstance(v, int) else v for k, v in values.items()}
        return self.phrases[key].format(**shown)

    def counted(self, key: str, count: int) -> str:
        """The singular or the plural of a phrase written as `row|rows`."""
        return self.phrases[key].split("|")[0 if count == 1 else -1]

    def term(self, group: str, code: object) -> str:
        """The name of one of our own codes. Anything else is the user's text, and stays."""
        if group == "pool" and str(code).startswith("ring_"):
            return self("pool.ring", rings=str(code).removeprefix("ring_"))
        return ABSENT if code is None else self.phrases.get(f"{group}.{code}", str(code))

    def claim(self, test: str, description: str) -> str:
        """What a dbt test checks: its translation, or else its own description."""
        return self.phrases.get(f"tests.{test}", description.replace("`", "") or test)

    def value(self, domain: str, value: str | None) -> str:
        """A domain's value: the country and the sexes are translated."""
        if value is None:
            return self("missing_value")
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

    def percent(self, share: float | None, digits: int = 1) -> str:
        if share is None or not math.isfinite(share):
            return ABSENT
        if 1e-12 < 100 * share < 0.5 / 10**digits:
            return "<\u00a0" + self("percent", value=self.number(1 / 10**digits, digits))
        return self("percent", value=self.number(100 * share, digits))


def age_range(age_from: int, age_to: int | None) -> str:
    if age_to is None:
        return f"{age_from}+"
    return str(age_from) if age_from == age_to else f"{age_from}–{age_to}"
