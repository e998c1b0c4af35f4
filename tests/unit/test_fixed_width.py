"""Fixed-width files with the dictionaries of CSPro and IPUMS."""

import gzip
import json

import numpy as np
import pytest

from census_weights.inputs.formats import lines
from census_weights.inputs.formats.dictionary import read_dictionary
from harness import REAL_DATA, needs_real_data
from input_harness import write_files
from one_input import read

SECTIONS = """
[Dictionary] | Version=CSPro 7.7 | RecordTypeStart=1 | RecordTypeLen=1
[Level] | Name=CASE | [IdItems]
[Item] | Name=PROV | Label=Province | Start=2 | Len=2
[Item] | Name=HH | Start=4 | Len=3
[Record] | Name=PERSON | RecordTypeValue='P' | MaxRecords=9
[Item] | Name=SEXO | Label=Sexo | Start=7
[ValueSet] | Name=S | Value=1;Mujer | Value=2;Hombre
[Item] | Name=AGE | Start=8 | Len=2
[Item] | Name=NAME | Start=10 | Len=4 | DataType=Alpha
[Item] | Name=PAY | Label=Pay | Start=14 | Len=5 | Decimal=2
[ValueSet] | Name=P | Value=0:500 | Value=999.99;Not stated | Name=MISSING,Special
[Item] | Name=JOB | Start=19 | Len=2 | Occurrences=2
[Item] | Name=MAJOR | Start=19 | Len=1 | ItemType=SubItem
[Record] | Name=HOUSING | RecordTypeValue='H'
[Item] | Name=ROOMS | Start=7 | Len=2
""".replace(" | ", "\n")


def item(name, length, label=None, **more):
    return {"name": name, "length": length, "labels": [{"text": label or ""}], **more}


def value(code, label, **more):
    return {"labels": [{"text": label}], "pairs": [{"value": code}], **more}


PERSON_ITEMS = [
    item("SEXO", 1, "Sexo", valueSets=[{"values": [value("1", "Mujer"), value("2", "Hombre")]}]),
    item("AGE", 2),
    item("NAME", 4, contentType="alpha"),
    item("PHOTO", 1, contentType="image"),
    item(
        "PAY",
        5,
        "Pay",
        decimals=2,
        valueSets=[{"values": [value("999.99", "Not stated", special="MISSING")]}],
    ),
    item("JOB", 2, occurrences={"maximum": 2}),
    item("MAJOR", 1, subitem=True, subitemOffset=0),
]
LEVEL = {
    "ids": {"items": [item("PROV", 2, "Province", start=2), item("HH", 3, start=4)]},
    "records": [
        {"name": "PERSON", "recordType": "P", "occurrences": {"maximum": 9}, "items": PERSON_ITEMS},
        {"name": "HOUSING", "recordType": "H", "items": [item("ROOMS", 2)]},
    ],
}
JSON = json.dumps({"recordType": {"start": 1, "length": 1}, "levels": [LEVEL]})
DATA = """\
P01001230Iñak012341234
P010011 5Łucj-0050 7
H01001 3
~01002299gone
H0100312

P02001199    99999**
P02001100Ana  1.50
H02001
"""
KEY = {"household_id": ["PROV", "HH"]}
HOUSEHOLD = KEY | {"department": "PROV", "segment_id": {"value": "1"}}


def cspro(folder, data=DATA, dictionary=SECTIONS, **persons):
    source = {"path": "census.dat", "dictionary": "census.dcf"}
    return read(
        folder,
        {"census.dat": data, "census.dcf": dictionary},
        persons=source | {"columns": KEY | {"sex": "SEXO"}} | persons,
        households=source | {"columns": HOUSEHOLD},
    )


