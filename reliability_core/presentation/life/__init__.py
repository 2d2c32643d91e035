"""The life fits in words, tables and figures."""
