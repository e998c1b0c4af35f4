"""Plans and fits the regressions of a survey of persons."""
