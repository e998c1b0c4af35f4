{{ grain_faults(published_tables('summaries', 'if_not_empty')) }}
