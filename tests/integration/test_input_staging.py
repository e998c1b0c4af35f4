"""The staging models and the checks on rows, through dbt. Each build carries many cases."""

import pytest

from harness import REAL_DATA, build, needs_real_data
from input_harness import STAGING, write_files


def staged(folder, settings, **inputs):
    files = {f"{name}.csv": text.strip().replace(" | ", "\n") for name, text in inputs.items()}
    write_files(folder, files)
    return build(folder, STAGING, settings)


def rows(built, sql):
    frame = built.work(sql).astype(object)
    return list(frame.where(frame.notna(), None).itertuples(index=False, name=None))


def faults(built):
    found = rows(built, "select input, column_name, problem, row_key from input_offending_rows")
    return sorted(" ".join(fault) for fault in found)


@pytest.fixture(scope="module")
def faulty(tmp_path_factory):
    return staged(
        tmp_path_factory.mktemp("faulty"),
        {"certainty_min_residents": 2, "inputs": {"persons": {"columns": {"age": "edad"}}}},
        households="""
household_id,department,segment_id,mode,linked,dwelling_type,section_id
fine,01,001,CAPI,,,99
no_mode,01,001,,,,
odd_mode,01,001,paper,,,
no_link,01,001,CAWI,,,
twice,01,001,CAPI,,, | twice,01,002,CAPI,,,
vacant,01,001,CAPI,,,
nowhere,,001,CAPI,,,
counted,01,003,,,,
street,01,001,,,homeless,
large,01,001,,,collective,
small,01,001,,,collective,
""",
        persons="""
household_id,person_id,sex,edad,source
fine,1,1,99,census | fine,2,1,-1,census | fine,3,1,5555,census | fine,4,1,,census
fine,5,9,1,census | fine,6,1,1,census | fine,6,1,1,census | fine,7,1,1,rumour
no_mode,1,1,1,census | odd_mode,1,1,1,census | no_link,1,1,1,census | twice,1,1,1,census
nowhere,1,1,1,census | counted,1,1,1,census | street,1,1,1,census | small,1,1,1,census
large,1,1,1,census | large,2,1,1,census | stray,1,1,1,census | ,1,1,1,census
,1,1,1,administrative | fine,8,1,1,administrative
""",
        benchmarks="""
department,sex,age,population
01,male,0-1,30 | 01,male,0,10 | 01,male,1,10 | 01,male,total,20
01,female,0,many | 01,female,1,1 | 01,female,1,1 | 01,female,2,
02,male,0,5 | 02,female,0,5 | 02,both,0,10 | 02,total,total,100
""",
        department_totals="department,population | 01,10 | 02,10 | Total,30",
        segments="department,segment_id,web_households,linked_households | 1,3,5,4 | 1,4,5,6",
        locality_benchmarks="department,locality_id | 01,1",
    )


def test_every_offending_row_is_found_once_and_no_other(faulty):
    assert faults(faulty) == [
        "benchmarks age repeated 01 female 1",
        "benchmarks population empty 01 female 2",
        "benchmarks population unreadable 01 female 0",
        "benchmarks population wrong_total 01 male 0-1",
        "benchmarks population wrong_total 02 total",
        "department_totals population wrong_total total",
        "households department empty nowhere",
        "households household_id no_members vacant",
        "households household_id repeated twice",
        "households linked needed no_link",
        "households mode needed no_mode",
        "households mode needed small",
        "households mode unreadable odd_mode",
        "persons age empty fine 4",
        "persons age unreadable fine 2",
        "persons age unreadable fine 3",
        "persons department no_department data row 21",
        "persons household_id empty data row 20",
        "persons household_id no_household stray 1",
        "persons person_id repeated fine 6",
        "persons sex unreadable fine 5",
        "persons source unreadable fine 7",
        "segments linked_households above_web 01 4",
    ]


def test_problems_of_files_and_rows_are_printed_together_and_stop_staging(faulty):
    assert not faulty.ok and "Traceback" not in faulty.output
    assert (
        "PROBLEM: persons.csv: column `age` (edad) cannot be read in 2 cases: fine 2 (-1); "
        "fine 3 (5555). Write completed years from 0 to 130"
    ) in faulty.output
    assert "PROBLEM: locality_benchmarks.csv: it has no column `households`" in faulty.output
    assert "`inputs.persons.unknown_age_or_sex: impute`" in faulty.output
    assert "02 total (100.0 printed, 10.0 summed)" in faulty.output
    assert faulty.work("from input_problems").message.notna().all()
    assert {status for name, status in faulty.statuses.items() if name[:4] == "stg_"} == {"skipped"}


def test_a_flat_file_whose_members_disagree_and_rates_that_miss_a_class(tmp_path):
    built = staged(
        tmp_path,
        {"propensity": {"model": "external"}},
        persons="""
household_id,sex,age,department,segment_id,stratum
a,1,1,01,1,low | a,1,1,01,2,low | b,1,1,01,1,low | b,1,1,01,1,high | c,1,1,01,1,middle
""",
        omission_rates="stratum,omission_rate | low,0.1 | high,0.1 | high,0.2 | top,12",
    )
    assert faults(built) == [
        "households household_id members_disagree a",
        "omission_rates omission_rate no_rate c",
        "omission_rates omission_rate repeated stratum high",
        "omission_rates omission_rate several_classes b",
        "omission_rates omission_rate several_classes b",
        "omission_rates omission_rate unreadable data row 4",
    ]
    assert "a (different segment_id)" in built.output
    assert "c (stratum middle)" in built.output
    assert "benchmarks: this input is missing" in built.output


