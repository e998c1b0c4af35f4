"""Ages and totals as statistical offices word them."""

import csv
from collections import Counter

import pytest

from census_weights.inputs.wording.words import age_span, fold, suggest
from harness import ROOT

LABELS = {
    (85, None): """85+ | 85 + | 85+ years | 85 years and over | 85 and older | 85 & over | Aged 85+
        | 85 years or over | 85 y más | 85 y más años | 85 años y más | De 85 y más años | 85 y +
        | 85 anos ou mais | 85 ans et plus | 85 ans ou plus | 85 Jahre und mehr | 85 und älter
        | ab 85 | 85 anni e più | 85 e oltre | 85 jaar of ouder | 85- | 85+ år | 85 i więcej
        | 85 лет и старше | 85歳以上 | 85岁及以上 | 85세 이상 | Y_GE85 | Y_GE85:85 years or over
        | ≥85 | 85plus | 85_mas | Más de 84 | over 84 | >84 | Mayores de 84 años | plus de 84 ans
        | 85 y más (1) | 85+* | 85+¹ | 85 y más 1/ | 85 and over [note 2] | 85 u. mehr""",
    (5, 9): """5-9 | 5 - 9 years | 5 a 9 anos | De 5 a 9 años | 5 à 9 ans | From 5 to 9 years | Y5-9
        | Y5T9 | 5 bis unter 10 Jahre | 5 bis 9 | 5 to under 10 | 5 tot 10 jaar | [5,10) | [5-9]
        | 5_9 | 5～9歳 | 05-09 | da 5 a 9 anni | Aged 5 to 9 years | Total 5-9 | 5 a menos de 10""",
    (0, 0): """0 | 0 años | Y_LT1 | Y0 | Under 1 year | Less than one year | Menos de un año | <1
        | Menor de 1 año | Moins d'un an | Moins d’un an | unter 1 Jahr | Age 0 | edad_0""",
    (0, 4): "Y_LT5 | Aged 4 years and under | hasta 4 años | até 4 anos | ≤4 | Y_LE4 | 5歳未満",
    (7, 7): "7 | 7.0 | Y7 | 7 ans | 7-Jährige | 7 bis unter 8 Jahre | 7 years old | 7歳 | 7²",
    (10, 19): "[10,20) | 10-19",
    None: "2023 | 7 meses | -7 | 7.5 | 7,5 | 7 8 9 | Y_OPEN | Total | 4-Jan | 31.12.2022 | under 0",
}


@pytest.mark.parametrize("span", LABELS)
def test_labels_give_their_ages(span):
    labels = [label.strip() for label in LABELS[span].split("|")]
    assert {label: age_span(label) for label in labels} == dict.fromkeys(labels, span)


def test_no_two_spellings_read_alike():
    with (ROOT / "seeds" / "spellings.csv").open(encoding="utf-8") as seed:
        rows = [(r["vocabulary"], fold(r["spelling"]), r["beside"]) for r in csv.DictReader(seed)]
    assert [row for row, count in Counter(rows).items() if count > 1] == []


def test_a_suggestion_lists_a_long_file_of_columns():
    assert suggest("x", [f"P{n}" for n in range(302)]).endswith("P299, and 2 more.")
