"""The error that users are meant to read, and the phrases that its messages share."""

from collections.abc import Callable, Iterable
from difflib import get_close_matches


class CensusError(Exception):
    """Something the user can put right. The message names the cause and the remedy."""


def first_line(error: BaseException) -> str:
    """What a library's error says, short enough to quote in a sentence."""
    return " ".join(str(error).split("\n\n")[0].split())[:300].rstrip(".!")


def did_you_mean(
    given: str,
    choices: Iterable[str],
    spelling: Callable[[str], str] = str.lower,
    cutoff: float = 0.6,
) -> str:
    """A question that offers the choice whose `spelling` is nearest; nothing if none is near."""
    spelled = {spelling(choice): choice for choice in choices}
    nearest = get_close_matches(spelling(given), spelled, n=1, cutoff=cutoff)
    return f"Did you mean `{spelled[nearest[0]]}`?" if nearest else ""
