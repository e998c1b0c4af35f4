"""The look that all figures share."""

import io
import re
import textwrap
from collections.abc import Sequence
from typing import Any

from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from census_weights.release.reading import Row
from census_weights.report.wording import Wording

WIDTH = 8.6
BLUE, ORANGE, GREEN, PURPLE = "#1b5e9b", "#d9730d", "#1f8a70", "#9b4f96"
INK, GREY, PALE, PALE_BLUE = "#22292f", "#6b7680", "#d5dbe0", "#c6dbef"

STYLE: dict[str, Any] = {
    "text.parse_math": False,  # A label such as $x$ is the user's text.
    "svg.fonttype": "none",
    "svg.hashsalt": "census-weights",
    "font.size": 9,
    "font.sans-serif": ["Arial", "Liberation Sans", "Helvetica", "DejaVu Sans"],
    "text.color": INK,
    "axes.labelcolor": INK,
    "axes.edgecolor": GREY,
    "axes.linewidth": 0.6,
    "axes.titlesize": 9.5,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.grid": True,
    "grid.color": "#e9edf0",
    "grid.linewidth": 0.6,
    "xtick.color": GREY,
    "ytick.color": GREY,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "legend.frameon": False,
}


def canvas(height: float) -> Figure:
    return Figure(figsize=(WIDTH, height), layout="constrained")


def as_svg(figure: Figure) -> Markup:
    """matplotlib escapes the text. Layers drawn with `rasterized=True` become embedded PNG."""
    buffer = io.StringIO()
    nothing = dict.fromkeys(("Date", "Creator", "Format", "Type"))
    figure.savefig(buffer, format="svg", dpi=160, metadata=nothing)
    svg = buffer.getvalue()
    # Group ids such as axes_1 would repeat from one figure of the page to the next.
    return Markup(re.sub(r'<g id="[^"]*"', "<g", svg[svg.index("<svg") :]))


def short(label: str, longest: int = 30) -> str:
    label = " ".join(label.split())
    return label if len(label) <= longest else label[: longest - 1] + "…"


def wrapped(label: str, width: int) -> str:
    return textwrap.fill(short(label, 2 * width - 6), width)


def numbers(axis: Axis, say: Wording, as_percent: bool = False) -> None:
    def text(value: float, _: int) -> str:
        shown = say.general(round(100 * value if as_percent else value, 9))
        return say("percent", value=shown) if as_percent else shown

    axis.set_major_formatter(FuncFormatter(text))


def name_rows(axes: Axes, labels: Sequence[str], longest: int = 30) -> None:
    """Label the positions 0, 1, ... of the y axis from the top down."""
    axes.set_yticks(range(len(labels)), [short(label, longest) for label in labels])
    axes.set_ylim(len(labels) - 0.4, -0.6)
    axes.tick_params(axis="y", length=0)
    axes.spines["left"].set_visible(False)


def boxes(axes: Axes, rows: Sequence[Row], orientation: Any) -> None:
    """Quartiles and median at positions 0, 1, ..., with whiskers at the 5th and 95th percentile."""
    parts = {"whislo": "p05", "q1": "p25", "med": "p50", "q3": "p75", "whishi": "p95"}
    axes.bxp(
        [{part: row[column] for part, column in parts.items()} for row in rows],
        positions=range(len(rows)),
        widths=0.6,
        orientation=orientation,
        showfliers=False,
        showcaps=False,
        manage_ticks=False,
        patch_artist=True,
        boxprops={"facecolor": PALE_BLUE, "edgecolor": BLUE, "linewidth": 0.7},
        whiskerprops={"color": BLUE, "linewidth": 0.9},
        medianprops={"color": BLUE, "linewidth": 1.8},
    )


def legend(figure: Figure, columns: int = 4) -> None:
    """One entry per label, whichever panels it is in."""
    entries: dict[str, Any] = {}
    for axes in figure.axes:
        handles, labels = axes.get_legend_handles_labels()
        entries.update(zip(labels, handles, strict=True))
    figure.legend(list(entries.values()), list(entries), loc="outside lower center", ncols=columns)
