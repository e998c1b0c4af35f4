models:
  - name: size_classes
    description: >
      Under `calibration.missed_members`, one row per department and size of household. Sizes 1 to 5
      have a total each, unless they are thin, and the rest share one.
    config: {meta: {grain: [department, household_size]}}
    columns:
      - &department {name: department, description: "{{ doc('census_weights', 'department') }}"}
      - {name: household_size, description: Enumerated members.}
      - {name: own_size, description: "The size if it has a total of its own, and otherwise 0."}
      - &group_key {name: group_key, description: "Its total's number, after those of the controls."}
      - {name: size_class, description: "The class in words, such as `2` or `6+`."}

  - name: reported_shares
    description: One row per cell, with the share of its persons that households would report.
    config: {meta: {grain: [cell_key]}}
    columns:
      - {name: cell_key, description: "{{ doc('census_weights', 'cell_key') }}"}
      - {name: surveyed, description: "Its population by the survey, outside certainty units."}
      - {name: share, description: "1 − m; null without `calibration.missed_members`."}

  - name: reported_weights
    description: >
      Under `calibration.missed_members`, the households calibrated as usual but to
      `reported_total`. One row per household, or per department that has no solution.
    config:
      meta:
        grain: [department, household_key]
        is_formula: true
        partition: {by: department, unless: spanning}
    columns:
      - *department
      - {name: household_key, description: "{{ doc('census_weights', 'household_key') }}"}
      - {name: reported_weight, description: The households that report members like these.}
      - {name: problem, description: "Why the department has no solution, or null."}

  - name: size_totals
    description: >
      The true households of each class of size: the reported ones, with the binomial thinning of
      their members undone. One row per department and class.
    config: {meta: {grain: [group_key], is_formula: true, partition: {by: department}}}
    columns:
      - *department
      - *group_key
      - {name: total, description: "Households, without certainty units."}
      - {name: missed_chance, description: That of a member other than the first being left out.}
      - {name: source_keys, description: The sources of the survey's error.}
      - {name: deviations, description: How far each moves the class's multiplier.}

data_tests:
  - name: missed_members_can_be_added
    description: >
      The totals without the missed members can be met, and imply some households of every size.
