"""What each household's answers add to its log-odds, from the release's own tables."""

from itertools import groupby
from operator import itemgetter

from duckdb import DuckDBPyConnection

from census_weights.common.sql import identifier, literal
from census_weights.release.reading import Row, has_table, rows
from census_weights.verify.findings import number

REGRESSIONS = ("contact", "web")


def answer_scores(database: DuckDBPyConnection) -> str:
    """A query of `household_key`, `contact` and `web`."""
    used = "from propensity_answers where contact_coefficient is not null order by answer_key"
    answers = rows(database, used) if has_table(database, "propensity_answers") else []
    parts = []
    for unit in ("household", "person"):
        own = (answer for answer in answers if answer["unit"] == unit)
        columns = [list(group) for _, group in groupby(own, itemgetter("column_name"))]
        means = ", ".join(
            f"avg({_sum([_case(column, name) for column in columns])}) as {name}"
            for name in REGRESSIONS
        )
        parts.append(f"select household_key, {means} from weighted_{unit}s group by household_key")
    return f"""select household_key, sum(contact) as contact, sum(web) as web
        from ({" union all ".join(parts)}) group by household_key"""


def _case(answers: list[Row], regression: str) -> str:
    column = identifier(answers[0]["column_name"])
    branches = []
    for answer in answers:
        if answer["kind"] == "missing":
            condition = f"{column} is null"
        elif answer["kind"] == "value":
            condition = f"{column} = {literal(answer['value'])}"
        else:
            condition = (
                "true" if answer["up_to"] is None else f"{column} <= {number(answer['up_to'])}"
            )
        branches.append(f"when {condition} then {number(answer[f'{regression}_coefficient'])}")
    return f"case {' '.join(branches)} end"


def _sum(terms: list[str]) -> str:
    """By halves, so that many columns do not make a deep expression."""
    if len(terms) < 2:
        return terms[0] if terms else "0::double"
    return f"({_sum(terms[: len(terms) // 2])} + {_sum(terms[len(terms) // 2 :])})"
