"""Reads a member file into the columns that the model needs. `reading.read_members` is the way in.

Three rules hold throughout. A column is left unread only if it is judged harmless or the user says so.
A convention (day-month order, decimal mark, unit) is settled from a whole column, or the file is refused with
the option that settles it. And no message quotes a cell other than a code, since any may hold a name or a tax number.
"""
