"""The maintenance simulation in words, tables and figures."""
