"""Reads files of returns, yields and price levels into one `History`. `reading.read_history` takes these steps.

1. `sheets` opens each file, and `layout` finds its dated rows and the headings above them, with `dates`.
2. `headings` says what each column holds, and `columns` picks the columns to read.
3. `figures` reads their cells and settles their units.
4. `periods` turns days into months, and levels and yields into returns. `reading` joins the results.
"""
