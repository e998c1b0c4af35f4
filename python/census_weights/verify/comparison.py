"""Compares rows of estimates with `verify`'s own figures.

An interval or mark is derived from the row's published estimate and error, once these have been
found right: its rounding could otherwise turn a last digit into a whole record.
"""

from dataclasses import dataclass
from statistics import NormalDist

from duckdb import DuckDBPyConnection

from census_weights.release.manifest import Manifest
from census_weights.release.reading import has_table
from census_weights.verify.findings import found_by, has_column, number, setting

CV_BANDS = {"excellent": 5, "very_good": 10, "good": 15, "acceptable": 25, "use_with_caution": 35}
SMALL_HOUSEHOLDS = 100


@dataclass(frozen=True)
class Rules:
    """The definitions of the version that wrote a release, and its settings."""

    z: float
    min_households: int
    centres_lonely: bool
    skews_small_counts: bool
    has_places: bool
    """A row per place; and with it, intervals of small means that allow for the missed."""

    @classmethod
    def of(cls, database: DuckDBPyConnection, manifest: Manifest) -> "Rules":
        least = setting(manifest, "variance.min_households", None)
        return cls(
            z=NormalDist().inv_cdf((1 + setting(manifest, "variance.confidence")) / 2),
            min_households=2 if least is None else least,
            centres_lonely=setting(manifest, "variance.lonely_segment") == "grand_mean",
            skews_small_counts=least is not None or has_table(database, "variance_settings"),
            has_places=has_column(database, "indicator_estimates", "department"),
        )


def differences(
    database: DuckDBPyConnection, rules: Rules, pairs: str, columns: list[str]
) -> list[str]:
    """`pairs` gives a `place` in words, and the structs `given` and `own`, either null if absent.

    Of each row it names the first of `columns` that is wrong.
    """
    tests = {
        "records": "given.records = own.records",
        "estimate": "abs(given.estimate - own.estimate) <= 1e-10 * own.size",
        "se_design": _same_error("se_design"),
        "se": _same_error("se"),
        "cv": "abs(given.cv - own_cv) <= 1e-9 * own_cv",
        "ci_low": _same_limit("ci_low"),
        "ci_high": _same_limit("ci_high"),
        "quality": f"given.quality in ({_band('1 - 1e-9')}, {_band('1 + 1e-9')})",
        # Its numerator has been checked, and its denominator is a difference of large sums.
        "deff": """is_flat or given.deff = own_deff or if(
            given.deff is null,
            own.weighted_records < own.records * (1 + 2e-9),
            abs(given.deff / own_deff - 1) <= 1e-6
                + 1e-13 * own.record_squares / own.squared_deviations
                + 1e-12 * own.records / (own.weighted_records - own.records))""",
    }
    expected = {name: f"own.{name}" for name in ("records", "estimate", "se_design", "se")}
    expected |= {name: f"own_{name}" for name in ("cv", "ci_low", "ci_high", "deff")}
    expected["quality"] = _band("1")
    cases = "".join(
        f"""
        when not coalesce({tests[name]}, given.{name} is null and {expected[name]} is null)
            then concat(': `{name}` is published as ', {_shown(f"given.{name}", name)},
                ', and the rows give ', {_shown(expected[name], name)}, '.')"""
        for name in tests
        if name in columns
    )
    return found_by(
        database,
        f"""
        select place || case
            when own is null then ' is of no record.'
            when given is null then if(own.records > 0, ' is missing.', null)
            {cases} end as fault
        from ({_with_intervals(rules, pairs)})""",
    )


def _shown(value: str, name: str) -> str:
    text = value if name == "quality" else f"format('{{:.9g}}', ({value})::double)"
    return f"coalesce({text}, 'null')"


def _same_error(name: str) -> str:
    """Squares are expanded on both sides, and cancel only to the rounding error of their terms."""
    return f"""given.{name} >= 0 and abs(given.{name} ** 2 - own.{name} ** 2)
        <= 1e-6 * own.{name} ** 2 + 1e-9 * own.squares + 1e-15 * own.size ** 2"""


def _same_limit(name: str) -> str:
    return f"""abs(given.{name} - own_{name}) <= 1e-9 * (abs(given.estimate) + abs(own_{name}))
        + 1e-6 * (own_ci_high - own_ci_low) * (not is_small_count)::int"""


