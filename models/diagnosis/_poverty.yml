models:
  - name: poverty_fit
    description: >
      The Fay-Herriot fit, by REML, in rows of three kinds: one per segment, one per term of the
      model, and one per problem with its inputs. Without direct estimates the segment rows hold the
      covariate that `diagnosis.poverty_covariate` names.
    columns:
      - {name: department, description: The department of a segment row.}
      - {name: segment_id, description: The segment of a segment row.}
      - name: source
        description: >
          Where its poverty comes from: fay_herriot or a covariate's name.
      - {name: poverty, description: "The EBLUP, or the covariate."}
      - {name: mse, description: The EBLUP's mean squared error.}
      - {name: synthetic, description: The regression's prediction.}
      - {name: shrinkage, description: The weight of the direct estimate.}
      - {name: term, description: The name of a term row.}
      - {name: position, description: The term's place in the model.}
      - {name: estimate, description: "The term's coefficient, or the area variance."}
      - {name: se, description: The coefficient's standard error.}
      - {name: problem, description: "What could not be used, and the remedy."}

  - name: segment_poverty
    description: >
      One row per segment with a poverty figure, beside its undercoverage. With `direct_estimates`
      the figure is the Fay-Herriot EBLUP, γ × direct + (1 - γ) × x'β with γ = A / (A + direct
      variance); otherwise it is the column of `segments` that `diagnosis.poverty_covariate` names.
    config: {contract: {enforced: true}, meta: {published: if_not_empty}}
    columns:
      - {name: department, data_type: varchar, description: The department.}
      - name: segment_id
        data_type: varchar
        description: The segment's code, unique within its department.
      - name: source
        data_type: varchar
        description: >
          Where `poverty` comes from: fay_herriot or the covariate's name.
      - name: poverty
        data_type: double
        description: >
          The segment's poverty. The model is linear, so an EBLUP can fall outside 0 to 1.
      - name: mse
        data_type: double
        description: >
          The EBLUP's mean squared error, g1 + g2 + 2 g3; without a direct estimate, A plus the
          variance of x'β.
      - name: direct_estimate
        data_type: double
        description: The survey's own estimate, where there is one.
      - {name: direct_variance, data_type: double, description: Its sampling variance.}
      - {name: synthetic, data_type: double, description: "The regression's prediction, x'β."}
      - name: shrinkage
        data_type: double
        description: γ, the weight of the direct estimate; 0 without one.
      - name: undercoverage
        data_type: double
        description: 1 - propensity; null for a segment with no weighted household.

  - name: poverty_model
    description: >
      One row per term of the Fay-Herriot model, direct = x'β + area effect + sampling error, fitted
      by REML over all departments.
    config: {contract: {enforced: true}, meta: {published: if_not_empty}}
    columns:
      - name: term
        data_type: varchar
        description: >
          A predictor, (intercept), or (area variance) for A, the variance of the area effects.
      - {name: estimate, data_type: double, description: "The coefficient, or A."}
      - {name: se, data_type: double, description: The coefficient's standard error.}

  - name: covariate_lines
    description: >
      One row per covariate of the segments: the least-squares line of undercoverage on it.
    columns:
      - name: covariate
        description: A numeric column of `segments`, or fay_herriot for the modelled poverty.
      - {name: segments, description: Segments that have both values.}
      - {name: correlation, description: Pearson's correlation.}
      - name: p_value
        description: >
          The two-sided p-value of Student's test of no correlation, which takes segments as
          independent.
      - {name: slope, description: The change in undercoverage per unit of the covariate.}
      - {name: slope_se, description: The slope's standard error.}
      - {name: intercept, description: The line's undercoverage where the covariate is 0.}

  - name: omission_covariates
    description: >
      One row per numeric covariate of the segments: the least-squares line of segment undercoverage
      on it, each segment counting once. A covariate has no row where it or the undercoverage does
      not vary, or fewer than three segments have it.
    config: {contract: {enforced: true}, meta: {published: if_not_empty}}
    columns:
      - name: covariate
        data_type: varchar
        description: A numeric column of `segments`, or fay_herriot for the modelled poverty.
      - {name: segments, data_type: integer, description: Segments that have both values.}
      - {name: correlation, data_type: double, description: Pearson's correlation.}
      - name: p_value
        data_type: double
        description: >
          The two-sided p-value of Student's test of no correlation, which takes segments as
          independent.
      - name: slope
        data_type: double
        description: The change in undercoverage per unit of the covariate.
      - {name: slope_se, data_type: double, description: The slope's standard error.}
      - name: intercept
        data_type: double
        description: The line's undercoverage where the covariate is 0.
