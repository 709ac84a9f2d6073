"""Rows of text as a table of fields: the header, the names of columns, and each cell's place."""
