"""The unit that a heading or a title states: per cent, per mille, thousands, millions."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache


@dataclass(frozen=True)
class Unit:
    """`factor` is what a figure of 1 stands for, and `words` are as printed."""

    factor: float
    words: str

    @property
    def is_share(self) -> bool:
        return self.factor < 1


def _unaccented(text: str) -> str:
    """In lower case, and letter for letter, so that a match has its place in `text`."""
    bases = (
        unicodedata.normalize("NFKD", letter)[0] if letter < "\u1100" else letter for letter in text
    )
    return "".join(base.lower()[0] for base in bases).translate(str.maketrans("_％（）’", " %()'"))


def _any(words: str) -> str:
    """A pattern for any of the comma-separated words, the longest first."""
    ordered = sorted(map(str.strip, _unaccented(words).split(",")), key=len, reverse=True)
    return "(?:" + "|".join(" ?".join(map(re.escape, word.split())) for word in ordered) + ")"


def _word(pattern: str) -> str:
    return rf"(?<![^\W\d])(?:{pattern})(?![^\W\d])"


_IN = _any("in, en, em, в, dalam, x, ×, unit:, units:, unidad:, unité :, 単位：, 单位：, 단위 :")
_PER = _any("per, por, por cada, cada, pour, pro, je, op, na, на")
_WHOM = _any(
    "persons, people, inhabitants, population, households, personas, habitantes, hab, hogares, "
    "pessoas, domicílios, personnes, habitants, ménages, personen, einwohner, haushalte, "
    "inwoners, huishoudens, persone, abitanti, osób, человек, чел, jiwa, orang"
)
_THOUSAND = r"1[ .,']?000(?![ .,']?\d)"
_MILLE = _any("mil, mille, mill, thousand, tausend, duizend")
_CENT = _any("cent, cento, ciento, cien, cem, hundred, hundert, honderd")
_PERCENT = _any(
    "percent, percentage, percentages, percentage points, pct, porcentaje, porcentajes, "
    "porcentual, puntos porcentuales, percentual, porcentagem, percentagem, pourcentage, prozent, "
    "prozentpunkte, procent, procenten, percentuale, prosent, процент, процентов, процентах, "
    "проценты, yüzde, persen"
)
_THOUSANDS = _any(
    "thousand, thousands, thous, ths, mil, miles, millares, milhares, millier, milliers, tausend, "
    "tausenden, tsd, duizend, duizenden, duizendtallen, migliaia, i tusen, i tusental, tys, w tys, "
    "w tysiącach, "
    "тыс, тысяч, тысячах, ribu, ribuan, بالآلاف, بالألف"
)
_MILLIONS = _any(
    "million, millions, millón, millones, milhão, milhões, millionen, mio, miljoen, milioni, mln, "
    "млн, juta"
)
_HUNDREDS = _any("hundreds, cientos, centenas, centaines")
# The first that fits counts, so `per thousand` stands before `thousand`.
_UNITS = (
    (1e-5, _word(rf"{_PER} ?100[ .,']?000")),
    (1e-4, _word(rf"{_PER} ?10[ .,']?000") + "|‱"),
    (1e-3, _word(rf"{_PER}[ -]?(?:{_MILLE}|{_THOUSAND})") + "|‰|promille|千分比|千分率"),
    (1e-2, _word(rf"{_PER}[ -]?(?:{_CENT}|100(?!\d))|{_PERCENT}") + "|%|٪|百分比|百分率|백분율"),
    (1e6, _word(rf"{_MILLIONS}|(?:x|×) ?1[ .,']?000[ .,']?000") + "|百万人?|백만 ?명?"),
    (1e4, r"[万萬][人户戶]|만 ?명|(?<=\()[万萬](?=\))"),
    (
        1e3,
        _word(rf"{_THOUSANDS}|{_IN} ?{_THOUSAND}|{_THOUSAND}(?:'?s| {_WHOM})")
        + rf"|(?<=[(\[]){_THOUSAND}(?=[)\]])|(?<!\d)(?:'000s?|000'?s)(?!\w)|(?<=\()000(?=\))"
        + r"|千[人户戶]|千世帯|천 ?(?:명|가구)|(?<=\()千(?=\))",
    ),
    (1e2, _word(_HUNDREDS)),
)
_PHRASES = [
    (
        factor,
        re.compile(rf"(?:(?<!\w){_IN} ?)?(?:{unit})\.?(?: (?:(?:of|de|di) |d')?{_WHOM}\b\.?)?"),
    )
    for factor, unit in _UNITS
]
_ANY_UNIT = re.compile("|".join(unit for _, unit in _UNITS))
# `95% CI` and `IC 95 %` tell a level of confidence.
_LEVEL = re.compile(r"(?<![\d.,])(?:68|80|90|95|99) ?%")
_PLAIN = re.compile(
    rf"\W*(?:{_WHOM}|"
    + _any(
        "number, numbers, no, n, count, número, nombre, anzahl, aantal, numero, absolutos, 人, 명, "
        "years, años, anos, ans, années, jahre, jaar, anni, лет, 歳, 岁, 세, ratio"
    )
    + r")\W*"
)


@lru_cache(maxsize=1 << 14)
def split_unit(heading: str) -> tuple[str, Unit | None]:
    """`Rate` and per cent, for `Rate (in %)`."""
    text = _LEVEL.sub(lambda level: "#" * len(level[0]), _unaccented(heading))
    for factor, phrase in _PHRASES if _ANY_UNIT.search(text) else ():
        if found := phrase.search(text):
            bare = f"{heading[: found.start()]} {heading[found.end() :]}"
            bare = re.sub(r"[(\[（]\s*[)\]）]", " ", bare).strip(" ,;:_-")
            return " ".join(bare.split()), Unit(factor, heading[found.start() : found.end()])
    return heading, None


def units_of_title(title: str) -> list[Unit]:
    """Those that it sets apart, in brackets or after a stop, or brings in with `in`."""
    units = []
    for part in re.split(r"[()\[\]（）;]|[,.:] | [-–] ", title):
        bare, unit = split_unit(part)
        is_brought_in = unit and re.match(rf"{_IN}[ \d%]|{_PER} ", _unaccented(unit.words))
        if unit and (is_brought_in or not re.search(r"\w", bare)):
            units.append(unit)
    return units


def is_unit(text: str) -> bool:
    """Whether `text` says nothing but what is counted or measured, as `Persons` and `%` do."""
    bare, unit = split_unit(text)
    return bool(_PLAIN.fullmatch(_unaccented(bare)) or (unit and not re.search(r"\w", bare)))
