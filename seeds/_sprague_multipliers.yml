seeds:
  - name: sprague_multipliers
    description: >
      Sprague's (1880) multipliers for opening five-year age groups. One row per panel, single year
      and contributing group: a year's population is the sum of multiplier × group total.
    config:
      column_types: {panel: varchar, year_in_group: integer, group_offset: integer, multiplier: double}
      meta: {grain: [panel, year_in_group, group_offset]}
    columns:
      - name: panel
        description: >
          Where the group stands among the closed groups: first, second, middle, next_to_last, last.
      - {name: year_in_group, description: "The single year, from 0 to 4."}
      - {name: group_offset, description: "The contributing group: -1 is the next younger one."}
      - {name: multiplier, description: That group's coefficient.}
