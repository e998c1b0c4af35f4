"""Who the census missed."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from census_weights.release.reading import Row
from census_weights.report.facts import Facts
from census_weights.report.figures.canvas import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PALE,
    boxes,
    canvas,
    legend,
    name_rows,
    numbers,
    short,
)
from census_weights.report.wording import Wording

MAX_PANELS, MAX_ROWS, MAX_DEPARTMENTS = 8, 30, 40
SOURCES = {"stage_one": (ORANGE, "D"), "final": (BLUE, "o"), "administrative": (GREEN, "^")}


def against_survey(facts: Facts, has_stage_one: bool, say: Wording) -> Figure | None:
    """A panel per domain of the survey, packed into two columns of about the same height."""
    panels: dict[str, list[Row]] = {}
    for row in sorted(facts["survey"], key=lambda row: row["domain"] != "all"):
        panels.setdefault(row["domain"], []).append(row)
    if not panels:
        return None
    panels = {domain: rows[:MAX_ROWS] for domain, rows in list(panels.items())[:MAX_PANELS]}
    is_of_households = facts["survey"][0].get("unit") == "household"
    margin = 3  # A panel's title and axis, in rows.
    heights, side_of = [0, 0], {}
    for domain in sorted(panels, key=lambda domain: -len(panels[domain])):
        side_of[domain] = side = heights.index(min(heights))
        heights[side] += len(panels[domain]) + margin
    figure = canvas(0.6 + 0.2 * max(heights))
    sides = list(dict.fromkeys(side_of[domain] for domain in panels))
    grid = figure.add_gridspec(1, len(sides))
    for position, side in enumerate(sides):
        domains = [domain for domain in panels if side_of[domain] == side]
        ratios = [len(panels[domain]) + 0.2 for domain in domains]
        column = grid[position].subgridspec(len(domains), 1, height_ratios=ratios)
        for index, domain in enumerate(domains):
            axes = figure.add_subplot(column[index], sharex=next(iter(figure.axes), None))
            _survey_panel(axes, panels[domain], has_stage_one, say)
            axes.set_title(short(say.term("domain", domain), 40))
        axes.set_xlabel(say("axis.omission" if is_of_households else "axis.persons_omitted"))
    legend(figure)
    return figure


def _survey_panel(axes: Axes, rows: list[Row], has_stage_one: bool, say: Wording) -> None:
    known = [(y, row["ci_low"], row["ci_high"]) for y, row in enumerate(rows) if row["se"]]
    if known:
        places, lows, highs = zip(*known, strict=True)
        axes.hlines(places, lows, highs, color=PALE, lw=9, label=say("series.survey"))
    rates = [row["omission_rate"] for row in rows]
    axes.plot(rates, range(len(rows)), "|", color=GREY, ms=9, mew=1.5)
    for source, (colour, marker) in SOURCES.items():
        values = [row[f"{source}_omission"] for row in rows]
        if any(v is not None for v in values) and (has_stage_one or source != "stage_one"):
            face = colour if source == "final" else "none"
            style = {"color": colour, "mfc": face, "ms": 4.5, "label": say(f"series.{source}")}
            axes.plot(values, range(len(rows)), marker, **style)  # type: ignore[arg-type]
    name_rows(axes, [say.value(row["domain"], row["domain_value"]) for row in rows], 22)
    axes.grid(visible=False, axis="y")
    numbers(axes.xaxis, say, as_percent=True)


def by_department(facts: Facts, say: Wording) -> Figure | None:
    if not (rows := facts["segment_omission"][: 1 + MAX_DEPARTMENTS]):
        return None
    figure = canvas(1.15 + 0.2 * len(rows))
    axes = figure.subplots()
    boxes(axes, rows, "horizontal")
    rates = [row["omission_rate"] for row in rows]
    axes.plot(
        rates, range(len(rows)), "D", color=ORANGE, ms=4, zorder=3, label=say("series.overall")
    )
    names = [row["department"] for row in rows]
    name_rows(axes, [say.value("all" if name == "all" else "department", name) for name in names])
    axes.grid(visible=False, axis="y")
    axes.set(xlabel=say("axis.segment_omission"), ylabel=say.heading("department"))
    numbers(axes.xaxis, say, as_percent=True)
    legend(figure)
    return figure


def against_poverty(facts: Facts, say: Wording) -> Figure | None:
    if not (rows := facts["poverty"]):
        return None
    poverty, source = [row["poverty"] for row in rows], rows[0]["source"]
    figure = canvas(3.8)
    axes = figure.subplots()
    opacity = min(0.5, max(0.03, 15 / len(rows) ** 0.5))
    omitted = [row["undercoverage"] for row in rows]
    axes.scatter(poverty, omitted, s=10, color=BLUE, alpha=opacity, lw=0, rasterized=True)
    for line in (row for row in facts["covariates"] if row["covariate"] == source):
        ends = [min(poverty), max(poverty)]
        fit = {name: say.general(line[name], 2) for name in ("slope", "correlation")}
        heights = [line["intercept"] + line["slope"] * x for x in ends]
        axes.plot(ends, heights, color=ORANGE, lw=1.8, label=say("series.line", **fit))
        axes.legend(loc="upper left")
    axes.set(xlabel=short(say.term("covariate", source), 70), ylabel=say("axis.segment_omission"))
    numbers(axes.xaxis, say, as_percent=is_share(poverty))
    numbers(axes.yaxis, say, as_percent=True)
    return figure


def is_share(values: list[float]) -> bool:
    """Poverty may be given from 0 to 1 or in other units; a model's share can stray a little."""
    return max(map(abs, values)) <= 1.5
