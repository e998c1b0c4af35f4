"""Drafted settings, and the text of `census.yml` that holds them."""

import json
import re
import textwrap
from dataclasses import dataclass, field
from importlib import resources
from typing import Any

import yaml

WIDTH = 100
_OPENING = """\
# Drafted by `census-weights init` from the files of this folder. Check each line marked `guess`.
# A line marked `CONFIRM` stops the build until you have edited it. `TO DO` says what is missing.
"""


@dataclass(frozen=True)
class Entry:
    value: Any
    comment: str = ""


@dataclass
class Draft:
    """`entries` are the settings by path. `tasks` are left to the user, and `notes` inform."""

    entries: dict[tuple[str, ...], Entry] = field(default_factory=dict)
    tasks: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    found: dict[str, str] = field(default_factory=dict)

    def set(self, path: tuple[str, ...], value: Any, guess: str = "") -> None:
        self.entries[path] = Entry(value, f"guess: {guess}" if guess else "")

    def ask(self, path: tuple[str, ...], value: Any, question: str) -> None:
        self.entries[path] = Entry(value, f"CONFIRM: {question}")

    def marked(self, mark: str) -> list[str]:
        """The settings whose comment begins with `mark`."""
        return [".".join(p) for p, entry in self.entries.items() if entry.comment.startswith(mark)]

    def text(self) -> str:
        """The template, with the drafted settings in the place of its commented ones."""
        template = (resources.files("census_weights.settings") / "census.yml").read_text("utf-8")
        if not self.found:
            return template
        tree: dict[str, Any] = {}
        for path, entry in self.entries.items():
            branch = tree
            for key in path[:-1]:
                branch = branch.setdefault(key, {})
            branch[path[-1]] = entry
        remarks = [*(f"TO DO: {task}" for task in self.tasks), *self.notes]
        drafted = [_OPENING + "\n".join(line for text in remarks for line in _comment(text))]
        others = []
        for paragraph in template.strip().split("\n\n"):
            section = next((key for key in tree if f"\n# {key}:\n" in f"\n{paragraph}"), None)
            if section:
                drafted.append(_filled_in(paragraph, section, tree[section]))
            else:
                others.append(paragraph)
        return "\n\n".join(part.strip() for part in (*drafted, *others)) + "\n"


def _filled_in(paragraph: str, section: str, branch: dict[str, Any]) -> str:
    lines = _lines({section: branch}, "")
    if section == "inputs":
        return "\n".join(lines)
    above, _, below = paragraph.partition(f"# {section}:\n")
    unset = [line for line in below.splitlines() if line[4:].partition(":")[0] not in branch]
    return above + "\n".join([*lines, *(f"  # {line[4:]}" for line in unset)])


def _lines(branch: dict[str, Any], indent: str) -> list[str]:
    lines = []
    for key, item in branch.items():
        start = f"{indent}{_flow(key)}:"
        if isinstance(item, dict):
            lines += [start, *_lines(item, indent + "  ")]
        elif not item.comment:
            lines.append(f"{start} {_flow(item.value)}")
        else:
            lines.append(f"{start} {_flow(item.value)}  # {' '.join(item.comment.split())}")
    return lines


def _comment(text: str) -> list[str]:
    return [f"# {line}" for line in textwrap.wrap(text, WIDTH - 2)]


def _flow(value: Any) -> str:
    """A value on one line. Text is in quotes wherever YAML might read it as something else."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_flow(key)}: {_flow(v)}" for key, v in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_flow, value)) + "]"
    if isinstance(value, str) and re.fullmatch(r"\w([\w ./-]*\w)?", value):
        try:
            if str(read := yaml.safe_load(value)) == value and not isinstance(read, bool):
                return value
        except ValueError:  # It looks like a date, and is none.
            pass
    return json.dumps(value, ensure_ascii=False)
