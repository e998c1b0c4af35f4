unit_tests:
  - name: pools_take_the_first_stable_rung
    model: segment_pools
    given:
      - input: ref('census_weights', 'settings')
        rows: [{propensity_family: linkage, propensity_min_web_households: 30}]
      - input: ref('census_weights', 'segment_linkage')
        format: csv
        rows: |
          segment_key,department,segment_type,web_households,linked_households
          1,A,urban,30,15
          2,A,urban,10,10
          3,A,urban,40,0
          4,A,rural,20,5
      - input: ref('census_weights', 'segment_rings')
        rows:
          - {segment_key: 2, member_key: 2, ring: 0}
          - {segment_key: 2, member_key: 1, ring: 1}
    expect:
      rows:
        - {segment_key: 1, pool_level: segment, linkage_rate: 0.5}
        - {segment_key: 2, pool_level: ring_1, linkage_rate: 0.625}
        - {segment_key: 3, pool_level: segment_type, linkage_rate: 0.3125}
        - {segment_key: 4, pool_level: department, linkage_rate: 0.3}

  - name: dual_system_propensities_and_cap
    model: linkage_propensities
    given:
      - input: ref('census_weights', 'settings')
        rows: [{propensity_has_two_captures: true, propensity_weight_cap: 2.5}]
      - input: ref('census_weights', 'household_frame')
        format: csv
        rows: |
          department,segment_id,is_certainty
          A,1,false
          A,1,true
          A,2,false
      - input: ref('census_weights', 'segment_linkage')
        format: csv
        rows: |
          segment_key,department,segment_id,households,field_households
          1,A,1,80,20
          2,A,2,60,20
      - input: ref('census_weights', 'segment_pools')
        rows: [{segment_key: 1, contact_rate: 0.5}, {segment_key: 2, contact_rate: 0.1}]
    expect:
      format: sql
      rows: |
        select null::integer as household_key, 'A' as department, unnest(['1', '2']) as segment_id,
          null::integer as omission_class, null::double as omission_se,
          null as locality_id, null::integer as household_size,
          unnest([0.8, 0.25])::double as propensity, unnest([1.25, 2.5])::double as nonresponse_weight,
          unnest([false, true]) as is_capped

  - name: locality_factors_keep_both_bounds
    model: locality_factors
    given:
      - input: ref('census_weights', 'settings')
        rows:
          - propensity_takes_covariates: false
            locality_factor_bounds_lower: 0.8
            locality_factor_bounds_upper: 1.25
            locality_growth_bounds_lower: 0.5
            locality_growth_bounds_upper: 2
      - input: ref('census_weights', 'household_propensities')
        format: csv
        rows: |
          department,locality_id,is_certainty,nonresponse_weight
          A,free,false,8
          A,free,true,1
          A,bounded,false,8
          A,grown,false,8
      - input: ref('census_weights', 'stg_locality_benchmarks')
        format: sql
        rows: |
          select 'A' as department, * from (values ('free', 10, null), ('bounded', 2, null),
            ('grown', 50, 4)) as t (locality_id, households, previous_census_households)
    expect:
      rows:
        - {locality_id: free, target: 10, locality_factor: 1.125, is_bounded: false}
        - {locality_id: bounded, target: 2, locality_factor: 0.8, is_bounded: true}
        - {locality_id: grown, target: 8, locality_factor: 1, is_bounded: false}
