"""Puts trial questions to the macros that a release stores, and checks their answers.

This is also the check of the tables that only the macros read, such as `variance_matrices`: a
total by department reads all their rows.
"""

from dataclasses import dataclass

import duckdb
from duckdb import DuckDBPyConnection

from census_weights.common.errors import first_line
from census_weights.release.manifest import Manifest
from census_weights.release.reading import rows
from census_weights.verify.comparison import Rules, differences
from census_weights.verify.estimation import Domain, Estimation, Question
from census_weights.verify.findings import found_by
from census_weights.verify.tables import add_views
from census_weights.verify.trials import AMOUNT, FEW, Trial, trials

_COLUMNS = ["records", "estimate", "se_design", "se", "cv", "ci_low", "ci_high", "quality"]

# A macro with the name of one of DuckDB's functions replaces it in every query, `verify`'s too.
_SHADOWING = """
select distinct 'The release replaces the function `' || function_name || '`.' as fault
from system.main.duckdb_functions()
qualify not internal and system.main.bool_or(internal) over (
    partition by system.main.lower(function_name))
"""

_EXPLANATION = """
with first as (from household_weights where household_key = 1)
select concat('`explain_weight` does not give the `', name, '` of a household.') as fault
from (
    unpivot (select weight, integer_weight::double as integer_weight from first)
    on columns(*) into name name value expected)
left join explain_weight((select household_id from first)) on name = stage
where value is distinct from expected
"""


@dataclass(frozen=True)
class _Call:
    trial: Trial
    unit: str
    domain: str
    subset: str

    @property
    def macro(self) -> str:
        return f"estimate_{'household_' * (self.unit == 'household')}{self.trial.macro}"

    @property
    def query(self) -> str:
        domain = "'all'" if self.domain == "all" else self.domain
        arguments = f"{self.trial.arguments}, domain := {domain}, subset := {self.subset}"
        return f"from {self.macro}({arguments}) where {self.trial.where}"


def stored_macros(database: DuckDBPyConnection, manifest: Manifest) -> list[str]:
    """Each macro of the release gives `verify`'s own figures."""
    if shadowing := database.sql(_SHADOWING).fetchall():
        return sorted(fault for (fault,) in shadowing)
    add_views(database)
    rules = Rules.of(database, manifest)
    estimation = Estimation(database, "_trials", rules.centres_lonely)
    calls: dict[str, _Call] = {}
    for unit, domain, subset, asked in (
        ("household", "department", "true", [Trial("total", AMOUNT, "total", AMOUNT)]),
        *((unit, "all", FEW, trials(database, rules, unit)) for unit in ("person", "household")),
    ):
        own = {str(n): _Call(t, unit, domain, subset) for n, t in enumerate(asked, len(calls))}
        indicators = {name: call.trial.sql for name, call in own.items()}
        estimation.ask(Question(unit, indicators, [Domain(domain)], subset))
        calls |= own
    estimation.answer()

    faults, pairs = [], []
    for name, call in calls.items():
        own_rows = (
            f"from _trials where indicator = '{name}' and statistic = '{call.trial.statistic}'"
        )
        try:
            database.execute(f"create temporary table _answer_{name} as {call.query}")
        except (duckdb.ProgrammingError, duckdb.DataError) as error:
            faults.append(f"`{call.macro}` gives no answer: {first_line(error)}.")
            continue
        if call.trial.expected:
            faults += _outside(database, call, f"from _answer_{name}", own_rows)
        else:
            pairs.append(_pairs(call, f"_answer_{name}", own_rows))
    if pairs:
        faults += differences(database, rules, " union all ".join(pairs), _COLUMNS)
    return faults + found_by(database, _EXPLANATION)


def _pairs(call: _Call, answer: str, own_rows: str) -> str:
    return f"""
        select concat('A trial of `{call.macro}`',
            ' in department ' || nullif(coalesce(code, domain_value), 'all')) as place, given, own
        from (select domain_value, struct_pack({", ".join(_COLUMNS)}) as given from {answer})
        full join (select code, own from ({own_rows}) as own) on domain_value = code"""


def _outside(database: DuckDBPyConnection, call: _Call, answer: str, own_rows: str) -> list[str]:
    answers, (own,) = rows(database, answer), rows(database, own_rows)
    if len(answers) != 1:
        return [f"A trial of `{call.macro}` gives {len(answers)} rows in place of one."]
    ranges = call.trial.expected(own) if call.trial.expected else {}
    return [
        f"A trial of `{call.macro}`: `{name}` is {given}, which is not what the rows give."
        for name, (low, high) in ranges.items()
        if (given := answers[0][name]) is None or not low <= given <= high
    ][:1]
