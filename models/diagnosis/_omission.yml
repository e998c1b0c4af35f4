models:
  - name: pes_household_rates
    description: >
      The omission of households by the survey's own records, 1 − matched / correct. One row for the
      country, and one per value of each column that the survey's households share with the census's.
    config: {meta: {grain: [domain, domain_value]}}
    columns:
      - &domain {name: domain, description: "`all`, `age_group`, a column or a covariate."}
      - &domain_value {name: domain_value, description: Its value.}
      - &omission_rate {name: omission_rate, description: The net share omitted.}
      - &se {name: se, description: Its standard error.}
      - {name: clusters, description: The survey's clusters that have such households.}

  - name: pes_rates
    description: >
      The survey's rates that the weights are checked against: `pes` if it is given, or else those
      of the survey's persons, or else of its households. One row per value of each domain.
    config: {meta: {grain: [domain, domain_value]}}
    columns:
      - &source
        name: source
        description: "The input that the rate is from: `pes`, `pes_persons` or `pes_households`."
      - &unit {name: unit, description: "What the row counts: `person` or `household`."}
      - *domain
      - *domain_value
      - *omission_rate
      - *se
      - name: has_other_errors
        description: Whether the survey's persons show erroneous records, or members left out.
      - {name: position, description: Its place in the source.}

  - name: pes_column_counts
    description: >
      One row per value of each of the users' columns or covariates that `pes_rates` has as a domain.
    config:
      meta:
        grain: [domain, department, value]
        partition: {by: department, adds: [enumerated, stage_one, final, added]}
    columns:
      - {name: domain, description: The column.}
      - {name: department, description: "That of a section, segment or locality; otherwise null."}
      - {name: value, description: "Its value, as text."}
      - {name: enumerated, description: Enumerated persons.}
      - {name: stage_one, description: Persons by the non-response weights.}
      - {name: final, description: Persons by the final weights.}
      - {name: added, description: Persons of administrative rows.}

  - name: weighted_ages
    description: >
      One row per department, sex and age: the persons under each weight.
    config: {meta: {grain: [department, sex, age], partition: {by: department}}}
    columns:
      - {name: department, description: "{{ doc('census_weights', 'department') }}"}
      - {name: sex, description: "{{ doc('census_weights', 'sex') }}"}
      - {name: age, description: Age in completed years.}
      - {name: enumerated, description: Enumerated persons.}
      - {name: stage_one, description: Their total under the non-response weights.}
      - {name: final, description: Their total under the final weights.}

  - name: pes_comparison
    description: >
      One row per rate of the post-enumeration survey, in its order: its omission beside the rates
      that the census implies, each as 1 - enumerated / estimated persons of the domain. Where `unit`
      says so, every figure is of households.
    config: {contract: {enforced: true}, meta: {grain: [domain, domain_value]}}
    columns:
      - name: domain
        data_type: varchar
        description: >
          What the survey's row is about: all, age_group, or a column of persons or households.
      - name: domain_value
        data_type: varchar
        description: The domain's value, such as rural or 25-34.
      - name: omission_rate
        data_type: double
        description: The survey's share of persons omitted, from 0 to 1.
      - {name: se, data_type: double, description: Its standard error.}
      - name: ci_low
        data_type: double
        description: The lower end of its interval at `variance.confidence`.
      - {name: ci_high, data_type: double, description: The upper end of its interval.}
      - name: enumerated
        data_type: bigint
        description: Enumerated persons; null where the row matches nobody.
      - name: stage_one_omission
        data_type: double
        description: The omission that the non-response weights imply, before the locality step.
      - name: stage_one_agrees
        data_type: boolean
        description: Whether `stage_one_omission` lies within the survey's interval.
      - name: final_omission
        data_type: double
        description: The omission that the final weights imply.
      - name: final_agrees
        data_type: boolean
        description: Whether `final_omission` lies within the survey's interval.
      - name: administrative_omission
        data_type: double
        description: >
          Administrative / (enumerated + administrative) persons; null unless over 95% of the
          administrative rows have a value of the domain.
      - name: administrative_agrees
        data_type: boolean
        description: Whether `administrative_omission` lies within the survey's interval.
      - name: stage_one_se
        data_type: double
        description: >
          A rough standard error of `stage_one_omission` where it comes from linkage; otherwise 0.
      - name: stage_one_beyond_chance
        data_type: boolean
        description: "{{ doc('census_weights', 'beyond_chance') }}"
      - name: final_beyond_chance
        data_type: boolean
        description: "{{ doc('census_weights', 'beyond_chance') }}"
      - name: administrative_beyond_chance
        data_type: boolean
        description: "{{ doc('census_weights', 'beyond_chance') }}"
      - {<<: *source, data_type: varchar}
      - {<<: *unit, data_type: varchar}
      - name: is_independent
        data_type: boolean
        description: >
          False where a survey gave the benchmarks or the propensities, so that agreement may be no
          evidence.
      - name: judges_stage_one
        data_type: boolean
        description: >
          False where stage one need not meet the rate: the survey's persons give the benchmarks, or
          show errors other than whole households missed.

  - name: demographic_checks
    description: >
      The quality of the reported ages and sexes. One row per source, department and index that the
      source's ages are fine enough for.
    config:
      contract: {enforced: true}
      meta: {grain: [source, department, index], is_formula: true}
    columns:
      - {name: source, data_type: varchar, description: "`enumerated`, `benchmarks` or `weighted`."}
      - {name: department, data_type: varchar, description: "The department, or all for the country."}
      - name: index
        data_type: varchar
        description: >
          `whipple` (ages 23 to 62); `myers` (10 to 89) and its blended percentages `digit_0` to
          `digit_9`; `sex_ratio`; by five years of age, such as `sex_ratio_20_24`, `age_ratio_male_20_24`
          and `age_ratio_female_20_24`; their means `sex_ratio_score`, `age_ratio_score_male` and
          `age_ratio_score_female`; and `un_accuracy`, which is 3 × the first + the other two.
      - {name: value, data_type: double, description: Its value.}

  - name: omission_distribution
    description: >
      One row per department, and one for the country: the distribution of `undercoverage` over
      segments, each counting once, and the weight variance V(w) = Σ N_c (1/φ_c - 1) / Σ N_c, where
      N_c = m_c / φ_c is a segment's estimated households. Empty when `propensity.model` is none.
    config: {contract: {enforced: true}, meta: {grain: [department]}}
    columns:
      - name: department
        data_type: varchar
        description: The department, or all for the country.
      - {name: segments, data_type: bigint, description: Segments with a weighted household.}
      - name: omission_rate
        data_type: double
        description: The share of households omitted, 1 - Σ m_c / Σ N_c.
      - {name: mean, data_type: double, description: The mean undercoverage of the segments.}
      - {name: minimum, data_type: double, description: The least undercoverage of a segment.}
      - {name: p05, data_type: double, description: The 5th percentile.}
      - {name: p25, data_type: double, description: The lower quartile.}
      - {name: p50, data_type: double, description: The median.}
      - {name: p75, data_type: double, description: The upper quartile.}
      - {name: p95, data_type: double, description: The 95th percentile.}
      - {name: maximum, data_type: double, description: The greatest undercoverage of a segment.}
      - name: weight_variance
        data_type: double
        description: V(w), from the propensities before the cap.
      - name: capped_weight_variance
        data_type: double
        description: V(w) with the capped weight in place of 1/φ.

  - name: age_profile
    description: >
      One row per sex and age of the whole country, before any merging of cells: persons by source.
      Ages are single years where every department's benchmarks are, and otherwise the narrowest
      bands that all of them share.
    config: {contract: {enforced: true}, meta: {grain: [sex, age_from]}}
    columns:
      - {name: sex, data_type: varchar, description: "{{ doc('census_weights', 'sex') }}"}
      - name: age_from
        data_type: integer
        description: "{{ doc('census_weights', 'age_from') }}"
      - {name: age_to, data_type: integer, description: "{{ doc('census_weights', 'age_to') }}"}
      - {name: enumerated, data_type: bigint, description: Enumerated persons.}
      - name: administrative
        data_type: bigint
        description: Persons of administrative rows; null where the census has none.
      - name: adjusted
        data_type: double
        description: Persons after stage one and the locality step.
      - {name: benchmark, data_type: double, description: Persons in the benchmarks.}

data_tests:
  - name: weights_ignore_digits_of_age
    description: Calibration does not smooth ages that the census has heaped on some digits.
  - name: omission_agrees_with_survey
    description: >
      The omission that stage one, the final weights and the administrative rows imply misses the
      post-enumeration survey's intervals no more often, and no further, than chance explains.
  - name: diagnosis_uses_all_its_inputs
    description: >
      Every row of the post-enumeration survey matches somebody and its age groups do not overlap,
      every direct estimate enters the Fay-Herriot model, and every absent household
      finds a donor.
