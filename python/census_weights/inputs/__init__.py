"""From users' files to a query for each input.

`files` finds an input's files and makes one table of them whatever their `formats`, `mapping` gives
it the standard columns of `catalogue`, and `loading` does so for every input. `readings` hands
those queries to the dbt models, which align, impute and check the rows.
"""
