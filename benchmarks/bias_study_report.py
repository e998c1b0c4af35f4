"""The tables and the figure of bias_study.py."""

from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from census_weights.compare.scoring import bias_removed, rmse, scored
from census_weights.simulate import WORLDS

MAIN, RIGHT = "traits_and_dependence", "segment_only"
METHODS = ["unweighted", "paper", "fitted", "omitted", "both", "survey", "columns", "links_given"]
MORE_LINKS = "missed_links (16 draws)"
DESCRIBED = {
    "immigrants": "Immigrants",
    "little_schooled": "Adults with under\n9 years of school",
    "rural": "Rural residents",
    "living_alone": "People living alone",
}


def in_percent(rows: pd.DataFrame) -> pd.DataFrame:
    """With the unweighted count as a method, errors in percent of the truth, and coverage."""
    paper = rows[rows["method"] == "paper"]
    unweighted = paper.assign(method="unweighted", estimate=paper["unweighted"], ci_low=np.nan)
    rows = scored(pd.concat([unweighted, rows], ignore_index=True))
    return rows.assign(
        error=100 * rows["error"],
        covers=100 * rows["covers"],
        method=pd.Categorical(rows["method"], METHODS),
        world=pd.Categorical(rows["world"], [*WORLDS, MORE_LINKS]),
    )


def show(title: str, table: pd.DataFrame, form: str) -> None:
    print(f"\n{title}\n\n| | {' | '.join(table.columns)} |\n|---|{'---:|' * table.shape[1]}")
    for label, row in table.iterrows():
        name = ", ".join(label) if isinstance(label, tuple) else label
        print(f"| {name} | {' | '.join('' if np.isnan(v) else format(v, form) for v in row)} |")


def print_tables(indicators: pd.DataFrame, segments: pd.DataFrame, names: list[str]) -> None:
    rows, segments = in_percent(indicators), in_percent(segments)
    shares, totals = (rows[rows["statistic"] == kind] for kind in ("mean", "total"))

    def by_indicator(frame: pd.DataFrame, value: str, how: object) -> pd.DataFrame:
        return frame.pivot_table(value, ["world", "method"], "indicator", how, observed=True)[names]

    bias, noise = by_indicator(shares, "error", "mean"), by_indicator(shares, "error", "sem")
    show("Bias of each share, in percent of the truth", bias, "+.1f")
    show(
        "Its simulation standard error",
        noise.query("method in ['both', 'columns', 'links_given']"),
        ".2f",
    )
    for title, chosen in (
        ("the described", list(DESCRIBED)),
        ("the other", names[len(DESCRIBED) :]),
    ):
        own = bias[chosen]
        shares_removed = [
            bias_removed(row, own.loc[at[0], "unweighted"]) for at, row in own.iterrows()
        ]
        removed = 100 * pd.Series(shares_removed, own.index).unstack()
        show(
            f"Percent of the bias removed, summed over {title} indicators",
            removed.iloc[:, 1:],
            ".0f",
        )

    if RIGHT in set(shares["world"]):
        errors = by_indicator(shares, "error", rmse).loc[RIGHT]
        ratios = errors / errors.loc["paper"]
        ratios["pooled"] = np.sqrt((errors**2).sum(axis=1) / (errors.loc["paper"] ** 2).sum())
        show("RMSE of the shares over the paper's, where its model is right", ratios, ".2f")
    covered = by_indicator(totals, "covers", "mean")
    show(
        "Percent of 95% intervals that cover the regional total",
        covered.assign(all=covered.mean(axis=1)),
        ".0f",
    )
    groups = segments.groupby(["world", "method"], observed=True)
    show(
        "RMSE of the population of segments of 100 households or more, in percent",
        groups["error"].agg(rmse).unstack(),
        ".1f",
    )
    if "se" in segments:
        found = groups[["covers"]].mean().dropna()
        found["se over the error"] = groups.apply(
            lambda own: 100 * rmse(own["se"] / own["truth"]) / rmse(own["error"])
        )
        show("Percent of their intervals that cover it", found, ".2f")


def draw_figure(indicators: pd.DataFrame, path: Path) -> None:
    rows = in_percent(indicators).query("world == @MAIN and statistic == 'mean'")
    bias = rows.pivot_table("error", "indicator", "method", observed=True).loc[list(DESCRIBED)]
    bars = {
        "unweighted": ("Unweighted", "#b4b9c0"),
        "paper": ("The paper's method (default)", "#e0a030"),
        "both": ("fitted and omitted", "#1f5fa8"),
    }
    figure = Figure(figsize=(7.6, 4.2), layout="constrained")
    axes = figure.subplots()
    for number, (method, (label, colour)) in enumerate(bars.items()):
        places = np.arange(len(bias)) + 0.26 * (number - 1)
        drawn = axes.barh(places, bias[method], 0.24, color=colour, label=label)
        axes.bar_label(
            drawn, [f"{v:+.1f}%".replace("-", "−") for v in bias[method]], padding=3, size=9
        )
    axes.set_yticks(range(len(bias)), DESCRIBED.values())
    axes.axvline(0, color="black", linewidth=0.8)
    axes.invert_yaxis()
    axes.margins(x=0.12)
    axes.tick_params(left=False)
    axes.spines[["top", "right", "left"]].set_visible(False)
    axes.set_xlabel("Bias of the group's share, in percent of its true value")
    figure.legend(loc="outside lower center", ncols=3, frameon=False)
    figure.suptitle("Simulated fieldwork on the real people of two Chilean regions")
    figure.savefig(path, dpi=130, metadata={"Software": None})
