"""The standard error of a survey's rate, however the survey published its precision."""

from statistics import NormalDist

from census_weights.inputs.context import SCHEMA, Reading
from census_weights.inputs.mapping.columns import StandardInput


def derive_standard_errors(reading: Reading, rates: StandardInput, confidence: float) -> None:
    """Fill `se` from a CV, a margin of error or an interval, where the file has no `se`."""
    table, found = f"{SCHEMA}.{reading.layout.name}", rates.headings.keys()
    if not found or "se" in found:
        return
    z = NormalDist().inv_cdf((1 + confidence) / 2)
    if "cv" in found:
        se = "cv * abs(omission_rate)"
    elif "margin_of_error" in found:
        se = f"margin_of_error / {z!r}"
    elif {"low", "high"} <= found:
        se = f"(high - low) / {2 * z!r}"
        _check_intervals(reading, table)
    else:
        is_needed = reading.layout.name == "pes" or {"low", "high"} & found
        if is_needed and not rates.refused:
            reading.report(
                "it has no column `se`. Give `se`, `cv`, `margin_of_error`, or both `low` and "
                f"`high`, or name the columns that hold them in {reading.setting('columns')}.",
                "se",
            )
        return
    reading.db.execute(f"update {table} set se = {se}")


def _check_intervals(reading: Reading, table: str) -> None:
    outside = reading.db.sql(f"""
        select _row, _given_omission_rate, _given_low, _given_high, count(*) over () from {table}
        where omission_rate not between low and high order by _row limit 1""").fetchall()
    for row, rate, low, high, count in outside:
        reading.report(
            f"{count:,} of its rates lie outside their intervals, first in data row {row}: {rate} "
            f"is not from {low} to {high}. Write the rate, `low` and `high` in the same unit.",
            "low",
        )
