"""Value sets, sub-items and levels, in both formats of CSPro's dictionary."""

import json

import pytest
import yaml

from census_weights.inputs.drafting import draft_settings
from input_harness import load, write_files
from one_input import read


def item(name, length, *value_sets, offset=None):
    """A value set is a list of (code, label, special); `offset` makes a sub-item."""
    return {"name": name, "length": length, "value_sets": value_sets, "offset": offset}


def as_json(levels):
    def node(one):
        sets = [
            [
                {"labels": [{"text": label}], "pairs": [{"value": code}]}
                | ({"special": special} if special else {})
                for code, label, special in values
            ]
            for values in one["value_sets"]
        ]
        part = {} if one["offset"] is None else {"subitem": True, "subitemOffset": one["offset"]}
        named = {"name": one["name"], "length": one["length"]}
        return named | part | {"valueSets": [{"values": values} for values in sets]}

    def record(name, most, items):
        own = {"name": name, "recordType": name[0], "occurrences": {"maximum": most}}
        return own | {"items": list(map(node, items))}

    tree = [
        {"ids": {"items": list(map(node, ids))}, "records": [record(*one) for one in records]}
        for ids, records in levels
    ]
    return json.dumps({"recordType": {"start": 1, "length": 1}, "levels": tree})


def as_sections(levels):
    lines = ["[Dictionary]", "RecordTypeStart=1", "RecordTypeLen=1"]

    def write(items, free):
        for one in items:
            lines.extend(["[Item]", f"Name={one['name']}", f"Len={one['length']}"])
            if one["offset"] is None:
                parent, free = free, free + one["length"]
            else:
                lines.append("ItemType=SubItem")
            lines.append(f"Start={parent + (one['offset'] or 0)}")
            for values in one["value_sets"]:
                lines.append("[ValueSet]")
                for code, label, special in values:
                    lines.extend(
                        [f"Value={code};{label}", f"Name={special},Special" * bool(special)]
                    )
        return free

    next_id, after_ids = 2, 2 + sum(one["length"] for ids, _ in levels for one in ids)
    for ids, records in levels:
        lines.extend(["[Level]", "[IdItems]"])
        next_id = write(ids, next_id)
        for name, most, items in records:
            lines.extend(["[Record]", f"Name={name}", f"RecordTypeValue='{name[0]}'"])
            lines.append(f"MaxRecords={most}")
            write(items, after_ids)
    return "\n".join(lines)


both_formats = pytest.mark.parametrize("written", [as_json, as_sections])
IDS = [item("DEPARTMENT", 1), item("HH", 1)]
WHO = [item("SEX", 1), item("AGE", 2)]
HOUSING = ("HOUSING", 1, [item("ROOMS", 1)])
VISIT = ("VISIT", 5, [item("RESULT", 1)])
SOURCE = {"path": "c.dat", "dictionary": "c.dcf"}


def census(folder, dictionary, data, key=("HH",), loader=read, persons=None, households=None):
    columns = {"household_id": list(key)}
    return loader(
        folder,
        {"c.dcf": dictionary, "c.dat": data.replace("|", "\n")},
        persons=SOURCE | {"record": persons, "columns": columns},
        households=SOURCE
        | {"record": households, "columns": columns | {"segment_id": {"value": "1"}}},
    )


@both_formats
def test_only_the_first_value_set_has_special_values(tmp_path, written):
    cars = item("CARS", 1, [("9", "Not stated", "MISSING")], [("0", "No owner", "NOTAPPL")])
    levels = [(IDS, [HOUSING, ("PERSON", 9, [*WHO, cars])])]
    loaded = census(tmp_path, written(levels), "H113|P111300|P112312|P111059")
    assert loaded.column("persons", "cars") == [0, 2, None]


