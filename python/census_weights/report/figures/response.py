"""Which traits go with being counted."""

import math
from statistics import NormalDist

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator, NullLocator

from census_weights.report.facts import Facts
from census_weights.report.figures.canvas import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    canvas,
    legend,
    name_rows,
    numbers,
    short,
)
from census_weights.report.names import term_name
from census_weights.report.response import trait_rows
from census_weights.report.wording import Wording

MAX_ROWS, WIDEST_RATIO = 30, 20
DEPARTMENTS = ((BLUE, "o"), (ORANGE, "D"), (GREEN, "s"))


def traits(facts: Facts, say: Wording) -> Figure | None:
    """Each trait's odds ratios, beside the bias that they imply."""
    if not (rows := trait_rows(facts, say)[:MAX_ROWS]):
        return None
    figure = canvas(1.2 + 0.22 * len(rows))
    odds, bias = figure.subplots(1, 2, sharey=True)
    places, ratios = range(len(rows)), ("ci_low", "odds_ratio", "ci_high", "web_odds_ratio")
    low, centre, high, web, implied, remaining = (
        [math.nan if row[column] is None else row[column] for row in rows]
        for column in (*ratios, "implied_bias", "remaining_bias")
    )
    odds.hlines(places, low, high, color=INK, lw=1.1)
    odds.plot(centre, places, "s", color=INK, ms=3.5, label=say("regression.contact"))
    odds.plot(web, places, "^", color=GREEN, mfc="none", ms=5, label=say("regression.web"))
    _ratio_axis(odds, [*low, *centre, *high, *web], say)
    odds.set_xlabel(say("axis.odds_ratio"))
    bias.axvline(0, color=GREY, lw=0.8, ls="--")
    bias.hlines(places, implied, remaining, color=GREY, lw=0.7)
    bias.plot(implied, places, "D", color=ORANGE, mfc="none", ms=5.5, label=say("series.implied"))
    if any(row["remaining_bias"] is not None for row in rows):
        bias.plot(remaining, places, "o", color=BLUE, ms=3.8, label=say("series.remaining"))
    bias.set_xlabel(say("axis.bias"))
    bias.tick_params(axis="y", length=0)
    bias.spines["left"].set_visible(False)
    numbers(bias.xaxis, say, as_percent=True)
    name_rows(odds, [row["label"] for row in rows], 38)
    for label, row in zip(odds.get_yticklabels(), rows, strict=True):
        label.set_fontweight("bold" if row["is_flagged"] else "normal")
    legend(figure)
    return figure


def coefficients(facts: Facts, confidence: float, say: Wording) -> Figure | None:
    """A panel per regression, with the households' own terms in the largest departments."""
    rows = [row for row in facts["coefficients"] if row["is_trait"]]
    terms = list(dict.fromkeys(row["term"] for row in rows))[:MAX_ROWS]
    if not any(row["se"] for row in rows):
        return None
    models = list(dict.fromkeys(row["model"] for row in rows))
    departments = dict(sorted({(row["place"], row["department"]) for row in rows}))
    critical = NormalDist().inv_cdf((1 + confidence) / 2)
    figure = canvas(1.3 + (0.16 + 0.05 * len(departments)) * len(terms))
    panels = figure.subplots(1, len(models), sharey=True, squeeze=False)[0]
    for axes, model in zip(panels, models, strict=True):
        ends = []
        for (place, department), (colour, marker) in zip(
            departments.items(), DEPARTMENTS, strict=False
        ):
            shift = 0.24 * (place - (len(departments) + 1) / 2)
            name = f"{say.heading('department')} {say.value('department', department)}"
            for row in rows:
                if (row["model"], row["place"]) != (model, place) or row["term"] not in terms:
                    continue
                y = terms.index(row["term"]) + shift
                if row["se"]:
                    low, centre, high = (
                        math.exp(min(row["coefficient"] + k * critical * row["se"], 50))
                        for k in (-1, 0, 1)
                    )
                    axes.hlines(y, low, high, color=colour, lw=1)
                    axes.plot(centre, y, marker, color=colour, ms=3.2, label=short(name, 40))
                    ends += [low, high]
                elif row["note"] == "reference":
                    axes.plot(1, y, marker, color=colour, mfc="white", ms=3.2)
        _ratio_axis(axes, ends, say)
        axes.set(title=say.term("regression", model), xlabel=say("columns.odds_ratio"))
        name_rows(axes, [term_name(term, say) for term in terms], 38)
    if list(departments.values()) != ["all"]:
        legend(figure)
    return figure


def _ratio_axis(axes: Axes, values: list[float], say: Wording) -> None:
    """A logarithmic axis that holds 1. An interval that says nothing runs off its end."""
    known = [value for value in values if value > 0]
    low = max(min([*known, 0.8]) / 1.08, 1 / WIDEST_RATIO)
    high = min(max([*known, 1.25]) * 1.08, WIDEST_RATIO)
    is_narrow = high / low < 8
    ticks = (
        [0.2, 0.3, 0.4, 0.6, 0.8, 1, 1.25, 1.5, 2, 3, 4]
        if is_narrow
        else [0.1, 0.2, 0.5, 1, 2, 5, 10]
    )
    axes.axvline(1, color=GREY, lw=0.8, ls="--", zorder=1)
    axes.set(xscale="log", xlim=(low, high))
    axes.xaxis.set_major_locator(FixedLocator(ticks))
    axes.xaxis.set_minor_locator(NullLocator())
    numbers(axes.xaxis, say)
