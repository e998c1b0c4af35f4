"""Names that a release spells in English or in codes, in the reader's words."""

import re

from census_weights.release.reading import Row
from census_weights.report.wording import Wording, age_range

_TERM = re.compile(r"(.*?)(?: = (.*?))?( \(missing\))?( \(segment mean\))?", re.DOTALL)


def term_name(term: str, say: Wording) -> str:
    """A term of `propensity_coefficients`."""
    found = _TERM.fullmatch(term)
    covariate, category, is_missing, is_mean = found.groups() if found else (term, *[None] * 3)
    name = say.term("covariate", covariate)
    if category is not None or is_missing:
        column = "segment_type" if covariate == "(segment type)" else str(covariate)
        name += f": {say.value(column, None if category == '(missing)' else category)}"
    return say("segment_mean", term=name) if is_mean else name


def trait_name(row: Row, say: Wording) -> str:
    """A row of `response_diagnostics`."""
    if row["kind"] == "indicator":
        return str(row["label"] or row["trait"])
    return say(f"trait.{row['kind']}", range=row["label"].replace("-", "–"))


def group_name(label: str, by: list[str], say: Wording) -> str:
    """A group of `control_totals`, which is labelled as `department 11, tenure rented`."""
    if not by:
        return say("value.all")
    found = re.fullmatch(", ".join(f"{re.escape(column)} (.*)" for column in by), label)
    if not found:
        return label
    values = dict(zip(by, found.groups(), strict=True))
    return "; ".join(
        f"{say.term('domain', column)} {say.value(column, value, values.get('department'))}"
        for column, value in values.items()
    )


def cell_name(row: Row, say: Wording) -> str:
    """A row of `calibration_cells`."""
    return say(
        "cell",
        area=say.heading("department"),
        department=say.value("department", row["department"]),
        sex=say.value("sex", row["sex"]).lower(),
        ages=age_range(row["age_from"], row["age_to"]),
    )


def domain_name(row: Row, say: Wording) -> str:
    """A row of `pes_comparison`."""
    domain, value = row["domain"], say.value(row["domain"], row["domain_value"])
    return value if domain in ("all", "sex") else f"{say.term('domain', domain)} {value}"
