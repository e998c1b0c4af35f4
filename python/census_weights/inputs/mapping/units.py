"""Settles the unit of each column of figures, from what its table says and census.yml."""

from dataclasses import dataclass, replace

from census_weights.common.errors import CensusError
from census_weights.common.phrases import listed
from census_weights.inputs.catalogue import MAX_COUNT, SEX_RATIO, Field
from census_weights.inputs.context import Column, Reading, StoredColumn, Table
from census_weights.inputs.mapping import cells
from census_weights.inputs.mapping.codes import missing_codes
from census_weights.inputs.population_tables.used_columns import (
    is_in_sql,
    source_column,
    with_columns,
)
from census_weights.inputs.wording.units import Unit, split_unit, units_of_title
from census_weights.inputs.wording.words import fold, suggest

# The figure whose precision a column tells.
_ESTIMATES = ("omission_rate", "estimate", "population", "total")
_PRECISIONS = ("se", "margin_of_error", "low", "high", "variance")
_SHARES = ("omission_rate", "estimate", "cv")
# Omission rates of 0.2 and 0.5 are likely in per cent, and of 0.02 and 0.05 likely shares.
_LEAST_USUAL_PERCENT = 0.1


@dataclass(frozen=True)
class _Figures:
    """A standard column, its first column in the file, and the unit that the table states."""

    field: Field
    column: Column
    unit: Unit | None

    @property
    def label(self) -> str:
        own = next((stored.captions[0] for stored in self.column.stored if stored.captions), "")
        return f"`{own or self.column.heading}`"


def figure_fields(reading: Reading) -> list[Field]:
    """Not the sex ratio, whose name is its unit."""
    fields = [
        f for f in reading.layout.fields if not reading.layout.is_records and f.kind != SEX_RATIO
    ]
    return [f for f in fields if f.kind.family in ("number", "ratio") and not f.is_key]


def by_bare_headings(reading: Reading, table: Table) -> Reading:
    """`SE (per cent)` is the column `se`. Beside `Population (%)`, `Population` is the count."""
    for field in figure_fields(reading):
        names = {fold(name) for name in (field.name, *field.aliases)}
        split = {c.heading: split_unit(c.heading) for c in table.columns}
        found = {heading: unit for heading, (bare, unit) in split.items() if fold(bare) in names}
        if field.name in reading.options.columns or not any(found.values()):
            continue
        plain = [heading for heading, unit in found.items() if not unit]
        fitting = [h for h, unit in found.items() if unit and _fits(reading, field, unit)]
        if len(chosen := plain or fitting or list(found)) == 1:
            reading = with_columns(reading, {field.name: chosen[0]})
        elif not plain:
            raise CensusError(
                f"{listed(f'`{heading}`' for heading in chosen)} could each be `{field.name}`. "
                f"Name one in {reading.setting(f'columns.{field.name}')}."
            )
    return reading


def with_units(reading: Reading, table: Table) -> Reading:
    """The reading whose `scale` and `units` together give every figure its size."""
    options, fields = reading.options, figure_fields(reading)
    for name in options.units.keys() - {field.name for field in fields}:
        raise CensusError(
            f"{reading.setting('units')} names `{name}`, which is no column of figures. "
            + suggest(name, [field.name for field in fields])
        )
    found = {f.name: figures for f in fields if (figures := _figures(reading, table, f))}
    found = {name: f for name, f in found.items() if not found.keys() & set(f.field.unless)}
    if not (options.units or any(figures.unit for figures in found.values())):
        return reading
    scale = getattr(options, "scale", 1)
    factors = {f.name: scale for f in fields if f.is_scaled and scale != 1} | options.units
    estimate = next((found[name] for name in _ESTIMATES if name in found), None)
    for name, figures in found.items():
        if name in options.units:
            continue
        if estimate and name in _PRECISIONS:
            factors |= _of_precision(reading, table, figures, estimate, factors)
        elif figures.unit:
            _check(reading, table, figures, figures.unit)
            factors[name] = figures.unit.factor
    # `scale` also tells how printed totals were rounded, so it carries the first figure's unit.
    scaled = [field.name for field in fields if field.is_scaled]
    scale = next((factors[name] for name in scaled if name in factors), 1)
    units = factors | {name: factors.get(name, 1) / scale for name in scaled}
    update = {"units": units} | ({"scale": scale} if scaled else {})
    return replace(reading, options=options.model_copy(update=update))


