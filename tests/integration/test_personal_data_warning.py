"""An export names the columns that seem to say who somebody is, and no others."""

import duckdb
import pytest

from census_weights.common.sql import identifier
from census_weights.export.labels import ColumnLabels
from census_weights.export.personal import personal_data_warning
from releases import altered, command

NAME, STREET = "['Ana', 'Li', 'José'][n % 3 + 1]", "'Los Olmos ' || n"
BORN, DIGITS = "make_date(2020 - n, 5, 17)", "91234567 + 131 * n"
WORDS = "chr((97 + n % 26)::int) || 'ana ' || chr((97 + n // 26)::int) || 'ez'"
PERSONAL = {
    "names": {
        NAME: "first_name surname NOMBRE apellido1 sobrenome Prénom Nachname voornaam Фамилия 姓名",
        WORDS: "P01",
    },
    "birth dates": {
        f"strftime({BORN}, '%d/%m/%Y')": "DOB fecha_nac data_nascimento Geburtsdatum P02",
        BORN: "dateOfBirth date_naissance geboortedatum P03",
        "2020 - n": "birth_year año_nacimiento",
    },
    "addresses": {
        STREET: "address DIRECCIÓN endereço adresse Straße woonadres адрес P04",
        "n || '@example.org'": "e_mail P05",
    },
    "phones": {
        DIGITS: "phone TELEFONO celular téléphone Handynummer tel",
        f"'+56 ' || {DIGITS}": "P06",
    },
    "identity numbers": {
        DIGITS: "id_number national_id cédula CPF rut bsn Ausweisnummer",
        f"({DIGITS}) || '-K'": "P07",
    },
}
HARMLESS = {
    "n % 5": "nombre_de_pieces telefono has_phone same_address children_born cedula",
    "if(n % 2, 'Sí', 'No')": "tiene_celular domicilio_anterior",
    NAME: "department_name nombre_comuna country_of_birth lugar_nacimiento tenure",
    WORDS: "occupation",
    DIGITS: "income person_id",
    "date '2020-01-01' + n::int * 7": "interview_date date_of_last_birth",
    "null::varchar": "name",
}


def warning(columns, label=None):
    values = {name: sql for sql, names in columns.items() for name in names.split()}
    selected = ", ".join(f"{sql} as {identifier(name)}" for name, sql in values.items())
    with duckdb.connect() as database:
        database.execute(f"""
            create table weighted_persons as
            select n as household_key, n as age, {selected} from range(60) as persons (n)""")
        labels = [ColumnLabels(name, label=label) for name in values]
        return personal_data_warning(database, labels), list(values)


@pytest.mark.parametrize("kind", PERSONAL)
def test_personal_columns_are_named_with_their_kind(kind):
    found, names = warning(PERSONAL[kind])
    assert f"data: {kind} in {', '.join(f'`{name}`' for name in names)}. " in found


def test_a_label_counts_like_a_name():
    assert "names in `P1`" in warning({NAME: "P1"}, label="Primer nombre")[0]


def test_ordinary_columns_are_not():
    assert warning(HARMLESS)[0] is None


def test_only_what_is_exported_is_named(small, tmp_path, capsys):
    added = "alter table weighted_persons add column surname varchar default 'Ortiz'"
    altered(small.folder.release, tmp_path / "release", added)
    status, output = command(capsys, "export", tmp_path)
    assert (status, "names in `surname`" in output, "Ortiz" in output) == (0, True, False)
    assert "Warning" not in command(capsys, "export", tmp_path, "--columns", "age")[1]
