models:
  - name: control_targets
    description: One row per total that the weights must meet.
  - name: household_control_values
    description: One row per calibrated household and further total to which it adds something.
    config:
      contract: {enforced: true}
      meta: {published: true}
    columns:
      - {name: household_key, data_type: integer, description: "{{ doc('census_weights', 'household_key') }}"}
      - {name: control_key, data_type: integer, description: "{{ doc('census_weights', 'control_key') }}"}
      - {name: value, data_type: double, description: What the household adds to the total.}
  - name: control_totals
    description: One row per total, with its value at each stage.
    config:
      contract: {enforced: true}
      meta: {published: true}
    columns:
      - {name: control_key, data_type: integer, description: "{{ doc('census_weights', 'control_key') }}"}
      - {name: control, data_type: varchar, description: "The control's name, or benchmarks."}
      - {name: department, data_type: varchar, description: "Null where the group spans departments."}
      - {name: group_label, data_type: varchar, description: "The group."}
      - {name: unit, data_type: varchar, description: "Person or household."}
      - {name: total, data_type: double, description: "The total."}
      - {name: se, data_type: double, description: "Its standard error."}
      - {name: tolerance, data_type: double, description: "Its relative tolerance."}
      - {name: certainty_part, data_type: double, description: "What certainty units add."}
      - {name: enumerated, data_type: double, description: "Unweighted."}
      - {name: adjusted, data_type: double, description: "After stage one."}
      - {name: calibrated, data_type: double, description: "Under the weights."}
      - {name: rounded, data_type: double, description: "Under the integer weights."}
      - {name: is_binding, data_type: boolean, description: "False strictly inside its tolerance."}
