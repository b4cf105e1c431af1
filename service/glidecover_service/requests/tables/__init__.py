"""Solved tables, shared among processes through Postgres, or through files where there is no server."""
