"""Standard columns however they are spelled, and further columns as they are."""

from dataclasses import replace

import duckdb
import pandas as pd
import pytest
from hypothesis import given, reject
from hypothesis import strategies as st

from census_weights.common.errors import CensusError
from census_weights.inputs.mapping import cells
from census_weights.inputs.wording.words import age_span
from input_harness import load


def persons(**columns):
    frame = pd.DataFrame(columns)
    defaults = {"household_id": "h1", "sex": "male", "age": 1}
    frame = frame.assign(**{name: v for name, v in defaults.items() if name not in columns})
    return {"persons.csv": frame.to_csv(index=False, sep=";")}


@pytest.mark.parametrize("pair", ["1 2", "M F", "H M", "M W", "Hombre MUJER", "Varón mujer"])
def test_spellings_of_sex(tmp_path, pair):
    assert load(tmp_path, persons(sex=pair.split())).column("persons", "sex") == ["male", "female"]


@pytest.mark.parametrize("values", ["M", "M H F", "M V"])
def test_an_m_that_the_column_does_not_settle_needs_a_setting(tmp_path, values):
    files = persons(sex=values.split())
    problem = load(tmp_path, files).problem
    assert "`M` could be male or female" in problem and "inputs.persons.codes.sex" in problem
    settled = load(tmp_path, persons={"codes": {"sex": {"M": "female"}}})
    assert settled.column("persons", "sex")[0] == "female"


def test_yes_and_no_and_an_offices_own_codes(tmp_path):
    frame = pd.DataFrame({"linked": ["1", "0", "Sí", "NO", "TRUE", "false", "NA"]})
    frame = frame.assign(household_id=range(7), department=1, segment_id=1, R=[1, 2, 3, 9, 1, 1, 7])
    codes = {"mode": {1: "CAPI", 2: "CAWI", 3: "CATI", 9: None}}
    loaded = load(
        tmp_path,
        {"households.csv": frame.to_csv(index=False)},
        households={"columns": {"mode": "r"}, "codes": codes},
    )
    assert loaded.column("households", "linked") == [True, False] * 3 + [None]
    assert loaded.column("households", "mode") == [
        "CAPI",
        "CAWI",
        "CATI",
        None,
        "CAPI",
        "CAPI",
        None,
    ]
    assert loaded.column("households", "_given_mode")[3::3] == [None, "7"]


@pytest.mark.parametrize(
    ("text", "span"),
    [
        *((open_age, (100, None)) for open_age in ("100+", "100 y más", "100 años o más", ">=100")),
        *((group, (5, 9)) for group in ("5-9", " 05 – 09", "De 5 a 9 años", "5 to 9 years")),
        *((infant, (0, 0)) for infant in ("0", "<1", "Menos de 1 año", "under 1")),
        *((bad, None) for bad in ("-1", "5555", "131", "9-5", "2.5", "05-sep", "6 meses", "200+")),
    ],
)
def test_ages(text, span):
    assert age_span(text) == span


def test_a_person_has_one_age_and_99_is_one(tmp_path):
    loaded = load(tmp_path, persons(age=["99", "100+", "100 y más", "007", "5-9", "-1", "5555"]))
    assert loaded.column("persons", "age") == [99, 100, 100, 7, None, None, None]


def test_a_million_different_ages_are_refused(tmp_path):
    rows = "select 'h1' as household_id, 'male' as sex, range as age from range(1000000)"
    duckdb.sql(rows).write_parquet(str(tmp_path / "persons.parquet"))
    assert "`age` cannot be read: it has over 2,000 different values" in load(tmp_path).problem


def populations(*values):
    rows = (f"01;male;{age};{value}" for age, value in enumerate(values))
    return {"benchmarks.csv": "\n".join(["department;sex;age;population", *rows])}


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        (["1.234", "1.234.567"], [1234, 1234567]),
        (["1.234", "0.125"], [1.234, 0.125]),
        (["1.234", "12,5"], [1234, 12.5]),
        (["1,234", "1,234.5"], [1234, 1234.5]),
        (["1 234", "1'234", "1e3"], [1234, 1234, 1000]),
        (["1.5", "2.5", "1,5", "12.34.5", "-1", "inf"], [1.5, 2.5, None, None, None, None]),
    ],
)
def test_the_whole_column_decides_the_decimal_mark(tmp_path, written, meant):
    assert load(tmp_path, populations(*written)).column("benchmarks", "population") == meant


def test_an_ambiguous_number_needs_a_setting(tmp_path):
    problem = load(tmp_path, populations("1.234", "813")).problem
    assert "`1.234` could have" in problem and "inputs.benchmarks.decimal" in problem
    for mark, meant in ((",", 1234), (".", 1.234)):
        loaded = load(tmp_path, benchmarks={"decimal": mark})
        assert loaded.column("benchmarks", "population") == [meant, 813]


