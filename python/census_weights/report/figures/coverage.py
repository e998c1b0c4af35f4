"""The census's coverage by the survey, and the quality of its ages."""

from matplotlib.figure import Figure

from census_weights.release.reading import Row
from census_weights.report.facts import Facts
from census_weights.report.figures.canvas import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PALE_BLUE,
    canvas,
    legend,
    name_rows,
    numbers,
)
from census_weights.report.wording import Wording, age_range

MAX_DEPARTMENTS = 40
SOURCES = {"enumerated": (GREY, "o"), "benchmarks": (ORANGE, "D"), "weighted": (BLUE, ".")}


def _of(facts: Facts, domain: str) -> list[Row]:
    return [row for row in facts["coverage"] if row["domain"] == domain]


def by_sex_and_age(facts: Facts, say: Wording) -> Figure | None:
    if not (rows := _of(facts, "sex/age_group")):
        return None
    ages = sorted({(row["age_from"], row["age_to"]) for row in rows}, key=lambda pair: pair[0])
    figure = canvas(3.2)
    axes = figure.subplots()
    for sex, colour, shift in (("female", ORANGE, -0.1), ("male", BLUE, 0.1)):
        own = [row for row in rows if row["sex"] == sex]
        places = [ages.index((row["age_from"], row["age_to"])) + shift for row in own]
        axes.vlines(places, [r["ci_low"] for r in own], [r["ci_high"] for r in own], colour, lw=1.2)
        rates = [row["net_undercount"] for row in own]
        axes.plot(places, rates, "o", color=colour, ms=5, label=say.value("sex", sex))
    axes.axhline(0, color=GREY, lw=0.8)
    step = -(-len(ages) // 14)
    axes.set_xticks(range(0, len(ages), step), [age_range(*pair) for pair in ages[::step]])
    axes.grid(visible=False, axis="x")
    axes.set(xlabel=say("axis.age"), ylabel=say.heading("net_undercount"))
    numbers(axes.yaxis, say, as_percent=True)
    legend(figure)
    return figure


def components(facts: Facts, say: Wording) -> Figure | None:
    """Omission to the right and erroneous records to the left, each over the population."""
    departments = sorted(_of(facts, "department"), key=lambda row: -row["net_undercount"])
    if not (rows := _of(facts, "all") + departments[:MAX_DEPARTMENTS]):
        return None
    places = range(len(rows))
    omitted, within, erroneous = (
        [(row[name] or 0) / row["population"] for row in rows]
        for name in ("omitted", "omitted_within_households", "erroneous")
    )
    figure = canvas(1.3 + 0.22 * len(rows))
    axes = figure.subplots()
    axes.barh(places, omitted, 0.7, color=PALE_BLUE, label=say.heading("omitted"))
    if any(within):
        axes.barh(places, within, 0.7, color=GREEN, label=say("series.within"))
    if any(erroneous):
        shares = [-share for share in erroneous]
        axes.barh(places, shares, 0.7, color=ORANGE, label=say.heading("erroneous"))
    axes.hlines(places, [r["ci_low"] for r in rows], [r["ci_high"] for r in rows], INK, lw=1)
    rates = [row["net_undercount"] for row in rows]
    axes.plot(rates, places, "o", color=INK, ms=4, label=say.heading("net_undercount"))
    axes.axvline(0, color=GREY, lw=0.8)
    name_rows(axes, [say.value(row["domain"], row["domain_value"]) for row in rows])
    axes.grid(visible=False, axis="y")
    axes.set(xlabel=say("axis.share_of_population"), ylabel=say.heading("department"))
    numbers(axes.xaxis, say, as_percent=True)
    legend(figure)
    return figure


def age_quality(facts: Facts, say: Wording) -> Figure | None:
    """The last digits of the ages, and the sex ratio by age."""
    if not any(row["digits"] and row["sex_ratios"] for row in facts["age_indices"]):
        return None
    figure = canvas(3)
    digits, ratios = figure.subplots(1, 2)
    for row in facts["age_indices"]:
        colour, marker = SOURCES[row["source"]]
        style = {"color": colour, "marker": marker, "mfc": "none", "ms": 5, "lw": 1.1}
        style["label"] = say.term("age_source", row["source"])
        if shares := row["digits"]:
            digits.plot(range(10), [share / 100 for share in shares], **style)
        if groups := row["sex_ratios"]:
            ratios.plot(
                [own["age"] + 2 for own in groups], [own["value"] for own in groups], **style
            )
    low, high = digits.get_ylim()
    digits.set(xticks=range(10), ylim=(min(low, 0.08), max(high, 0.12)))
    digits.set(xlabel=say("axis.last_digit"), ylabel=say("axis.share_of_population"))
    ratios.set(xlabel=say("axis.age"), ylabel=say.heading("sex_ratio"))
    numbers(digits.yaxis, say, as_percent=True)
    numbers(ratios.yaxis, say)
    legend(figure)
    return figure
