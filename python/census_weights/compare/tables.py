"""The tables of a comparison. Each has a column for the release and for every trial."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import numpy as np
import pandas as pd

from census_weights.common.paths import StrPath
from census_weights.compare.methods import Method, read_methods
from census_weights.compare.scoring import bias_removed, rmse, scored
from census_weights.compare.truth import KEYS
from census_weights.release.diff import settings_of

Kind = Literal["count", "share", "change", "number"]


@dataclass(frozen=True)
class Figure:
    """A number, with its standard error if it has one."""

    value: float | None
    kind: Kind
    se: float | None = None


Cell = str | Figure | None
Rows = list[list[Cell]]


@dataclass(frozen=True)
class Table:
    title: str
    note: str
    headings: list[str]
    rows: Rows


@dataclass(frozen=True)
class Comparison:
    tables: list[Table]
    notes: list[str]
    releases: list[Path]


def compare_trials(directory: StrPath) -> Comparison:
    """The census folder's release beside its trials. Tables that have no rows are left out."""
    directory = Path(directory)
    methods = read_methods(directory)
    names = [method.name for method in methods]
    tables = [
        Table("Settings", "Those in which they differ.", ["Setting", *names], _settings(methods)),
        Table("Weights", "Of households.", ["", *names], _weights(methods)),
        Table(
            "Indicators",
            "For the country, each with its standard error.",
            ["Indicator", "Statistic", "Unweighted", *names],
            _indicators(methods),
        ),
        Table(
            "Survey",
            "The omission that the weights imply, beside that of the post-enumeration survey.",
            ["", "Survey", *names],
            _survey(methods),
        ),
        Table(
            "Moves",
            f"Figures that differ from those of `{names[0]}` by more than the larger of the two "
            "standard errors. The largest come first.",
            ["Indicator", "Statistic", "Domain", "Standard errors", *names],
            _moves(methods),
        ),
        Table(
            "Scores",
            "Against the truth, over all indicators. Errors are relative.",
            ["", *names],
            _scores(methods),
        ),
        Table(
            "Scores by indicator",
            "Bias is the relative error of the country's figure. Error, a root mean square, and "
            "coverage are over that figure and its domains. One fieldwork cannot tell bias from "
            "chance: `simulate --replicates` makes many.",
            ["Indicator", "Statistic", "Score", *names],
            _scores_by_indicator(methods),
        ),
    ]
    notes = list(_notes(methods, (directory / "truth").is_dir()))
    return Comparison([t for t in tables if t.rows], notes, [method.release for method in methods])


def _notes(methods: list[Method], has_truth: bool) -> Iterator[str]:
    first = methods[0]
    if len(methods) == 1:
        yield "To add a method, run `census-weights build DIR --trial NAME --vars ...`."
    if all(method.estimates.empty for method in methods):
        yield "There are no estimates to compare. Add `indicators` to census.yml, and build again."
    for method in methods[1:]:
        before, after = _digests(first), _digests(method)
        if changed := sorted(n for n in before.keys() & after.keys() if before[n] != after[n]):
            yield (
                f"`{method.name}` was built from other files than `{first.name}` "
                f"({', '.join(changed)}), so not only the method differs."
            )
        if redefined := _redefined(first, method):
            yield (
                f"`{method.name}` defines {', '.join(redefined)} otherwise than `{first.name}`, "
                "so their moves are not listed."
            )
    known = pd.concat([m.estimates for m in methods]).groupby("indicator")["truth"].count()
    if has_truth and (unscored := list(known.index[known == 0])):
        yield f"The folder `truth` does not tell of {', '.join(unscored)}, which are not scored."


def _digests(method: Method) -> dict[str, set[str]]:
    """By input, which may be in several files."""
    found: dict[str, set[str]] = {}
    for item in method.manifest.inputs:
        found.setdefault(item["input"], set()).add(item["sha256"])
    return found


def _redefined(first: Method, other: Method) -> list[str]:
    own, theirs = (method.manifest.settings["indicators"] for method in (first, other))
    return [
        name
        for name in own
        if name in theirs and any(own[name][key] != theirs[name][key] for key in ("sql", "unit"))
    ]


def _settings(methods: list[Method]) -> Rows:
    given = [settings_of(method.manifest) for method in methods]
    return [
        [key, *(own.get(key, "").strip('"') for own in given)]
        for key in sorted({key for own in given for key in own})
        if len({own.get(key) for own in given}) > 1
    ]


