"""From users' files to the relations of schema `census_input`.

`locating` finds an input's files, `opening` makes one table of them whatever their format,
`mapping` gives it the standard columns of `catalogue`, and `loading` does so for every input.
"""
