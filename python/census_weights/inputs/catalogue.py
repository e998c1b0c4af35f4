"""The inputs and their standard columns."""

from dataclasses import dataclass, replace

MAX_AGE = 130
MAX_COUNT = 2_000_000_000


@dataclass(frozen=True)
class Kind:
    """What a column holds. `family` says how it is read; `expected` completes "Write ..."."""

    family: str
    sql_type: str
    expected: str
    vocabulary: str = ""
    limits: tuple[float, float] = (0, MAX_COUNT)

    @property
    def is_verbatim(self) -> bool:
        """Whether its cells stand for themselves, and not for a number, an age or a word."""
        return self.family in ("identifier", "text", "as_found")


IDENTIFIER = Kind("identifier", "varchar", "a code")
TEXT = Kind("text", "varchar", "text")
FREE_TEXT = Kind("free_text", "varchar", "text")
SEX = Kind("word", "varchar", "male or female", "sex")
SOURCE = Kind("word", "varchar", "enumerated or administrative", "source")
MODE = Kind("word", "varchar", "CAWI, CAPI or CATI", "mode")
DWELLING = Kind("word", "varchar", "private, collective or homeless", "dwelling_type")
FLAG = Kind("word", "boolean", "true or false", "flag")
MOVER = Kind("word", "varchar", "in, out, or nothing for a person who did not move", "mover")
CHANCE = Kind("chance", "double", "true, false, or a probability from 0 to 1", limits=(0, 1))
AGE = Kind("age", "integer", f"completed years from 0 to {MAX_AGE}")
AGE_FROM = Kind("age_from", "integer", f"an age up to {MAX_AGE}, or a group such as 5-9 or 80+")
AGE_TO = Kind("age_to", "integer", f"an age up to {MAX_AGE}, or nothing for the open group")
COUNT = Kind("number", "integer", "a whole number, 0 or more")
YEAR = Kind("number", "integer", "a year such as 2023", limits=(1800, 2200))
AMOUNT = Kind("number", "double", "a number, 0 or more", limits=(0, 1e100))
POSITIVE = Kind("number", "double", "a number above 0", limits=(1e-100, 1e100))
SEX_RATIO = Kind("number", "double", "males per 100 females, such as 97.5", limits=(10, 1000))
NUMBER = Kind("number", "double", "a number", limits=(-1e100, 1e100))
RATE = Kind("number", "double", "a share below 1, such as 0.1 or 10%", limits=(0, 1 - 1e-12))
NET_RATE = replace(RATE, limits=(-1, RATE.limits[1]))
BOUND = replace(RATE, limits=(-1, 1))
CV = Kind("ratio", "double", "a ratio up to 1, or a percentage such as 12%", limits=(0, 1e100))
AS_FOUND = Kind("as_found", "", "a value")


@dataclass(frozen=True)
class Field:
    """A standard column. A required one must be there; `may_be_empty` spares its cells.

    It is not looked for where the file has one of the standard columns in `unless`.
    `is_scaled` if the setting `scale` multiplies it.
    """

    name: str
    kind: Kind
    is_required: bool = False
    is_key: bool = False
    may_be_empty: bool = False
    also_passes: bool = False
    aliases: tuple[str, ...] = ()
    unless: tuple[str, ...] = ()
    is_scaled: bool = False


@dataclass(frozen=True)
class Layout:
    """The standard columns of one input, and what becomes of its other columns and total rows."""

    name: str
    fields: tuple[Field, ...]
    passes_through: bool = False
    has_totals: bool = False
    is_records: bool = False
    configured_in: str = ""

    @property
    def setting(self) -> str:
        """Its place in census.yml."""
        return self.configured_in or f"inputs.{self.name}"

    @property
    def names(self) -> list[str]:
        return [field.name for field in self.fields]


def _key(name: str, kind: Kind = IDENTIFIER) -> Field:
    return Field(name, kind, is_required=True, is_key=True)


def _figure(name: str, kind: Kind = AMOUNT, is_required: bool = False) -> Field:
    return Field(name, kind, is_required, may_be_empty=not is_required, is_scaled=True)


