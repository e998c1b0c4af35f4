"""What matching found, and what the clerks' sample says of its errors."""

from collections.abc import Iterator
from typing import Any

from duckdb import DuckDBPyConnection
from scipy.stats import beta

from census_weights.matching.linking import SURE_LINK, SURE_NON_LINK
from census_weights.release.reading import rows
from census_weights.settings.matching import Figure

_COUNTS = f"""
select
    list as source,
    count(*) as records,
    count(*) filter (chance > 0.5) as linked,
    count(*) filter (chance >= {SURE_LINK}) as sure,
    count(*) filter (coalesce(chance, 0) = 0 and id in (select l from pairs)) as sure_not,
    (select count(*) from pairs where source = list and not is_decided
        and probability > {SURE_NON_LINK} and probability < {SURE_LINK}) as pending,
    (select count(*) from decided where source = list) as decided,
    count(*) filter (sex is null or age is null) as incomplete
from given left join outcomes using (id)
where list in (select unnest(?::varchar[]))
group by list order by list desc
"""
_CHECKS = """
select reason, count(*), count(*) filter ((decision = 'same') != (reason = 'check link'))
from resolved where source = ? and decision in ('same', 'different') group by reason
"""
_REPEATED_HOUSEHOLDS = """
select count(*) from (
    from given left join repeats using (id) select household_id
    where list = 'census' group by household_id having count(kept) = count(*))
"""
_WORDS = {"survey": "Survey", "register": "Register", "census": "Census"}


def summarise(
    db: DuckDBPyConnection, sources: list[str], removes_duplicates: bool, confidence: float
) -> list[Figure]:
    figures = []
    for row in rows(db, _COUNTS, [sources]):
        source = row["source"]
        counts = {name: row[name] for name in ("records", "linked", "pending", "decided")}
        if source == "census":
            counts["repeated_households"] = db.sql(_REPEATED_HOUSEHOLDS).fetchall()[0][0]
            repeats = db.sql("select count(*) from repeats").fetchall()[0][0]
            counts["removed"] = repeats * removes_duplicates
        else:
            counts["completed"] = row["incomplete"]
        figures += [Figure(source=source, figure=name, value=n) for name, n in counts.items()]
        checks = {reason: tally for reason, *tally in db.execute(_CHECKS, [source]).fetchall()}
        figures += [
            Figure(source=source, figure=name, value=value, ci_low=min(ends), ci_high=max(ends))
            for name, (value, *ends) in _accuracy(row, checks, confidence)
        ]
    return figures


def _accuracy(
    counts: dict[str, Any], checks: dict[str, list[int]], confidence: float
) -> Iterator[tuple[str, list[float]]]:
    """Of the sure pairs, each as an estimate and the ends of its interval."""
    false, missed = (
        [counts[size] * share for share in _share(checks[reason][0], checks[reason][1], confidence)]
        if reason in checks
        else None
        for reason, size in (("check link", "sure"), ("check non-link", "sure_not"))
    )
    links = counts["linked"]
    if false and links:
        yield "precision", [1 - wrong / links for wrong in false]
    if missed and links:
        yield "recall", [links / (links + lost) for lost in missed]
    if false and missed and links:
        # A missed link makes a person of nobody, and a false one nobody of a person.
        net = missed[0] - false[0]
        down = ((missed[0] - missed[1]) ** 2 + (false[2] - false[0]) ** 2) ** 0.5
        up = ((missed[2] - missed[0]) ** 2 + (false[0] - false[1]) ** 2) ** 0.5
        base = links if counts["source"] == "survey" else counts["records"]
        yield "population_bias", [change / base for change in (net, net - down, net + up)]


def _share(trials: int, errors: int, confidence: float) -> list[float]:
    """With Clopper and Pearson's interval."""
    tail = (1 - confidence) / 2
    low = beta.ppf(tail, errors, trials - errors + 1) if errors else 0
    high = beta.ppf(1 - tail, errors + 1, trials - errors) if errors < trials else 1
    return [errors / trials, float(low), float(high)]


def summary_lines(figures: list[Figure]) -> Iterator[str]:
    for source in dict.fromkeys(figure.source for figure in figures):
        own = {figure.figure: figure for figure in figures if figure.source == source}
        n = {name: f"{figure.value:,.0f}" for name, figure in own.items()}
        share = own["linked"].value / own["records"].value
        if source == "census":
            yield (
                f"Census    {n['linked']} of {n['records']} records repeat another ({share:.2%}); "
                f"{n['repeated_households']} whole household(s); {n['removed']} removed"
            )
        else:
            yield (
                f"{_WORDS[source]:10}{n['linked']} of {n['records']} found in the census "
                f"({share:.2%})"
            )
        yield f"  {n['pending']} pair(s) await review, and {n['decided']} were decided by a clerk"
        for name, words in (
            ("precision", "Precision"),
            ("recall", "Recall"),
            ("population_bias", "Their effect on the population"),
        ):
            if found := own.get(name):
                sign = "+" if name == "population_bias" else ""
                value, low, high = (
                    f"{x:{sign}.2%}" for x in (found.value, found.ci_low, found.ci_high)
                )
                yield f"  {words}: {value} ({low} to {high})"
