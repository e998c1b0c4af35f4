"""From users' files to a query for each input.

`locating` finds an input's files, `opening` makes one table of them whatever their format,
`mapping` gives it the standard columns of `catalogue`, and `loading` does so for every input.
`readings` hands those queries to the dbt models, which align, impute and check the rows.
"""