@pytest.mark.parametrize(
    ("dictionary", "data"),
    [
        (SECTIONS, DATA),
        (JSON, DATA.replace("\n", " \r\n").encode("utf-8-sig")),
        (SECTIONS.replace("\n", "\r\n").encode("utf-8-sig"), gzip.compress(DATA.encode())),
    ],
    ids=["sections", "json", "gzip"],
)
def test_cspro_gives_decimals_labels_and_missing_codes(tmp_path, monkeypatch, dictionary, data):
    monkeypatch.setattr(lines, "CHARACTERS_AT_A_TIME", 50)
    loaded = cspro(tmp_path, data, dictionary)
    columns = "household_id, sex, age, name, pay, job_1, job_2, major_2"
    assert loaded.rows(f"select {columns} from persons order by _row") == [
        ("01-001", "male", 30, "Iñak", 12.34, 12, 34, 3),
        ("01-001", "female", 5, "Łucj", -0.5, 7, None, None),
        ("02-001", "female", 99, None, None, None, None, None),
        ("02-001", "female", 0, "Ana", 1.5, None, None, None),
    ]
    assert loaded.rows("select household_id, department, rooms from households order by 1") == [
        ("01-001", "01", 3),
        ("02-001", "02", None),
    ]
    (warning,) = loaded.warnings
    assert "1 of its 3 HOUSING records have no residents" in warning
    entries = {(file["input"], file["format"]): file for file in loaded.files}
    assert (
        entries["persons", "cspro"]["left_out"]
        == "1 empty line; 1 erased record; 3 HOUSING records"
    )
    assert entries["persons", "dictionary"]["path"] == "census.dcf"


def test_both_formats_describe_the_same_file(tmp_path):
    write_files(tmp_path, {"a.dcf": SECTIONS, "b.dcf": JSON})
    assert read_dictionary(tmp_path / "a.dcf") == read_dictionary(tmp_path / "b.dcf")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"data": DATA + "X02001\n"}, "line 10 has record type `X`"),
        ({"data": DATA.replace("1 5Ł", "1a5Ł")}, "line 2 has `a5` where its dictionary has"),
        ({"data": DATA + "P0200123"}, "line 10 stops at position 8"),
        ({"record": "PEOPLE"}, "no record `PEOPLE`"),
        ({"dictionary": "{}"}, "cannot be read as a dictionary (it lacks 'levels')"),
        ({"dictionary": "name,start\n"}, "cannot be read as a dictionary"),
    ],
)
def test_a_file_that_does_not_fit_its_dictionary_is_refused(tmp_path, change, cause):
    assert any(cause in problem for problem in cspro(tmp_path, **change).problems)


def test_text_beyond_the_record_is_announced(tmp_path):
    loaded = cspro(tmp_path, DATA.replace("1234\n", "1234  x\n").replace(" 7\n", " 7       \n"))
    assert any("1 lines go beyond position 22" in warning for warning in loaded.warnings)


def test_without_its_dictionary_the_error_names_the_one_beside(tmp_path):
    files = {"persons.dat": "101001230\n101001105\n", "census.dcf": SECTIONS}
    assert "(census.dcf?) in `inputs.persons.dictionary`" in read(tmp_path, files).problem


def test_any_number_reads_back():
    rng = np.random.default_rng(1)
    for width, decimals in ((1, 0), (4, 0), (7, 3), (15, 2), (18, 0)):
        whole = rng.integers(-(10 ** min(width - 1, 14)) + 1, 10**width, 200)
        written = [f"{n:{rng.choice(['0', ''])}{width}d}" for n in whole]
        characters = np.array([list(text.encode()) for text in written], np.uint8).T
        column, unreadable = lines.numbers(characters, decimals)
        assert not len(unreadable)
        assert column.to_pylist() == [int(n) / 10**decimals if decimals else n for n in whole]


def variable(name, start, end, records="P", inside="", decimals=0):
    return (
        f'<var ID="{name}" name="{name}" dcml="{decimals}" rectype="{records}">'
        f'<location StartPos="{start}" EndPos="{end}"/><labl>The {name}</labl>{inside}</var>'
    )


def categories(labels):
    return "".join(
        f"<catgry><catValu>{code}</catValu><labl>{label}</labl></catgry>"
        for code, label in labels.items()
    )


