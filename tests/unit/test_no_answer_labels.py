"""Labels that mean no answer, and those that only resemble them."""

import pandas as pd
import pyreadstat
import pytest
import yaml

from census_weights.inputs.drafting import draft_settings
from census_weights.inputs.wording.no_answer_labels import unanswered_codes
from one_input import read
from test_fixed_width import categories, variable

NO_ANSWERS = (
    *("Refused to answer", "Unknown-not ascertained", "Unknown-don't know", "Don’t know/refused"),
    *("NIU (not in universe)", "N/A (under 5 years)", "Missing (1970-1980 only)", "Blank"),
    *("No sabe / No responde", "Não informado", "Ne sait pas", "Weiß nicht", "Нет ответа"),
)
ANSWERS = (
    *("Blank (east)", "Blank (east) (1990)", "Missing (at sea)", "Missing a limb", "N/A or none"),
    *("N/A (or none)", "Refused entry", "Father unknown", "Other (not stated)", "NA", "Niue"),
    *("No sabe leer", "Blanco", "Père inconnu", "Unbekannt verzogen", "Not available", "(2010)"),
)
LABELS = dict(enumerate([*NO_ANSWERS, *ANSWERS], 10))


def test_a_codebook_loses_no_answer_and_keeps_no_other_code(tmp_path):
    columns = [("HOUSEHOLD_ID", 1, 1), ("SEX", 2, 2), ("AGE", 3, 3)]
    described = "".join(variable(*column) for column in columns)
    described += variable("Q", 4, 5, inside=categories(LABELS))
    files = {
        "persons.dat": "".join(f"119{code}\n" for code in LABELS),
        "x.xml": f"<codeBook><dataDscr>{described}</dataDscr></codeBook>",
    }
    codes = read(tmp_path, files, persons={"dictionary": "x.xml"}).column("persons", "q")
    assert tuple(LABELS[code] for code in codes if code) == ANSWERS


@pytest.mark.parametrize("write", [pyreadstat.write_sav, pyreadstat.write_dta])
def test_init_drafts_the_same_codes_from_other_formats(tmp_path, write):
    rows = pd.DataFrame({"household_id": 1, "sex": "male", "age": 9, "q": list(LABELS)})
    file = tmp_path / f"persons.{write.__name__[-3:]}"
    write(rows, str(file), variable_value_labels={"q": LABELS})
    missing = yaml.safe_load(draft_settings(tmp_path).text())["inputs"]["persons"]["missing"]
    assert tuple(LABELS[int(code)] for code in missing["q"]) == NO_ANSWERS


def test_beside_its_opposite_a_label_is_an_answer():
    assert unanswered_codes({"1": "Sí sabe leer", "2": "No sabe", "9": "Ignorado"}) == ["9"]
    assert unanswered_codes({"1": "Sí", "2": "No", "9": "No sabe"}) == ["9"]
