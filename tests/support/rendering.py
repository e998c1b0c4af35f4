"""Runs SQL models on a connection's own tables, without dbt's seconds of starting."""

import json
from contextvars import ContextVar
from functools import cache, partial
from types import SimpleNamespace

from jinja2 import Environment

from census_weights.common.paths import dbt_project_dir

_database = ContextVar("database")


class _Returned(Exception):
    pass


class _Row(tuple):
    """A row as dbt's `run_query` gives it."""

    def dict(self):
        return dict(zip(self.names, self, strict=True))

    def __getattr__(self, name):
        if name not in self.__dict__["names"]:
            raise AttributeError(name)
        return self.dict()[name]


def _run_query(sql):
    result = _database.get().sql(sql)
    rows = list(map(_Row, result.fetchall()))
    for row in rows:
        row.names = result.columns
    return rows


def _return(value):
    raise _Returned(value)


def _call(macro, *arguments, **named):
    try:
        return macro(*arguments, **named)
    except _Returned as returned:
        return returned.args[0]


@cache
def _environment():
    environment = Environment(extensions=["jinja2.ext.do"])
    environment.globals |= {
        "ref": lambda _, name: name,
        "source": lambda _, name: name,
        "config": lambda **_: "",
        "execute": True,
        "flags": SimpleNamespace(WHICH="build"),
        "fromjson": json.loads,
        "run_query": _run_query,
        "return": _return,
    }
    names = ("aligning", "controls", "graph", "quoting", "readings", "staging")
    texts = [(dbt_project_dir() / "macros" / f"{name}.sql").read_text("utf-8") for name in names]
    # Macros find each other among the globals, where `return` is caught.
    environment.globals["in_slice"] = lambda: "true"
    environment.globals["in_slice_of"] = lambda relation: relation
    for text in texts:
        for found in environment.parse(text).body:
            if name := getattr(found, "name", None):
                environment.globals[name] = partial(_call_by_name, environment, text, name)
    return environment


@cache
def _module(environment, text):
    return environment.from_string(text.replace("{% macro ", "{% macro own_")).module


def _call_by_name(environment, text, name, *arguments, **named):
    return _call(getattr(_module(environment, text), f"own_{name}"), *arguments, **named)


# What `control_contributions` reads where no members are missed.
NO_SIZE_CLASSES = """
    create table size_classes (group_key int, department text, household_size int);
    create table stage_one_weights as
    select *, 0 as household_key, false as is_certainty from size_classes"""


def run_models(db, *names):
    """Makes each a table, in turn. A `ref` is the table of that name."""
    _database.set(db)
    for name in names:
        (path,) = (dbt_project_dir() / "models").rglob(f"{name}.sql")
        sql = _environment().from_string(path.read_text(encoding="utf-8")).render()
        db.execute(f"create or replace table {name} as {sql}")
