"""Names that a release spells in English or in codes, in the reader's words."""

import re
from pathlib import PurePosixPath, PureWindowsPath
from typing import Any

from census_weights.release.reading import Row
from census_weights.report.facts import Facts
from census_weights.report.wording import Wording, age_range
from census_weights.settings.capabilities import propensity_model

NAMED = 5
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
    if row["kind"] == "answer":
        return answer_name(row | {"kind": row["answer_kind"]}, say)
    return say(f"trait.{row['kind']}", range=row["label"].replace("-", "–"))


def answer_name(row: Row, say: Wording) -> str:
    """A row of `propensity_answers`."""
    column, ends = row["column_name"], [end for end in ("above", "up_to") if row[end] is not None]
    if row["kind"] in ("value", "missing"):
        answer = say.value(column, row["value"])
    else:
        answer = say(
            f"answer.{'_'.join(ends) or 'other'}", **{end: say.general(row[end]) for end in ends}
        )
    return f"{say.term('domain', column)}: {answer}"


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
        "cell" if row["age_from"] or row["age_to"] is not None else "cell_of_all_ages",
        area=say.heading("department"),
        department=say.value("department", row["department"]),
        sex=say.value("sex", row["sex"]).lower(),
        ages=age_range(row["age_from"], row["age_to"]),
    )


def place_name(row: Row, area: str, say: Wording) -> str:
    """A section, segment or locality, whose code may recur in other departments."""
    return say(
        "place",
        area=say.heading(area),
        name=say.value(area, row[area], row["department"]),
        department=say.value("department", row["department"]),
    )


def estimate_name(row: Row, say: Wording) -> str:
    """The domain value of an estimate; of a place, with its department."""
    name = say.value(row["domain"], row["domain_value"], row["department"])
    return f"{say.value('department', row['department'])}/{name}" if row["department"] else name


def first_few(names: list[str], say: Wording, total: int = 0) -> str:
    """`total` counts those that cannot be named too."""
    shown, others = "; ".join(names[:NAMED]), max(total, len(names)) - len(names[:NAMED])
    return say("and_more", names=shown, n=others) if others else shown


def totals_met(facts: Facts, say: Wording) -> str:
    """By what this build's cells count the population."""
    usual, *others = facts["cell_kinds"]
    exceptions = [
        say("cells.except", n=row["departments"], by=say(f"cells.{row['kind']}")) for row in others
    ]
    return say(f"cells.{usual['kind']}") + (f" ({'; '.join(exceptions)})" if others else "")


def method(facts: Facts, settings: dict[str, Any], say: Wording) -> str:
    """What a weight is made of in this build."""
    model = propensity_model(settings["propensity"]["model"])
    factors = [say("factors.nonresponse")] if model.has_stage_one else []
    if facts["locality_tally"][0]["localities"]:
        factors.append(say("factors.locality"))
    key = "intro.method" if factors else "intro.calibration_alone"
    return say(key, factors=", ".join(factors), by=totals_met(facts, say))


def domain_name(row: Row, say: Wording) -> str:
    """A row of `pes_comparison`."""
    domain, value = row["domain"], say.value(row["domain"], row["domain_value"])
    return value if domain in ("all", "sex") else f"{say.term('domain', domain)} {value}"


def without_folder(path: Any) -> Any:
    """An absolute path tells of the office's machines, so only its last part is shown."""
    if isinstance(path, str) and (PurePosixPath(path).root or PureWindowsPath(path).anchor):
        return "…/" + PureWindowsPath(path).name
    return path
