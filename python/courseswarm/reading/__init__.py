"""From files, frames and objects to a valid cohort or plan.

A folder uses only those above it here. A test holds the code to that.

    cells/     the meaning of one cell
    tables/    headers, the names of columns, and the place of each problem
    sources/   text files, workbooks, frames and objects, each as a grid of text
    settings/  the calendar, and the conventions that cells are read by
    columns/   columns that count only if their cells fit, and those that are ignored
    records/   students, courses and pins
    checks/    faults and likely mistakes that span rows

`assembling` calls them in that order. `clean` and `template` write a cohort again.
"""
