"""Sentences that the messages of several steps share."""

import re
from collections.abc import Iterable, Sequence

MOST_ALIKE = 2
_PARTICULARS = re.compile(r"`[^`]*`|\d[\d,]*")


def quotes_hint(sql: str, error: str) -> str:
    """A sentence for SQL that failed because it has text in double quotes; otherwise nothing."""
    for name in re.findall(r'"([^"]*)"', re.sub(r"'[^']*'", "", sql)):
        if re.search(rf'column (named )?"{re.escape(name)}"', error, re.IGNORECASE):
            text = name.replace("'", "''")
            return f"SQL takes \"{name}\" for a column; text goes in single quotes: '{text}'."
    return ""


def listed(names: Iterable[str], most: int = 20) -> str:
    """`a, b and c`, each once; beyond `most`, the rest are counted."""
    distinct = list(dict.fromkeys(names))
    if len(distinct) > most:
        distinct[most:] = [f"{len(distinct) - most:,} more"]
    return " and ".join(filter(None, [", ".join(distinct[:-1]), *distinct[-1:]]))


def merge_alike(sentences: Sequence[tuple[str, str]]) -> list[tuple[int, str]]:
    """One sentence for many that differ only in names and numbers, so one mistake is one line.

    Takes pairs of a subject and a sentence. Returns each kept sentence with its position.
    """
    groups: dict[str, list[int]] = {}
    for position, (_, sentence) in enumerate(sentences):
        groups.setdefault(_PARTICULARS.sub("", sentence), []).append(position)
    kept = []
    for first, *others in groups.values():
        subjects = [sentences[position][0] for position in (first, *others)]
        if len(others) < MOST_ALIKE or len(set(subjects)) < len(subjects):
            kept += [(position, sentences[position][1]) for position in (first, *others)]
        else:
            kept.append((first, f"{sentences[first][1]} Likewise {listed(subjects[1:])}."))
    return sorted(kept)
