"""What calibration did to the weights."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.collections import PolyCollection
from matplotlib.colors import ListedColormap, LogNorm
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter

from census_weights.report.facts import Facts
from census_weights.report.figures.canvas import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    boxes,
    canvas,
    legend,
    numbers,
)
from census_weights.report.wording import Wording, age_range


def age_profiles(facts: Facts, has_stage_one: bool, say: Wording) -> Figure | None:
    """Persons per year of age. The open-ended band has no width to divide by, and is left out."""
    rows = [row for row in facts["ages"] if row["age_to"] is not None]
    if len({row["age_from"] for row in rows}) < 2:
        return None
    sexes = sorted({row["sex"] for row in rows})
    lines = {"enumerated": (GREY, "-"), "adjusted": (ORANGE, "-"), "benchmark": (BLUE, "-")}
    if not has_stage_one:
        del lines["adjusted"]
    if rows[0]["administrative"] is not None:
        rows = [row | {"combined": row["enumerated"] + row["administrative"]} for row in rows]
        lines["combined"] = (GREEN, ":")
    figure = canvas(4.8)
    grid = figure.subplots(
        2, len(sexes), sharex=True, sharey="row", squeeze=False, height_ratios=[5, 3]
    )
    for (upper, lower), sex in zip(grid.T, sexes, strict=True):
        ages = pd.DataFrame([row for row in rows if row["sex"] == sex])
        ages["middle"] = (ages.age_from + ages.age_to) / 2
        groups = ages.groupby(ages.age_from // 5)[["middle", *lines]].mean()
        for name, (colour, dashes) in lines.items():
            style: dict[str, Any] = {"color": colour, "ls": dashes, "lw": 1.3}
            per_year = ages[name] / (ages.age_to - ages.age_from + 1)
            upper.plot(ages.middle, per_year, label=say(f"series.{name}"), **style)
            lower.plot(groups.middle, groups[name] / groups.benchmark - 1, **style)
        upper.set_title(say.value("sex", sex))
        lower.set_xlabel(say("axis.age"))
    grid[0, 0].set(ylabel=say("axis.persons_per_year"), ylim=(0, None))
    grid[1, 0].set_ylabel(say("axis.against_benchmark"))
    numbers(grid[0, 0].xaxis, say)
    numbers(grid[0, 0].yaxis, say)
    numbers(grid[1, 0].yaxis, say, as_percent=True)
    legend(figure)
    return figure


def g_factors(facts: Facts, say: Wording) -> Figure | None:
    if not (rows := facts["g_factors"]):
        return None
    figure = canvas(2.7)
    axes = figure.subplots()
    counts = {round(100 * row["g_factor"]): row["households"] for row in rows}
    steps = np.arange(min(counts), max(counts) + 2)
    heights = [counts.get(step, 0) for step in steps[:-1]]
    axes.stairs(heights, (steps - 0.5) / 100, fill=True, color=BLUE, alpha=0.85)
    axes.axvline(1, color=INK, lw=0.8, ls="--")
    axes.set(xlabel=say("axis.g_factor"), ylabel=say("columns.households"))
    numbers(axes.xaxis, say)
    numbers(axes.yaxis, say)
    return figure


def g_by_age(facts: Facts, say: Wording) -> Figure | None:
    if not (rows := facts["g_by_age"]):
        return None
    figure = canvas(3.0)
    axes = figure.subplots()
    boxes(axes, rows, "vertical")
    axes.axhline(1, color=INK, lw=0.8, ls="--")
    labels = [age_range(row["age_from"], row["age_to"]) for row in rows]
    axes.set_xticks(range(len(rows)), labels, fontsize=8)
    axes.set(xlabel=say("domain.age_group"), ylabel=say("axis.g_factor"))
    axes.set_xlim(-0.6, len(rows) - 0.4)
    axes.grid(visible=False, axis="x")
    numbers(axes.yaxis, say)
    return figure


def density(facts: Facts, say: Wording) -> Figure | None:
    if not (rows := facts["weight_density"]):
        return None
    square = np.array([(0, 0), (1, 0), (1, 1), (0, 1)])
    counts = [row["households"] for row in rows]
    cells = PolyCollection(
        [(square + np.array([row["x"], row["y"]])) * row["step"] for row in rows],
        array=counts,
        cmap=ListedColormap(colormaps["YlGnBu"](np.linspace(0.15, 1, 64))),
        norm=LogNorm(min(counts), max(*counts, 20 * min(counts))),
        antialiased=False,
        linewidth=0,
        rasterized=True,
    )
    figure = canvas(4.0)
    axes = figure.subplots()
    axes.add_collection(cells)
    axes.autoscale_view()
    axes.axline((1, 1), slope=1, color=ORANGE, lw=1.2, label=say("series.unchanged"))
    axes.set(xlabel=say("axis.stage_one_weight"), ylabel=say("axis.final_weight"))
    axes.legend(loc="upper left")
    scale = figure.colorbar(cells, label=say("columns.households"), aspect=30)
    scale.ax.yaxis.set_minor_formatter(NullFormatter())
    for axis in (axes.xaxis, axes.yaxis, scale.ax.yaxis):
        numbers(axis, say)
    return figure
