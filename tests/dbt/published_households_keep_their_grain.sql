-- Persons have no key; `every_record_has_one_weight` counts them.
{{ grain_faults(published_tables('of_households') | reject('eq', 'weighted_persons') | list) }}