_SEGMENT = (_key("department"), _key("segment_id"))
_POPULATION = (
    Field("department", IDENTIFIER, is_key=True),
    _key("sex", SEX),
    replace(_key("age", AGE_FROM), aliases=("age_group", "age_from")),
    Field("age_to", AGE_TO, is_key=True, may_be_empty=True),
    _figure("population", is_required=True),
    _figure("se"),
    Field("age_is_unknown", FLAG, may_be_empty=True),
)
_SURVEY_DESIGN = (
    Field("weight", AMOUNT, is_required=True),
    Field("cluster", IDENTIFIER, is_required=True),
    Field("stratum", IDENTIFIER),
)
_SURVEYED_PERSON = (
    Field("weight", POSITIVE, is_required=True),
    *_SURVEY_DESIGN[1:],
    Field("department", IDENTIFIER, is_required=True),
    Field("sex", SEX, is_required=True),
    Field("age", AGE, is_required=True),
)


def _optional(kind: Kind, *names: str) -> tuple[Field, ...]:
    return tuple(Field(name, kind, may_be_empty=True) for name in names)


def _precision(may_be_empty: bool) -> tuple[Field, ...]:
    """A rate's standard error, or the first that the file has of the ways to tell it."""
    single = ("se", "cv", "margin_of_error")
    ways = (
        Field("se", AMOUNT),
        Field("cv", CV, unless=single[:1]),
        Field("margin_of_error", RATE, unless=single[:2]),
        Field("low", BOUND, aliases=("ci_low", "ci_lower", "lower", "lower_bound"), unless=single),
        Field(
            "high", BOUND, aliases=("ci_high", "ci_upper", "upper", "upper_bound"), unless=single
        ),
    )
    return tuple(replace(way, may_be_empty=may_be_empty) for way in ways)


PERSONS = Layout(
    "persons",
    (
        replace(_key("household_id"), may_be_empty=True),
        Field("person_id", IDENTIFIER, is_key=True, may_be_empty=True),
        Field("sex", SEX, is_required=True),
        Field("age", AGE, is_required=True),
        Field("source", SOURCE),
        # It places administrative rows. The release takes `department` from the households.
        Field("department", IDENTIFIER, may_be_empty=True, also_passes=True),
    ),
    passes_through=True,
    is_records=True,
)
HOUSEHOLDS = Layout(
    "households",
    (
        _key("household_id"),
        Field("department", IDENTIFIER, is_required=True),
        Field("segment_id", IDENTIFIER, is_required=True),
        *_optional(IDENTIFIER, "section_id", "segment_type", "locality_id"),
        *_optional(DWELLING, "dwelling_type"),
        *_optional(FLAG, "is_certainty"),
        *_optional(MODE, "mode"),
        *_optional(FLAG, "linked"),
        *_optional(COUNT, "visits"),
    ),
    passes_through=True,
    is_records=True,
)
# One file for both: each person's row repeats the columns of the household.
FLAT = replace(PERSONS, fields=PERSONS.fields[:-1] + HOUSEHOLDS.fields[1:])

# `match` alone reads these. To a build they are further columns.
HOUSEHOLD_MATCHING_FIELDS = _optional(FREE_TEXT, "address", "phone")
MATCHING_FIELDS = (
    *_optional(FREE_TEXT, "given_name", "surname", "id_number"),
    *_optional(FREE_TEXT, "birth_date", "birth_day", "birth_month", "birth_year"),
    *HOUSEHOLD_MATCHING_FIELDS,
)
_LISTED_PERSON = tuple(replace(field, may_be_empty=True) for field in _SURVEYED_PERSON[-2:])
PES_RECORDS = Layout(
    "pes_records",
    (
        *map(_key, ("household_id", "person_id")),
        *_SURVEYED_PERSON[:-2],
        Field("segment_id", IDENTIFIER, is_required=True, may_be_empty=True),
        *_LISTED_PERSON,
        *_optional(MOVER, "mover"),
        *MATCHING_FIELDS,
    ),
    passes_through=True,
    is_records=True,
)
REGISTER = Layout(
    "register",
    (
        _key("person_id"),
        _SURVEYED_PERSON[-3],
        *_optional(IDENTIFIER, "household_id", "segment_id"),
        *_LISTED_PERSON,
        *MATCHING_FIELDS,
    ),
    is_records=True,
)

