# One timed linear calibration by R's survey package, for benchmarks/rivals.py.
# Usage: Rscript survey.R FOLDER
suppressMessages(library(survey))
folder <- commandArgs(trailingOnly = TRUE)[1]
read <- function(name) {
  path <- file.path(folder, name)
  readBin(path, "double", file.size(path) / 8)
}
totals <- read("totals")
persons <- data.frame(household = as.integer(read("household")), cell = as.integer(read("cell")))
persons$start <- read("start")[persons$household + 1]

seconds <- system.time({
  persons$cell <- factor(persons$cell)
  design <- svydesign(ids = ~household, weights = ~start, data = persons)
  fitted <- calibrate(design, ~ 0 + cell, totals, aggregate.stage = 1)
  result <- weights(fitted)[!duplicated(persons$household)]
})[["elapsed"]]
writeBin(c(seconds, unname(result)), file.path(folder, "result"))