def _weights(methods: list[Method]) -> Rows:
    lines: dict[str, tuple[Kind, Callable[[Any], float]]] = {
        "Weighted persons": ("count", lambda row: row["persons"]),
        "Weighted households": ("count", lambda row: row["households"]),
        "Least": ("number", lambda row: row["least"]),
        "1st percentile": ("number", lambda row: row["quantiles"][0]),
        "Median": ("number", lambda row: row["quantiles"][1]),
        "99th percentile": ("number", lambda row: row["quantiles"][2]),
        "Greatest": ("number", lambda row: row["most"]),
        "Kish's effect": ("number", lambda row: row["kish"]),
    }
    return [
        [name, *(Figure(read(method.weights), kind) for method in methods)]
        for name, (kind, read) in lines.items()
    ]


def _by_key(method: Method) -> dict[tuple[str, ...], Any]:
    rows = method.estimates.fillna({"domain_value": "(missing)"}).itertuples(index=False)
    return {row[: len(KEYS)]: row for row in rows}


def _kind(row: Any) -> Kind:
    return "share" if row.is_share is True else "count" if row.statistic == "total" else "number"


def _figure(row: Any) -> Figure | None:
    return None if row is None else Figure(row.estimate, _kind(row), row.se)


def _indicators(methods: list[Method]) -> Rows:
    found = [_by_key(method) for method in methods]
    national = {key: row for own in found for key, row in own.items() if row.domain == "all"}
    return [
        [*key[:2], Figure(row.unweighted, _kind(row)), *(_figure(own.get(key)) for own in found)]
        for key, row in national.items()
    ]


def _moves(methods: list[Method]) -> Rows:
    first, *others = found = [_by_key(method) for method in methods]
    distances: dict[tuple[str, ...], float] = {}
    for method, own in zip(methods[1:], others, strict=True):
        redefined = _redefined(methods[0], method)
        for key in first.keys() & own.keys():
            gap, se = abs(own[key].estimate - first[key].estimate), max(own[key].se, first[key].se)
            # What the benchmarks fix has no error, and differs in its last digits.
            if gap > se + 1e-7 * abs(first[key].estimate) and key[0] not in redefined:
                distances[key] = max(distances.get(key, 0), gap / se if se else np.inf)
    return [
        [
            *key[:2],
            "the country" if key[2] == "all" else f"{key[2]} {key[3]}",
            Figure(distance, "number") if np.isfinite(distance) else "no error",
            *(_figure(own.get(key)) for own in found),
        ]
        for key, distance in sorted(distances.items(), key=lambda pair: (-pair[1], pair[0]))
    ]


def _survey(methods: list[Method]) -> Rows:
    found = [{(r["domain"], r["domain_value"]): r for r in method.survey} for method in methods]
    asked = {key: row for own in found for key, row in own.items()}
    if not asked:
        return []
    agreeing = (f"{sum(r['final_agrees'] for r in own.values())} of {len(own)}" for own in found)
    rows: Rows = [["Within its interval", None, *agreeing]]
    for key in sorted(asked, key=lambda key: (key[0] != "all", key[0], key[1] or "")):
        rates = (
            Figure(own[key]["final_omission"], "share") if key in own else None for own in found
        )
        label = "the country" if key[0] == "all" else f"{key[0]} {key[1]}"
        rows.append([label, Figure(asked[key]["omission_rate"], "share", asked[key]["se"]), *rates])
    return rows


def _scored(method: Method) -> pd.DataFrame:
    return scored(method.estimates.dropna(subset=["truth"]).astype({"truth": float}))


def _removed(rows: pd.DataFrame) -> float:
    means = rows[(rows["domain"] == "all") & (rows["statistic"] == "mean")]
    return bias_removed(means["error"], scored(means.assign(estimate=means["unweighted"]))["error"])


def _scores(methods: list[Method]) -> Rows:
    found = [_scored(method) for method in methods]
    if all(own.empty for own in found):
        return []
    return [
        ["Figures scored", *(Figure(len(own), "count") for own in found)],
        ["Bias of the country's means removed", *(Figure(_removed(o), "share") for o in found)],
        ["Root mean squared error", *(Figure(rmse(own["error"]), "share") for own in found)],
        ["Intervals that cover", *(Figure(own["covers"].mean(), "share") for own in found)],
    ]


def _scores_by_indicator(methods: list[Method]) -> Rows:
    found = [dict(list(_scored(method).groupby(KEYS[:2], sort=False))) for method in methods]
    scores: dict[str, Callable[[pd.DataFrame], Figure]] = {
        "bias": lambda rows: Figure(rows["error"][rows["domain"] == "all"].mean(), "change"),
        "error": lambda rows: Figure(rmse(rows["error"]), "share"),
        "coverage": lambda rows: Figure(rows["covers"].mean(), "share"),
    }
    return [
        [*key, name, *(score(own[key]) if key in own else None for own in found)]
        for key in dict.fromkeys(key for own in found for key in own)
        for name, score in scores.items()
    ]
