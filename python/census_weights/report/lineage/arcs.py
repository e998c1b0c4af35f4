"""The lines that join the rows of a list to the rows that they read."""

import math

from markupsafe import Markup

WIDTH, ROW = 100, 20


def arcs(edges: set[tuple[int, int]], rows: int) -> Markup:
    """An SVG to stretch beside `rows` rows of equal height. An edge is a pair of rows."""
    paths = []
    for start, end in sorted(essential(edges)):
        reach = WIDTH * (1 - 1.3 * math.tanh(0.1 + abs(end - start) / 7))
        top, bottom = ROW * (start + 0.5), ROW * (end + 0.5)
        paths.append(
            f'<path d="M{WIDTH} {top}C{reach:.0f} {top} {reach:.0f} {bottom} {WIDTH} {bottom}"/>'
        )
    return Markup(
        f'<svg class="arcs" viewBox="0 0 {WIDTH} {ROW * rows}" preserveAspectRatio="none" '
        f'aria-hidden="true">{"".join(paths)}</svg>'
    )


def essential(edges: set[tuple[int, int]]) -> set[tuple[int, int]]:
    """The edges without those that a longer path down the list implies."""
    ancestors: dict[int, set[int]] = {}
    kept = {(start, end) for start, end in edges if start > end}
    for start, end in sorted(edges - kept, key=lambda edge: (edge[1], -edge[0])):
        if start not in ancestors.setdefault(end, set()):
            kept.add((start, end))
            ancestors[end] |= {start} | ancestors.get(start, set())
    return kept