def _fits(reading: Reading, field: Field, unit: Unit) -> bool:
    """A rate may be in per cent and a count in thousands, but not the other way round."""
    names = reading.layout.names
    return "estimate" in names or unit.is_share == ("omission_rate" in names)


def _figures(reading: Reading, table: Table, field: Field) -> _Figures | None:
    """An expression has the unit of its columns, unless it may have converted them itself."""
    source = reading.options.columns.get(field.name)
    sql = source.sql if source else None
    try:
        own = source_column(reading, table, field.name)
    except CensusError:
        return None  # The mapping reports a heading that repeats.
    columns = [own] if own else [column for column in table.columns if is_in_sql(column, sql)]
    rest = sql or ""
    for column in columns:
        rest = rest.lower().replace(column.heading.lower(), "")
    if not columns or "*" in rest or "/" in rest:
        return None
    shared = _of_unit_column(reading, table)
    units = [_stated(reading, field, s, shared) for column in columns for s in column.stored]
    unit = next(filter(None, units), None)
    figures = _Figures(field, columns[0], unit)
    factors = {
        stated.factor if stated else getattr(reading.options, "scale", 1) for stated in units
    }
    if unit and len(factors) > 1 and field.name not in reading.options.units:
        raise CensusError(
            f"only some of the columns or files that hold `{field.name}` are headed "
            f"`{unit.words}`. Write them all in one unit, and say so in each heading or in "
            f"{reading.setting('units')}, as in {{{field.name}: {unit.factor:.10g}}}."
        )
    return figures


def _of_unit_column(reading: Reading, table: Table) -> list[Unit]:
    """The unit that a column such as Eurostat's `unit` gives every row alike."""
    units = []
    for column in table.columns:
        if reading.spellings.meaning("heading", column.heading) == "unit":
            query = f"select distinct {column.sql}::varchar as unit from {table.sql}"
            labels = reading.db.sql(query).filter("unit is not null").limit(2).fetchall()
            if len(labels) == 1 and (unit := split_unit(labels[0][0])[1]):
                units.append(unit)
    return units


def _stated(
    reading: Reading, field: Field, stored: StoredColumn, shared: list[Unit]
) -> Unit | None:
    """The column's own unit or, failing that, the whole table's if it can be meant for it."""
    own = [unit for caption in stored.captions if (unit := split_unit(caption)[1])]
    titled = shared + [u for title in stored.titles for u in units_of_title(title)]
    units = own or [unit for unit in titled if _fits(reading, field, unit) and field.name != "cv"]
    if len({unit.factor for unit in units}) > 1 and field.name not in reading.options.units:
        raise CensusError(
            f"the table gives `{field.name}` the units "
            f"{listed(f'`{unit.words}`' for unit in units)}. Say what a figure of 1 stands for in "
            f"{reading.setting('units')}, as in {{{field.name}: {units[0].factor:.10g}}}."
        )
    return units[0] if units else None


def _sizes(reading: Reading, table: Table, figures: _Figures) -> tuple[int, float, float] | None:
    """How many cells end in %, and the median and largest size of the others that are not 0."""
    column, options = figures.column, reading.options
    blanks = [*options.blanks, *missing_codes(reading, figures.field.name, column.heading)]
    text = cells.without(cells.trimmed(f"{column.sql}::varchar"), blanks)
    stated = options.decimal if column.sql_type == "VARCHAR" else "."
    try:
        mark = stated or cells.decimal_mark(reading.db, table.sql, text, blanks)
    except CensusError:
        return None  # The mapping asks for `decimal`.
    signed, median, largest = reading.db.sql(f"""
        select count(*) filter (is_signed), median(size) filter (not is_signed and size > 0),
            max(size) filter (not is_signed)
        from (
            select suffix({text}, '%') as is_signed, abs({cells.number(text, mark)}) as size
            from {table.sql}
        )""").fetchall()[0]
    return signed, median or 0, largest or 0


