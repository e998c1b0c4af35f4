models:
  - name: matching_record
    description: >
      What `census-weights match` made before the build, checked against the files as they are now.
      One row.
    config:
      pre_hook: "{{ census_weights.opens_files('pes_records', 'register', 'matching') }}"
      meta: {grain: []}
    columns:
      - {name: files, description: "The files that were matched, decided and written, with their SHA-256."}
      - {name: problems, description: "Why the links cannot be used, if they are older than their files."}
      - {name: figures, description: The rows of `matching_summary`.}

  - name: matching_summary
    description: What matching found. One row per list and figure; empty without `matching/`.
    config: {contract: {enforced: true}, meta: {grain: [source, figure]}}
    columns:
      - name: source
        data_type: varchar
        description: "The list that was compared with the census: `survey`, `register` or `census`."
      - name: figure
        data_type: varchar
        description: >
          `records`; those `linked` to the census, or that repeat another; pairs `pending` and
          `decided` by a clerk; records `completed` with a sex or age; `repeated_households`; records
          `removed`; and from the clerks' sample `precision`, `recall` and `population_bias`.
      - {name: value, data_type: double, description: A count or a share.}
      - {name: ci_low, data_type: double, description: The lower end of a share's interval.}
      - {name: ci_high, data_type: double, description: The upper end.}

data_tests:
  - name: matching_is_settled
    description: >
      No pair awaits review, and persons who were counted twice are removed or allowed for by the
      survey.