def codebook(is_hierarchical):
    groups = "".join(f'<recGrp recidvar="RECTYPE" rectype="{code}"/>' for code in "PH")
    school = categories(
        {"00": "NIU (not in universe)", "01": "N/A or none", "98": "Unknown/missing"}
    )
    ages = categories({"000": "Less than 1 year", "030": "30", "100": "100 (100+ in 1960-1970)"})
    prose = "<codInstr>Codes99999 = N.I.U.\n99998 = Missing. (1962 only)\n00001 = Top</codInstr>"
    return f"""<?xml version="1.0"?><codeBook xmlns="ddi:codebook:2_5"><fileDscr><fileTxt>
        <fileStrc>{groups * is_hierarchical}</fileStrc><fileType charset="ISO-8859-1"/>
        </fileTxt></fileDscr><dataDscr>
        {variable("RECTYPE", 1, 1, "H P", '<varFormat type="character"/>')}
        {variable("SERIAL", 2, 3, "H P")}
        {variable("SEX", 4, 4, inside=categories({1: "Male", 2: "Female", 9: "Unknown"}))}
        {variable("AGE", 5, 7, inside=ages)}
        {variable("SCHOOL", 8, 9, inside=school)}{variable("INCOME", 10, 14, inside=prose)}
        {variable("PERWT", 15, 18, decimals=2)}{variable("GEO", 4, 5, "H") * is_hierarchical}
        </dataDscr></codeBook>"""


EXTRACT = "P01110001001201050\nP01200000999990025\nP02203098999981000\n"
AS_CSV = (
    "RECTYPE,SERIAL,SEX,AGE,SCHOOL,INCOME,PERWT\n"
    "P,01,1,100,1,120,10.5\nP,01,2,0,0,99999,0.25\nP,02,2,30,98,99998,10\n"
)


@pytest.mark.parametrize("data", [EXTRACT, f"H0107\n{EXTRACT}H0208\n", AS_CSV], ids=len)
def test_ipums_extracts_rectangular_hierarchical_and_as_csv(tmp_path, data):
    source = {"path": "x.dat", "dictionary": "x.xml"}
    files = {"x.dat": data, "x.xml": codebook(data[0] == "H")}
    loaded = read(tmp_path, files, persons=source | {"columns": {"household_id": "SERIAL"}})
    assert loaded.rows("select household_id, sex, age, school, income, perwt from persons") == [
        ("01", "male", 100, 1, 120, 10.5),
        ("01", "female", 0, None, None, 0.25),
        ("02", "female", 30, None, None, 10),
    ]


def test_an_ipums_extract_that_was_cut_short_is_refused(tmp_path):
    files = {"persons.dat": EXTRACT[:-5], "x.xml": codebook(False)}
    loaded = read(tmp_path, files, persons={"dictionary": "x.xml"})
    assert "line 3 stops at position 14" in loaded.problem


@needs_real_data
@pytest.mark.parametrize("dictionary", ["popstan-7.dcf", "popstan-8.0.dcf"])
def test_the_census_that_ships_with_cspro(tmp_path, dictionary):
    folder = REAL_DATA / "cspro"
    source = {"path": str(folder / "popstan.dat"), "dictionary": str(folder / dictionary)}
    key = {"household_id": ["PROVINCE", "DISTRICT", "VILLAGE", "EA", "UR", "BUILDING", "HU", "HH"]}
    loaded = read(
        tmp_path,
        persons=source
        | {"record": "PERSON", "columns": key | {"sex": "P03_SEX", "age": "P04_AGE"}},
        households=source | {"columns": key | {"department": "PROVINCE", "segment_id": "EA"}},
    )
    figures = "count(*), count(*) filter (sex = 'male'), sum(age), count(distinct household_id)"
    assert loaded.rows(f"select {figures} from persons join households using (household_id)") == [
        (24_271, 11_787, 518_820, 4456)
    ]
    assert loaded.rows("select count(*), count(distinct department) from households") == [
        (4456, 15)
    ]
    assert "416 of its 4,872 HOUSING records" in loaded.warnings[0]
