"""CSPro's dictionaries: JSON from version 8, and sections of keys before it."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import zip_longest
from typing import Any

from census_weights.inputs.formats.record_layout import Dictionary, Item, Record, number_code

Node = dict[str, Any]

_PAIR = re.compile(r"'([^']*)'|([^\s:']+)(?::(\S+))?")
_MAX_MISSING_RANGE = 100
_NO_NODE: Node = {}


def parse_cspro(text: str) -> Dictionary:
    tree = json.loads(text) if text.lstrip().startswith("{") else _tree_of_sections(text)
    place = tree.get("recordType", {})
    record_type = None
    if place.get("length"):
        record_type = Item("record type", "", place["start"], place["length"], is_text=True)
    linked: dict[str, list[Node]] = {}
    # Every record leaves room for the identifiers of all levels, also of those below its own.
    first_free = record_type.span.stop + 1 if record_type and record_type.start == 1 else 1
    keys_by_level: list[list[Item]] = []
    for level in tree["levels"]:
        keys = list(_items(level["ids"]["items"], first_free, linked))
        first_free = max([first_free, *(key.span.stop + 1 for key in keys)])
        keys_by_level.append([replace(key, is_key=True) for key in keys])
    first_free = max(first_free, record_type.span.stop + 1 if record_type else 1)
    records = [
        Record(
            record["name"],
            _label(record),
            record.get("recordType", "").strip(),
            record.get("occurrences", {}).get("maximum", 1) > 1,
            [key for keys in keys_by_level[: depth + 1] for key in keys]
            + list(_items(record.get("items", []), first_free, linked)),
            tuple(key.name for keys in keys_by_level[:depth] for key in keys),
        )
        for depth, level in enumerate(tree["levels"])
        for record in level["records"]
    ]
    return Dictionary("cspro", records, record_type)


def _items(nodes: list[Node], first_free: int, linked: dict[str, list[Node]]) -> Iterator[Item]:
    """An item that occurs several times becomes NAME_1, NAME_2 and so on, as do its sub-items."""
    parent_starts: list[int] = []
    for node, following in zip_longest(nodes, nodes[1:], fillvalue=_NO_NODE):
        kind = node.get("contentType", "numeric")
        if kind not in ("numeric", "alpha"):
            continue  # Pictures, sound and documents are kept outside the line.
        length, occurs = node["length"], node.get("occurrences", {}).get("maximum", 1)
        if node.get("subitem"):
            offset = node["start"] - parent_starts[0] if "start" in node else node["subitemOffset"]
            starts = [at + offset + k * length for at in parent_starts for k in range(occurs)]
        else:
            first = node.get("start", first_free)
            starts = parent_starts = [first + k * length for k in range(occurs)]
            first_free = starts[-1] + length
        labels, missing = _codes(node, linked, is_text=kind == "alpha")
        for number, start in enumerate(starts, 1):
            yield Item(
                node["name"] + (f"_{number}" if len(starts) > 1 else ""),
                _label(node),
                start,
                length,
                node.get("decimals", 0),
                is_text=kind == "alpha",
                value_labels=labels,
                missing=missing,
                has_subitems=bool(following.get("subitem") and not node.get("subitem")),
            )


def _codes(
    node: Node, linked: dict[str, list[Node]], is_text: bool
) -> tuple[dict[str, str], tuple[str, ...]]:
    """The labels and special values of the first value set. Later ones only group its codes."""
    value_sets = []
    for value_set in node.get("valueSets", []):
        values = value_set.get("values", [])
        if link := value_set.get("link"):
            values = linked[link] = values or linked.get(link, [])
        value_sets.append(values)
    labels: dict[str, str] = {}
    missing: list[str] = []
    for value in value_sets[0] if value_sets else ():
        for pair in value.get("pairs", []):
            written = [str(pair.get("value", "")).strip()]
            if "range" in pair and value.get("special"):
                low, high = (int(float(end)) for end in pair["range"])
                written = [str(code) for code in range(low, high + 1)[:_MAX_MISSING_RANGE]]
            codes = [code if is_text else number_code(code) for code in written if code]
            if value.get("special"):
                missing += codes
            if _label(value):
                labels |= dict.fromkeys(codes, _label(value))
    return labels, tuple(dict.fromkeys(missing))


def _label(node: Node) -> str:
    """The label in the dictionary's first language."""
    return next((label.get("text", "").strip() for label in node.get("labels", [])), "")


def _tree_of_sections(text: str) -> Node:
    """The older format, in the shape of the newer."""
    tree: Node = {"levels": []}
    items: list[Node] = []
    for section, entries in _sections(text):
        keys = dict(reversed(entries))
        node: Node = {"name": keys.get("name"), "labels": _labels(keys.get("label", ""))}
        occurs = keys.get("maxrecords") or keys.get("occurrences") or 1
        node["occurrences"] = {"maximum": int(occurs)}
        if section == "dictionary":
            start, length = (int(keys.get(f"recordtype{key}", 0)) for key in ("start", "len"))
            tree["recordType"] = {"start": start, "length": length}
        elif section == "level":
            items = []
            tree["levels"].append({"ids": {"items": items}, "records": []})
        elif section == "record":
            items = []
            code = keys.get("recordtypevalue", "").strip("'")
            tree["levels"][-1]["records"].append(node | {"recordType": code, "items": items})
        elif section == "item":
            node |= {
                "start": int(keys["start"]),
                "length": int(keys.get("len", 1)),
                "decimals": int(keys.get("decimal", 0)),
                "contentType": keys.get("datatype", "numeric").lower(),
                "subitem": keys.get("itemtype", "").lower() == "subitem",
            }
            items.append(node | {"valueSets": []})
        elif section == "valueset":
            items[-1]["valueSets"].append({"link": keys.get("link"), "values": _values(entries)})
    return tree


def _sections(text: str) -> Iterator[tuple[str, list[tuple[str, str]]]]:
    """Sections and keys both repeat, which configparser does not allow."""
    _, *parts = re.split(r"^\[(\w+)\]\s*$", text, flags=re.MULTILINE)
    for name, body in zip(parts[::2], parts[1::2], strict=True):
        lines = (line.partition("=") for line in body.splitlines())
        yield name.lower(), [(key.strip().lower(), value.strip()) for key, _, value in lines if key]


def _values(entries: list[tuple[str, str]]) -> list[Node]:
    """`Value=1 3:5;Label` lines, of which a following `Name=MISSING,Special` marks one."""
    values: list[Node] = []
    for key, entry in entries:
        if key == "value":
            codes, _, label = entry.partition(";")
            pairs = [
                {"range": [low, high]} if high else {"value": quoted or low}
                for quoted, low, high in _PAIR.findall(codes)
            ]
            values.append({"labels": _labels(label), "pairs": pairs})
        elif key == "name" and values and entry.lower().endswith(",special"):
            values[-1]["special"] = entry
    return values


def _labels(text: str) -> list[Node]:
    return [{"text": label} for label in text.split("|")]
