"""Figures, tables, English and Russian text, and reports."""
