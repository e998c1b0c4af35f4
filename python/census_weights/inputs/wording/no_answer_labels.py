"""Which value labels say that there is no answer, and nothing else."""

import re
from collections.abc import Callable, Mapping

from census_weights.inputs.wording.words import plain

# All patterns are of `plain` text.
_NOT_ASKED = (
    r"n\.?i\.?u\.?|n/a|not in (the )?universe|not applicable|inapplicable|no (se )?aplica"
    r"|no aplicable|nao (se aplica|aplicavel)|sans objet|non applicable|trifft nicht zu"
    r"|niet van toepassing"
)
_NOT_ANSWERED = (
    r"unknown|missing( data| value)?|illegible|blank|no (answer|response)|non-?response"
    r"|not (known|reported|stated|ascertained|answered)|response suppressed|refused"
    r"|(refused|declined|prefers? not) to (answer|respond|say)|(don'?t|do not|does not) know"
    r"|ignorad[oa]|desconocid[oa]|no (sabe|responde|contesta|informad[oa])|ns ?/ ?n[cr]"
    r"|sin (datos?|informacion|respuesta)|se (niega|nego) a (responder|contestar)"
    r"|nao (sabe|respondeu|informad[oa])|sem (declaracao|resposta)|recusou(-se a)? responder"
    r"|inconnue?|ne sait pas|non-? ?reponse|sans reponse|refus de repondre"
    r"|unbekannt|(keine|ohne) angabe|weiss nicht|(antwort|angabe) verweigert"
    r"|onbekend|weet niet|geen antwoord|неизвестно|нет ответа|не указано|不詳"
)
_JOINED = r"(\W|\b(or|and|o|ou|oder|of)\b)+"
_PHRASE = rf"({_NOT_ASKED}|{_NOT_ANSWERED})"
_NO_ANSWER = re.compile(rf"\W*{_PHRASE}({_JOINED}{_PHRASE})*\W*")
_OUT_OF_UNIVERSE = re.compile(rf"({_NOT_ASKED})\W*")
_REMARK = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
# As IPUMS says in which samples a code is used: `1962 only`.
_SAMPLES = re.compile(
    r"(?=.*(18|19|20)\d\d)"
    r"([\W\d]|\b(only|in|and|to|pre|post|since|before|onwards?|samples?|acs|prcs|cps|asec)\b)+"
)
_OTHER_MEANING = re.compile(r"\b(none|zero)\b|^\W*(or|and|incl\w*)\b")
_NEGATED = re.compile(r"(?:not |no |nao |un)(.+)")
_LONGEST = 200


def _text(label: str) -> str:
    return plain(label[:_LONGEST]).replace("’", "'")


def resembles_no_answer(label: str) -> bool:
    """Whether it says no answer, leaving aside what it has in brackets."""
    text = _text(label)
    return bool(_NO_ANSWER.fullmatch(text) or _NO_ANSWER.fullmatch(_REMARK.sub(" ", text)))


def means_no_answer(label: str) -> bool:
    """Brackets may repeat that, name samples or say who was not asked. Others make a category."""
    if not resembles_no_answer(label):
        return False
    text = _text(label)
    was_not_asked = _OUT_OF_UNIVERSE.fullmatch(_REMARK.sub(" ", text))
    return all(
        _NO_ANSWER.fullmatch(remark)
        or _SAMPLES.fullmatch(remark)
        or (was_not_asked and not _OTHER_MEANING.search(remark))
        for remark in _REMARK.findall(text)
    )


def unanswered_codes(
    labels: Mapping[str, str], test: Callable[[str], bool] = means_no_answer
) -> list[str]:
    """The codes whose labels pass `test`. Beside its opposite, `Sabe`, `No sabe` is an answer."""
    passing = [code for code, label in labels.items() if test(label)]
    texts = {code: _text(label) for code, label in labels.items()} if passing else {}
    opposites = {re.sub(r"^si,? | (leer|ler)\b.*", "", text) for text in texts.values()}
    return [
        code
        for code in passing
        if not ((negated := _NEGATED.fullmatch(texts[code])) and negated[1] in opposites)
    ]