@given(st.integers(-(10**12), 10**12), st.sampled_from([".,", ",.", ". ", ",\u00a0", ".'"]))
def test_any_formatted_number_reads_back(cents, marks):
    text = f"{cents / 100:,.2f}".translate({ord("."): marks[0], ord(","): marks[1]})
    read = duckdb.execute(f"select {cells.number('$1', marks[0])}", [text]).fetchall()
    assert read == [(cents / 100,)]


def test_further_columns_get_their_type_from_all_rows(tmp_path):
    n = 30_000
    columns = {
        "rooms": ["3"] * n + ["NA"],
        "late_zero": ["12"] * n + ["012"],
        "late_word": ["12"] * n + ["doce"],
        "late_fraction": ["12"] * n + ["12,5"],
        "long_code": ["1"] * n + ["12345678901234567890123"],
        "owns": ["TRUE"] * n + ["false"],
        "either": ["1.234"] * (n + 1),
    }
    loaded = load(tmp_path, persons(**columns))
    (last,) = loaded.rows(f"select {', '.join(columns)} from persons where _row > {n}")
    assert last == (None, "012", "doce", 12.5, "12345678901234567890123", False, "1.234")
    assert loaded.rows("select count(*) from persons where rooms > 2") == [(n,)]
    assert "`either` stays text" in loaded.warnings[0]


@given(
    st.lists(
        st.sampled_from(["1", " 2", "-0", "NA", "", "0.1", "1e-7", "1,5", "12%", "true", "FALSE "])
        | st.text("a'\"\\ \n\0\u00a0ñ{}:", max_size=4),
        min_size=1,
        max_size=4,
    )
)
def test_a_column_of_few_values_reads_as_one_of_many_would(values):
    with duckdb.connect() as db:
        db.execute("create table t as select unnest(?::varchar[]) as c", [[*values, None]])

        def read(found):
            sql = cells.typed(db, "c", found, None)
            return db.sql(f"select {sql}, typeof({sql}) from t order by rowid").fetchall()

        found = cells.profile(db, "t", "c", ["NA"])
        try:
            expected = read(replace(found, few_values=None))
        except CensusError:
            reject()
        assert read(found) == expected


def test_blanks_and_names_among_identifiers(tmp_path):
    names = ["Río Negro", "NA", "", "null", "San José"]
    meant = ["Río Negro", None, None, None, "San José"]
    loaded = load(tmp_path, persons(person_id=names))
    assert loaded.column("persons", "person_id") == meant
    loaded = load(tmp_path, persons(person_id=[*names, "Ri\u0301o Negro", "Salto\u00a0", " NA"]))
    assert loaded.column("persons", "person_id") == [*meant, "Río Negro", "Salto", None]


def test_a_stray_word_among_numbers_is_announced(tmp_path):
    loaded = load(tmp_path, persons(rooms=["1", "2", "3", "NA", "n/s"]))
    assert loaded.column("persons", "rooms") == ["1", "2", "3", None, "n/s"]
    assert "`rooms` stays text" in loaded.warnings[0] and "`n/s`" in loaded.warnings[0]
    loaded = load(tmp_path, persons={"missing": ["n/s"]})
    assert (loaded.column("persons", "rooms"), loaded.warnings) == ([1, 2, 3, None, None], [])


def test_missing_codes_spare_identifiers_and_other_columns(tmp_path):
    files = persons(household_id=[7777, 1], age=[99, 5555], job=[7777, 99], school=[99, 12])
    missing = {"*": [7777], "age": 5555, "SCHOOL": [99]}
    loaded = load(tmp_path, files, persons={"missing": missing})
    assert loaded.rows("select household_id, age, _given_age, job, school from persons") == [
        ("7777", 99, "99", None, None),
        ("1", None, None, 99, 12),
    ]


def test_colliding_and_hostile_names_are_kept_apart(tmp_path):
    hostile = 'x"; drop table persons; -- {{ 1 }}'
    own = {"Weight": [1], "weight_input": [2], "_file": [3], "rooms": [4], hostile: [5]}
    households = "household_id,department,segment_id,ROOMS,age\nh1,01,001,6,7\n"
    loaded = load(tmp_path, persons(**own) | {"households.csv": households})
    row = loaded.db.table("persons").df().iloc[0]
    assert row.iloc[-5:].to_dict() == dict(
        zip(
            ["Weight_input_input", "weight_input", "file_input", "rooms_input", hostile],
            range(1, 6),
            strict=True,
        )
    )
    assert loaded.rows("select rooms, age_input from households") == [(6, 7)]


