"""Estimates with their intervals, and the rival estimators."""

import math
from collections.abc import Iterator

from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from census_weights.release.reading import Row
from census_weights.report.facts import Facts
from census_weights.report.figures.canvas import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PALE,
    PURPLE,
    canvas,
    legend,
    name_rows,
    numbers,
    wrapped,
)
from census_weights.report.names import estimate_name
from census_weights.report.wording import Wording

Key = tuple[str | None, str | None]

MAX_INDICATORS, MAX_VALUES, PANELS_ACROSS, PAGE_HEIGHT = 12, 40, 4, 10
BANDS = {
    "excellent": ("#0b3d6b", "o"),
    "very_good": ("#2f86c7", "s"),
    "good": (GREEN, "D"),
    "acceptable": (ORANGE, "^"),
    "use_with_caution": ("#b3261e", "X"),
}
ESTIMATORS = {
    "unweighted": (INK, "x"),
    "model_based": (GREEN, "s"),
    "hot_deck": (GREY, "v"),
    "localized_hot_deck": (PURPLE, "^"),
    "inverse_probability": (ORANGE, "D"),
    "doubly_robust": (BLUE, "o"),
}


def drawn(facts: Facts) -> list[Row]:
    """The estimates that are shown, of the domains that fit a figure, indicator by indicator."""
    rows = [r for r in facts["estimates"] if r["is_shown"] and r["domain_values"] <= MAX_VALUES]
    return sorted(rows, key=lambda row: row["position"])


def by_domain(facts: Facts, domain: str, say: Wording) -> Iterator[Figure]:
    """A panel per indicator with a row per value of the domain, in figures that fit a page."""
    rows = [row for row in drawn(facts) if row["domain"] == domain]
    national = {r["indicator"]: r["estimate"] for r in drawn(facts) if r["domain"] == "all"}
    indicators = list(dict.fromkeys(row["indicator"] for row in rows))[:MAX_INDICATORS]
    values = {_key(row): estimate_name(row, say) for row in sorted(rows, key=lambda r: r["place"])}
    height = 0.7 + 0.135 * max(len(values), 3)
    to_a_page = PANELS_ACROSS * max(1, int(PAGE_HEIGHT / height))
    for first in range(0, len(indicators), to_a_page):
        chosen = indicators[first : first + to_a_page]
        own = [row for row in rows if row["indicator"] in chosen]
        yield _panels(own, values, national, height, say)


def _panels(
    rows: list[Row], values: dict[Key, str], national: dict[str, float], height: float, say: Wording
) -> Figure:
    indicators, keys_in_order = list(dict.fromkeys(row["indicator"] for row in rows)), list(values)
    across = min(PANELS_ACROSS, len(indicators))
    down = math.ceil(len(indicators) / across)
    figure = canvas(0.35 + down * height)
    grid = figure.add_gridspec(down, across, wspace=0.1)
    for index, indicator in enumerate(indicators):
        axes = figure.add_subplot(grid[index])
        own = [row for row in rows if row["indicator"] == indicator]
        for band, (colour, marker) in BANDS.items():
            points = [
                (keys_in_order.index(_key(row)), row["estimate"], row["ci_low"], row["ci_high"])
                for row in own
                if row["quality"] == band
            ]
            if points:
                places, centres, lows, highs = zip(*points, strict=True)
                axes.hlines(places, lows, highs, color=colour, lw=1.1)
                axes.plot(centres, places, marker, color=colour, ms=3.2)
        if indicator in national:
            axes.axvline(national[indicator], color=GREY, lw=0.7, ls="--", zorder=1)
        name_rows(axes, list(values.values()), 30 if rows[0]["department"] else 18)
        axes.tick_params(labelsize=7.5, labelleft=index % across == 0)
        axes.set_title(wrapped(own[0]["label"], 96 // across), fontsize=8.5)
        axes.xaxis.set_major_locator(MaxNLocator(3, steps=[1, 2, 5, 10]))
        axes.grid(visible=False, axis="x")
        axes.margins(x=0.1)
        numbers(axes.xaxis, say, as_percent=own[0]["is_proportion"])
    keys = [
        Line2D([], [], color=colour, marker=marker, ms=4, label=say(f"quality.{band}"))
        for band, (colour, marker) in BANDS.items()
        if any(row["quality"] == band for row in rows)
    ]
    keys.append(Line2D([], [], color=GREY, lw=0.7, ls="--", label=say("value.all")))
    figure.legend(handles=keys, loc="outside lower center", ncols=len(keys), fontsize=8)
    return figure


def estimator_rows(facts: Facts) -> list[Row]:
    """Each published national mean, with every rival's under the rival's name."""
    rivals = {(row["indicator"], row["estimator"]): row["mean"] for row in facts["estimators"]}
    return [
        row | {name: rivals.get((row["indicator"], name)) for name in ESTIMATORS}
        for row in drawn(facts)
        if row["domain"] == "all" and (row["indicator"], "unweighted") in rivals
    ]


def estimators(facts: Facts, say: Wording) -> Figure | None:
    if not (rows := [row for row in estimator_rows(facts) if row["estimate"]][:30]):
        return None

    def relative(column: str) -> list[float]:
        return [
            math.nan
            if row[column] is None
            else (row[column] - row["estimate"]) / abs(row["estimate"])
            for row in rows
        ]

    figure = canvas(1.2 + 0.27 * len(rows))
    axes, places = figure.subplots(), range(len(rows))
    label = say("series.published_interval")
    axes.hlines(places, relative("ci_low"), relative("ci_high"), color=PALE, lw=11, label=label)
    axes.axvline(0, color=GREY, lw=0.8)
    for name, (colour, marker) in ESTIMATORS.items():
        if any(row[name] is not None for row in rows):
            label = say(f"columns.{name}")
            axes.plot(relative(name), places, marker, color=colour, mfc="none", ms=5, label=label)
    name_rows(axes, [row["label"] for row in rows], 40)
    axes.set_xlabel(say("axis.from_published"))
    numbers(axes.xaxis, say, as_percent=True)
    legend(figure)
    return figure


def _key(row: Row) -> Key:
    return row["department"], row["domain_value"]
