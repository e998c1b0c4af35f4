"""Code and descriptions as HTML. All of their text is escaped."""

import keyword
import re
from collections.abc import Mapping

from markupsafe import Markup, escape

_SQL_WORDS = (
    "with|as|select|distinct|from|where|group|order|by|having|qualify|union|all|inner|left|full|"
    "cross|anti|semi|join|on|using|case|when|then|else|end|over|partition|filter|window|limit"
)
_TOKENS = {
    "sql": re.compile(
        r"(?P<comment>--[^\n]*|\{#.*?#\}|/\*.*?\*/)|(?P<text>'[^']*')"
        rf'|(?P<name>"[^"\n]*"(?:\."[^"\n]*")*)|(?P<word>\b(?:{_SQL_WORDS})\b)',
        re.DOTALL,
    ),
    "py": re.compile(
        r'''(?P<comment>#[^\n]*)|(?P<text>""".*?"""|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')'''
        rf"|(?P<word>\b(?:{'|'.join(keyword.kwlist)})\b)",
        re.DOTALL,
    ),
}
_TAGS = {"comment": "i", "text": "span", "word": "b"}


def listing(code: str, language: str, links: Mapping[str, str]) -> Markup:
    """The code, with each relation of `links` leading to its anchor."""
    if language == "sql":  # Jinja leaves runs of blank lines.
        code = re.sub(r"\n\s*\n", "\n\n", code)
    parts, position = [], 0
    for token in _TOKENS[language].finditer(code):
        parts.append(escape(code[position : token.start()]))
        position = token.end()
        if tag := _TAGS.get(token.lastgroup or ""):
            parts.append(Markup(f"<{tag}>{escape(token[0])}</{tag}>"))
        elif token[0] in links:
            parts.append(Markup('<a href="#{}">{}</a>').format(links[token[0]], token[0]))
        else:
            parts.append(escape(token[0]))
    return Markup("".join([*parts, escape(code[position:])]).strip())


def prose(text: str) -> Markup:
    """A dbt description, whose backticks mark code."""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))))


def first_sentence(text: str) -> str:
    return re.split(r"(?<=\.)\s+", text, maxsplit=1)[0]