_TABLES = (
    Layout("benchmarks", _POPULATION, has_totals=True),
    Layout("base_population", _POPULATION, has_totals=True),
    Layout(
        "department_totals",
        (_key("department"), _figure("population", is_required=True)),
        has_totals=True,
    ),
    Layout(
        "demographic_components",
        (
            Field("department", IDENTIFIER, is_key=True),
            _key("sex", SEX),
            _key("year", YEAR),
            Field("age", AGE, is_key=True, may_be_empty=True),
            _figure("births"),
            _figure("deaths"),
            _figure("net_migration", NUMBER),
        ),
        has_totals=True,
    ),
    Layout(
        "segments",
        (*_SEGMENT, *_optional(COUNT, "web_households", "linked_households", "absent_households")),
        passes_through=True,
        has_totals=True,
    ),
    Layout("segment_neighbours", (*_SEGMENT, _key("neighbour_id")), is_records=True),
    Layout("segment_shapes", (*_SEGMENT, Field("geometry", TEXT, is_required=True))),
    Layout(
        "locality_benchmarks",
        (
            _key("department"),
            _key("locality_id"),
            Field("households", AMOUNT, is_required=True),
            *_optional(AMOUNT, "previous_census_households"),
        ),
        has_totals=True,
    ),
    Layout(
        "omission_rates",
        (Field("omission_rate", RATE, is_required=True), *_precision(may_be_empty=True)),
        passes_through=True,
    ),
    Layout(
        "pes",
        (
            _key("domain", TEXT),
            Field("domain_value", TEXT, is_key=True, may_be_empty=True),
            Field("omission_rate", NET_RATE, is_required=True),
            *_precision(may_be_empty=False),
        ),
    ),
    Layout(
        "pes_households",
        (Field("matched", FLAG, is_required=True), *_SURVEY_DESIGN),
        passes_through=True,
        is_records=True,
    ),
    Layout(
        "pes_enumerations",
        (Field("correct", FLAG, is_required=True), *_SURVEY_DESIGN),
        passes_through=True,
        is_records=True,
    ),
    Layout(
        "pes_persons",
        (
            Field("matched", CHANCE, is_required=True, may_be_empty=True),
            *_SURVEYED_PERSON,
            *_optional(CHANCE, "household_matched"),
            *_optional(MOVER, "mover"),
        ),
        passes_through=True,
        is_records=True,
    ),
    Layout(
        "pes_person_enumerations",
        (
            Field("correct", CHANCE, is_required=True, may_be_empty=True),
            *_SURVEYED_PERSON,
            *_optional(CHANCE, "duplicate"),
        ),
        passes_through=True,
        is_records=True,
    ),
    Layout("administrative_persons", _SURVEYED_PERSON[-3:], is_records=True),
    Layout(
        "sex_ratios",
        (*_POPULATION[2:4], Field("males_per_100_females", SEX_RATIO, is_required=True)),
        has_totals=True,
    ),
    Layout(
        "direct_estimates",
        (
            *_SEGMENT,
            Field("estimate", NUMBER, is_required=True),
            Field("variance", AMOUNT, is_required=True),
        ),
        has_totals=True,
    ),
)
TABLES = {layout.name: layout for layout in _TABLES}
MICRODATA = (PERSONS.name, HOUSEHOLDS.name)
PERSON_SAMPLES = ("pes_persons", "pes_person_enumerations")
SURVEY_SAMPLES = ("pes_households", "pes_enumerations", *PERSON_SAMPLES)
# What a control's `totals` has beside the columns of its groups.
CONTROL_FIELDS = (_figure("total", NUMBER, is_required=True), _figure("se"))

# Columns that the release adds to the users' own.
PUBLISHED_NAMES = (
    "household_key",
    "household_size",
    "weight",
    "integer_weight",
    "stratum",
    "sampling_fraction",
    "sex_is_imputed",
    "age_is_imputed",
)
