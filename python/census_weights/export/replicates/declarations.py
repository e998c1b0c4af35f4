"""The lines that declare the replicate weights in R, Stata and Python."""

from census_weights.methods.replicates import FAY_COEFFICIENT

# How each program reads a file of each format. Identifiers must stay text.
_R = {
    "parquet": 'arrow::read_parquet("{}.parquet")',
    "csv": 'read.csv("{}.csv", colClasses = c(household_id = "character"), na.strings = "")',
    "sav": 'haven::zap_labels(haven::read_sav("{}.sav"))',
    "dta": 'haven::zap_labels(haven::read_dta("{}.dta"))',
}
_STATA = {
    "csv": 'import delimited "{}.csv", clear stringcols(1) asdouble case(preserve) encoding(utf-8)',
    "sav": 'import spss "{}.sav", clear',
    "dta": 'use "{}.dta", clear',
}
_PYTHON = {
    "parquet": 'pl.read_parquet("{}.parquet")',
    "csv": 'pl.read_csv("{}.csv", schema_overrides={{"household_id": pl.String}}, '
    "infer_schema_length=None)",
    "sav": 'svy.read_sav("{}.sav")',
    "dta": 'svy.read_dta("{}.dta")',
}

_TEXT = """\
replicate_weights.{format} has {count} replicate weights for each household_id (seed {seed}).
The members of a household share them. Compute a statistic with `weight`, and again with each
replicate; then

    variance = 4 / {count} * sum((replicate's statistic - statistic)^2)

This is Fay's method with a coefficient of {fay}, centred on the estimate. It covers the estimated
propensities and the calibration, so declare no strata, clusters or finite-population correction.
Run these lines in this folder. For households, read weighted_households in place of
weighted_persons.

## R

library(survey)
persons <- {r_persons}
replicates <- {r_replicates}
design <- svrepdesign(
  data = persons, weights = ~weight,
  repweights = as.matrix(replicates[-1])[match(persons$household_id, replicates$household_id), ],
  type = "Fay", rho = {fay}, combined.weights = TRUE, mse = TRUE
)
svytotal(~I(household_size == 1), design)

## Large censuses in R

svrepdesign makes a matrix of records by replicates, and refuses one of 2^31 cells, which here is
{most:,} records. These lines take one replicate at a time, and work for any statistic.

persons <- {r_persons}
replicates <- {r_replicates}
row <- match(persons$household_id, replicates$household_id)
statistic <- function(weight) sum(weight[persons$household_size == 1])
moved <- sapply(replicates[-1], function(weight) statistic(weight[row]))
se <- sqrt(4 / {count} * sum((moved - statistic(persons$weight))^2))

## Stata

{stata_note}{stata_replicates}
tempfile replicates
save `replicates'
{stata_persons}
merge m:1 household_id using `replicates', assert(match) nogenerate
svyset [pweight = weight], brrweight(replicate_1-replicate_{count}) fay({fay}) vce(brr) mse
svy: mean household_size

## Python

{imports}
persons = {python_persons}
replicates = {python_replicates}
fay = svy.BrrWgts(prefix="replicate_", n_reps={count}, fay_coef={fay})
design = svy.Design(wgt="weight", rep_wgts=fay)
sample = svy.Sample(persons.join(replicates, on="household_id"), design)
estimate = sample.estimation.mean(
    "household_size", method="replication", variance_center="estimate"
)
print(estimate)
"""


def declarations(file_format: str, count: int, seed: int) -> str:
    readers = {
        "r": _R[file_format],
        "stata": _STATA.get(file_format, _STATA["dta"]),
        "python": _PYTHON[file_format],
    }
    return _TEXT.format(
        format=file_format,
        count=count,
        seed=seed,
        most=2**31 // count,
        fay=FAY_COEFFICIENT,
        stata_note="" if file_format in _STATA else "* Export with --format dta first.\n",
        imports="import polars as pl\n" * readers["python"].startswith("pl.") + "import svy",
        **{
            f"{program}_{name}": reader.format(file)
            for program, reader in readers.items()
            for name, file in (("persons", "weighted_persons"), ("replicates", "replicate_weights"))
        },
    )