@pytest.fixture(scope="module")
def hot_deck_and_thousands(tmp_path_factory):
    printed = {"exact": 5.1, "rounded": 5.2, "off": 5.4, "known": 4.6}
    benchmarks = [
        f"{department},male,{age},{count}"
        for department, total in printed.items()
        for age, count in {"0": 1.2, "1+": 3.4, "Not stated": 0.5, "Total": total}.items()
    ]
    return staged(
        tmp_path_factory.mktemp("hot_deck_and_thousands"),
        {"propensity": {"model": "localized_hot_deck"}, "inputs": {"benchmarks": {"scale": 1000}}},
        persons="household_id,sex,age,department,segment_id,visits | a,1,1,1,1,2 | b,1,1,1,1,",
        benchmarks=" | ".join(["department,sex,age,population", *benchmarks]),
    )


def test_the_localized_hot_deck_needs_visits_and_no_mode(hot_deck_and_thousands):
    found = [fault for fault in faults(hot_deck_and_thousands) if "benchmarks" not in fault]
    assert found == ["households visits needed b"]


def test_totals_are_checked_to_their_last_digit_and_include_unknown_ages(hot_deck_and_thousands):
    wrong = "select row_key, value from input_offending_rows where input = 'benchmarks' order by 1"
    assert rows(hot_deck_and_thousands, wrong) == [
        ("known male total", "4,600.0 printed, 5,100.0 summed"),
        ("off male total", "5,400.0 printed, 5,100.0 summed"),
    ]


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    settings = {
        "propensity": {"model": "external"},
        "inputs": {"persons": {"unknown_age_or_sex": "impute"}},
    }
    built = staged(
        tmp_path_factory.mktemp("sound"),
        settings,
        households="""
household_id,department,segment_id,dwelling_type,stratum,weight
z,01,001,,01,7 | y,01,01,,02,7 | x,02,001,homeless,03,7 | register,02,001,,01,7
""",
        persons="""
household_id,sex,age,source,department,weight
z,1,30,census,, | z,2,28,census,, | y,2,,census,, | x,1,30,census,,
,1,50,admin,01, | z,1,50,admin,, | register,2,28,admin,,
""",
        benchmarks="""
department,age,Total,Men,Women
1,Total,30,14,16 | 1,0-1,7,3,4 | 1,0,3,1,2 | 1,1,4,2,2 | 1,2-4,11,5,6 | 1,5+,12,6,6
2,0+,3,1,2 | Total,Total,33,15,18
""",
        omission_rates="stratum,omission_rate,se | 2,20%,0.02 | 1,0.1,0.01",
        segment_neighbours="department,segment_id,neighbour_id | 1,01,001 | 1,001,01 | 1,01,01",
    )
    assert built.ok, built.output
    return built


def test_households_and_persons_are_keyed_and_administrative_rows_only_counted(sound):
    assert rows(
        sound, "select household_key, household_id, household_size from stg_households"
    ) == [
        (1, "z", 2),
        (2, "y", 1),
        (3, "x", 1),
    ]
    assert rows(sound, "from stg_persons order by all") == [
        (1, "female", 28),
        (1, "male", 30),
        (2, "female", 28),
        (3, "male", 30),
    ]
    assert rows(sound, "from stg_administrative_counts order by all") == [
        ("01", "male", 50, 2),
        ("02", "female", 28, 1),
    ]
    assert "WARNING: persons.csv: 1 persons of unknown age" in sound.output


def test_records_share_only_their_key_and_lose_no_column(sound):
    households, persons = (
        sound.work(f"from stg_{unit}_records") for unit in ("household", "person")
    )
    assert (len(households), len(persons)) == (3, 4)
    assert " ".join(households) == (
        "household_id department segment_id dwelling_type stratum_input weight_input"
    )
    assert " ".join(persons) == (
        "household_id sex age source department_input weight_input_input "
        "sex_is_imputed age_is_imputed"
    )


def test_small_inputs_are_tidy(sound):
    assert rows(
        sound, "select * exclude (se) from stg_benchmarks where sex = 'male' order by all"
    ) == [
        ("01", "male", 0, 0, 1),
        ("01", "male", 1, 1, 2),
        ("01", "male", 2, 4, 5),
        ("01", "male", 5, None, 6),
        ("02", "male", 0, None, 1),
    ]
    assert rows(sound, "from stg_household_omission order by 1") == [
        (1, 1, 0.1, 0.01),
        (2, 2, 0.2, 0.02),
    ]
    assert rows(sound, "from stg_segment_neighbours order by all") == [
        ("01", "001", "01"),
        ("01", "01", "001"),
    ]


@needs_real_data
def test_published_tables_sum_to_their_printed_totals(tmp_path):
    def by_sex(file, age, year, men, women):
        return {
            "path": str(REAL_DATA / "published-totals" / file),
            "columns": {"age": age, "population": year, "department": {"value": "01"}},
            "blocks": [
                {"rows": block, "columns": {"sex": {"value": sex}}}
                for sex, block in (("male", men), ("female", women))
            ],
        }

    inputs = {
        "benchmarks": by_sex(
            "chile_ine_1992-2050_base-2017.csv", "EDAD", 1992, "107-209", "212-314"
        ),
        "base_population": by_sex(
            "costarica_repoblacev2011-2050-05_2.xlsx", "Edades", 2043, "1518-1683", "2358-2522"
        ),
    }
    built = staged(
        tmp_path,
        {"inputs": inputs, "propensity": {"model": "none"}},
        persons="household_id,sex,age,department,segment_id | a,1,1,01,1",
    )
    assert built.ok, built.output
    summary = "select count(*), max(age_from), count(age_to), sum(population) from {}"
    assert rows(built, summary.format("stg_benchmarks")) == [(202, 100, 200, 13_737_062)]
    assert rows(built, summary.format("stg_base_population")) == [
        (202, 100, 200, pytest.approx(5_966_737.3198, abs=0.01))
    ]
