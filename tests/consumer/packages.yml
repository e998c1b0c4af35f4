packages:
  - git: "{{ env_var('CENSUS_WEIGHTS_URL') }}"
    revision: main
    warn-unpinned: false
