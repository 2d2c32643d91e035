"""The compositional model in words, tables and figures."""
