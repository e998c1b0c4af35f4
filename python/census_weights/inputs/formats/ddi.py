"""DDI codebooks, as IPUMS writes one for each extract."""

import re
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from census_weights.inputs.formats.record_layout import Dictionary, Item, Record, number_code
from census_weights.inputs.wording.no_answer_labels import unanswered_codes

# An amount has no categories, and lists its codes in prose: `999999998 = Missing.`
_LISTED_CODE = re.compile(r"(?:^|Codes)[ \t]*(-?\d[\d,]*(?:\.\d+)?)[ \t]*=[ \t]*(.+)$", re.M)
_KEYS = ("SAMPLE", "SERIAL")


def parse_ddi(content: bytes) -> Dictionary:
    root = ElementTree.fromstring(content)
    groups = root.findall(".//{*}fileStrc/{*}recGrp")
    variables = root.findall("{*}dataDscr/{*}var")
    declared = root.find(".//{*}fileType")
    encoding = None if declared is None else declared.get("charset")
    if not groups:
        items = [_item(variable, variable.get("name") in _KEYS) for variable in variables]
        return Dictionary("ipums", [Record("P", "Person", "", True, items)], None, encoding)

    codes = [group.attrib["rectype"] for group in groups]
    marker = groups[0].get("recidvar", "RECTYPE")
    keys = {*_KEYS, "YEAR", *(name for group in groups for name in group.get("keyvar", "").split())}
    placed = []
    for variable in variables:
        owners = variable.get("rectype", "").split() or codes
        is_key = variable.get("name") in keys and len(owners) > 1
        placed.append((_item(variable, is_key), owners))
    placed.sort(key=lambda entry: not entry[0].is_key)
    records = [
        Record(
            code,
            _text(group, "labl"),
            code,
            code != "H",
            [item for item, owners in placed if code in owners and item.name != marker],
        )
        for code, group in zip(codes, groups, strict=True)
    ]
    record_type = {item.name: item for item, _ in placed}[marker]
    return Dictionary("ipums", records, record_type, encoding)


def _item(variable: Element, is_key: bool) -> Item:
    place = variable.findall("{*}location")[0].attrib
    start = int(place["StartPos"])
    length = int(place["EndPos"]) - start + 1 if "EndPos" in place else int(place["width"])
    decimals = int(variable.get("dcml") or 0)
    is_text = variable.find("{*}varFormat[@type='character']") is not None

    def code(written: str) -> str:
        written = written.strip()
        if is_text or not re.fullmatch(r"-?\d[\d,]*(\.\d+)?", written):
            return written
        is_as_stored = written.lstrip("-").isdigit() and len(written) == length
        return number_code(written.replace(",", ""), decimals if is_as_stored else 0)

    categories = variable.findall("{*}catgry")
    listed = _LISTED_CODE.findall(_text(variable, "codInstr"))
    listed += [(_text(category, "catValu"), _text(category, "labl")) for category in categories]
    labels = {code(value): label.strip() for value, label in listed if value and label}
    missing = unanswered_codes(labels)  # IPUMS marks them only by their labels.
    missing += [code(_text(c, "catValu")) for c in categories if c.get("missing") == "Y"]
    missing += [code(item.attrib["VALUE"]) for item in variable.findall("{*}invalrng/{*}item")]
    return Item(
        variable.attrib["name"],
        _text(variable, "labl"),
        start,
        length,
        decimals,
        is_text,
        is_key,
        labels,
        tuple(dict.fromkeys(filter(None, missing))),
    )


def _text(parent: Element, tag: str) -> str:
    return (parent.findtext(f"{{*}}{tag}") or "").strip()
