models:
  - name: build_context
    description: What this build was asked to do. One row.
    config: {meta: {grain: []}}
    columns:
      - {name: census_dir, description: The census folder.}
      - {name: overrides, description: "Settings given with `--vars`, as JSON."}
      - name: input_relations
        description: Models of a host project that serve as inputs, as JSON by input name.
      - {name: is_root, description: False when running as a package of another dbt project.}
      - {name: time_zone, description: The zone in which the build reads zoned timestamps.}

  - name: settings
    description: >
      The validated settings in force. One row. Beside the columns below, each scalar setting has
      a typed column named after its path (`calibration.distance` is `calibration_distance`), and
      each pair of bounds has two, ending in `_lower` and `_upper`, which are null when it is off.
      The chosen rows of `propensity_models` and `benchmark_sources` follow.
    config:
      pre_hook: "{{ census_weights.opens_files('census_yml') }}"
      post_hook: "{{ census_weights.limit_host_database() }}"
      meta: {grain: []}
    columns:
      - {name: census_dir, description: The census folder as an absolute path.}
      - {name: settings_json, description: "Every setting, defaults included, as JSON."}
      - {name: problem, description: "What is wrong with the settings, or null."}
      - name: is_usable
        description: Whether, the faulty settings left out, the inputs can still be read as meant.
      - name: variance_critical_value
        description: The normal quantile that `variance.confidence` implies.

data_tests:
  - name: settings_are_valid
    description: Every key of `census.yml` and `--vars` is a setting, with a value that it can take.
