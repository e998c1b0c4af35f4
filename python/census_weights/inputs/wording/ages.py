"""How offices word an age, as patterns over text in lower case and without accents."""

import re
import unicodedata


def _any(words: str) -> str:
    """A pattern for any of the comma-separated words, the longest first."""
    split = unicodedata.normalize("NFKD", words).casefold()
    bare = "".join(letter for letter in split if unicodedata.category(letter) != "Mn")
    ordered = sorted(map(str.strip, bare.split(",")), key=len, reverse=True)
    return f"(?:{'|'.join(map(re.escape, ordered))})"


_FILLER = _any(
    "de edad, de idade, of age, years old, year old, year-olds, años, año, anos, years, year, yrs, "
    "yr, ans, an, aged, ages, age, edades, edad, idade, cumplidos, révolus, de, from, total, "
    "jahre, jahren, jahr, jährige, von, anni, anno, età, da, di, jaar, år, lat, lata, let, "
    "vuotta, лет, года, год, yaş, tahun, سنة"
)
# Words that say nothing about which ages are meant, and the marks of footnotes.
FILLERS = re.compile(
    rf"(?:(?<=\d)-(?=jahrige|year))?(?<![^\W\d]){_FILLER}(?![^\W\d])|{_any('歳, 岁, 歲, 才, 세')}"
    r"|^'|\*+$|(?<=\S) ?(?:\(\w\)|\[(?:note )?\w\])$| \w/$"
)
ONE = re.compile(_any("one, un, uno, um, einem, eins") + r"(?= +(?:years?|anos?|ans?|anno|jahr)\b)")
MONTHS = re.compile(rf"\D*\d+ {_any('mes, meses, month, months, mois, monat, monate')}")

_N = r"(\d{1,9})(?:[.,]0+)?"
_AND = _any("y, o, and, or, e, ou, et, &, und, oder, u, of, en, og, och, eller, i, a, и, ve")
_OLDER = _any(
    "más, +, over, more, older, above, up, upwards, mais, plus, mayores, mehr, älter, più, oltre, "
    "ouder, meer, derover, eldre, äldre, więcej, více, старше, более, üzeri, acima"
)
_UPWARDS = _any("+, plus, más, mais, ke atas, en adelante, 以上, 及以上, 이상, فأكثر")
_BELOW = _any(
    "<, lt, under, less than, younger than, below, menos, menor, menores, menor que, unter, "
    "moins, moins d', meno, minder dan, jonger dan"
)
_ABOVE = _any(
    ">, gt, over, above, more than, older than, más, mayor, mayores, mais, acima, plus, über, "
    "oltre, più, ouder dan"
)
_TO = _any("a, al, to, até, hasta, bis, tot en met, t/m, through, до")

SINGLE = re.compile(_N)
BOTH_ENDS = re.compile(rf"\[?{_N} *(?:[-‐–—−~〜]|\.\.|{_TO}| ) *{_N}\]?")
END_EXCLUDED = re.compile(
    rf"{_N} *(?:(?:-|{_TO}) *{_BELOW}|tot) *{_N}|\[{_N} *[-,;] *{_N}[)\[]",
)
OPEN = re.compile(
    rf"{_N} *(?:{_AND}\.? ?{_OLDER}|{_UPWARDS}|[-–])|(?:>=|≥|ge|ab|desde|a partir) *{_N}"
)
ABOVE = re.compile(rf"{_ABOVE} *{_N}")
BELOW = re.compile(rf"{_BELOW} *{_N}|{_N} *{_any('未満, 미만')}")
UP_TO = re.compile(
    rf"(?:<=|≤|le|up to|hasta|ate|fino a) *{_N}|{_N} *{_AND} {_any('under, younger, less, menos')}"
)