def test_composite_keys_expressions_constants_and_where(tmp_path):
    text = "ZONA,VIV,AREA,P08,P09\n01,1,1,1,30\n01,1,1,2,31\n001,1.10,2,2,5\n9,9,3,1,1\n"
    columns = {
        "household_id": ["zona", "viv"],
        "department": {"value": "UY"},
        "segment_id": "ZONA",
        "segment_type": {"sql": "case when AREA < 2 then 'urban' else 'rural' end"},
        "sex": "P08",
        "age": "P09",
    }
    options = {"columns": columns, "where": "area <= 2"}
    loaded = load(tmp_path, {"persons.csv": text}, persons=options, households=None)
    assert loaded.rows(
        "select household_id, department, segment_id, segment_type from households order by 1"
    ) == [("001-1.10", "UY", "001", "rural"), ("01-1", "UY", "01", "urban")]
    assert loaded.column("persons", "P09") == [30, 31, 5]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"columns": {"age": "agee"}}, "no column `agee`. Did you mean `age`?"),
        ({"columns": {"sexo": "sex"}}, "`inputs.persons.columns.sexo` is not a standard column"),
        ({"columns": {"age": {"sql": "sex::integer"}}}, "column `age` cannot be read: Conversion"),
        ({"columns": {"age": ["age", "sex"]}}, "only an identifier"),
        ({"where": "height > 1"}, "`inputs.persons.where` fails"),
        ({"where": "age >"}, "`inputs.persons.where` fails"),
        ({"where": "age > 200"}, "no rows that `inputs.persons.where` keeps"),
        ({"missing": {"agee": 1}}, "names `agee`, which is no column"),
        ({"rows": "50-60"}, "rows 50-60 are empty"),
    ],
)
def test_a_wrong_setting_is_named(tmp_path, options, cause):
    assert cause in load(tmp_path, persons=options).problem


def test_codes_that_lost_their_zeros_match_only_when_unambiguous(tmp_path):
    places = ["01,01", "01,001", "01,002", "02,003", "Río Negro,4", "02,01-005"]
    households = (f"h{i},{place}" for i, place in enumerate(places))
    files = {
        "households.csv": "\n".join(["household_id,department,segment_id", *households]),
        "segments.csv": "department,segment_id\n1,1\n1,2\n1,01\n2,03\nRIO NEGRO,004\n3,2\n2,1-5\n",
        "pes.csv": "domain,domain_value,omission_rate,se,RowID\n"
        "Department,2,10%,0,1\nSEX,Mujer,0,0,1\nAge group,65 y más,-0.01,0,1\nTotal,,0,0,1\n",
    }
    loaded = load(tmp_path, files)
    query = "select {} from input_table_rows where input = '{}' order by _row"
    assert loaded.staged(query.format("department || ',' || segment_id", "segments")) == [
        (code,) for code in ("01,1", "01,002", "01,01", "02,03", "Río Negro,4", "3,2", "02,01-005")
    ]
    assert loaded.staged(query.format("domain, domain_value, omission_rate", "pes")) == [
        ("department", "02", 0.1),
        ("sex", "female", 0),
        ("age_group", "65+", -0.01),
        ("all", "all", 0),
    ]


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("department,age,Hombres,Mujeres\n1,0,10,11\n1,1+,12,13", {}),
        ("department,age,H,M\n1,0,10,11\n1,1+,12,13", {}),
        ("department,age,a,b\n1,0,10,11\n1,1+,12,13", {"male": "a", "female": "b"}),
        ("department,sex,0,1+\n1,M,10,12\n1,F,11,13", {}),
        (
            "department,sex,age_from,age_to,2022,2023\n1,1,0,0,9,10\n1,2,0,0,9,11\n1,1,1,,9,12\n1,2,1,,9,13",
            {"population": 2023},
        ),
    ],
)
def test_wide_tables_become_long(tmp_path, text, columns):
    loaded = load(tmp_path, {"benchmarks.csv": text}, benchmarks={"columns": columns})
    assert loaded.rows("select sex, age, age_to, population from benchmarks order by 4") == [
        ("male", 0, 0, 10),
        ("female", 0, 0, 11),
        ("male", 1, None, 12),
        ("female", 1, None, 13),
    ]


def test_imputation_follows_the_known_persons_whatever_the_row_order(tmp_path):
    known = [("male", 20)] * 30 + [("male", 60)] * 10 + [("female", 40)] * 60
    unknown = [("male", None)] * 2000 + [(None, 40)] * 5 + [(None, None)] * 2000
    frame = pd.DataFrame(known + unknown, columns=["sex", "age"])
    frame["household_id"] = frame.index // 50
    counts = []
    for rows in (frame, frame.sample(frac=1, random_state=1)):
        loaded = load(tmp_path, persons(**rows), persons={"unknown_age_or_sex": "impute"})
        counts.append(
            loaded.staged("select household_id, sex, age from stg_person_records order by all")
        )
    assert counts[0] == counts[1]
    assert {row[1:] for row in counts[0]} == set(known)
    ((aged_20, women),) = loaded.rows(
        "select avg((age = 20)::int) filter (age_is_imputed and not sex_is_imputed), "
        "avg((sex = 'female')::int) filter (age_is_imputed and sex_is_imputed) "
        "from stg_person_records"
    )
    assert (aged_20, women) == pytest.approx((0.75, 0.6), abs=0.035)
    assert "4,005 persons of unknown age or sex" in loaded.warnings[0]