def _check(reading: Reading, table: Table, figures: _Figures, unit: Unit) -> None:
    """Stops where the unit cannot be that of the column, or its figures speak against it."""
    name, scale = figures.field.name, getattr(reading.options, "scale", 1)
    stated = f"{figures.label} is said to be in `{unit.words}`"
    if not _fits(reading, figures.field, unit):
        raise CensusError(
            f"{stated}, which is no unit for `{name}`. Name another column in "
            f"{reading.setting(f'columns.{name}')}, or compute it there with {{sql: ...}}. If the "
            f"figures are right as they stand, set {reading.setting('units')} to {{{name}: 1}}."
        )
    signed, median, largest = _sizes(reading, table, figures) or (0, 0, 0)
    doubt = ""
    if figures.field.is_scaled and scale not in (1, unit.factor):
        doubt = f"{reading.setting('scale')} is {scale:.10g}"
    elif signed and unit.factor != 0.01:
        doubt = "some of its cells end in %"
    elif largest * unit.factor > MAX_COUNT and name not in ("total", "se", "estimate"):
        doubt = f"it has a figure as large as {largest:,.0f}"
    elif name in _SHARES and unit.is_share and 0 < largest <= 1:
        # A workbook stores 5% as 0.05.
        is_typed = reading.journal.files[-1].get("format") != "workbook"
        doubt = f"none of its figures is above {largest:g}, as if they were shares"
        if name == "omission_rate" and is_typed and median >= _LEAST_USUAL_PERCENT:
            reading.warn(
                f"{stated}, so its largest rate, {largest:g}, was read as a share of "
                f"{largest * unit.factor:g}. {_choices(reading, name, unit)}",
                name,
            )
            return
    if doubt:
        raise CensusError(f"{stated}, but {doubt}. {_choices(reading, name, unit)}")


def _choices(reading: Reading, name: str, unit: Unit, power: int = 1) -> str:
    factor = f"{unit.factor**power:.10f}".rstrip("0").rstrip(".")
    return (
        f"Set {reading.setting('units')} to {{{name}: {factor}}} if the figures are in that "
        f"unit{' squared' * (power > 1)}, or to {{{name}: 1}} to take them as they stand."
    )


def _of_precision(
    reading: Reading, table: Table, own: _Figures, estimate: _Figures, factors: dict[str, float]
) -> dict[str, float]:
    """The unit of a standard error or the like, which is sure only if its estimate's is stated."""
    name, theirs = own.field.name, factors.get(estimate.field.name)
    unit = own.unit or estimate.unit
    if not unit or (name in factors and not own.unit):
        return {}
    signed, _, largest = _sizes(reading, table, own) or (0, 0, 1)
    if not largest and not (signed and own.unit):
        return {}
    if name == "variance":
        raise CensusError(
            f"the table is said to be in `{unit.words}`, which leaves the unit of {own.label} "
            f"open. {_choices(reading, name, unit, power=2)}"
        )
    if own.unit and estimate.unit and own.unit.factor == estimate.unit.factor:
        if signed and theirs != 0.01:
            _check(reading, table, own, own.unit)
        return {name: theirs or 1}
    is_signed, _, their_largest = _sizes(reading, table, estimate) or (0, 0, 1)
    is_written_out = bool(is_signed) and not their_largest
    if own.unit:
        _check(reading, table, own, own.unit)
        if theirs or is_written_out or not own.unit.is_share or not largest:
            return {name: own.unit.factor}
        raise CensusError(
            f"{own.label} is said to be in `{unit.words}`, and {estimate.label} has no unit. "
            + _choices(reading, estimate.field.name, unit)
        )
    if is_written_out or theirs == 1:
        return {}
    if name in ("low", "high"):  # A rate outside its interval stops the build.
        return {name: theirs or 1}
    raise CensusError(
        f"{estimate.label} is said to be in `{unit.words}`, and {own.label} has no unit. "
        + _choices(reading, name, unit)
    )