@both_formats
def test_an_item_whose_subitems_make_no_number_is_null(tmp_path, written):
    time = [item("TIME", 4), item("HOUR", 2, offset=0), item("MINUTE", 2, offset=2)]
    dictionary = written([(IDS, [HOUSING, ("PERSON", 9, WHO + time)])])
    loaded = census(tmp_path, dictionary, "H113|P111301745|P11231 9 5|P11105")
    assert loaded.rows("select time, hour, minute from persons order by _row") == [
        (1745, 17, 45),
        (None, 9, 5),
        (None, None, None),
    ]
    assert "`TIME` is empty in 1 records" in loaded.warnings[0]
    assert "the number `MINUTE`" in census(tmp_path, dictionary, "H113|P1113017x5").problem


@both_formats
def test_residents_are_the_record_that_persons_names(tmp_path, written):
    levels = [(IDS, [HOUSING, VISIT, ("PERSON", 9, WHO), ("DEATH", 9, WHO)])]
    data = "H113|V111|P11130|H124|V122|V122|H131|D13280"
    for record, inhabited in (("PERSON", "1"), ("DEATH", "3")):  # A kept copy must not be reused.
        loaded = census(tmp_path, written(levels), data, loader=load, persons=record)
        assert loaded.column("households", "household_id") == [inhabited]


def test_a_file_of_vacant_dwellings_among_others_adds_no_household(tmp_path):
    files = {"c.dcf": as_json([(IDS, [HOUSING, ("PERSON", 9, WHO)])])}
    files |= {"1.dat": "H113\nP11130\n", "2.dat": "H224\n"}
    source, key = SOURCE | {"path": "*.dat"}, {"household_id": "HH"}
    households = source | {"columns": key | {"segment_id": "DEPARTMENT"}}
    loaded = read(tmp_path, files, persons=source | {"columns": key}, households=households)
    assert loaded.column("households", "household_id") == ["1"]


PERSONS_BELOW = [(IDS, [HOUSING]), ([item("LINE", 1)], [("PERSON", 1, WHO)])]
LEVELS = {
    "persons below households": (
        PERSONS_BELOW,
        "H11 3|P111130|P112231|H12 4|H13 5|P131205",
        {},
    ),
    "persons and visits below": (
        [(IDS, [HOUSING, VISIT]), PERSONS_BELOW[1]],
        "H11 3|V11 1|P111130|P112231|H12 4|V12 2|H13 5|P131205",
        {"persons": "PERSON"},
    ),
    "a questionnaire below the roster": (
        [(IDS, [HOUSING, ("PERSON", 9, WHO)]), ([item("LINE", 1)], [("WOMAN", 1, WHO[1:])])],
        "H11 3|P11 130|P11 231|W11231|H12 4|H13 5|P13 205",
        {"households": "HOUSING"},
    ),
    "dwellings, households and persons": (
        [
            ([IDS[0], item("DOOR", 1)], [("DWELLING", 1, [item("WALLS", 1)])]),
            (IDS[1:], [HOUSING]),
            PERSONS_BELOW[1],
        ],
        "D11  7|H111 3|P1111130|P1112231|H112 4|D12  8|D13  9|H131 5|P1311205",
        {"households": "HOUSING", "key": ("DOOR", "HH")},
    ),
}


@both_formats
@pytest.mark.parametrize("shape", LEVELS)
def test_several_levels(tmp_path, written, shape):
    levels, data, options = LEVELS[shape]
    loaded = census(tmp_path, written(levels), data, **options)
    assert loaded.rows(
        "select rooms, age from households full join persons using (household_id) order by all"
    ) == [(3, 30), (3, 31), (5, 5)]


def test_init_does_not_take_the_level_of_persons_for_the_household(tmp_path):
    levels, data, _ = LEVELS["persons and visits below"]
    data = data.replace("|H13 5", "|H13 5|V13 1") + "|P132207"
    write_files(tmp_path, {"c.dcf": as_json(levels), "c.dat": data.replace("|", "\n")})
    inputs = yaml.safe_load(draft_settings(tmp_path).text())["inputs"]
    assert inputs["persons"]["columns"]["household_id"] == ["DEPARTMENT", "HH"]
    assert (inputs["persons"]["record"], inputs["households"]["record"]) == ("PERSON", "HOUSING")
