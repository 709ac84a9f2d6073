"""A look inside each format of workbook, before calamine loads it.

Calamine holds a sheet as one dense block, so a stray cell far down and far right can exhaust the
memory. It reports an error such as #DIV/0! as a blank, and a blank capacity means no limit. And it
tells of merged cells in only some formats.
"""
