"""Recomputes every total of `control_totals` from the weighted records."""

from duckdb import DuckDBPyConnection

from census_weights.common.sql import as_double, identifier, literal
from census_weights.release.manifest import Manifest
from census_weights.release.reading import rows
from census_weights.settings.calibration import SIZES_CONTROL
from census_weights.verify.findings import concluded, listed, setting, why_not_recomputable

_CELLS = """
select concat('The cell with key ', coalesce(control_key, cell_key),
    ' differs between control_totals and calibration_cells.')
from (from control_totals where control = 'benchmarks') as totals
full join calibration_cells as cells on control_key = cell_key
where not coalesce(
    greatest(abs(total - benchmark), abs(totals.calibrated - benchmark))
    <= 1e-9 * greatest(benchmark, 1) and total + totals.calibrated is not null
    and totals.rounded = cells.rounded, false)
order by coalesce(control_key, cell_key)
"""

_GROUPS = """
with reached as (
    select _group, fsum(_y * weight) as weighted, fsum(_y * integer_weight) as whole,
        fsum(abs(_y) * weight) as size
    from (select [{by}]::varchar[] as _group, {value} as _y, weight, integer_weight from {records})
    group by _group
)
select group_label, total, tolerance, calibrated, rounded, coalesce(weighted, 0) as weighted,
    coalesce(whole, 0) as whole, 1e-9 * greatest(size, abs(total)) as slack
from control_totals left join reached on group_values = _group
where control = {name}
order by control_key
"""


def controls(database: DuckDBPyConnection, manifest: Manifest) -> list[str]:
    """Each total is met within its tolerance, and recorded as it was reached.

    The check of the benchmarks recomputes the cells, which are the table's first rows.
    """
    configured = manifest.settings.get("controls") or {}
    if not configured and "control_totals" not in manifest.row_counts:
        return []
    faults = [message for (message,) in database.sql(_CELLS).fetchall()]
    stored = {name for (name,) in database.sql("select control from control_totals").fetchall()}
    if setting(manifest, "calibration.missed_members", None):
        stored ^= {SIZES_CONTROL}  # `variance_parts` recomputes its totals.
    faults += [
        f"The control `{name}` is in only one of the manifest and control_totals."
        for name in sorted((stored - {"benchmarks"}) ^ configured.keys())
    ]
    unchecked = []
    for name, control in configured.items():
        subject = f"the control `{name}`"
        if why := why_not_recomputable(
            database, manifest, subject, control["unit"], control["sql"]
        ):
            unchecked.append(why)
            continue
        query = _GROUPS.format(
            by=", ".join(f"cast({identifier(column)} as varchar)" for column in control["by"]),
            value=as_double(control["sql"]),
            records=identifier(f"weighted_{control['unit']}s"),
            name=literal(name),
        )
        for group in rows(database, query):
            place = f"`{name}`, {group['group_label']}: the"
            total, weighted, slack = group["total"], group["weighted"], group["slack"]
            if not abs(weighted - total) <= control["tolerance"] * abs(total) + slack:
                faults.append(
                    f"{place} weights give {weighted:.10g} against a total of {total:.10g}, with "
                    f"a tolerance of {control['tolerance']:g}."
                )
            elif not abs(weighted - group["calibrated"]) <= slack:
                faults.append(f"{place} weights give {weighted:.10g}, not what is recorded.")
            elif not abs(group["whole"] - group["rounded"]) <= slack:
                faults.append(
                    f"{place} integer weights give {group['whole']:.10g}, not what is recorded."
                )
    return concluded(listed(faults), unchecked)
