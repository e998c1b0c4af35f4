"""Puts a protected table into words: its title, and labels in place of codes."""

from dataclasses import dataclass
from importlib.resources import files
from itertools import zip_longest
from typing import Any

import yaml

from census_weights.common.errors import CensusError
from census_weights.export.tables.planning import Classification, Plan
from census_weights.export.tables.protecting import Heading
from census_weights.export.tables.quality import Band
from census_weights.release.manifest import Manifest


@dataclass(frozen=True)
class Wording:
    words: dict[str, Any]
    bands: list[Band]
    census: str | None
    release: Manifest
    exact: list[Classification] | None

    @property
    def edition(self) -> dict[str, str]:
        """Which release the figures are from. The prefix keeps the digits text in a spreadsheet."""
        return {
            "release_date": f"{self.release.created_at:%Y-%m-%d %H:%M} UTC",
            "release_checksum": f"sha256:{self.release.weights_sha256[:12]}",
        }

    @property
    def source(self) -> str:
        return self.words["source"].format(
            **self.edition, database=self.release.database_sha256[:12]
        )

    def name(self, variable: Classification) -> str:
        name = variable.labels.name
        return variable.labels.label or self.words["names"].get(name, name)

    def title(self, plan: Plan) -> str:
        *others, last = map(self.name, [*plan.rows, *plan.columns])
        listed = f"{', '.join(others)} {self.words['and']} {last}" if others else last
        unit = self.words[plan.table.unit]
        return plan.table.title or self.words["title"].format(unit=unit, variables=listed)

    def subtitle(self, plan: Plan) -> str:
        """A title of the user's own is trusted to say who is counted."""
        parts = [self.census, self.words["counted"].format(unit=self.words[plan.table.unit])]
        if plan.table.subset and not plan.table.title:
            parts.append(self.words["subset"].format(subset=plan.table.subset))
        return ". ".join(filter(None, parts))

    def labels(self, heading: Heading, axis: list[Classification]) -> list[str]:
        """One for each variable of the axis: `Total` where the heading is a margin over it."""
        codes = {item.labels.name: code for code, item in zip(heading, axis, strict=False)}
        found = [
            self.words["not_stated"]
            if code is None
            else self._category(code, item, codes.get("department"))
            for code, item in zip(heading, axis, strict=False)
        ]
        return found + [self.words["total"]] * (len(axis) - len(heading))

    def _category(self, code: str, variable: Classification, department: str | None) -> str:
        """One that would read as a margin is put in quotes."""
        label = variable.labels.of(code, department) or self._plain(code, variable)
        return f'"{label}"' if label.strip().lower() == self.words["total"].lower() else label

    def _plain(self, code: str, variable: Classification) -> str:
        if variable.labels.is_number:
            return code.removesuffix(".0")
        return self.words["codes"].get(code, code)

    def legend(self) -> str:
        entries = []
        for band, above in zip_longest(self.bands, self.bands[1:]):
            kind = "over" if above is None else "between" if band.cv_from else "under"
            limits = self.words[kind].format(low=band.cv_from, high=above and above.cv_from)
            name = self.words["bands"].get(band.quality, band.quality)
            entries.append(self.words["band"].format(mark=band.mark, name=name, range=limits))
        return "; ".join(entries) + "."

    def notes(self) -> list[tuple[str, str]]:
        census = [(self.words["census"], self.census)] if self.census else []
        edition = self.words["edition"].format(
            time=self.release.created_at,
            database=self.release.database_sha256,
            weights=self.release.weights_sha256,
        )
        notes = [*census, (self.words["release"], edition), *self.words["method"].items()]
        if self.exact is not None:
            names = ", ".join(map(self.name, self.exact))
            text = self.words["exact_by" if names else "exact_total"].format(variables=names)
            notes.append((self.words["exact"], text))
        return [*notes, (self.words["quality"], self.legend())]


def read_words(language: str) -> dict[str, Any]:
    text = files(__package__).joinpath("words.yml").read_text(encoding="utf-8")
    languages = yaml.safe_load(text)
    if language not in languages:
        raise CensusError(f"There is no language `{language}`. Choose from {', '.join(languages)}.")
    return languages[language]