def _band(slack: str) -> str:
    bands = " ".join(f"when rated_cv * ({slack}) < {cv} then '{q}'" for q, cv in CV_BANDS.items())
    return f"case {bands} else 'do_not_publish' end"


def _gamma_quantile(mean: str, variance: str, z: str) -> str:
    """Wilson and Hilferty's."""
    cube_variance = f"({variance}) / (9 * ({mean}) ** 2)"
    return f"({mean}) * (1 - {cube_variance} + ({z}) * sqrt({cube_variance})) ** 3"


def _with_intervals(rules: Rules, pairs: str) -> str:
    """`pairs`, with what docs/reference/standard-errors.md makes of each estimate and its error."""
    z = number(rules.z)
    settings = "select 1 as mean_household_size, false as has_erroneous_records"
    return f"""
    with normal as (
        select pairs.*, has_erroneous_records, given.estimate as p,
            p - {z} * given.se as low, p + {z} * given.se as high,
            100 * given.se / nullif(abs(p), 0) as own_cv,
            own.statistic = 'mean' as is_mean,
            if(own.unit = 'person', mean_household_size, 1) as members,
            own.squared_deviations <= 1e-11 * own.record_squares as has_one_value,
            own.squared_deviations <= 1e-10 * own.record_squares or own.records < 2 as is_flat,
            (given.se_design * if(is_mean, own.weighted_records, 1)) ** 2 * (own.records - 1)
                / nullif(own.weighted_records - own.records, 0)
                / nullif(own.squared_deviations, 0) as own_deff
        from ({pairs}) as pairs,
            ({"from variance_settings" if rules.skews_small_counts else settings})
    ),
    counts as (
        select *, coalesce(own.variance_squares / nullif(own.variance_sum, 0), members) as typical,
            {rules.skews_small_counts} and own.is_count and not is_mean
                and own.enumerated <= {SMALL_HOUSEHOLDS} * typical + 1e-6
                and (given.se > 0 or own.enumerated = 0) as is_small_count,
            greatest(p - own.enumerated, 0) + typical / 2 as missed,
            given.se ** 2 + typical ** 2 / 2 as missed_variance
        from normal
    ),
    means as (
        select *,
            {_gamma_quantile("members / 2", "members ** 2 / 2", z)}
                * greatest(1, own.weighted_records / own.records - 1) as unseen,
            unseen / (own.weighted_records + unseen) as unseen_share,
            sqrt(own.squared_deviations / own.weighted_records) * (not has_one_value)::int
                as deviation,
            {rules.has_places} and is_mean and (given.se > 0 or has_one_value)
                and own.records * if(own.is_proportion, least(p, 1 - p), 1)
                <= {SMALL_HOUSEHOLDS} * members as is_small_mean,
            unseen_share * if(own.is_proportion, p, 2 * deviation) as down,
            unseen_share * if(own.is_proportion, 1 - p, 2 * deviation) as up
        from counts
    ),
    limits as (
        select * replace (
            case
                when is_small_count and has_erroneous_records
                    then greatest(floor(p - {z} * sqrt(missed_variance)), 0)
                when is_small_count then least(p, floor(own.enumerated + greatest(
                    {_gamma_quantile("missed", "missed_variance", f"-{z}")} - typical / 2, 0)))
                when is_small_mean then p - sqrt(({z} * given.se) ** 2 + down ** 2)
                else low
            end as low,
            case
                when is_small_count then ceil(greatest(
                    high, own.enumerated + {_gamma_quantile("missed", "missed_variance", z)}))
                when is_small_mean then p + sqrt(({z} * given.se) ** 2 + up ** 2)
                else high
            end as high)
        from means
    )
    select *,
        if(is_mean and own.is_proportion and low < 0, 0, low) as own_ci_low,
        if(is_mean and own.is_proportion and high > 1, 1, high) as own_ci_high,
        case
            when own.households < {number(rules.min_households)} or own_cv is null then null
            when not {rules.has_places} then own_cv
            else greatest(
                own_cv,
                is_mean::int * 100 * (own_ci_high - own_ci_low) / (2 * {z}) / abs(p),
                (is_mean and has_one_value)::int * greatest(
                    {CV_BANDS["excellent"]} * (1 + 2e-9), 100 * unseen_share / (2 * {z})))
        end as rated_cv
    from limits"""
