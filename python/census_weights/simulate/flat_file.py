"""The layout of Uruguay's 2023 person file: one wide Latin-1 CSV of coded answers.

The names and codes of the identifying columns are that file's. The questionnaire's columns are
invented, and most of them are filler that gives the file its real width.
"""

from typing import BinaryIO

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from census_weights.simulate.tables import Population, labelled, repeated, values

COLUMNS = 147
ROWS_AT_ONCE = 50_000
HIDDEN_AGE = 5555
_FILLER = ("1", "2", "3", "10", "NA", "7777", "7777", "7777", "8888", "9898")
_DISTRICTS = ("Peñón del Ñandú", "Estación Ceibo", "Jardín del Río", "Cañada Azul", "Unión Sur")
_HOUSING = {
    "MATERIALES": "materials",
    "COCINA": "has_kitchen",
    "CALEFACCIÓN": "heating",
    "HELADERA": "has_refrigerator",
    "CALEFÓN": "has_water_heater",
    "AGUA_POTABLE": "has_drinking_water",
    "SANEAMIENTO": "sanitation",
    "ASENTAMIENTO": "in_informal_settlement",
}


def append_persons(
    file: BinaryIO, people: Population, added: pa.Table, rng: np.random.Generator
) -> None:
    """Append the enumerated persons, then the administrative rows `added`."""
    persons = people.persons.filter(people.of_members("_enumerated"))
    homes = people.households.take(persons["_household"])
    hidden = rng.random(len(persons)) < 0.0005
    enumerated = {
        "DEPARTAMENTO": homes["department"],
        "LOCALIDAD": homes["locality_id"],
        "SECCION": homes["section_id"],
        "SEGMENTO": homes["segment_id"],
        "AREA": _coded(homes, "segment_type"),
        "BARRIO85": labelled(values(homes, "_segment") % len(_DISTRICTS), _DISTRICTS),
        "FUENTE_EXT": repeated("1", len(persons)),
        "RELEVAMIENTO": np.where(
            (values(homes, "mode") == 0) & (values(homes, "visits") == 5), 3, _coded(homes, "mode")
        ),
        "UNIVERSO": _coded(homes, "dwelling_type"),
        "ID_HOGAR": pc.replace_substring(homes["household_id"], "-", ""),
        "PERPH02": _coded(persons, "sex"),
        "PERNA01": np.where(hidden, HIDDEN_AGE, values(persons, "age")),
        "AÑOS_ESTUDIO": persons["years_of_schooling"].cast(pa.int16()).fill_null(7777),
        "OCUPADO": _coded(persons, "employed"),
        "HABITACIONES": homes["rooms"].cast(pa.int16()).fill_null(8888),
        **{name: _coded(homes, column) for name, column in _HOUSING.items()},
    }
    _append(file, pa.table(enumerated), _FILLER, rng)
    known = {
        "DEPARTAMENTO": repeated(people.households["department"][0].as_py(), len(added)),
        "AREA": values(added, "_rural") + 1,
        "FUENTE_EXT": repeated("2", len(added)),
        "PERPH02": _coded(added, "sex"),
        "PERNA01": added["age"],
    }
    columns = {name: known.get(name, repeated("NA", len(added))) for name in enumerated}
    _append(file, pa.table(columns), ("NA",), rng)


def linkage_counts(segments: pd.DataFrame) -> pd.DataFrame:
    """The `segments` input, which supplies the linkage that the person file lacks."""
    names = {
        "department": "DEPARTAMENTO",
        "section_id": "SECCION",
        "segment_id": "SEGMENTO",
        "web_households": "HOGARES_WEB",
        "linked_households": "HOGARES_VINCULADOS",
    }
    return segments[list(names)].rename(columns=names)


def _coded(table: pa.Table, name: str) -> pa.Array:
    """Labels as 1, 2, ... and yes or no as 1 or 2; 7777 where the question was not asked."""
    column = table[name].combine_chunks()
    codes = pc.invert(column) if pa.types.is_boolean(column.type) else column.indices
    return pc.add(codes.cast(pa.int16()), 1).fill_null(7777)


def _append(
    file: BinaryIO, table: pa.Table, filler: tuple[str, ...], rng: np.random.Generator
) -> None:
    names = [*table.column_names, *(f"P{n:03}" for n in range(table.num_columns + 1, COLUMNS + 1))]
    if not file.tell():
        file.write((",".join(names) + "\n").encode("latin-1"))
    # Writing a column costs the same whatever it holds, so the filler is made as whole row ends.
    answers = rng.choice(filler, (10_000, COLUMNS - table.num_columns))
    ends = pa.array([",".join(row) + "\n" for row in answers.tolist()])
    for batch in table.to_batches(ROWS_AT_ONCE):
        fields = [column.cast(pa.string()).fill_null("NA") for column in batch.columns]
        lines = pc.binary_join_element_wise(
            *fields, ends.take(rng.integers(len(ends), size=len(batch))), ","
        )
        file.write("".join(lines.to_pylist()).encode("latin-1"))
